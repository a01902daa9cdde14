/** An encoding and its instances in a real VS Code: choosing, renaming, running, explaining and profiling. */

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { assertRenamed, COURSE, INCLUDING, MARKUP, RUNS, SUDOKU } from "./support/programs.ts";
import { SERVER } from "./support/tools.ts";
import type { VSCode } from "./support/vscode.ts";
import { vscodeTest } from "./support/vscodeTest.ts";
import { eventually } from "./support/waiting.ts";

const programs = { "asp-lsp": SERVER };
const userSettings = { "asp-lsp.groundTimeLimit": 600, "asp-lsp.runTimeLimit": 600 };

async function goToEdge(code: VSCode): Promise<void> {
  await code.open("encoding.lp");
  await code.page.keyboard.press("Control+G");
  await code.answer("", ":7:5");
  await code.cursorOn(7).waitFor();
}

async function clickButton(code: VSCode, title: string): Promise<void> {
  await code.sideBar.getByRole("button", { name: title }).click();
}

async function renameAcrossFiles(code: VSCode): Promise<void> {
  const { page } = code;
  const rename = async (button: string): Promise<void> => {
    await goToEdge(code);
    await page.keyboard.press("F2");
    await page.locator(".rename-input").fill("link");
    await page.keyboard.press("Enter");
    const dialog = page.locator(".monaco-dialog-box", { hasText: "data/small.lp" });
    await dialog.waitFor();
    await code.screenshot("rename confirmation");
    await dialog.getByRole("button", { name: button }).click();
  };
  await rename("Cancel");
  await rename("Rename in All");
  await eventually(() => assertRenamed(code.workspace));
}

async function chooseInstances(code: VSCode): Promise<void> {
  await code.page.locator(".editor-actions .codicon-play").click();
  await code.follow("No instance: choose one", code.choice("data/large.lp"));
  await code.choice("data/large.lp").click();
  await code.hasStatus("encoding.lp + large.lp: checked");
  assert.match(readFileSync(code.file("asp-lsp.toml"), "utf8"), /"encoding\.lp", "data\/large\.lp"/);
  await code.status.click();
  await code.page.locator(".quick-input-list", { hasText: "active" }).waitFor();
  await code.screenshot("choose program");
  await code.choice("data/small.lp").click();
  await code.hasStatus("encoding.lp + small.lp: checked");
}

async function readAnswerSets(code: VSCode): Promise<void> {
  // The choice has left the focus on the status bar.
  await code.page.keyboard.press("Control+F5");
  // The choice came from the encoding's comment, which asks for all answer sets.
  await code.hasResults(/^6 answer sets.*Answer set 1 of 6:\nencoding\.lp \+ small\.lp\n--models=0\n[^]*\ncolour\/2 \(4\)\ncolour\(1,\d\)/);
  await clickButton(code, "Next Answer Set");
  assert.doesNotMatch(await code.hasResults(/Answer set 2 of 6:\n/), / added| removed/);
  await code.screenshot("answer sets");
  await clickButton(code, "Toggle Changes");
  await code.hasResults(/changes from 1:\n[^]*\ncolour\/2.*(\ncolour\S+ (added|removed))+$/);
  await clickButton(code, "Toggle Changes");
  await clickButton(code, "Previous Answer Set");
  await clickButton(code, "Filter Atoms");
  await code.answer("Show the atoms", "colour(3,_)");
  await code.hasResults(/Answer set 1 of 6, filtered by colour\(3,_\):\n[^]*\ncolour\/2 \(1\)\ncolour\(3,\d\)$/);
  await code.follow("colour(3", code.cursorOn(6));
}

