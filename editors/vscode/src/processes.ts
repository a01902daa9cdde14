/** Runs short-lived programs. */

import { execFile } from "node:child_process";

export interface Command {
  file: string;
  args: string[];
}

interface RunOptions {
  cwd: string;
  timeout?: number;
  signal?: AbortSignal;
  onOutput?: (text: string) => void;
}

/** Long enough for a first start on a busy machine, and it still ends a program that hangs. */
export const PROBE_TIMEOUT_MS = 60_000;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Resolves to the standard output. On failure, the error's message is the program's last complaint. */
export function run(command: Command, args: string[], { onOutput, ...options }: RunOptions): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      command.file,
      [...command.args, ...args],
      { ...options, windowsHide: true, maxBuffer: Infinity },
      (error, output, complaints) => {
        if (!error) {
          return resolve(output.trim());
        }
        const lastComplaint = complaints.trim().split("\n").at(-1);
        const status = typeof error.code === "number" ? `it ended with status ${error.code}` : error.message;
        reject(new Error(error.killed ? "it did not answer in time" : lastComplaint || status));
      },
    );
    child.stdin?.end();
    if (onOutput) {
      child.stdout?.on("data", onOutput);
      child.stderr?.on("data", onOutput);
    }
  });
}
