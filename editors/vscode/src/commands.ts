/** What each command does. package.json gives them their titles, buttons and keys. */

import * as vscode from "vscode";
import { ExecuteCommandRequest } from "vscode-languageclient/node";
import { programAt } from "./documents";
import { GroundRulesDocument } from "./groundRulesDocument";
import { CellFormatter } from "./hosts";
import { Jobs } from "./jobs";
import { reportingErrors } from "./messages";
import { chooseProgram } from "./programs";
import { ResultsView } from "./resultsView";
import { RewriteDiff } from "./rewriteDiff";
import type { Row } from "./rows";
import type { Server } from "./server";
import { StatusItem } from "./statusItem";
import { TraceView } from "./traceView";

function onProgram(action: (document: vscode.TextDocument) => Promise<void>) {
  return async (uri: unknown): Promise<void> => action(await programAt(uri));
}

export function registerCommands(server: Server, log: vscode.LogOutputChannel): vscode.Disposable {
  const diff = new RewriteDiff(server);
  const view = new ResultsView(server);
  const status = new StatusItem(server);
  const cells = new CellFormatter(server);
  const jobs = new Jobs(server, view, status);
  const trace = new TraceView(server, jobs);
  const ground = new GroundRulesDocument(server, jobs);
  jobs.onDidShow = () => trace.close();
  const commands: Record<string, (argument: never) => unknown> = {
    restart: () => {
      server.isNeeded = true;
      return server.restart();
    },
    formatCell: onProgram((document) => cells.format(document)),
    showLog: () => log.show(true),
    diffRewrite: onProgram((document) => diff.show(document)),
    chooseProgram: onProgram((document) => chooseProgram(server, document)),
    run: onProgram((document) => jobs.start("run", document)),
    runAll: onProgram((document) => jobs.start("run", document, { find: "all" })),
    runOptimal: onProgram((document) => jobs.start("run", document, { find: "optimal" })),
    runEvery: onProgram((document) => jobs.start("run", document, { find: "every" })),
    runSome: onProgram((document) => jobs.start("run", document, { find: "some" })),
    setConstants: onProgram((document) => jobs.changeConstants(document)),
    why: onProgram((document) => jobs.start("why", document)),
    whyNot: onProgram((document) => jobs.askWhyNot(document)),
    profile: onProgram((document) => jobs.start("profile", document)),
    trace: (row?: Row) => trace.show(row?.number ?? view.number, row?.atom),
    "trace.close": () => trace.close(),
    groundRules: onProgram((document) => ground.show(document)),
    "groundRules.previous": () => ground.turn("previous"),
    "groundRules.next": () => ground.turn("next"),
    verify: onProgram(async (document) => {
      const { line, character } = vscode.window.activeTextEditor?.selection.start ?? new vscode.Position(0, 0);
      const args = [document.uri.toString(), { line, character }];
      await server.request(ExecuteCommandRequest.type, { command: "asp-lsp.verifyRewrite", arguments: args });
    }),
    stop: () => jobs.stop(),
    clear: () => jobs.clear(),
    "results.previous": () => view.step(-1),
    "results.next": () => view.step(1),
    "results.goTo": () => view.askForNumber(),
    "results.filter": () => view.askForFilter(),
    "results.changes": () => view.toggleChanged(),
    "results.again": () => jobs.repeat(),
    "results.copy": () => view.copy(),
    "results.facts": () => view.openAsFacts(),
    "results.grid": (row?: Row) => view.showGrid(row?.predicate),
    "results.more": (predicate: string) => view.showMore(predicate),
    "results.definition": (atom: string) => view.goToDefinition(atom),
  };
  const registered = Object.entries(commands).map(([name, action]) =>
    vscode.commands.registerCommand(`asp-lsp.${name}`, reportingErrors(action)),
  );
  return vscode.Disposable.from(cells, diff, view, status, trace, ground, ...registered);
}
