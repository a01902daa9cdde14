/** Starts and stops the language server, and offers to install it where there is none. */

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  type LanguageClient,
  type NotificationType,
  type RequestParam,
  type RequestType,
  State,
} from "vscode-languageclient/node";
import { createClient } from "./client";
import { findServer } from "./discovery";
import { serveHosts } from "./hosts";
import { workspaceFolders } from "./paths";
import { PrivateEnvironment } from "./privateEnvironment";
import { type Command, messageOf } from "./processes";
import { findPython } from "./python";
import { SECTION, serverSettings } from "./settings";

export class Server {
  private readonly stops = new vscode.EventEmitter<void>();
  /** Also fires when the server crashes. What it knew is gone then. */
  readonly onDidStop = this.stops.event;
  private readonly listeners: ((client: LanguageClient) => void)[] = [];
  private readonly environment: PrivateEnvironment;
  /** Whether there is ASP to serve, and so a reason to offer an installation. */
  isNeeded = false;
  private client: LanguageClient | undefined;
  /** Starts, stops and installations take turns, so that there is never a second server. */
  private queue: Promise<void> | undefined;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.environment = new PrivateEnvironment(context, log);
  }

  /** Whether a start has been asked for, whatever came of it. */
  get isWanted(): boolean {
    return this.queue !== undefined;
  }

  startOnce(isNeeded: boolean): void {
    const becomesNeeded = isNeeded && !this.isNeeded;
    this.isNeeded ||= isNeeded;
    if (!this.isWanted || becomesNeeded) {
      void this.enqueue(async () => (this.client ? undefined : this.startOrOffer()));
    }
  }

  restart(): Promise<void> {
    return this.enqueue(async () => {
      await this.stop();
      await this.startOrOffer();
    });
  }

  private async startOrOffer(): Promise<void> {
    if (!(await this.start()) && this.isNeeded) {
      // An offer can stay unanswered for good, so it must not hold up the queue.
      void this.offerInstallation(await findPython(await this.environment.folder()));
    }
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error) => this.log.warn(`The server did not stop cleanly: ${messageOf(error)}`));
  }

  /** Holds for each server that starts later. */
  listen<Params>(type: NotificationType<Params>, handler: (params: Params) => void): void {
    this.listeners.push((client) => client.onNotification(type, handler));
  }

  async request<Params, Result>(
    type: RequestType<Params, Result, void>,
    params: RequestParam<Params>,
  ): Promise<Result> {
    const client = await this.runningClient();
    if (!client) {
      throw new Error('The server is not running. Run "asp-lsp: Restart Server".');
    }
    return client.sendRequest(type, params);
  }

  async sendSettings(): Promise<void> {
    const client = await this.runningClient();
    await client?.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { [SECTION]: serverSettings() },
    });
  }

  /** Waits for a start that is under way. */
  private async runningClient(): Promise<LanguageClient | undefined> {
    await this.queue;
    return this.client?.isRunning() ? this.client : undefined;
  }

  private enqueue(task: () => Promise<void>): Promise<void> {
    this.queue = (this.queue ?? Promise.resolve()).then(task).catch((error) => void this.report(error));
    return this.queue;
  }

  /** False if there is no server to start. */
  private async start(): Promise<boolean> {
    const cwd = (vscode.workspace.isTrusted && workspaceFolders()[0]) || (await this.environment.folder());
    const found = await findServer(this.environment, cwd, this.log);
    if (!found) {
      return false;
    }
    this.log.info(`Starting ${found.version} from ${found.file}`);
    const client = (this.client = createClient(found, cwd, this.log));
    this.listeners.forEach((listen) => listen(client));
    client.onDidChangeState(({ newState }) => newState === State.Stopped && this.stops.fire());
    // After a crash the library starts the server again, and has forgotten what was registered.
    client.onDidChangeState(({ newState }) => newState === State.Running && setImmediate(() => serveHosts(client)));
    await client.start();
    return true;
  }

  private async offerInstallation(python: Command): Promise<void> {
    const answer = await vscode.window.showInformationMessage(
      "The asp-lsp server was not found. Install the copy that comes with this extension into a private " +
        "environment? pip will download clingo and its other dependencies.",
      "Install",
      "Not Now",
    );
    if (answer !== "Install") {
      return;
    }
    await this.enqueue(async () => {
      // A server can have turned up while the offer stood.
      if (this.client || (await this.start())) {
        return;
      }
      if ((await this.environment.install(python)) && !(await this.start())) {
        throw new Error("asp-lsp was installed, but it does not start.");
      }
    });
  }

  private async report(error: unknown): Promise<void> {
    this.log.error(messageOf(error));
    if (await vscode.window.showErrorMessage(messageOf(error), "Show Log")) {
      this.log.show(true);
    }
  }
}
