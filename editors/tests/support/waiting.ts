/** Tests wait for a state, never for a length of time. The limit only ends a test that has failed. */

import { setTimeout } from "node:timers/promises";

export const PATIENCE_MS = Number(process.env.ASP_LSP_TEST_PATIENCE_MS ?? 120_000);

/** Repeats the check until it no longer throws. */
export async function eventually<Result>(check: () => Result | Promise<Result>, limit = PATIENCE_MS): Promise<Result> {
  const deadline = Date.now() + limit;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
    await setTimeout(100);
  }
}
