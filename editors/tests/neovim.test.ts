/** The plugin in a real Neovim. */

import assert from "node:assert/strict";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertAgreesWithLexer, assertSamples, type Colour, type Painter } from "./support/colours.ts";
import { Neovim, PLUGIN, WARNING } from "./support/neovim.ts";
import {
  assertSavedFix,
  CLEAN,
  example,
  FLAGGED,
  FORMATTED,
  INDENTED,
  REFUSAL,
  REFUSED,
  scripted,
  SERVER_PAGE,
  UNFORMATTED,
} from "./support/programs.ts";
import { pythonTool } from "./support/tools.ts";
import { eventually, PATIENCE_MS } from "./support/waiting.ts";

const COLOURED_IN_HOVER = `
  local buffer = ...
  local marks = vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true })
  return vim.iter(marks):filter(function(mark) return mark[4].hl_group == 'clingoAggregate' end):map(function(mark)
    return vim.api.nvim_buf_get_text(buffer, mark[2], mark[3], mark[2], mark[4].end_col, {})[1]
  end):totable()`;

for (const { name, text, keyword } of FLAGGED) {
  test(`Neovim: warning, hover, quick fix and save on ${name}`, async (context) => {
    const neovim = new Neovim(context);
    const file = await neovim.open(name, text);
    assert.equal((await neovim.showsCodes("non-convex-recursion"))[0]?.severity, WARNING);

    await neovim.type("]d");
    const fromCursor = await neovim.lua<string>("return vim.fn.getline('.'):sub(vim.fn.col('.'))");
    assert(fromCursor.startsWith(`${keyword} {`), fromCursor);

    await neovim.type("K");
    const hover = await eventually(() =>
      neovim.lua<number>("return vim.fn.winbufnr(assert(vim.b.lsp_floating_preview))"),
    );
    assert.match(await neovim.text(hover), /^\*\*Non-convex aggregate, recursive\.[^\\]*Monotone form:[^\\]*not not/);
    await eventually(async () => assert((await neovim.lua<string[]>(COLOURED_IN_HOVER, hover)).includes(keyword)));

    await neovim.chooseNext("Rewrite into monotone form");
    await neovim.type("gra");
    const left = await neovim.showsCodes("recursive-aggregate");
    assert(left.every(({ severity }) => severity > WARNING));
    await neovim.run("write");
    assertSavedFix(file, text);
  });

  test(`Neovim: :AspLspDiff on ${name}`, async (context) => {
    const neovim = new Neovim(context);
    const file = await neovim.open(name, text);
    await neovim.attached();
    const diffs = "return vim.tbl_map(function(window) return vim.wo[window].diff end, vim.api.nvim_list_wins())";
    let shown = 0;
    for (let round = 0; round < 2; round++) {
      await neovim.run("AspLspDiff");
      shown = await eventually(async () => {
        const buffer = await neovim.lua<number>("return vim.fn.winbufnr(2)");
        assert(buffer > shown);
        return buffer;
      });
      assert.deepEqual(await neovim.lua(diffs), [true, true], "a second call replaces the split");
    }
    assert.equal(await neovim.lua("return vim.bo.modified"), false);
    await neovim.run("1,$+1diffget | write | only");
    assertSavedFix(file, text);
    assert.deepEqual(await neovim.lua(diffs), [false]);
  });
}

test("Neovim: :AspLspDiff says why it shows nothing", async (context) => {
  const neovim = new Neovim(context);
  const cases = [
    ["clean.lp", CLEAN, /Nothing in this file needs rewriting/],
    ["refused.lp", REFUSED, REFUSAL],
  ] as const;
  for (const [name, text, message] of cases) {
    await neovim.open(name, text);
    await neovim.attached();
    await neovim.run("AspLspDiff");
    await neovim.says(message);
    assert.equal(await neovim.lua("return vim.fn.winnr('$')"), 1);
  }
});

