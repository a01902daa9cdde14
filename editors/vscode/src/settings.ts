/** The extension's settings. */

import * as vscode from "vscode";

export const SECTION = "asp-lsp";
const SERVER_KEYS = ["target", "ignore", "groundOnSave", "groundTimeLimit", "groundMemoryLimit"];

export function serverSettings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration(SECTION);
  return {
    ...Object.fromEntries(SERVER_KEYS.map((key) => [key, section.get(key)])),
    runScripts: vscode.workspace.isTrusted && section.get("runScripts"),
  };
}

export function serverPathSetting(): string {
  const value = vscode.workspace.getConfiguration(SECTION).get("serverPath") ?? "";
  if (typeof value !== "string") {
    throw new Error(`The setting ${SECTION}.serverPath must be a string.`);
  }
  return value.trim();
}
