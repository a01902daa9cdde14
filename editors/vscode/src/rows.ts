/** The rows of the results view. Labels are plain strings, which a tree never reads as markup. */

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Location } from "vscode-languageclient/node";
import type { Job } from "./job";
import { numeral } from "./messages";
import type { Atom, Find, Group, Statement } from "./protocol";

export interface Row extends vscode.TreeItem {
  children?: () => Row[];
  predicate?: string;
  /** What its button traces. */
  atom?: string;
  /** In which answer set, if not in the one in view. */
  number?: number;
}

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
/** Groups start open until they hold this many rows together. */
const OPEN_ROWS = 500;
const MAX_GROUPS = 1000;
const MAX_OPEN_MESSAGES = 2;
const OPEN_DETAILS = 3;
/** A row cannot wrap, and about so many characters fit into the side bar as it first opens. */
const ROW_WIDTH = 36;
const COMMANDS: Record<Find, string> = { all: "runAll", optimal: "runOptimal", every: "runEvery", some: "runSome" };
const CHANGES = {
  added: new vscode.ThemeIcon("diff-added", new vscode.ThemeColor("charts.green")),
  removed: new vscode.ThemeIcon("diff-removed", new vscode.ThemeColor("charts.red")),
};

export function clicking(command: string, ...args: unknown[]): vscode.Command {
  return { title: "", command, arguments: args };
}

export function action(label: string, icon: string, command: vscode.Command): Row {
  return { label, iconPath: new vscode.ThemeIcon(icon), command };
}

