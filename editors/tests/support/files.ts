/** Temporary folders, and files in them. */

import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "asp-lsp-")));
process.once("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

export function temporaryFolder(): string {
  return mkdtempSync(`${scratch}/`);
}

export function write(file: string, text: string, mode?: number): string {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode });
  return file;
}

export function writeShellScript(file: string, body: string): string {
  return write(file, `#!/bin/sh\n${body}\n`, 0o755);
}