async function explainUnsavedEdit(code: VSCode): Promise<void> {
  const { keyboard } = code.page;
  await code.open("encoding.lp");
  await code.command("asp-lsp: Why Can This Atom Not Hold?");
  await code.answer("An atom without variables", "colour(1,1), colour(2,1)");
  await code.hasResults(/encoding\.lp:7\n:- link\(N,M\)[^]*\nfor N=[^]*\nfact link\(1,2\)/);

  await code.open("encoding.lp");
  await keyboard.press("Control+End");
  await keyboard.insertText("link(2,4).");
  await keyboard.press("Control+F5");
  await code.hasResults(/\nWhy is there no answer set\?\n/);
  await code.follow("Why is there no answer set?", code.result("encoding.lp:6"));
  await code.hasResults(/small\.lp\n[^]*rests on 6 facts[^]*encoding\.lp:6\n[^]*\nfor N=/);
  await code.editor.locator(".squiggly-error").first().waitFor({ state: "attached" });
  await code.screenshot("why");
}

async function profile(code: VSCode): Promise<void> {
  await code.command("asp-lsp: Profile Grounding");
  await code.hasResults(/\nencoding\.lp:7\n:- link[^]*\n18 ground rules/);
  await code.shows(code.editor, /colour\(M,C\)\.\W*18 ground rules/);
  await code.screenshot("profile");
  await clickButton(code, "Clear Results");
  await code.shows(code.editor, /colour\(M,C\)\.\n/);
}

vscodeTest(
  "from a folder with no configuration to its answer sets",
  { programs, userSettings, files: COURSE },
  async (code) => {
    await code.start();
    await code.open("encoding.lp");
    await code.hasStatus("encoding.lp: no instance");
    await renameAcrossFiles(code);
    await chooseInstances(code);
    await readAnswerSets(code);
    await explainUnsavedEdit(code);
    await profile(code);
  },
);

