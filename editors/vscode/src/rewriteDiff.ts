/** Shows a file beside its rewritten form. */

import { posix } from "node:path";
import * as vscode from "vscode";
import { RequestType, type TextDocumentIdentifier } from "vscode-languageclient/node";
import { isProgram, LANGUAGE } from "./documents";
import type { Server } from "./server";

interface Rewrite {
  text: string;
  rewritten: number;
  refused: { line: number; reason: string }[];
}

const REWRITE = new RequestType<{ textDocument: TextDocumentIdentifier }, Rewrite, void>("asp-lsp/rewrite");
const SCHEME = "asp-lsp-rewrite";
const MAX_LISTED_REFUSALS = 5;

function describeRefusals(refused: Rewrite["refused"]): string {
  const listed = refused.slice(0, MAX_LISTED_REFUSALS);
  const sentences = listed.map(({ line, reason }) => `Line ${line + 1} is not rewritten: ${reason}.`);
  const more = refused.length > listed.length ? ` ${refused.length - listed.length} more are not rewritten.` : "";
  // A reason can quote the program, and a notification would turn `[text](target)` in it into a link.
  return sentences.join(" ").replaceAll("](", "] (") + more;
}

export class RewriteDiff implements vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: (uri) => this.texts.get(uri.toString()),
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.texts.delete(uri.toString())),
  );
  private shown = 0;

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.subscriptions.dispose();
  }

  async show(document: vscode.TextDocument | undefined): Promise<void> {
    if (!document || !isProgram(document)) {
      return void vscode.window.showErrorMessage("asp-lsp: Put the cursor in an ASP program first.");
    }
    const client = await this.server.runningClient();
    if (!client) {
      return void vscode.window.showErrorMessage('asp-lsp: The server is not running. Run "asp-lsp: Restart Server".');
    }
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const { text, rewritten, refused } = await client.sendRequest(REWRITE, { textDocument });
    if (refused.length > 0) {
      void vscode.window.showWarningMessage(`asp-lsp: ${describeRefusals(refused)}`);
    } else if (rewritten === 0) {
      void vscode.window.showInformationMessage("asp-lsp: Nothing in this file needs rewriting.");
    }
    if (rewritten > 0) {
      await this.open(document, text);
    }
  }

  private async open(original: vscode.TextDocument, text: string): Promise<void> {
    // A new address each time, since the editor keeps the text of one that it has seen.
    const uri = vscode.Uri.from({ scheme: SCHEME, path: original.uri.path, query: String(++this.shown) });
    this.texts.set(uri.toString(), text);
    await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), LANGUAGE);
    const title = `${posix.basename(original.uri.path)} ↔ rewritten`;
    await vscode.commands.executeCommand("vscode.diff", original.uri, uri, title);
  }
}
