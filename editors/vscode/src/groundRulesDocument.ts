/** A page of the ground rules of one statement, as a document beside its program. */

import * as vscode from "vscode";
import { askForConstants } from "./constants";
import { identify } from "./documents";
import type { Jobs } from "./jobs";
import { numeral } from "./messages";
import { GROUND_RULES, type GroundRules } from "./protocol";
import { setContext } from "./resultsView";
import { wrapped } from "./rows";
import type { Server } from "./server";

const URI = vscode.Uri.parse("asp-lsp-ground:/Ground rules");
const HEADING_WIDTH = 44;

interface Listing {
  document: vscode.TextDocument;
  position: vscode.Position;
  version: number;
  page: GroundRules;
}

export class GroundRulesDocument implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(URI.scheme, this);
  private listing: Listing | undefined;

  constructor(
    private readonly server: Server,
    private readonly jobs: Jobs,
  ) {}

  dispose(): void {
    this.registration.dispose();
    this.changes.dispose();
  }

  provideTextDocumentContent(): string {
    if (!this.listing) {
      return "";
    }
    const { statement, message, rules, offset, previousOffset, nextOffset } = this.listing.page;
    const range = `These are ${numeral(offset + 1)} to ${numeral(offset + rules.length)}. The arrows above turn the page.`;
    const heading = [statement, message, ...(previousOffset === null && nextOffset === null ? [] : [range])];
    return [...heading.flatMap((text) => wrapped(text, HEADING_WIDTH)).map((line) => `% ${line}`), "", ...rules, ""].join("\n");
  }

  async show(document: vscode.TextDocument): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    if (editor && (await askForConstants(this.server, document))) {
      await this.load(document, editor.selection.active, 0);
    }
  }

  async turn(direction: "previous" | "next"): Promise<void> {
    const { listing } = this;
    const offset = listing?.page[`${direction}Offset`];
    if (listing && listing.version !== listing.document.version) {
      throw new Error("The file has changed since. Show the ground rules again.");
    } else if (listing && typeof offset === "number") {
      await this.load(listing.document, listing.position, offset);
    }
  }

  private async load(document: vscode.TextDocument, position: vscode.Position, offset: number): Promise<void> {
    const { version } = document;
    const params = { ...identify(document), position: { line: position.line, character: position.character }, offset };
    const page = await this.jobs.aside<GroundRules>("Grounding", (id) => this.server.request(GROUND_RULES, { id, ...params }));
    if (!page) {
      return;
    }
    this.listing = { document, position, version, page };
    this.changes.fire(URI);
    await setContext("hasPreviousGroundRules", page.previousOffset !== null);
    await setContext("hasNextGroundRules", page.nextOffset !== null);
    const editors = vscode.window.visibleTextEditors;
    const source = editors.find((each) => each.document === document);
    if (source && page.obstacle && version === document.version) {
      const { start, end } = page.obstacle.range;
      source.selection = new vscode.Selection(start.line, start.character, end.line, end.character);
    }
    const viewColumn = editors.find((each) => each.document.uri.scheme === URI.scheme)?.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(URI, { viewColumn, preserveFocus: true, preview: false });
  }
}
