/** ASP in notebook cells and Python strings. Their language stays Python, so only some features are offered there. */

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { identify, isAspCell, PYTHON_FILES } from "./documents";
import type { Server } from "./server";

const CELLS = [{ notebook: "jupyter-notebook", language: "python" }];

function ofServer(value: unknown): object {
  return typeof value === "object" && value ? value : {};
}

/** Call it after each start. The server gives no answer outside ASP, so Python's own tools keep theirs. */
export function serveHosts(client: lsp.LanguageClient): void {
  const can = client.initializeResult?.capabilities ?? {};
  const both = [...CELLS, ...PYTHON_FILES];
  const offers: [string, lsp.DocumentSelector, unknown][] = [
    [lsp.DidOpenTextDocumentNotification.method, PYTHON_FILES, {}],
    [lsp.DidChangeTextDocumentNotification.method, PYTHON_FILES, { syncKind: lsp.TextDocumentSyncKind.Incremental }],
    [lsp.DidCloseTextDocumentNotification.method, PYTHON_FILES, {}],
    [lsp.HoverRequest.method, both, can.hoverProvider],
    [lsp.CodeActionRequest.method, both, can.codeActionProvider],
    [lsp.DefinitionRequest.method, both, can.definitionProvider],
    [lsp.CompletionRequest.method, CELLS, can.completionProvider],
    [lsp.SignatureHelpRequest.method, CELLS, can.signatureHelpProvider],
    [lsp.ReferencesRequest.method, CELLS, can.referencesProvider],
    [lsp.RenameRequest.method, CELLS, can.renameProvider],
    [lsp.InlayHintRequest.method, CELLS, can.inlayHintProvider],
  ];
  for (const [method, documentSelector, options] of offers) {
    // The library types `getFeature` for one method at a time.
    const feature = client.getFeature(method as typeof lsp.HoverRequest.method);
    feature.register({ id: `hosts ${method}`, registerOptions: { ...ofServer(options), documentSelector } });
  }
}

/** A formatter is registered for a language, so this one is there only while the cursor is in an ASP cell. */
export class CellFormatter implements vscode.Disposable {
  private provider: vscode.Disposable | undefined;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
    vscode.workspace.onDidChangeTextDocument(() => this.follow()),
  );

  constructor(private readonly server: Server) {
    this.follow();
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.provider?.dispose();
  }

  /** Works whichever formatter the user has chosen for Python. */
  async format(document: vscode.TextDocument): Promise<void> {
    const [edit, version] = [new vscode.WorkspaceEdit(), document.version];
    edit.set(document.uri, await this.edits(document));
    if (document.version === version) {
      await vscode.workspace.applyEdit(edit);
    }
  }

  private async edits(document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
    const params = { ...identify(document), options: { tabSize: 4, insertSpaces: true } };
    const edits = await this.server.request(lsp.DocumentFormattingRequest.type, params);
    return (edits ?? []).map(({ range: { start, end }, newText }) =>
      vscode.TextEdit.replace(new vscode.Range(start.line, start.character, end.line, end.character), newText),
    );
  }

  private follow(): void {
    const document = vscode.window.activeTextEditor?.document;
    const isInCell = document !== undefined && isAspCell(document);
    if (isInCell !== (this.provider !== undefined)) {
      this.provider?.dispose();
      this.provider = isInCell
        ? vscode.languages.registerDocumentFormattingEditProvider(
            { notebookType: "jupyter-notebook", language: "python" },
            { provideDocumentFormattingEdits: (each) => this.edits(each) },
          )
        : undefined;
      void vscode.commands.executeCommand("setContext", "asp-lsp.isInCell", isInCell);
    }
  }
}
