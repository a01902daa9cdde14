/** Declares a test that has a VS Code of its own. */

import { test } from "node:test";
import { type Setup, VSCode } from "./vscode.ts";

/** The body starts the editor, so that it can prepare more first. A failure leaves a screenshot. */
export function vscodeTest(name: string, setup: Setup, body: (code: VSCode) => Promise<void>): void {
  test(`VS Code: ${name}`, async (context) => {
    const code = new VSCode(setup);
    context.after(() => code.stop());
    try {
      await body(code);
    } catch (error) {
      await code.screenshot(`failed ${name}`).catch(() => context.diagnostic("No screenshot could be taken."));
      throw error;
    }
  });
}
