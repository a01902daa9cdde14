/** Which documents are ASP programs. */

import * as vscode from "vscode";
import { hasConfiguredEnding, readsPythonStrings } from "./settings";

export const LANGUAGE = "asp";
export const PROGRAMS = ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE }));

// No statement can start with `<`, and nearly every page does.
const PAGE_START = /^\s*</;
const corrected = new WeakSet<vscode.TextDocument>();

export const PYTHON_FILES = PROGRAMS.map(({ scheme }) => ({ scheme, language: "python" }));

// The server decides what is ASP. These only tell when it is worth starting, and where its commands apply.
const MAGIC =
  /^\s*%%(?:(?:script\s+(?:--\S+\s+)*)?(?:python3? -m |\S*\/)?(?:clingo(?:-?dl)?|clingcon|gringo)(?!\S)|(?:write)?file .*\.(?:lp|asp|clingo)(?![\w.]))/;
const NAMES_CLINGO = /^[ \t]*(?:import|from)[ \t][^#\n]*\b(?:clingo|clorm)|#[ \t]*language[ \t]*=[ \t]*clingo/m;
const HAS_RULE = /^[^#\n]*(?:^|[\s"')}]):[-~]\s/m;

export function isAspCell(document: vscode.TextDocument): boolean {
  return document.uri.scheme === "vscode-notebook-cell" && MAGIC.test(document.getText(new vscode.Range(0, 0, 5, 0)));
}

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PROGRAMS, document) > 0 || isAspCell(document);
}

/** A Python file that only may hold ASP is served if there is a server, but is no reason to offer one. */
export function holdsAsp(document: vscode.TextDocument): "surely" | "perhaps" | undefined {
  if (isProgram(document)) {
    return "surely";
  }
  const text = vscode.languages.match(PYTHON_FILES, document) > 0 && readsPythonStrings() ? document.getText() : "";
  return NAMES_CLINGO.test(text) ? (HAS_RULE.test(text) ? "surely" : "perhaps") : undefined;
}

/** The document that a command is meant for: the one that its button or row names, or else the active one. */
export async function programAt(uri: unknown): Promise<vscode.TextDocument> {
  const named = uri instanceof vscode.Uri ? await vscode.workspace.openTextDocument(uri) : undefined;
  const document = named ?? vscode.window.activeTextEditor?.document;
  if (!document || !isProgram(document)) {
    throw new Error("Put the cursor in an ASP program first.");
  }
  return document;
}

export function identify(document: vscode.TextDocument): { textDocument: { uri: string } } {
  return { textDocument: { uri: document.uri.toString() } };
}

function userAssociatedEnding(): boolean {
  const associations = vscode.workspace.getConfiguration("files").get<Record<string, string>>("associations", {});
  return associations["*.asp"] === LANGUAGE;
}

function isServerPage(document: vscode.TextDocument): boolean {
  return (
    /\.asp$/i.test(document.uri.path) &&
    !userAssociatedEnding() &&
    PAGE_START.test(document.getText(new vscode.Range(0, 0, 100, 0)))
  );
}

function fittingLanguage(document: vscode.TextDocument): string {
  if (document.languageId === LANGUAGE) {
    return isServerPage(document) ? "html" : LANGUAGE;
  }
  return hasConfiguredEnding(document.uri.path) ? LANGUAGE : document.languageId;
}

/**
 * Takes a file with a configured ending, and gives an Active Server Page back to HTML, which has `.asp` without this
 * extension. True if the language changes. That happens once, so a language that the user picks afterwards stays.
 */
export function correctLanguage(document: vscode.TextDocument): boolean {
  const language = fittingLanguage(document);
  const changes = language !== document.languageId && !corrected.has(document);
  if (changes) {
    corrected.add(document);
    void vscode.languages.setTextDocumentLanguage(document, language);
  }
  return changes;
}
