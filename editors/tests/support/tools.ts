/** Where the project is, and the tools that scripts/test-editors installs. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const cache = process.env.ASP_LSP_TEST_CACHE;
assert(cache, "Run these tests through scripts/test-editors.");

export const ROOT = join(import.meta.dirname, "..", "..", "..");
export const CODE_SERVER = join(cache, "code-server", "node_modules", "code-server");
export const SERVER = pythonTool("asp-lsp");

export function pythonTool(name: string): string {
  return join(cache!, "venv", "bin", name);
}

export function python(args: string[], input = ""): string {
  return execFileSync(pythonTool("python"), ["-I", ...args], { input, encoding: "utf8" }).trim();
}
