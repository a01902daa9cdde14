/**
 * Asks once before a rename that reaches beyond the program. VS Code itself would list the edits with no reason and
 * none ticked, which makes it easy to take only some.
 */

import * as vscode from "vscode";
import { type LanguageClient, type Middleware, RenameRequest, TextDocumentEdit, type WorkspaceEdit } from "vscode-languageclient/node";
import { identify } from "./documents";
import { forNotification } from "./messages";

const ALL = "Rename in All";
const SOME = "Choose Edits...";

/** An edit without a version fits the file on the disk. The server knows nothing of a buffer in another language. */
function refuseUnseenChanges(edit: WorkspaceEdit | null): void {
  for (const { textDocument } of edit?.documentChanges?.filter(TextDocumentEdit.is) ?? []) {
    const uri = vscode.Uri.parse(textDocument.uri);
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
    if (document && (textDocument.version == null ? document.isDirty : document.version !== textDocument.version)) {
      const name = vscode.workspace.asRelativePath(uri);
      throw new Error(forNotification(`Not renamed: ${name} has changes that the server has not seen. Save it first.`));
    }
  }
}

export function confirmingRename(client: () => LanguageClient): Middleware["provideRenameEdits"] {
  return async (document, { line, character }, newName, token) => {
    const params = { ...identify(document), position: { line, character }, newName };
    const edit = await client().sendRequest(RenameRequest.type, params, token);
    const asked = Object.values(edit?.changeAnnotations ?? {}).find((each) => each.needsConfirmation);
    if (asked) {
      const options = { modal: true, detail: asked.description };
      const answer = await vscode.window.showWarningMessage(`${asked.label}?`, options, ALL, SOME);
      if (!answer) {
        return new vscode.WorkspaceEdit();
      }
      asked.needsConfirmation = answer === SOME;
    }
    refuseUnseenChanges(edit);
    return client().protocol2CodeConverter.asWorkspaceEdit(edit, token);
  };
}
