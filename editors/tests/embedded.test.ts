/** ASP in a notebook and in Python strings, in VS Code and Neovim. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Neovim } from "./support/neovim.ts";
import { ROOT, SERVER } from "./support/tools.ts";
import { vscodeTest } from "./support/vscodeTest.ts";
import { eventually } from "./support/waiting.ts";

const NOTEBOOK = readFileSync(join(ROOT, "examples", "party.ipynb"), "utf8").replace("keen(G) } :- ", "keen(G)}:-");
const SCRIPT = `import clingo

def solve(control, size):
    control.add("base", [], f"""
        {{ on(1..{size}) }}.
        :- on(X), on(Y), X < Y.
        odd(X) :- not on(X).
    """)
`;
const files = { "party.ipynb": NOTEBOOK, "solve.py": SCRIPT, "plain.py": "import clingo\nprint('No rule.')\n" };

vscodeTest("a notebook", { programs: { "asp-lsp": SERVER }, files }, async (code) => {
  await code.start();
  const { page } = code;
  // Until VS Code has read its extensions, it opens a notebook as JSON.
  await code.isActivated();
  await page.locator(".explorer-item").getByText("party.ipynb").dblclick();
  const cell = page.locator(".cell-editor-container .monaco-editor", { hasText: /%%clingo\s0/ }).first();
  const warning = cell.locator(".squiggly-warning");
  await warning.waitFor();
  const colour = (word: string) => cell.locator(".view-line span span", { hasText: word }).last().getAttribute("class");
  await eventually(async () => {
    // To Python, `#show` starts a comment, and `comes` would have its colour.
    assert.notEqual(await colour("#show"), await colour("comes"));
    assert.notEqual(await colour("#show"), await colour("%%clingo"));
  });
  assert.equal(await page.locator(".squiggly-error").count(), 0);
  await code.hover(warning, "Monotone form");
  await code.screenshot("notebook");

  await cell.locator(".view-line").getByText("#count").click();
  await code.hasStatus("party.ipynb:cell 3 + party.ipynb:cell 5");
  await code.command("asp-lsp: Format This Cell");
  await code.shows(cell, /\{ keen\(G\) \} :- guest/);
  await page.keyboard.press("Control+F5");
  await code.hasResults(/^10 answer sets/);

  await cell.locator(".view-line").getByText("#count").click();
  await page.keyboard.press("Control+.");
  await page.locator(".action-widget").getByText("Rewrite into monotone form", { exact: true }).waitFor();
  await page.keyboard.press("Enter");
  await code.shows(cell, /comes_holds\(G\)/);
  await page.keyboard.press("Control+S");
  await eventually(() => assert.match(readFileSync(code.file("party.ipynb"), "utf8"), /comes_holds/));
  assert.doesNotMatch(readFileSync(code.file("party.ipynb"), "utf8"), /languageId/);
});

vscodeTest("a Python file", { programs: { "asp-lsp": SERVER }, files }, async (code) => {
  await code.start();
  await code.open("solve.py");
  await code.hover(code.editor.locator(".squiggly-error"), "Unsafe variable");
  await code.screenshot("python");
  await code.page.keyboard.press("Control+G");
  await code.answer("", ":6:14");
  await code.page.keyboard.press("Control+.");
  await code.page.locator(".action-widget").getByText("Replace the pairs by one #count").waitFor();
  await code.page.keyboard.press("Enter");
  await code.shows(code.editor, /\n {8}:- #count \{\{ X : on\(X\) \}\} > 1\.\n/);
});

vscodeTest("a Python file without ASP brings no offer", { files }, async (code) => {
  await code.start();
  await code.open("plain.py");
  await code.isActivated();
  assert.equal(await code.hasNotification("asp-lsp needs Python"), false);
  await code.open("solve.py");
  await code.notified("asp-lsp needs Python");
});

test("Neovim: a Python file", async (context) => {
  const neovim = new Neovim(context);
  await neovim.open("other.py", "print('a :- b.')\n");
  assert.equal(await neovim.lua("return #vim.lsp.get_clients()"), 0);
  await neovim.openAmong({ "solve.py": SCRIPT }, "solve.py");
  await eventually(async () => {
    const found = (await neovim.diagnostics()).map(({ code, lnum, col }) => [code, lnum, col]);
    assert.deepEqual(found, [["pairwise-constraint", 5, 8], ["unsafe-variable", 6, 12]]);
  });
  assert.equal(await neovim.lua("return vim.bo.formatexpr"), "");
  await neovim.attachScreen();
  await neovim.input("6G^lK");
  await neovim.draws(/Replace the pairs by one #count/);
  await neovim.chooseNext("Replace the pairs");
  await neovim.lua("vim.lsp.buf.code_action()");
  await eventually(async () => assert.match(await neovim.text(), /\n {8}:- #count \{\{ X : on\(X\) \}\} > 1\.\n/));
});
