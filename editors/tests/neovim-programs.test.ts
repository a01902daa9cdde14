/** An encoding and its instances in a real Neovim: choosing, renaming, running, explaining and profiling. */

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Neovim } from "./support/neovim.ts";
import { assertRenamed, BLOWUP, COURSE, INCLUDING, MARKUP, RUNS, SUDOKU } from "./support/programs.ts";
import { eventually } from "./support/waiting.ts";

const HINTS =
  "return vim.tbl_map(function(each) return each.inlay_hint.label end, vim.lsp.inlay_hint.get({ bufnr = 0 }))";

function limitedTo(seconds: number): { configuration: string } {
  const settings = `{ ['asp-lsp'] = { groundTimeLimit = ${seconds}, runTimeLimit = ${seconds} } }`;
  return { configuration: `vim.lsp.config('asp-lsp', { settings = ${settings} })` };
}
const PATIENT = limitedTo(600);

async function openEncoding(neovim: Neovim): Promise<void> {
  await neovim.openAmong(COURSE, "encoding.lp");
  await neovim.hasStatus("encoding.lp: no instance");
  await eventually(async () =>
    assert.match(await neovim.run("AspLspStatus"), /no instance(?=[^]*data\/small\.lp)(?=[^]*data\/large\.lp)/),
  );
}

test("Neovim: from a folder with no configuration to its answer sets", async (context) => {
  const neovim = new Neovim(context, PATIENT);
  await openEncoding(neovim);

  await neovim.run("AspLspRun");
  await neovim.hasResults(/\n(?!Running).*\n.*\n> No instance: choose one/);
  await neovim.chooseNext("data/large.lp");
  await neovim.inResults("<CR><C-W>p", "No instance");
  await neovim.hasStatus("encoding.lp + large.lp: checked");
  await neovim.run("AspLspProgram data/small.lp");
  await neovim.hasStatus("encoding.lp + small.lp: checked");
  await neovim.chooseNext("data/large.lp (configured)");
  await neovim.run("AspLspProgram");
  await neovim.hasStatus("encoding.lp + large.lp: checked");
  await neovim.run("AspLspProgram data/small.lp");
  await neovim.hasStatus("encoding.lp + small.lp: checked");
  assert.match(readFileSync(join(neovim.folder, "asp-lsp.toml"), "utf8"), /"encoding\.lp", "data\/small\.lp"/);

  await neovim.run("AspLspRun");
  await neovim.hasResults(/^encoding\.lp \+ small\.lp\n.*\nAnswer set 1 of 1\n> Find all[^]*\ncolour\/2 \(4\)\n {2}colour\(1,\d\)/);
  await neovim.inResults("<CR>", "Find all");
  await neovim.hasResults(/\n6 answer sets.*\nAnswer set 1 of 6\n/);
  await neovim.inResults("]]");
  assert.doesNotMatch(await neovim.hasResults(/Answer set 2 of 6\n/), /\n[+-] colour/);
  await neovim.inResults("c");
  assert.doesNotMatch(await neovim.hasResults(/changes from 1(?=[^]*\n\+ colour)(?=[^]*\n- colour)/), /\n {2}colour/);
  await neovim.inResults("c[[fcolour(3,_)<CR>");
  await neovim.hasResults(/Answer set 1 of 6, filtered by colour\(3,_\)\n[^]*\ncolour\/2 \(1\)\n {2}colour\(3,\d\)$/);
  await neovim.inResults("<CR>", "  colour(3");
  await neovim.isAt("encoding.lp", 6);

  // The instance is opened after asp-lsp.toml has appeared, and its edit is not saved.
  await neovim.run("edit data/small.lp");
  await neovim.attached();
  await neovim.type("Goedge(2,4).<Esc>");
  await neovim.run("AspLspRun");
  await neovim.hasResults(/\n> Why is there no answer set/);
  assert.equal(await neovim.lua("return #vim.lsp.get_clients()"), 1);
  await neovim.inResults("<CR>", "Why is there");
  await neovim.hasResults(/rests on 6 facts[^]*encoding\.lp:7: :- edge\(N,M\)[^]*\n {2}for N=[^]*edge\(2,4\)/);
  await neovim.inResults("<CR>", "encoding.lp:7");
  await neovim.isAt("encoding.lp", 7);
  await neovim.showsCodes("conflict", "cause");
  await neovim.run("AspLspClear");
  await neovim.showsCodes();
  assert.equal(await neovim.lua("return vim.fn.winnr('$')"), 1);
});

test("Neovim: an input leads to its instances, and its rename is taken or left whole", async (context) => {
  const neovim = new Neovim(context, PATIENT);
  await openEncoding(neovim);
  await neovim.run("call search('edge(N')");
  await neovim.lua("vim.lsp.buf.definition({ on_list = function(list) vim.g.found = vim.inspect(list.items) end })");
  await eventually(async () => assert.match(await neovim.lua("return vim.g.found or ''"), /data\/small\.lp/));

  await neovim.chooseNext("Cancel");
  await neovim.lua("vim.lsp.buf.rename('link')");
  await eventually(async () => assert.match(await neovim.lua("return vim.g.prompt or ''"), /data\/small\.lp/));
  assert.deepEqual(await neovim.lua("return vim.fn.getbufinfo({ bufmodified = 1 })"), []);

  await neovim.chooseNext("Rename in all");
  await neovim.lua("vim.lsp.buf.rename('link')");
  await neovim.says(/Renamed in 3 files/);
  await neovim.run("wall");
  assertRenamed(neovim.folder);

  await neovim.chooseNext("Use with data/small.lp");
  await neovim.type("gra");
  await neovim.hasStatus("encoding.lp + small.lp: checked");
});

