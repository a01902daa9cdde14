/** Why an atom is in an answer set, or is not, as a tree that unfolds step by step. */

import * as vscode from "vscode";
import type { Jobs } from "./jobs";
import { TRACE, type Traced, type TraceNode } from "./protocol";
import { setContext } from "./resultsView";
import { clicking, greyRows, opening, placeOf, type Row } from "./rows";
import type { Server } from "./server";

const VIEW = "asp-lsp.trace";
const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
const ICONS: Record<TraceNode["kind"], string> = {
  fact: "circle-filled",
  external: "plug",
  rule: "arrow-left",
  choice: "git-branch",
  absent: "circle-slash",
  unexplained: "question",
  failure: "close",
  cut: "ellipsis",
};

export class TraceView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView(VIEW, { treeDataProvider: this });
  private traced: Traced | undefined;
  private number = 0;

  constructor(
    private readonly server: Server,
    private readonly jobs: Jobs,
  ) {}

  dispose(): void {
    this.view.dispose();
    this.changes.dispose();
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(parent?: Row): Row[] {
    const { traced } = this;
    if (parent || !traced?.nodes.length) {
      return parent?.children?.() ?? [];
    }
    // A new id keeps the view from folding this trace as the one before was folded.
    return [{ ...this.row(traced.nodes, 0), id: `${traced.id}` }];
  }

  private row(nodes: TraceNode[], index: number, isStart = true): Row {
    const { kind, label, location, rule, details, children } = nodes[index]!;
    const atom = label.replace(/^not /, "");
    const canTrace = !isStart && (kind === "cut" || kind === "absent") && !/\b_\b/.test(atom);
    const row: Row = { label, atom, contextValue: canTrace ? "atom" : undefined, number: this.number };
    const command = location ? opening(location) : canTrace ? clicking("asp-lsp.trace", row) : undefined;
    const origin = kind === "rule" || kind === "absent" || kind === "failure" ? "" : kind === "cut" ? "go on" : kind;
    const place = location && kind !== "absent" && kind !== "failure" ? placeOf(location) : "";
    const said = [rule, ...details].flatMap((text) => greyRows(text, command));
    return {
      ...row,
      description: `${origin} ${place}`.trim(),
      tooltip: [label, rule, ...details].filter(Boolean).join("\n"),
      iconPath: new vscode.ThemeIcon(ICONS[kind]),
      command,
      collapsibleState: said.length + children.length === 0 ? None : isStart || kind === "failure" ? Expanded : Collapsed,
      children: () => [...said, ...children.map((child) => this.row(nodes, child, false))],
    };
  }

  /** Without an atom, it asks for one, which need not be in the answer set. */
  async show(number: number, atom?: string): Promise<void> {
    const prompt = "An atom without variables, such as colour(1,red). It need not be in the answer set.";
    const wanted = atom ?? (await vscode.window.showInputBox({ prompt }))?.trim();
    const begin = (id: number) => this.server.request(TRACE, { id, number, atom: wanted ?? "" });
    const traced = wanted ? await this.jobs.aside<Traced>(`Tracing ${wanted}`, begin) : undefined;
    if (traced) {
      [this.traced, this.number, this.view.message] = [traced, number, traced.message];
      this.changes.fire();
      await setContext("hasTrace", true);
      await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    }
  }

  async close(): Promise<void> {
    this.traced = undefined;
    await setContext("hasTrace", false);
  }
}
