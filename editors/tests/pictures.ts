/** Takes the pictures in docs/images anew: `scripts/test-editors pictures.ts`. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COURSE, example } from "./support/programs.ts";
import { ROOT, SERVER } from "./support/tools.ts";
import { vscodeTest } from "./support/vscodeTest.ts";
import { eventually } from "./support/waiting.ts";

const setup = { programs: { "asp-lsp": SERVER }, files: { "party.lp": example("party.lp") }, pixelDensity: 1.5 };

vscodeTest("the picture of a hover", setup, async (code) => {
  await code.start();
  const { keyboard, mouse } = code.page;
  await code.open("party.lp");
  await code.warning.waitFor({ state: "attached" });
  await keyboard.press("Control+B");
  const hover = await code.hover(code.warning, "Monotone form:");
  await hover.locator(".monaco-tokenized-source").getByText("not", { exact: true }).first().waitFor();

  // Drags the hover's lower edge down until all of it shows.
  const small = await hover.boundingBox();
  assert(small);
  const [middle, edge] = [small.x + small.width / 2, small.y + small.height];
  await mouse.move(small.x + 10, small.y + 10);
  await mouse.move(middle, edge - 1, { steps: 5 });
  await mouse.down();
  await mouse.move(middle, edge + 350, { steps: 10 });
  await mouse.up();
  await mouse.move(middle, edge);

  const [editor, full] = [await code.editor.boundingBox(), await hover.boundingBox()];
  assert(editor && full && full.height > small.height);
  const clip = { ...editor, width: full.x + full.width + 14 - editor.x, height: full.y + full.height + 14 - editor.y };
  await code.page.screenshot({ path: join(ROOT, "docs", "images", "vscode-hover.png"), clip });
});

vscodeTest("the picture of a run", { ...setup, files: COURSE }, async (code) => {
  await code.start();
  await code.open("encoding.lp");
  await code.status.click();
  await code.choice("data/small.lp").click();
  await code.hasStatus("encoding.lp + small.lp: checked");
  await code.command("asp-lsp: Profile Grounding");
  await code.shows(code.editor, /ground rules/);
  await code.command("asp-lsp: Find All Answer Sets");
  await code.hasResults(/Answer set 1 of 6/);
  await code.command("asp-lsp: Next Answer Set");
  await code.hasResults(/Answer set 2 of 6/);
  await code.command("Notifications: Clear All Notifications");
  await code.page.setViewportSize({ width: 1060, height: 440 });
  await code.sideBar.hover({ position: { x: 100, y: 15 } });
  await eventually(async () => assert(((await code.status.boundingBox())?.y ?? Infinity) < 440));
  await code.page.screenshot({ path: join(ROOT, "docs", "images", "vscode-run.png") });
});

const tutorial = readFileSync(join(ROOT, "docs", "tutorial.md"), "utf8");
const blocks = [...tutorial.matchAll(/^```clingo (\S+)\n([^]*?)^```/gm)];
const files = Object.fromEntries(blocks.map(([, name, text]) => [name, text]));

vscodeTest("the pictures of the tutorial", { ...setup, files }, async (code) => {
  await code.start();
  const { page } = code;
  const take = (name: string) => page.screenshot({ path: join(ROOT, "docs", "images", `tutorial-${name}.png`) });
  await code.open("party.lp");
  await code.status.waitFor();
  await page.setViewportSize({ width: 960, height: 360 });
  await eventually(async () => assert(((await code.status.boundingBox())?.y ?? Infinity) < 360));
  await code.status.click();
  await code.choice("friends.lp").waitFor();
  await take("instance");
  await code.choice("friends.lp").click();
  await code.hasStatus("party.lp + friends.lp: checked");
  await code.command("Notifications: Clear All Notifications");

  await code.open("party.lp");
  await page.keyboard.press("Control+G");
  await code.answer("", ":6:16");
  await page.keyboard.press("Delete");
  await code.hover(code.editor.locator(".squiggly-info"), "Did you mean");
  await take("mistake");
  await page.keyboard.type("i");
  await page.keyboard.press("Escape");
  await code.save();

  await page.setViewportSize({ width: 1060, height: 480 });
  await code.command("asp-lsp: Why Can This Atom Not Hold?");
  await code.answer("An atom without variables", "comes(bob)");
  await code.hasResults(/star\(ann\)/);
  await code.editor.locator(".squiggly-error").first().waitFor({ state: "attached" });
  await take("why");
});