test("Neovim: a rename edits no text that the server has not seen", async (context) => {
  const neovim = new Neovim(context);
  const rename = async (): Promise<void> => {
    await neovim.run("messages clear\nbuffer main.lp\ncall cursor(2, 12)");
    await neovim.lua("vim.lsp.buf.rename('link')");
  };
  await neovim.openAmong(INCLUDING, "main.lp");
  await neovim.run("edit data.inc\ncall append(0, '% unsaved')");
  const data = await neovim.lua<number>("return vim.fn.bufnr()");
  await rename();
  await neovim.says(/Not renamed: data\.inc has changes/);
  assert.equal(await neovim.text(data), "% unsaved\nedge(1,2).");
  assert.equal(await neovim.text(), INCLUDING["main.lp"].trim());

  await neovim.run("wall");
  writeFileSync(join(neovim.folder, "data.inc"), "\ufeff% from elsewhere\r\n\r\nedge(1,2).\r\n");
  await rename();
  await neovim.says(/Not renamed: data\.inc has changes/);

  await neovim.run("buffer data.inc\nedit");
  await rename();
  await neovim.says(/Renamed in 2 files/);
  assert.equal(await neovim.text(data), "% from elsewhere\n\nlink(1,2).");

  await neovim.openAmong({ "old.lp": "a.\rb :- a.\r" }, "old.lp");
  await neovim.lua("vim.lsp.buf.rename('c')");
  await neovim.says(/old\.lp has lines that end in CR alone/);
});

