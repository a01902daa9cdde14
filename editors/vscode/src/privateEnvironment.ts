/** The virtual environment in the extension's storage that holds the bundled wheel. */

import { createHash } from "node:crypto";
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { programInEnvironment } from "./paths";
import { type Command, messageOf, run } from "./processes";

/** Written last, with the wheel's hash: an environment without it is unfinished, one with another hash is outdated. */
const RECEIPT = "installed-wheel";

function pythonIn(environment: string, ...args: string[]): Command {
  // -I keeps the working folder and PYTHONPATH off the import path.
  return { file: programInEnvironment(environment, "python"), args: ["-I", ...args] };
}

export class PrivateEnvironment {
  private readonly storage: string;
  private readonly bundle: string;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.storage = context.globalStorageUri.fsPath;
    this.bundle = context.asAbsolutePath("dist");
  }

  /** The folder of the environments. No workspace has files in it, so it is a safe working folder too. */
  async folder(): Promise<string> {
    await mkdir(this.storage, { recursive: true });
    return this.storage;
  }

  /** The finished installations of this version's wheel. */
  async servers(): Promise<Command[]> {
    const { hash } = await this.wheel();
    const current = (await this.finished()).filter(({ receipt }) => receipt === hash);
    return current.map(({ environment }) => pythonIn(environment, "-m", "asp_lsp"));
  }

  /** Shows its progress. False if the user cancelled it. */
  async install(python: Command): Promise<boolean> {
    const options = { location: vscode.ProgressLocation.Notification, title: "Installing asp-lsp", cancellable: true };
    return vscode.window.withProgress(options, async (progress, cancellation) => {
      const abort = new AbortController();
      cancellation.onCancellationRequested(() => abort.abort());
      const [wheel, earlier, cwd] = [await this.wheel(), await this.finished(), await this.folder()];
      // A folder of its own, since two windows can install at once.
      const environment = await mkdtemp(path.join(cwd, "environment-"));
      const onOutput = (text: string): void => {
        this.log.info(text.trimEnd());
        const step = /^(?:Collecting [\w-]+|Installing collected packages)/m.exec(text);
        if (step) {
          progress.report({ message: step[0] });
        }
      };
      const running = { cwd, signal: abort.signal, onOutput };
      try {
        progress.report({ message: "Creating a private environment" });
        await run(python, ["-I", "-m", "venv", environment], running);
        progress.report({ message: "Downloading clingo and other dependencies" });
        const flags = ["--no-input", "--no-user", "--disable-pip-version-check", "--prefer-binary"];
        await run(pythonIn(environment, "-m", "pip"), ["install", ...flags, wheel.file], running);
        await writeFile(path.join(environment, RECEIPT), wheel.hash);
      } catch (error) {
        await this.remove(environment);
        if (abort.signal.aborted) {
          return false;
        }
        throw new Error(`Installing asp-lsp failed: ${messageOf(error)}`);
      }
      await Promise.all(earlier.map((each) => this.remove(each.environment)));
      return true;
    });
  }

  private async remove(environment: string): Promise<void> {
    try {
      await rm(environment, { recursive: true, force: true, maxRetries: 3 });
    } catch (error) {
      this.log.warn(`${environment} could not be removed: ${messageOf(error)}`);
    }
  }

  private async wheel(): Promise<{ file: string; hash: string }> {
    const name = (await readdir(this.bundle)).find((each) => each.endsWith(".whl"));
    if (!name) {
      throw new Error("This build of the asp-lsp extension holds no server. Build it with scripts/build-vsix.");
    }
    const file = path.join(this.bundle, name);
    const content = await readFile(file);
    return { file, hash: createHash("sha256").update(content).digest("hex") };
  }

  private async finished(): Promise<{ environment: string; receipt: string }[]> {
    const found = [];
    for (const name of await readdir(await this.folder())) {
      const environment = path.join(this.storage, name);
      const receipt = await readFile(path.join(environment, RECEIPT), "utf8").catch(() => "");
      if (receipt) {
        found.push({ environment, receipt });
      }
    }
    return found;
  }
}
