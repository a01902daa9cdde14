/** A grid needs a font of fixed width, which a tree lacks. So it is a document that follows the answer set in view. */

import * as vscode from "vscode";

const URI = vscode.Uri.parse("asp-lsp-grid:/Grid");

export class GridDocument implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(URI.scheme, this);
  private predicate: string | undefined;

  constructor(private readonly textOf: (predicate?: string) => Promise<string>) {}

  dispose(): void {
    this.registration.dispose();
    this.changes.dispose();
  }

  provideTextDocumentContent(): Promise<string> {
    return this.textOf(this.predicate);
  }

  refresh(): void {
    this.changes.fire(URI);
  }

  /** Without a predicate, it has all that fit. */
  async show(predicate?: string): Promise<void> {
    this.predicate = predicate;
    this.refresh();
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.scheme === URI.scheme);
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(URI, { viewColumn, preserveFocus: true, preview: false });
  }
}
