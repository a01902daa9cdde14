/** Starts and stops the server's jobs, and passes their news to the view. */

import * as vscode from "vscode";
import { askForConstants } from "./constants";
import { identify } from "./documents";
import { Job } from "./job";
import { forNotification, reportingErrors } from "./messages";
import { CLEAR, FINISHED, type JobKind, type JobOptions, type Outcome, PROGRESS, STALE, start, STOP } from "./protocol";
import type { ResultsView } from "./resultsView";
import type { Server } from "./server";
import type { StatusItem } from "./statusItem";

/** A name with its arguments, which may nest once. It is only the text that the question starts with. */
const ATOM = /-?[_']*[a-z][\w']*(?:\((?:[^()]|\([^()]*\))*\))?/;

export class Jobs {
  /** Called when the results give way to others, or are cleared. */
  onDidShow: () => unknown = () => undefined;
  private job: Job | undefined;
  private started = 0;
  private readonly asides = new Map<number, (outcome: Outcome | undefined) => void>();

  constructor(
    private readonly server: Server,
    private readonly view: ResultsView,
    private readonly status: StatusItem,
  ) {
    const update = reportingErrors(() => view.update());
    server.onDidStop(() => {
      this.asides.forEach((end) => end(undefined));
      return this.show(undefined);
    });
    server.listen(PROGRESS, (progress) => {
      if (progress.id === this.job?.id) {
        this.job.advance(progress);
        void update();
      }
    });
    server.listen(STALE, ({ id, stale }) => {
      if (id === this.job?.id) {
        this.job.isStale = stale;
        view.redraw();
      }
    });
    server.listen(FINISHED, (outcome) => {
      this.asides.get(outcome.id)?.(outcome);
      if (outcome.id === this.job?.id) {
        this.job.outcome = outcome;
        void reportingErrors(() => view.reload())();
        if (outcome.failed) {
          void vscode.window.showErrorMessage(forNotification(outcome.message));
        }
      }
    });
  }

  async start(kind: JobKind, document: vscode.TextDocument, options: JobOptions = {}): Promise<void> {
    if (await askForConstants(this.server, document)) {
      const id = ++this.started;
      const started = await this.server.request(start(kind), { id, ...identify(document), ...options });
      await this.show(new Job(id, kind, document.uri, options, started, this.status.lacksInstance(document)));
    }
  }

  /** Waits for a job that runs beside the latest one. There is no outcome if another such job has taken its place. */
  async aside<Found extends Outcome>(title: string, begin: (id: number) => Promise<unknown>): Promise<Found | undefined> {
    const id = ++this.started;
    this.asides.forEach((end) => end(undefined));
    const ended = new Promise<Outcome | undefined>((resolve) => this.asides.set(id, resolve));
    try {
      await begin(id);
      return (await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, () => ended)) as Found;
    } finally {
      this.asides.delete(id);
    }
  }

  async repeat(): Promise<void> {
    const { job } = this;
    if (job) {
      await this.start(job.kind, await vscode.workspace.openTextDocument(job.uri), job.options);
    }
  }

  async changeConstants(document: vscode.TextDocument): Promise<void> {
    if ((await askForConstants(this.server, document, true)) && this.job?.uri.toString() === document.uri.toString()) {
      await this.repeat();
    }
  }

  async askWhyNot(document: vscode.TextDocument): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const selection = editor?.document === document ? editor.selection : undefined;
    const range = selection?.isEmpty ? document.getWordRangeAtPosition(selection.active, ATOM) : selection;
    const literal = await vscode.window.showInputBox({
      prompt:
        "An atom without variables that you expect to hold, such as colour(1,red). Put not before one that should not.",
      value: range && document.getText(range),
    });
    if (literal?.trim()) {
      await this.start("why", document, { expect: [literal] });
    }
  }

  async stop(): Promise<void> {
    await this.server.request(STOP, {});
  }

  async clear(): Promise<void> {
    await this.server.request(CLEAR, {});
    await this.show(undefined);
  }

  private show(job: Job | undefined): Promise<void> {
    this.job = job;
    this.onDidShow();
    return this.view.show(job);
  }
}
