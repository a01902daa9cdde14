/** One run, explanation or profile, and which of its answer sets the user looks at. */

import type * as vscode from "vscode";
import type { JobKind, JobOptions, Outcome, Progress, Started } from "./protocol";

export class Job {
  stage = "starting";
  outcome: Outcome | undefined;
  /** How many answer sets have been found. */
  count = 0;
  /** Whether the program has changed since the job began. */
  isStale = false;
  private optimizes = false;
  private chosen: number | undefined;

  constructor(
    readonly id: number,
    readonly kind: JobKind,
    readonly uri: vscode.Uri,
    readonly options: JobOptions,
    readonly started: Started,
    readonly lacksInstance: boolean,
  ) {}

  /** The first answer set, or the best so far, until the user chooses one. 0 if there is none. */
  get shown(): number {
    return Math.min(this.chosen ?? (this.optimizes ? this.count : 1), this.count);
  }

  choose(number: number): void {
    this.chosen = Math.max(1, Math.min(number, this.count));
  }

  advance({ stage, answerSets }: Progress): void {
    this.stage = stage;
    const last = answerSets.at(-1);
    if (last) {
      this.count = last.number;
      this.optimizes = last.cost.length > 0 && !this.options.find;
    }
  }
}
