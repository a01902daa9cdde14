/** Wires the server's life and the commands to the editor. */

import * as vscode from "vscode";
import { isProgram, leaveServerPagesToHtml } from "./documents";
import { RewriteDiff } from "./rewriteDiff";
import { Server } from "./server";
import { SECTION } from "./settings";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("asp-lsp", { log: true });
  const current = (server = new Server(context, log));
  const diff = new RewriteDiff(current);

  const opened = (document: vscode.TextDocument): void => {
    if (!leaveServerPagesToHtml(document) && isProgram(document)) {
      current.startOnce();
    }
  };
  const restartIfWanted = (): void => {
    if (current.isWanted) {
      void current.restart();
    }
  };

  context.subscriptions.push(
    log,
    diff,
    vscode.commands.registerCommand("asp-lsp.restart", () => current.restart()),
    vscode.commands.registerCommand("asp-lsp.showLog", () => log.show(true)),
    vscode.commands.registerCommand("asp-lsp.diffRewrite", () => diff.show(vscode.window.activeTextEditor?.document)),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfWanted),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(`${SECTION}.serverPath`)) {
        restartIfWanted();
      } else if (change.affectsConfiguration(SECTION)) {
        void current.sendSettings();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