export function wrapped(text: string, width = ROW_WIDTH): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{1,${width}}`, "gu"));
  return lines ?? [];
}

/** A description is drawn in grey. */
export function greyRows(text: string, command?: vscode.Command): Row[] {
  return wrapped(text).map((description) => ({ label: "", description, tooltip: text, command }));
}

function atomRow({ isStale }: Job, { text, change }: Atom, canTrace: boolean): Row {
  return {
    label: isStale ? "" : text,
    description: isStale ? text : change,
    iconPath: change ? CHANGES[change] : new vscode.ThemeIcon("blank"),
    command: clicking("asp-lsp.results.definition", text),
    atom: text,
    contextValue: canTrace ? "atom" : undefined,
  };
}

function groupRow(job: Job, group: Group, isOpen: boolean): Row {
  const { predicate, count, added, removed, atoms } = group;
  const changes = [added && `+${numeral(added)}`, removed && `−${numeral(removed)}`].filter(Boolean);
  const more = clicking("asp-lsp.results.more", predicate);
  return {
    // The view keeps a group open or closed by its id, from one answer set to the next.
    id: `${job.id} ${predicate}`,
    label: predicate,
    predicate,
    contextValue: group.fitsGrid ? "grid" : undefined,
    description: [`(${numeral(count - removed)})`, ...changes].join(" "),
    collapsibleState: isOpen ? Expanded : Collapsed,
    children: () => [
      ...atoms.map((atom) => atomRow(job, atom, predicate !== "assignment" && !job.outcome?.consequences)),
      ...(count > atoms.length ? [action(`${numeral(count - atoms.length)} more`, "ellipsis", more)] : []),
    ],
  };
}

export function groupRows(job: Job, groups: Group[]): Row[] {
  let above = 0;
  const rows = groups
    .slice(0, MAX_GROUPS)
    .map((group) => groupRow(job, group, (above += group.atoms.length) <= OPEN_ROWS));
  if (groups.length > rows.length) {
    const label = `${numeral(groups.length - rows.length)} more predicates`;
    rows.push(action(label, "filter", clicking("asp-lsp.results.filter")));
  }
  return rows.length > 0 ? rows : [{ description: "no atoms", label: "" }];
}

export function opening({ uri, range: { start } }: Location): vscode.Command {
  const selection = new vscode.Range(start.line, start.character, start.line, start.character);
  return clicking("vscode.open", vscode.Uri.parse(uri), { selection });
}

export function placeOf({ uri, range }: Location): string {
  const cells = vscode.workspace.notebookDocuments.flatMap((each) => each.getCells());
  const cell = uri.startsWith("vscode-notebook-cell:") && cells.find((each) => each.document.uri.toString() === uri);
  return `${cell ? `cell ${cell.index + 1}` : posix.basename(vscode.Uri.parse(uri).path)}:${range.start.line + 1}`;
}

/** Its place, with what is said of it below. */
function statementRow({ location, text }: Statement, icon: string, said: string, details: Row[] = []): Row {
  const command = opening(location);
  const code = wrapped(text).map((label) => ({ label, tooltip: text, command }));
  return {
    label: placeOf(location),
    iconPath: new vscode.ThemeIcon(icon),
    command,
    collapsibleState: Expanded,
    children: () => [...code, ...greyRows(said, command), ...details],
  };
}

/** A long list would push the next statement out of sight. */
function folded(rows: Row[]): Row[] {
  const rest = rows.slice(OPEN_DETAILS);
  const more = { label: `${rest.length} more`, collapsibleState: Collapsed, children: () => rest };
  return rest.length > 1 ? [...rows.slice(0, OPEN_DETAILS), more] : rows;
}

/** What the job is about, and the next steps that it suggests. */
function leadingRows({ kind, uri, started, isStale, lacksInstance, outcome }: Job): Row[] {
  const [files = "", ...settings] = started.title.split(", ");
  const rows = isStale ? [action("Changed since: run again", "history", clicking("asp-lsp.results.again"))] : [];
  rows.push({ ...action(files, "file-code", clicking("asp-lsp.chooseProgram", uri)), tooltip: started.title });
  if (settings.length > 0) {
    rows.push(action(settings.join(", "), "symbol-constant", clicking("asp-lsp.setConstants", uri)));
  }
  if (outcome && lacksInstance) {
    rows.push(action("No instance: choose one", "warning", clicking("asp-lsp.chooseProgram", uri)));
  }
  if (kind === "run" && outcome?.result === "unsatisfiable") {
    rows.push(action("Why is there no answer set?", "question", clicking("asp-lsp.why", uri)));
  }
  for (const { find, title } of outcome?.next ?? []) {
    rows.push(action(title, "run-all", clicking(`asp-lsp.${COMMANDS[find]}`, uri)));
  }
  return rows;
}

/** What stands above the answer set. */
export function outcomeRows(job: Job): Row[] {
  const rows = leadingRows(job);
  const { blame, messages = [], conflict = [], causes = [], statements = [], notes = [], second_level } = job.outcome ?? {};
  if (blame) {
    rows.push(statementRow(blame, "warning", blame.message));
  }
  const said = messages.map((each) => statementRow({ ...each, text: "" }, "info", each.message));
  if (said.length > MAX_OPEN_MESSAGES) {
    const [label, iconPath] = [`${said.length} messages from clingo`, new vscode.ThemeIcon("info")];
    rows.push({ label, iconPath, collapsibleState: Collapsed, children: () => said });
  } else {
    rows.push(...said);
  }
  for (const each of second_level?.causes ?? []) {
    rows.push(statementRow(each, "info", `This ${each.kind} needs checks on the second level.`));
  }
  for (const cause of causes) {
    const each = conflict[cause.conflict ?? -1];
    if (each) {
      const details = [
        ...folded(each.instances.map((values) => ({ label: `for ${values}` }))),
        ...folded(each.facts.map((fact) => ({ label: `fact ${fact}` }))),
      ];
      rows.push(statementRow(each, "error", `${each.claim}. ${cause.finding}`, details));
    } else {
      const notes = cause.notes.map((note) => statementRow({ ...note, text: "" }, "arrow-small-right", note.message));
      rows.push(statementRow(cause, "lightbulb", cause.message, folded(notes)));
    }
  }
  for (const each of statements) {
    const { instances, seconds } = each;
    const cost = `${numeral(instances)} ${instances === 1 ? "ground rule" : "ground rules"}, ${seconds.toFixed(2)} s`;
    rows.push(statementRow(each, "dashboard", each.hint ? `${cost}; a quick fix makes it smaller` : cost));
  }
  return [...rows, ...notes.flatMap((note) => greyRows(note))];
}