vscodeTest("an unsaved include, completion and a link in a message", { programs, files: INCLUDING }, async (code) => {
  await code.start();
  const { keyboard } = code.page;
  const rename = async (): Promise<void> => {
    await code.open("main.lp");
    await code.status.waitFor();
    await keyboard.press("Control+G");
    await code.answer("", ":2:13");
    await keyboard.press("F2");
    await code.page.locator(".rename-input").fill("link");
    await keyboard.press("Enter");
  };
  await code.open("data.inc");
  await keyboard.insertText("% unsaved\n");
  await rename();
  await code.notified("Not renamed: data.inc has changes");
  await code.shows(code.editor, /edge\(X,_\)/);
  await code.open("data.inc");
  await code.save();
  await rename();
  await eventually(() => assert.equal(readFileSync(code.file("data.inc"), "utf8"), "% unsaved\nlink(1,2).\n"));

  const accept = async (typed: string, label: string): Promise<void> => {
    await keyboard.type(typed);
    await keyboard.press("Control+Space");
    await code.editor.locator(".suggest-widget.visible .label-name").getByText(label, { exact: true }).click();
  };
  await code.open("main.lp");
  await keyboard.press("Control+End");
  await accept("#sho", "#show");
  await accept("lin", "link/2");
  await code.shows(code.editor, /\n#show link\/2\.$/);

  writeFileSync(code.file("asp-lsp.toml"), '"[text](command:workbench.action.quit)" = 1');
  await code.save();
  const message = await code.notified("command:workbench.action.quit");
  assert.equal(await message.locator(".notification-list-item-message a").count(), 0);
});

vscodeTest("costs, large results, markup and stopping", { programs, userSettings, files: RUNS }, async (code) => {
  const run = async (name: keyof typeof RUNS, command: string): Promise<void> => {
    await code.open(name);
    await code.command(`asp-lsp: ${command}`);
  };
  await code.start();
  await run("costs.lp", "Run");
  await code.hasResults(/optimum is proven.*Answer set (\d+) of \1, cost 3 \(maximised\), optimal:\n[^]*pick\(2\)/);
  await code.screenshot("optimum");
  await code.follow("Atoms in every optimal", code.sideBar.getByText("2 atoms hold in every optimal answer set"));

  await run("many-atoms.lp", "Run");
  await code.hasResults(/\nFind all answer sets\n[^]*\nn\/1 \(100,000\)\nn\(1\)\nn\(2\)\n/);
  await eventually(async () => {
    await code.sideBar.locator(".customview-tree .monaco-list").press("End");
    await code.result("say(").waitFor({ timeout: 5000 });
  });
  assert((await code.hasResults(/\nn\(100\)\n99,900 more\nsay/)).endsWith(`\n${MARKUP}`));
  await code.screenshot("large answer set");
  await code.follow("99,900 more", code.result("n(101)"));

  await run("many-sets.lp", "Find All Answer Sets");
  await code.hasResults(/^10,000 answer sets.*Answer set 1 of 10,000:/);
  await clickButton(code, "Go to Answer Set");
  await code.answer("The number of an answer set", "9999");
  await code.hasResults(/Answer set 9,999 of 10,000:/);

  await run("endless.lp", "Find All Answer Sets");
  await code.hasResults(/^Running.*Answer set 1 of 1:/);
  await code.page.keyboard.press("Shift+F5");
  await code.hasResults(/^(?!Running).*stopped.*Answer set 1 of 1:/);
});

const files = { "sudoku.lp": SUDOKU, "picks.lp": RUNS["picks.lp"] };
vscodeTest("constants, a grid, facts and stale results", { programs, userSettings, files }, async (code) => {
  await code.start();
  const { page } = code;
  await code.open("sudoku.lp");
  await code.status.waitFor();
  await page.locator('[id="status.editor.mode"]').click();
  await page.locator(".quick-input-widget input").fill("clingo");
  await code.choice("Answer Set Programming (clingo)").click();

  await code.editor.click({ button: "right", position: { x: 300, y: 300 } });
  await page.getByRole("menuitem", { name: "Profile Grounding" }).waitFor();
  await page.getByRole("menuitem", { name: /^Run/ }).hover();
  await page.keyboard.press("Enter");
  const question = page.locator(".quick-input-widget", { hasText: "constant n" }).locator(".quick-input-box input");
  assert.equal(await question.inputValue(), "2");
  await question.press("Enter");
  await code.follow("Find all answer sets", code.sideBar.getByText("4 answer sets"));
  await code.hasResults(/\nsudoku\.lp\nn=2\n[^]*sudoku\.lp:9\natom does not[^]*spare\/0/);

  await code.result("at/3").hover();
  await code.sideBar.getByRole("button", { name: "Show as Grid" }).click();
  const grid = page.locator('.monaco-editor[data-uri^="asp-lsp-grid"]');
  await code.shows(grid, /Answer set 1 of 4\n[^]*\n1 \| 1 2 \| 3 4\n2 \| 3 4 \| 1 2\n--\+-----\+----\n/);
  await clickButton(code, "Next Answer Set");
  await code.shows(grid, /Answer set 2 of 4\n/);
  await code.screenshot("grid");

  await clickButton(code, "Filter Atoms");
  await code.answer("Show the atoms", "at(1,1,_)");
  await code.hasResults(/\nat\/3 \(1\)\n/);
  await code.command("asp-lsp: Copy Answer Set");
  await page.getByText("Copied the answer set").waitFor();
  await code.command("asp-lsp: Open Answer Set as Facts");
  await code.shows(code.editor, /^% Answer set 2 of sudoku\.lp, n=2.*\nat\(1,1,1\)\.\n$/);

  await code.open("sudoku.lp");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(":- spare.");
  await page.keyboard.press("Control+F5");
  await code.hasResults(/^1 answer set.*filtered by/);
  await page.keyboard.insertText(" late.");
  await code.hasResults(/^Out of date.*\n[^]*Changed since/);
  await code.screenshot("stale");
  await code.follow("Changed since", code.sideBar.getByText(/^1 answer set/));

  await code.open("picks.lp");
  await page.keyboard.press("Control+F5");
  await code.hasResults(/Answer set 1 of 1:\npicks\.lp\n/);
});
