/** Wires the server's life and the commands to the editor. */

import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { correctLanguage, holdsAsp, isAspCell } from "./documents";
import { Server } from "./server";
import { SECTION } from "./settings";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("asp-lsp", { log: true });
  const current = (server = new Server(context, log));

  const opened = (document: vscode.TextDocument): void => {
    const certainty = !correctLanguage(document) && !current.isNeeded && holdsAsp(document);
    if (certainty) {
      current.startOnce(certainty === "surely");
    }
  };
  const restartIfWanted = (): void => {
    if (current.isWanted) {
      void current.restart();
    }
  };

  context.subscriptions.push(
    log,
    registerCommands(current, log),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidSaveTextDocument(opened),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isAspCell(document) && opened(document)),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfWanted),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${SECTION}.serverPath`)) {
        restartIfWanted();
      } else if (change.affectsConfiguration(SECTION)) {
        void current.sendSettings();
        vscode.workspace.textDocuments.forEach(opened);
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
