/** The packaged extension in a real VS Code, with the server on PATH. */

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { write, writeShellScript } from "./support/files.ts";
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
import { SERVER } from "./support/tools.ts";
import type { VSCode } from "./support/vscode.ts";
import { vscodeTest } from "./support/vscodeTest.ts";
import { eventually } from "./support/waiting.ts";

const programs = { "asp-lsp": SERVER };
const party = example("party.lp");

/** The parts of a hover that reach past its right edge, and so would need sideways scrolling. */
function overflowing(hover: Locator): Promise<string[]> {
  return hover.evaluate((element) => {
    const edge = Math.min(element.getBoundingClientRect().right, window.innerWidth) + 1;
    const parts = [...element.querySelectorAll(".hover-contents span, .hover-contents p, .hover-contents code")];
    return parts
      .filter((part) => part.textContent.trim() && part.getBoundingClientRect().right > edge)
      .map((part) => part.textContent);
  });
}

function colourOf(token: Locator): Promise<string> {
  return token.first().evaluate((element) => getComputedStyle(element).color);
}

async function assertWarningStartsAt(code: VSCode, keyword: string): Promise<void> {
  const token = code.editor.locator(".view-line span span").getByText(keyword, { exact: true });
  await eventually(async () => {
    const [warning, word] = [await code.warning.boundingBox(), await token.boundingBox()];
    assert(warning && word && Math.abs(warning.x - word.x) < 3 && Math.abs(warning.y - word.y) < 5);
  });
}

async function applyRewrite(code: VSCode): Promise<void> {
  const { keyboard, mouse } = code.page;
  // Closing a hover redraws the squiggle, which has no box meanwhile.
  const box = await eventually(async () => (await code.warning.boundingBox()) ?? assert.fail("No warning is drawn."));
  await mouse.click(box.x + 12, box.y + box.height / 2);
  // The preferred fix is listed first, and is selected when the menu opens.
  const entry = code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Rewrite into monotone form" });
  await eventually(async () => {
    await keyboard.press("Escape");
    await keyboard.press("Control+.");
    await entry.waitFor({ timeout: 10_000 });
  });
  await keyboard.press("Enter");
  await code.shows(code.editor, /not not/);
}

async function assertIndents(code: VSCode): Promise<void> {
  const { keyboard } = code.page;
  const lines = INDENTED.split("\n");
  await keyboard.insertText(lines[0]!);
  for (const [number, line] of [...lines.entries()].slice(1)) {
    const expected = lines.slice(0, number + 1).join("\n");
    // VS Code skips the rules for Enter while its tokenizer lags behind, so a line is typed until it has caught up.
    await eventually(async () => {
      await keyboard.press("Enter");
      await keyboard.insertText(line.trim());
      await eventually(async () => assert.equal(await code.textOf(code.editor), expected), 2000).catch(
        async (error) => {
          await keyboard.press("Control+Shift+K");
          await keyboard.press("End");
          throw error;
        },
      );
    });
  }
}

vscodeTest(
  "warning, hover, quick fix and save on each example, also with non-ASCII text and CRLF",
  { programs, files: Object.fromEntries(FLAGGED.map(({ name, text }) => [name, text])) },
  async (code) => {
    await code.start();
    for (const { name, text, keyword } of FLAGGED) {
      await code.open(name);
      await assertWarningStartsAt(code, keyword);

      const hover = await code.hover(code.warning, "Monotone form:");
      const source = hover.locator(".monaco-tokenized-source");
      await source.getByText("not", { exact: true }).first().waitFor();
      await eventually(async () =>
        assert.match(await hover.innerText(), /non-convex-recursion[^]*Non-convex aggregate, recursive\./),
      );
      await eventually(async () => {
        const keywordColour = await colourOf(source.getByText("not", { exact: true }));
        const numberColour = await colourOf(source.getByText("1", { exact: true }));
        assert(keywordColour && numberColour && keywordColour !== numberColour);
      });
      await eventually(async () => assert.deepEqual(await overflowing(hover), [], name));
      await code.screenshot(`hover ${name}`);
      await code.page.keyboard.press("Escape");

      await applyRewrite(code);
      await code.editor.locator(".squiggly-hint").first().waitFor({ state: "attached" });
      await code.warning.waitFor({ state: "detached" });
      await code.save();
      assertSavedFix(code.file(name), text);
    }
  },
);

vscodeTest(
  "fix-all on save",
  {
    programs,
    files: { "party.lp": party },
    userSettings: { "[asp]": { "editor.codeActionsOnSave": { "source.fixAll.asp-lsp": "explicit" } } },
  },
  async (code) => {
    await code.start();
    await code.open("party.lp");
    await code.warning.waitFor({ state: "attached" });
    await code.saveUntil(() => assertSavedFix(code.file("party.lp"), party));
    await code.warning.waitFor({ state: "detached" });
  },
);

