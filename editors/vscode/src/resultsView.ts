/** The view of the latest job. It holds a page of one answer set, so the size of a result costs it nothing. */

import * as vscode from "vscode";
import { LANGUAGE } from "./documents";
import { GridDocument } from "./gridDocument";
import type { Job } from "./job";
import { forNotification, numeral } from "./messages";
import { ANSWER_SET, ANSWER_SET_TEXT, type AnswerSet, ATOM_DEFINITION, type Selection } from "./protocol";
import { groupRows, outcomeRows, type Row } from "./rows";
import type { Server } from "./server";

const VIEW = "asp-lsp.results";
const TITLES = { run: "Answer Sets", why: "Why", profile: "Profile" };
const FIRST_PAGE = 100;
const LATER_PAGE = 1000;

export function setContext(key: string, value: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand("setContext", `asp-lsp.${key}`, value);
}

function heading({ selection: { number, filter, changed }, costText, optimal }: Page, job: Job): string {
  const consequences = job.outcome?.consequences;
  return [
    consequences ? `Atoms in ${consequences} answer set` : `Answer set ${numeral(number)} of ${numeral(job.count)}`,
    ...(costText ? [`cost ${costText}`] : []),
    ...(optimal ? ["optimal"] : []),
    ...(filter ? [`filtered by ${filter}`] : []),
    ...(changed ? [number > 1 ? `changes from ${numeral(number - 1)}` : "none before it to compare with"] : []),
  ].join(", ");
}

interface Page extends AnswerSet {
  selection: Selection;
}

export class ResultsView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private readonly grid = new GridDocument((predicate) => this.gridText(predicate));
  private job: Job | undefined;
  private filter = "";
  /** The files of the program that the filter was typed for. */
  private filtered = "";
  private changed = false;
  private page: Page | undefined;
  private isLoading = false;
  private isOutdated = false;

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.view.dispose();
    this.changes.dispose();
    this.grid.dispose();
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(parent?: Row): Row[] {
    const { job, page } = this;
    if (parent || !job) {
      return parent?.children?.() ?? [];
    }
    return [...outcomeRows(job), ...(page ? groupRows(job, page.groups) : [])];
  }

  /** The filter stays with its program, since a user who edits and runs again looks for the same atoms. */
  async show(job: Job | undefined): Promise<void> {
    const files = job?.started.files.join() ?? "";
    [this.filter, this.filtered] = [files === this.filtered ? this.filter : "", files];
    [this.job, this.page, this.changed] = [job, undefined, false];
    this.view.title = job && TITLES[job.kind];
    this.redraw();
    await setContext("hasResults", job !== undefined);
    if (job) {
      await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    }
  }

  redraw(): void {
    this.describe();
    this.changes.fire();
    this.grid.refresh();
  }

  /** Only the end of a run tells whether the answer set in view is optimal. */
  reload(): Promise<void> {
    this.isOutdated = true;
    this.redraw();
    return this.update();
  }

  /** Fetches the wanted page, if another is shown. One request at a time, however fast the answer sets come. */
  async update(): Promise<void> {
    this.describe();
    const { job, filter, changed } = this;
    const selection = { number: job?.shown ?? 0, filter, changed, compare: changed };
    const isShown = !this.isOutdated && JSON.stringify(selection) === JSON.stringify(this.page?.selection);
    if (this.isLoading || !selection.number || isShown) {
      return;
    }
    [this.isLoading, this.isOutdated] = [true, false];
    try {
      const answerSet = await this.server.request(ANSWER_SET, { ...selection, limit: FIRST_PAGE });
      if (job === this.job) {
        this.page = { ...answerSet, selection };
        this.redraw();
      }
    } catch (error) {
      // A newer run has discarded the answer set.
      if (job === this.job) {
        throw error;
      }
    } finally {
      this.isLoading = false;
    }
    await this.update();
  }

  /** The number of the answer set in view, or 0. */
  get number(): number {
    return this.page?.selection.number ?? 0;
  }

  step(distance: number): Promise<void> {
    this.job?.choose(this.job.shown + distance);
    return this.update();
  }

  async askForNumber(): Promise<void> {
    const number = await vscode.window.showInputBox({
      prompt: `The number of an answer set, up to ${numeral(this.job?.count ?? 0)}`,
      validateInput: (text) => (/^\d*$/.test(text) ? undefined : "Type a number."),
    });
    if (number) {
      this.job?.choose(Number(number));
      await this.update();
    }
  }

  async askForFilter(): Promise<void> {
    const prompt = "Show the atoms that fit a pattern such as colour(1,_), or hold a text. Leave it empty to show all.";
    this.filter = (await vscode.window.showInputBox({ prompt, value: this.filter })) ?? this.filter;
    await this.update();
  }

  toggleChanged(): Promise<void> {
    this.changed = !this.changed;
    return this.update();
  }

  private async text(format: "atoms" | "facts" | "grid", predicate?: string): Promise<string> {
    if (!this.page) {
      throw new Error("No answer set is in view.");
    }
    return (await this.server.request(ANSWER_SET_TEXT, { ...this.page.selection, format, predicate })).text;
  }

  private async gridText(predicate?: string): Promise<string> {
    const { job, page } = this;
    if (!job || !page) {
      return "No answer set is in view.";
    }
    // After a run of another program, the predicate may be gone.
    const wanted = page.groups.some((each) => each.predicate === predicate) ? predicate : undefined;
    const title = `${job.isStale ? "Out of date: " : ""}${job.started.title}`;
    return `${title}\n${heading(page, job)}\n\n${await this.text("grid", wanted).catch(() => "")}`;
  }

  showGrid(predicate?: string): Promise<void> {
    return this.grid.show(predicate);
  }

  async copy(): Promise<void> {
    await vscode.env.clipboard.writeText(await this.text("atoms"));
    vscode.window.setStatusBarMessage("Copied the answer set.", 3000);
  }

  async openAsFacts(): Promise<void> {
    const content = await this.text("facts");
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: LANGUAGE, content }));
  }

  async showMore(predicate: string): Promise<void> {
    const { page } = this;
    const group = page?.groups.find((each) => each.predicate === predicate);
    if (page && group) {
      const offset = group.atoms.length;
      const more = await this.server.request(ANSWER_SET, { ...page.selection, predicate, offset, limit: LATER_PAGE });
      group.atoms.splice(offset, LATER_PAGE, ...more.groups.flatMap(({ atoms }) => atoms));
      this.redraw();
    }
  }

  async goToDefinition(atom: string): Promise<void> {
    const found = await this.server.request(ATOM_DEFINITION, { atom });
    const locations = found.map(({ uri, range: { start } }) => {
      return new vscode.Location(vscode.Uri.parse(uri), new vscode.Position(start.line, start.character));
    });
    const [first] = locations;
    if (!first) {
      return void vscode.window.showInformationMessage(forNotification(`No statement gives ${atom}.`));
    }
    await vscode.window.showTextDocument(first.uri, { selection: first.range, preserveFocus: true });
    if (locations.length > 1) {
      await vscode.commands.executeCommand("editor.action.peekLocations", first.uri, first.range.start, locations);
    }
  }

  private describe(): void {
    const { job, page } = this;
    const said = job && (job.outcome?.message ?? `Running: ${job.stage}.`);
    const state = job?.isStale ? `Out of date. ${said}` : said;
    const isPlain = job?.outcome?.consequences && !page?.selection.filter;
    this.view.message = job && page && !isPlain ? `${state} ${heading(page, job)}:` : state;
    void setContext("isRunning", job !== undefined && !job.outcome);
    void setContext("hasAnswerSets", page !== undefined);
  }
}
