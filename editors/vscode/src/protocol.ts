/** The server's own requests and notifications, as docs/protocol.md describes them. */

import {
  type Command,
  type Location,
  NotificationType,
  type Position,
  RequestType,
  type TextDocumentIdentifier,
} from "vscode-languageclient/node";

interface About {
  textDocument: TextDocumentIdentifier;
}

export interface Rewrite {
  text: string;
  rewritten: number;
  refused: { line: number; reason: string }[];
}

export interface Status {
  uri: string;
  files: { uri: string; name: string }[];
  check: "none" | "running" | "done" | "capped" | "failed" | "no-instance" | "off";
  message: string;
}

interface Program {
  label: string;
  detail: string;
  active: boolean;
  command: Command;
}

export type JobKind = "run" | "why" | "profile";

export type Find = "all" | "optimal" | "every" | "some";

export interface JobOptions {
  models?: number;
  expect?: string[];
  find?: Find;
}

export interface Started {
  files: string[];
  title: string;
}

export interface Statement {
  location: Location;
  text: string;
}

export interface Progress {
  id: number;
  stage: string;
  answerSets: { number: number; cost: number[] }[];
}

export interface Cause extends Statement {
  message: string;
  finding: string;
  notes: (Statement & { message: string })[];
  /** Its place in the conflict, if it is one of those statements. */
  conflict: number | null;
}

export interface TraceNode {
  kind: "fact" | "external" | "rule" | "choice" | "absent" | "unexplained" | "failure" | "cut";
  label: string;
  location: Location | null;
  rule: string;
  details: string[];
  children: number[];
}

export interface Traced extends Outcome {
  nodes: TraceNode[];
}

export interface GroundRules extends Outcome {
  statement: string;
  rules: string[];
  offset: number;
  previousOffset: number | null;
  nextOffset: number | null;
  obstacle: Location | null;
}

export interface Outcome {
  id: number;
  message: string;
  failed: boolean;
  stopped: string | null;
  result?: "satisfiable" | "unsatisfiable" | "optimum" | "unknown";
  exhausted?: boolean;
  conflict?: (Statement & { claim: string; instances: string[]; facts: string[] })[];
  causes?: Cause[];
  statements?: (Statement & { instances: number; seconds: number; hint?: string })[];
  blame?: (Statement & { message: string }) | null;
  messages?: (Statement & { message: string })[];
  second_level?: { needed: boolean; causes: (Statement & { kind: string })[] };
  notes?: string[];
  next?: { find: Find; title: string }[];
  consequences?: string | null;
}

export interface Selection {
  number: number;
  filter: string;
  changed: boolean;
  compare: boolean;
}

export interface Atom {
  text: string;
  change?: "added" | "removed";
}

export interface Group {
  predicate: string;
  /** With the removed atoms. */
  count: number;
  added: number;
  removed: number;
  atoms: Atom[];
  fitsGrid: boolean;
}

export interface AnswerSet {
  costText: string;
  optimal: boolean;
  groups: Group[];
}

export const REWRITE = new RequestType<About, Rewrite, void>("asp-lsp/rewrite");
export const STATUS = new NotificationType<Status>("asp-lsp/status");
export const PROGRAMS = new RequestType<About, Program[], void>("asp-lsp/programs");
export const USE_FILES = "asp-lsp.useFiles";

export const start = (kind: JobKind) =>
  new RequestType<About & JobOptions & { id: number }, Started, void>(`asp-lsp/${kind}`);
export const TRACE = new RequestType<{ id: number; number: number; atom: string }, null, void>("asp-lsp/trace");
export const GROUND_RULES = new RequestType<About & { id: number; position: Position; offset: number }, null, void>(
  "asp-lsp/groundRules",
);
export const STOP = new RequestType<object, null, void>("asp-lsp/stop");
export const CLEAR = new RequestType<object, null, void>("asp-lsp/clear");
export const PROGRESS = new NotificationType<Progress>("asp-lsp/progress");
export const FINISHED = new NotificationType<Outcome>("asp-lsp/finished");
export const STALE = new NotificationType<{ id: number; stale: boolean }>("asp-lsp/stale");
export const CONSTANTS = new RequestType<About & { all: boolean }, { name: string; value: string }[], void>(
  "asp-lsp/constants",
);
export const SET_CONSTANTS = "asp-lsp.setProgramConstants";
export const ANSWER_SET_TEXT = new RequestType<
  Selection & { format: "atoms" | "facts" | "grid"; predicate?: string },
  { text: string },
  void
>("asp-lsp/answerSetText");
export const ANSWER_SET = new RequestType<
  Selection & { predicate?: string; offset?: number; limit: number },
  AnswerSet,
  void
>("asp-lsp/answerSet");
export const ATOM_DEFINITION = new RequestType<{ atom: string }, Location[], void>("asp-lsp/atomDefinition");
