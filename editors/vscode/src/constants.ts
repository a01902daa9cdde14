/** Asks for the values of a program's constants. The server remembers them. */

import * as vscode from "vscode";
import { ExecuteCommandRequest } from "vscode-languageclient/node";
import { identify } from "./documents";
import { CONSTANTS, SET_CONSTANTS } from "./protocol";
import type { Server } from "./server";

/** For those that nothing sets, or for `all` that can be set. False if the user cancels. */
export async function askForConstants(server: Server, document: vscode.TextDocument, all = false): Promise<boolean> {
  const about = identify(document);
  const given: string[] = [];
  for (const { name, value } of await server.request(CONSTANTS, { ...about, all })) {
    const prompt = `The value of the constant ${name}. It is remembered for this program.`;
    const answer = await vscode.window.showInputBox({ prompt, value, ignoreFocusOut: true });
    if (answer === undefined) {
      return false;
    }
    given.push(`${name}=${answer}`);
  }
  if (given.length > 0) {
    const args = [about.textDocument.uri, given];
    await server.request(ExecuteCommandRequest.type, { command: SET_CONSTANTS, arguments: args });
  } else if (all) {
    throw new Error("This program has no constant that is unset, or set in asp-lsp.toml.");
  }
  return true;
}