test("Neovim: omni-completion writes an atom into a body, and a signature after #show", async (context) => {
  const neovim = new Neovim(context);
  await neovim.openAmong({ "main.lp": "edge(X,Y) :- arc(X,Y).\n" }, "main.lp");
  const complete = async (typed: string, written: RegExp): Promise<void> => {
    await neovim.lua("vim.api.nvim_input(...)", `o${typed}<C-X><C-O>`);
    await eventually(async () => assert.match(await neovim.text(), written));
    await neovim.lua("vim.api.nvim_input('.<Esc>')");
  };
  await complete("a :- edg", /\na :- edge\(X,Y\)$/);
  await complete("#show edg", /\n#show edge\/2$/);
});

test("Neovim: costs, expectations, the profile, large results and stopping", async (context) => {
  const neovim = new Neovim(context, PATIENT);
  const run = async (name: keyof typeof RUNS, command: string): Promise<void> => {
    await neovim.run("wincmd t");
    await neovim.openAmong(RUNS, name);
    await neovim.run(command);
  };
  await run("costs.lp", "AspLspRun");
  await neovim.hasResults(/optimum is proven.*\nAnswer set (\d+) of \1, cost 3 \(maximised\), optimal\n/);
  await neovim.inResults("<CR>", "all optimal");
  await neovim.hasResults(/\n1 optimal answer set.*\nAnswer set 1 of 1,/);
  await neovim.run("AspLspRun every");
  await neovim.hasResults(/\n2 atoms hold in every optimal answer set[^]*\n {2}pick\(1\)\n {2}pick\(2\)$/);
  await neovim.run("AspLspWhy not pick(1), not pick(2), not pick(3), not pick(4)");
  await neovim.hasResults(/\ncosts\.lp:1: /);

  await neovim.run("AspLspWhy pick(X)");
  await neovim.says(/pick\(X\) is not a ground literal/);
  await neovim.run("AspLspRun --text");
  await neovim.says(/--text.? has no use here/);

  await run("picks.lp", "AspLspProfile");
  await neovim.hasResults(/\npicks\.lp:2: \{ pick\(I\) \} :- item\(I\)\.\n {2}3 ground rules/);
  await neovim.run("wincmd p");
  await eventually(async () => assert.match((await neovim.lua<string[]>(HINTS)).join("\n"), /^3 ground rules/m));
  await neovim.run("AspLspClear");
  await eventually(async () => assert.deepEqual(await neovim.lua(HINTS), []));

  await run("many-atoms.lp", "AspLspRun");
  const shown = await neovim.hasResults(/n\/1 \(100000\)\n[^]* n\(100\)\n {2}\.\.\. 99900 more/);
  assert(shown.endsWith(`\n  ${MARKUP}`));
  await neovim.inResults("<CR>", "99900 more");
  await neovim.hasResults(/ n\(100\)\n {2}n\(101\)\n[^]* n\(1100\)\n {2}\.\.\. 98900 more/);

  await run("many-sets.lp", "AspLspRun 0");
  await neovim.hasResults(/\n10,000 answer sets.*\nAnswer set 1 of 10000\n/);
  await neovim.inResults("9999ga");
  await neovim.hasResults(/Answer set 9999 of 10000\n/);

  await run("endless.lp", "AspLspRun 0");
  await neovim.hasResults(/\nRunning.*\nAnswer set 1 of 1\n/);
  await neovim.inResults("s");
  await neovim.hasResults(/\n(?!Running).*stopped.*\nAnswer set 1 of 1\n/);

  await neovim.run("AspLspRun 0");
  await neovim.hasResults(/\nRunning.*\nAnswer set 1 of 1\n/);
  await neovim.lua("vim.lsp.get_clients()[1]:stop()");
  await neovim.hasResults(/\nThe server has stopped/);
  await neovim.inResults("q");
  assert.equal(await neovim.lua("return vim.fn.winnr('$')"), 1);
});

test("Neovim: grounding that never ends is capped, and its statement is blamed", async (context) => {
  const neovim = new Neovim(context, limitedTo(3));
  await neovim.openAmong({ "blowup.lp": BLOWUP }, "blowup.lp");
  await neovim.run("write");
  await neovim.hasStatus("blowup.lp: capped");
  // On a busy machine, the cap can come before the first rule is grounded.
  await eventually(async () => {
    await neovim.run("AspLspClear\nAspLspRun");
    assert.match(await neovim.hasResults(/^.*\n(?!Running)./), /\nblowup\.lp:2: /);
  });
  await neovim.run("wincmd p");
  await eventually(async () => assert((await neovim.diagnostics()).some(({ code }) => code === "grounding-blowup")));
});

test("Neovim: constants, a grid, facts and stale results, at 80 by 24", async (context) => {
  const neovim = new Neovim(context, PATIENT);
  await neovim.openAmong({ "sudoku.lp": SUDOKU, ...RUNS }, "sudoku.lp");
  await neovim.attachScreen();
  await neovim.input(":AspLspRun all<CR>");
  await neovim.draws(/Constant n = 2/);
  await neovim.input("<CR>");
  await neovim.draws(/t grid[^]*sudoku\.lp, n=2[^]*4 answer sets[^]*sudoku\.lp:9: atom does not[^]*spare\/0/);

  // No key moves to the window first.
  await neovim.input("t");
  await neovim.hasResults(/\n1 \| 1 2 \| 3 4\n2 \| 3 4 \| 1 2\n--\+-----\+----\n/);
  await neovim.input("g?");
  await neovim.draws(/Open it as facts/);
  await neovim.input("fat(1,_,_)<CR>");
  await neovim.hasResults(/at\/3 \(4\)/);
  await neovim.input('"aY');
  await neovim.draws(/Yanked/);
  assert.equal(await neovim.lua("return vim.fn.getreg('a')"), "at(1,1,1) at(1,2,2) at(1,3,3) at(1,4,4)");
  await neovim.input("o");
  await neovim.draws(/at\(1,4,4\)\./);

  await neovim.input(":q<CR><C-W>tGo:- spare.<Esc>");
  await neovim.draws(/Keys work in this window[^]*Out of date/);
  await neovim.input("<C-W>wr");
  await neovim.hasResults(/^sudoku\.lp, n=2\n2 answer sets.*\n.*filtered by/);
  await neovim.input("C");
  await neovim.draws(/Constant n = 2/);
  await neovim.input("<BS>1<CR>");
  await neovim.hasResults(/^sudoku\.lp, n=1\n[^]*Grounding[^]*\nat\/3/);
  await neovim.input(":AspLspStatus<CR>");
  await neovim.draws(/asp-lsp: /);
  await neovim.input(":AspLspRun --lemma-out=x<CR>");
  await neovim.draws(/itself/);

  await neovim.input("<C-W>t:w<CR>:edit picks.lp<CR>");
  await neovim.attached();
  await neovim.lua("vim.api.nvim_exec_autocmds('MenuPopup', { pattern = 'n' })");
  await neovim.input(":emenu PopUp.Run<CR>");
  await neovim.hasResults(/^picks\.lp\n.*\nAnswer set 1 of 1\n/);
});

test("Neovim: many instances come a page at a time, with no hit-enter prompt", async (context) => {
  const neovim = new Neovim(context, PATIENT);
  const names = Array.from({ length: 40 }, (_, number) => `data/${"long-".repeat(16)}${number + 10}.lp`);
  const instances = Object.fromEntries(names.map((name) => [name, COURSE["data/small.lp"]!]));
  await neovim.openAmong({ "encoding.lp": COURSE["encoding.lp"]!, ...instances }, "encoding.lp");
  await neovim.hasStatus("encoding.lp: no instance");
  await neovim.attachScreen();
  await neovim.input(":AspLspProgram<CR>");
  await neovim.draws(/\n8: .*17\.lp.*\n9: 32 more/);
  await neovim.input("9<CR>");
  await neovim.draws(/\n9: 24 more/);
  await neovim.input("1<CR>");
  await neovim.draws(/asp-lsp: the program is/);
  assert.match(readFileSync(join(neovim.folder, "asp-lsp.toml"), "utf8"), /long-18\.lp/);
});
