/** Causes, traces, ground rules and verdicts in VS Code. */

import { BANNED, CART, CONTROL } from "./support/programs.ts";
import { SERVER } from "./support/tools.ts";
import { vscodeTest } from "./support/vscodeTest.ts";

const setup = { programs: { "asp-lsp": SERVER }, files: { "cart.lp": CART, "banned.lp": BANNED } };

vscodeTest("a trace, ground rules and a cause", setup, async (code) => {
  await code.start();
  const { keyboard } = code.page;
  const row = (hasText: RegExp) => code.sideBar.locator(".monaco-list-row", { hasText }).first();
  const goTo = async (line: number): Promise<void> => {
    await code.open("cart.lp");
    await keyboard.press("Control+G");
    await code.answer("", `:${line}`);
    await code.cursorOn(line).waitFor();
  };
  await code.open("cart.lp");
  await code.status.waitFor();
  await keyboard.press("Control+F5");
  await row(/^cart\(2,2\)/).hover();
  await row(/^cart\(2,2\)/).getByRole("button", { name: "Trace an Atom" }).click();
  await code.hasResults(/^cart\(2,2\) holds in answer set 1, as in every answer set\.\ncart\(2,2\) cart\.lp:4\n[^]*for P=1, T=1\n/, 1);
  await row(/^cart\(1,1\)\s*cart\.lp:5/).click();
  await code.cursorOn(5).waitFor();
  await row(/^cart\(1,1\)\s*cart\.lp:5/).locator(".monaco-tl-twistie").click();
  await code.hasResults(/\ncart\(1,0\) fact cart\.lp:2\nnot roll\(0\)\n/, 1);
  await code.screenshot("trace");

  await code.command("asp-lsp: Trace an Atom");
  await code.answer("It need not be", "far");
  await code.hasResults(/^far does not hold[^]*\ncart\.lp:6\n[^]*1 > 2 is false/, 1);

  const ground = code.page.locator('.monaco-editor[data-uri^="asp-lsp-ground"]');
  await goTo(7);
  await code.command("asp-lsp: Show Ground Rules");
  await code.shows(ground, /225 ground rules\.\n% These are 1 to 100[^]*\npair\(1,1\)\.\n/);
  await code.command("asp-lsp: Next Ground Rules");
  await code.shows(ground, /These are 101 to 200/);
  await goTo(6);
  await code.command("asp-lsp: Show Ground Rules");
  await code.shows(ground, /No ground rule, because of P > 2/);
  await code.screenshot("ground rules");

  await code.open("banned.lp");
  await code.command("asp-lsp: Why Is There No Answer Set?");
  await code.hasResults(/\nbanned\.lp\nbanned\.lp:2\nbanned\(bob\)\.\nbanned\(bob\) keeps[^]*banned\.lp:4\n/);
  await code.screenshot("cause");
});

vscodeTest("a verified rewrite", { ...setup, files: { "control.lp": CONTROL } }, async (code) => {
  await code.start();
  await code.open("control.lp");
  await code.status.waitFor();
  await code.command("asp-lsp: Verify the Rewrite at the Cursor");
  await code.notified(/verify: same: 1 answer set/);
});
