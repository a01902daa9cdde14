/** Which documents are ASP programs. */

import * as vscode from "vscode";

export const LANGUAGE = "asp";
export const PROGRAMS = ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE }));

// No statement can start with `<`, and nearly every page does.
const PAGE_START = /^\s*</;
const judged = new WeakSet<vscode.TextDocument>();

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PROGRAMS, document) > 0;
}

function userAssociatedEnding(): boolean {
  const associations = vscode.workspace.getConfiguration("files").get<Record<string, string>>("associations", {});
  return associations["*.asp"] === LANGUAGE;
}

/**
 * Gives an Active Server Page back to HTML, which has `.asp` without this extension. True if it did.
 * Each document is judged once, so a language that the user picks afterwards stays.
 */
export function leaveServerPagesToHtml(document: vscode.TextDocument): boolean {
  if (judged.has(document)) {
    return false;
  }
  judged.add(document);
  const isPage =
    document.languageId === LANGUAGE &&
    /\.asp$/i.test(document.uri.path) &&
    !userAssociatedEnding() &&
    PAGE_START.test(document.getText(new vscode.Range(0, 0, 100, 0)));
  if (isPage) {
    void vscode.languages.setTextDocumentLanguage(document, "html");
  }
  return isPage;
}
