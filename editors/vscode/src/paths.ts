/** Where programs lie, and which of them may be run. */

import { existsSync, realpathSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

export const IS_WINDOWS = process.platform === "win32";

function programIn(folder: string, name: string): string {
  return path.join(folder, IS_WINDOWS ? `${name}.exe` : name);
}

export function programInEnvironment(environment: string, name: string): string {
  return programIn(path.join(environment, IS_WINDOWS ? "Scripts" : "bin"), name);
}

export function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? [])
    .filter(({ uri }) => uri.scheme === "file")
    .map(({ uri }) => uri.fsPath);
}

function withRealPath(file: string): string[] {
  return existsSync(file) ? [file, realpathSync(file)] : [file];
}

function contains(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** Whether an untrusted workspace supplies the file, directly or through a link. */
export function isUntrusted(file: string): boolean {
  if (vscode.workspace.isTrusted) {
    return false;
  }
  const folders = workspaceFolders().flatMap(withRealPath);
  const places = [...withRealPath(file), ...withRealPath(path.dirname(file))];
  return folders.some((folder) => places.some((place) => contains(folder, place)));
}

/** Every program of this name on PATH that may be run. Relative entries would depend on the working folder. */
export function programsOnPath(name: string): string[] {
  const folders = new Set((process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder)));
  return [...folders].map((folder) => programIn(folder, name)).filter((file) => existsSync(file) && !isUntrusted(file));
}