test("Neovim: fix-all as the help file gives it", async (context) => {
  const neovim = new Neovim(context);
  const file = await neovim.open("party.lp", example("party.lp"));
  await neovim.showsCodes("non-convex-recursion");
  await neovim.lua(
    "vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' }, diagnostics = {} }, apply = true })",
  );
  await neovim.showsCodes("recursive-aggregate");
  await neovim.run("write");
  assertSavedFix(file, example("party.lp"));
});

test("Neovim: filetypes and comments", async (context) => {
  const settings = "{ ['asp-lsp'] = { endings = { '.gringo', '.pl' } } }";
  const neovim = new Neovim(context, { configuration: `vim.lsp.config('asp-lsp', { settings = ${settings} })` });
  const cases = [
    ["page.asp", SERVER_PAGE, "aspvbs"],
    ["program.asp", CLEAN, "clingo"],
    ["program.clingo", CLEAN, "clingo"],
    ["program.gringo", CLEAN, "clingo"],
    ["program.pl", CLEAN, "clingo"],
    ["program.lp", CLEAN, "clingo"],
  ] as const;
  for (const [name, text, filetype] of cases) {
    await neovim.open(name, text);
    assert.equal(await neovim.lua("return vim.bo.filetype"), filetype, name);
  }
  await neovim.type("gcc");
  assert.equal(`${await neovim.text()}\n`, `% ${CLEAN}`);

  await neovim.open("party.txt", example("party.lp"));
  await neovim.run("set filetype=gringo");
  await neovim.showsCodes("non-convex-recursion");
});

