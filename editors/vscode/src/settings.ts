/** The extension's settings. */

import * as vscode from "vscode";

export const SECTION = "asp-lsp";
const SERVER_KEYS = [
  "target",
  "ignore",
  "groundOnSave",
  "groundTimeLimit",
  "groundMemoryLimit",
  "runTimeLimit",
  "endings",
  "pythonStrings",
];

export function serverSettings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration(SECTION);
  return {
    ...Object.fromEntries(SERVER_KEYS.map((key) => [key, section.get(key)])),
    runScripts: vscode.workspace.isTrusted && section.get("runScripts"),
  };
}

/** The server complains of a value that is no list of endings. */
export function hasConfiguredEnding(file: string): boolean {
  const endings = vscode.workspace.getConfiguration(SECTION).get("endings");
  // These hold ASP, and are none.
  const isHost = /\.(py|ipynb)$/.test(file);
  return !isHost && Array.isArray(endings) && endings.some((ending) => /^\../.test(ending) && file.endsWith(ending));
}

export function readsPythonStrings(): boolean {
  return vscode.workspace.getConfiguration(SECTION).get("pythonStrings") !== false;
}

export function serverPathSetting(): string {
  const value = vscode.workspace.getConfiguration(SECTION).get("serverPath") ?? "";
  if (typeof value !== "string") {
    throw new Error(`The setting ${SECTION}.serverPath must be a string.`);
  }
  return value.trim();
}