vscodeTest(
  "the diff command",
  { programs, files: { "party.lp": party, "clean.lp": CLEAN, "refused.lp": REFUSED } },
  async (code) => {
    const compare = async (name: string): Promise<void> => {
      await code.open(name);
      await code.command("asp-lsp: Compare with Rewritten File");
    };
    await code.start();
    await compare("party.lp");
    const diff = code.editor.locator(".monaco-diff-editor.side-by-side");
    await code.shows(diff.locator(".editor.original"), /^comes\(G\) :- guest\(G\), #count/m);
    await code.shows(diff.locator(".editor.modified"), /guest\(ann; bob; cat\)[^]*not not[^]*#show comes/);
    await diff.locator(".line-insert").first().waitFor({ state: "attached" });
    await code.screenshot("diff");
    assert.equal(await code.page.locator(".tab.dirty").count(), 0);

    await compare("clean.lp");
    await code.notified("Nothing in this file needs rewriting.");
    await compare("refused.lp");
    await code.notified(REFUSAL);
  },
);

vscodeTest(
  "settings apply without a restart, and the restart and log commands work",
  { files: { "party.lp": party, "split.lp": example("wrong-split.lp"), ".vscode/settings.json": "{}" } },
  async (code) => {
    const starts = write(`${code.home}/starts`, "");
    const countStarts = (): number => readFileSync(starts, "utf8").match(/serve/g)?.length ?? 0;
    writeShellScript(`${code.home}/bin/asp-lsp`, `echo "$1" >>"${starts}"\nexec "${SERVER}" "$@"`);
    await code.start();
    await code.open("party.lp");
    await code.warning.waitFor({ state: "attached" });
    await code.reconfigure({ "asp-lsp.ignore": ["non-convex-recursion"] }, async () => !(await code.hasWarning()));

    await code.open("split.lp");
    await code.editor.locator(".squiggly-hint").first().waitFor({ state: "attached" });
    await code.reconfigure({ "asp-lsp.target": "asp-core-2" }, () => code.hasWarning());

    const complaint = /groundTimeLimit.*must be a positive number/;
    await code.reconfigure({ "asp-lsp.groundTimeLimit": -1 }, () => code.hasNotification(complaint));
    assert.equal(countStarts(), 1);

    await code.command("asp-lsp: Restart Server");
    await code.logs(/Starting asp-lsp \d.*Starting asp-lsp \d/);
    await code.open("party.lp");
    await code.warning.waitFor({ state: "attached" });
    assert.equal(countStarts(), 2);
  },
);

vscodeTest("a workspace's settings cannot turn scripts on", { programs, files: {} }, async (code) => {
  const trace = `${code.home}/script-ran`;
  write(code.file("scripted.lp"), scripted(trace));
  code.configure({ "asp-lsp.runScripts": true });
  await code.start();
  await code.open("scripted.lp");
  await code.isNotGroundedOnSave();
  assert(!existsSync(trace));
});

vscodeTest(
  "languages, a diagnostic's explanation, comments, brackets, snippets, indentation and formatting",
  {
    programs,
    files: {
      "page.asp": SERVER_PAGE,
      "party.asp": party,
      "party.gringo": party,
      "untidy.clingo": UNFORMATTED,
      "empty.lp": "",
    },
    // Enter must start a line, whatever completion offers.
    userSettings: { "asp-lsp.endings": [".gringo"], "editor.acceptSuggestionOnEnter": "off" },
  },
  async (code) => {
    await code.start();
    await code.open("party.gringo");
    const hover = await code.hover(code.warning, "non-convex-recursion");
    await hover.locator("a.code-link").click();
    const preview = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await preview.getByRole("heading", { name: "non-convex-recursion" }).waitFor();

    await code.open("untidy.clingo");
    await code.command("Format Document");
    await eventually(async () => assert.equal(await code.textOf(code.editor), FORMATTED));

    await code.open("party.asp");
    await code.hasLanguage("Answer Set Programming (clingo)");
    await code.warning.waitFor({ state: "attached" });
    await code.open("page.asp");
    await code.hasLanguage("HTML");

    const { keyboard } = code.page;
    await code.open("empty.lp");
    await code.hasLanguage("Answer Set Programming (clingo)");
    await keyboard.type("p(1");
    await code.shows(code.editor, /^p\(1\)$/);
    await keyboard.press("Control+/");
    await code.shows(code.editor, /^% p\(1\)$/);
    await keyboard.press("Control+/");
    await keyboard.press("Control+A");
    await code.command("Toggle Block Comment");
    await code.shows(code.editor, /^%\* p\(1\) \*%$/);

    await keyboard.press("Control+A");
    await code.command("Snippets: Insert Snippet");
    await code.choice("weak").click();
    await code.shows(code.editor, /^:~ cost\(X,C\)\. \[C@1,X\]$/);

    await keyboard.press("Escape");
    await keyboard.press("Control+A");
    await keyboard.press("Delete");
    await assertIndents(code);

    await keyboard.insertText(" j :- cou");
    await keyboard.press("Control+Space");
    const offered = code.editor.locator(".suggest-widget.visible .label-name");
    await eventually(async () => assert.deepEqual(await offered.allInnerTexts(), ["#count"]));
  },
);