test("Neovim: indentation, formatting and a diagnostic's explanation", async (context) => {
  const neovim = new Neovim(context);
  const nested = "a :- #count {\n    X : p(X,\n    1)\n} > 1.\n% Two\nb.";
  const foreign = "%* One\n  two.\n  three *%\n#script (python)\ndef f():\n  return 1.\n#end.\nc.";
  await neovim.open("typed.lp", "");
  await neovim.type(`i${INDENTED.replaceAll(/\n */g, "<CR>")}<Esc>`);
  assert.equal(await neovim.text(), INDENTED);
  await neovim.run("set hidden");
  await neovim.open("indented.lp", `${nested.replaceAll(/\n */g, "\n  ")}\n${foreign}`);
  await neovim.type("gg=G");
  assert.equal(await neovim.text(), `${nested}\n${foreign}`);

  await neovim.openAmong({ "untidy.lp": UNFORMATTED }, "untidy.lp");
  await neovim.lua("vim.cmd('normal! GV') vim.lsp.buf.format({ timeout_ms = ... }) vim.cmd('normal! V')", PATIENCE_MS);
  assert.deepEqual((await neovim.text()).split("\n"), UNFORMATTED.split("\n", 3).with(2, FORMATTED.split("\n")[2]!));
  await neovim.lua("vim.lsp.buf.format({ timeout_ms = ... })", PATIENCE_MS);
  assert.equal(`${await neovim.text()}\n`, FORMATTED);

  await neovim.open("party.lp", example("party.lp"));
  await neovim.showsCodes("non-convex-recursion");
  await neovim.type("]d");
  await neovim.run("AspLspExplain");
  assert.match(await neovim.text(), /^#+ non-convex-recursion\n/);
});

test("Neovim: settings reach the server", async (context) => {
  const settings = "{ ['asp-lsp'] = { ignore = { 'non-convex-recursion' }, runScripts = true, groundTimeLimit = 90 } }";
  const neovim = new Neovim(context, { configuration: `vim.lsp.config('asp-lsp', { settings = ${settings} })` });
  await neovim.open("party.lp", `${example("party.lp")}unsafe(X).\n`);
  await neovim.showsCodes("unsafe-variable");

  const trace = join(neovim.folder, "script-ran");
  await neovim.open("scripted.lp", scripted(trace));
  await neovim.attached();
  await neovim.run("write");
  await eventually(() => assert(existsSync(trace)));
});

test("Neovim: :checkhealth finds the server, also behind `python -m`", async (context) => {
  const cmd = `{ [[${pythonTool("python")}]], '-P', '-m', 'asp_lsp', 'serve', '--stdio' }`;
  for (const configuration of ["", `vim.lsp.config('asp-lsp', { cmd = ${cmd} })`]) {
    const neovim = new Neovim(context, { configuration });
    await neovim.open("clean.lp", CLEAN);
    await neovim.attached();
    const report = await neovim.health();
    assert.match(report, /OK asp-lsp \d+\.\d+/);
    assert.doesNotMatch(report, /ERROR|WARNING/);
  }
});

test("Neovim: with no server installed, it says so and how to get one", async (context) => {
  const neovim = new Neovim(context, { serverOnPath: false });
  await neovim.open("clean.lp", CLEAN);
  await neovim.says(/`asp-lsp` was not found/);
  await assert.rejects(neovim.run("AspLspDiff"), /not attached to this buffer/);
  assert.match(await neovim.health(), /ERROR `asp-lsp` was not found[^]*pipx install \./);
});

test("Neovim: the help opens, and its tags are current", async (context) => {
  const neovim = new Neovim(context);
  await neovim.open("notes.txt", "");
  await neovim.run("help :AspLspDiff");
  assert.equal(await neovim.lua("return vim.fn.expand('%:t')"), "asp-lsp.txt");

  const copy = join(neovim.folder, "doc");
  cpSync(join(PLUGIN, "doc"), copy, { recursive: true });
  await neovim.run("helptags doc");
  assert.equal(readFileSync(join(PLUGIN, "doc", "tags"), "utf8"), readFileSync(join(copy, "tags"), "utf8"));
});

const COLOURS: Record<string, Colour> = {
  clingoAggregate: "aggregate",
  clingoBadEscape: "invalid",
  clingoBlockComment: "comment",
  clingoCall: "call",
  clingoComment: "comment",
  clingoConstant: "constant",
  clingoDirective: "directive",
  clingoEscape: "escape",
  clingoFunction: "function",
  clingoHiddenLine: "comment",
  clingoLuaScript: "lua",
  clingoModifier: "modifier",
  clingoNeck: "neck",
  clingoNot: "not",
  clingoNumber: "number",
  clingoOperator: "operator",
  clingoPythonScript: "python",
  clingoString: "string",
  clingoTheoryAtom: "theory",
  clingoUnknown: "invalid",
  clingoVariable: "variable",
};
const SYNTAX_STACKS = `
  local lines, stacks = ..., {}
  vim.api.nvim_buf_set_lines(0, 0, -1, false, lines)
  vim.bo.syntax = vim.bo.filetype -- With no screen to redraw, the states of the earlier text would stay.
  for row, line in ipairs(lines) do
    stacks[row] = {}
    for column = 1, #line do
      stacks[row][column] = vim.tbl_map(function(id) return vim.fn.synIDattr(id, 'name') end, vim.fn.synstack(row, column))
    end
  end
  return stacks`;

test("Neovim: the syntax colours", async (context) => {
  const neovim = new Neovim(context, { serverOnPath: false });
  await neovim.open("colours.lp", "");
  const stacks = (lines: string[]): Promise<string[][][]> => neovim.lua(SYNTAX_STACKS, lines);
  const paint: Painter = async (lines) =>
    (await stacks(lines)).map((line) =>
      line.map((stack) => stack.map((group) => COLOURS[group]).findLast(Boolean) ?? "plain"),
    );
  await assertSamples(paint);
  await assertAgreesWithLexer(paint);
  for (const language of ["python", "lua"]) {
    const groups = (await stacks([`#script (${language})`, "return 1", "#end."]))[1]?.[0];
    assert.equal(groups?.at(-1), `${language}Statement`);
  }
});
