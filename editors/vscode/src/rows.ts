/** The rows of the results view. Labels are plain strings, which a tree never reads as markup. */

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Location } from "vscode-languageclient/node";
import type { Job } from "./job";
import { numeral } from "./messages";
import type { Atom, Group } from "./protocol";

export interface Row extends vscode.TreeItem {
  children?: () => Row[];
}

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
/** Groups start open until they hold this many rows together. */
const OPEN_ROWS = 500;
const MAX_GROUPS = 1000;
const CHANGES = {
  added: new vscode.ThemeIcon("diff-added", new vscode.ThemeColor("charts.green")),
  removed: new vscode.ThemeIcon("diff-removed", new vscode.ThemeColor("charts.red")),
};

function clicking(command: string, ...args: unknown[]): vscode.Command {
  return { title: "", command, arguments: args };
}

function action(label: string, icon: string, command: vscode.Command): Row {
  return { label, iconPath: new vscode.ThemeIcon(icon), command };
}

function atomRow({ text, change }: Atom): Row {
  return {
    label: text,
    description: change,
    iconPath: change ? CHANGES[change] : new vscode.ThemeIcon("blank"),
    command: clicking("asp-lsp.results.definition", text),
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
    description: [`(${numeral(count - removed)})`, ...changes].join(" "),
    collapsibleState: isOpen ? Expanded : Collapsed,
    children: () => [
      ...atoms.map(atomRow),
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

function statementRow({ uri, range: { start } }: Location, description: string, icon?: string): Row {
  const file = vscode.Uri.parse(uri);
  const selection = new vscode.Range(start.line, start.character, start.line, start.character);
  return {
    label: `${posix.basename(file.path)}:${start.line + 1}`,
    description,
    tooltip: description,
    iconPath: icon ? new vscode.ThemeIcon(icon) : undefined,
    command: clicking("vscode.open", file, { selection }),
  };
}

/** What a finished job has besides answer sets, and the next step that it suggests. */
export function outcomeRows({ kind, uri, lacksInstance, outcome }: Job): Row[] {
  if (!outcome) {
    return [];
  }
  const { result, exhausted, blame, conflict = [], statements = [] } = outcome;
  const rows = blame ? [statementRow(blame.location, blame.message, "warning")] : [];
  if (lacksInstance) {
    rows.push(action("No instance: choose one", "warning", clicking("asp-lsp.chooseProgram", uri)));
  }
  if (kind === "run" && result === "unsatisfiable") {
    rows.push(action("Why is there no answer set?", "question", clicking("asp-lsp.why", uri)));
  } else if (kind === "run" && result === "satisfiable" && !exhausted && !outcome.stopped) {
    rows.push(action("Find all answer sets", "run-all", clicking("asp-lsp.runAll", uri)));
  }
  for (const { location, message, instances, facts } of conflict) {
    const details = [
      ...facts.map((label) => ({ label, description: "fact" })),
      ...instances.map((label) => ({ label })),
    ];
    const collapsibleState = details.length > 0 ? Expanded : undefined;
    rows.push({ ...statementRow(location, message, "error"), collapsibleState, children: () => details });
  }
  for (const { location, text, instances, seconds } of statements) {
    const cost = `${numeral(instances)} ${instances === 1 ? "ground rule" : "ground rules"}, ${seconds.toFixed(2)} s`;
    rows.push(statementRow(location, `${cost} · ${text}`));
  }
  return rows;
}
