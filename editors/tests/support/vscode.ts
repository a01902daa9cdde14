/** A real VS Code with the packaged extension, driven by keyboard and mouse in a browser. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { temporaryFolder, write } from "./files.ts";
import { CODE_SERVER, ROOT } from "./tools.ts";
import { eventually, PATIENCE_MS } from "./waiting.ts";

const SCREENSHOTS = join(ROOT, "editors", "tests", "screenshots");
const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  // A tooltip under the resting mouse would cover the next button to click. The editor's hover has its own delay.
  "workbench.hover.delay": 3_600_000,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Setup {
  /** The files of the workspace, by name. */
  files: Record<string, string>;
  /** The only programs on PATH: a name, and the file that it links to. */
  programs?: Record<string, string>;
  userSettings?: Record<string, unknown>;
  untrusted?: boolean;
  pixelDensity?: number;
}

/** The editor draws spaces as no-break spaces. */
function plain(text: string): string {
  return text.replaceAll("\u00a0", " ");
}

export class VSCode {
  readonly home = temporaryFolder();
  readonly workspace = join(this.home, "project");
  /** PATH, in order. */
  readonly searchPath = [join(this.home, "bin")];
  page!: Page;
  private readonly setup: Setup;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  constructor(setup: Setup) {
    this.setup = setup;
    Object.entries(setup.files).forEach(([name, text]) => write(this.file(name), text));
    mkdirSync(join(this.home, "bin"));
    Object.entries(setup.programs ?? {}).forEach(([name, file]) => symlinkSync(file, join(this.home, "bin", name)));
    write(
      join(this.home, "data", "User", "settings.json"),
      JSON.stringify({ ...USER_SETTINGS, ...setup.userSettings }),
    );
  }

  file(name: string): string {
    return join(this.workspace, name);
  }

  async start(environment: NodeJS.ProcessEnv = {}): Promise<void> {
    const port = await this.startServer(environment);
    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-background-networking", "--disable-gpu", "--disable-quic"],
    });
    this.page = await this.browser.newPage({
      viewport: { width: 1366, height: 900 },
      deviceScaleFactor: this.setup.pixelDensity ?? 1,
    });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    await this.page.goto(`http://127.0.0.1:${port}/?folder=${encodeURIComponent(this.workspace)}`);
    await this.page.locator(".explorer-item").first().waitFor();
  }

  private async startServer(environment: NodeJS.ProcessEnv): Promise<string> {
    const args = [
      join(CODE_SERVER, "out", "node", "entry.js"),
      `--config=${write(join(this.home, "config.yaml"), "auth: none\n")}`,
      `--user-data-dir=${join(this.home, "data")}`,
      `--extensions-dir=${join(this.home, "extensions")}`,
    ];
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      PATH: this.searchPath.join(":"),
      // Keeps VS Code from taking PATH from a login shell.
      VSCODE_CLI: "1",
      XDG_DATA_HOME: join(this.home, "share"),
      ...environment,
    };
    execFileSync(process.execPath, [...args, "--install-extension", join(ROOT, "dist", "asp-lsp.vsix")], {
      env,
      stdio: "pipe",
    });

    args.push("--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy");
    args.push(...(this.setup.untrusted ? [] : ["--disable-workspace-trust"]));
    this.server = spawn(process.execPath, args, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    process.once("exit", () => this.killServer());
    let output = "";
    [this.server.stdout, this.server.stderr].forEach((stream) => stream?.on("data", (text) => (output += text)));
    return eventually(() => /listening on http:\/\/127\.0\.0\.1:(\d+)/.exec(output)?.[1] ?? assert.fail(output));
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server && this.killServer()) {
      await once(this.server, "exit");
    }
  }

  /** Ends the whole process group, which holds the extension host and the language server. False if it had ended. */
  private killServer(): boolean {
    const { pid, exitCode, signalCode } = this.server ?? {};
    return pid !== undefined && exitCode === null && signalCode === null && process.kill(-pid, "SIGKILL");
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
  }

  get editor(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance");
  }

  get warning(): Locator {
    return this.editor.locator(".squiggly-warning");
  }

  private notification(text: string | RegExp): Locator {
    return this.page.locator(".notifications-center .notification-list-item", { hasText: text }).first();
  }

  /** Looks in the list of notifications, since a message in the corner fades. */
  async hasNotification(text: string | RegExp): Promise<boolean> {
    if (!(await this.page.locator(".notifications-center.visible").isVisible())) {
      await this.page.locator('[id="status.notifications"]').click();
    }
    return this.notification(text).isVisible();
  }

  async notified(text: string | RegExp): Promise<Locator> {
    await eventually(async () => assert(await this.hasNotification(text), `no notification says ${text}`));
    return this.notification(text);
  }

  async hasWarning(): Promise<boolean> {
    return (await this.warning.count()) > 0;
  }

  /** The visible text of an editor, in the order of its lines. */
  async textOf(editor: Locator): Promise<string> {
    const lines = await editor
      .locator(".view-lines[role=presentation] > .view-line")
      .evaluateAll((all) => all.map((line) => [line.getBoundingClientRect().top, line.textContent] as const));
    return plain(
      lines
        .toSorted(([one], [other]) => one - other)
        .map(([, text]) => text)
        .join("\n"),
    );
  }

  shows(editor: Locator, text: RegExp): Promise<void> {
    return eventually(async () => assert.match(await this.textOf(editor), text));
  }

  async command(title: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input");
    const entry = this.choice(title);
    // The palette lists what is known when it opens, so it is opened until the command is there.
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await input.fill(`>${title}`, { timeout: 5000 });
      await entry.waitFor({ timeout: 5000 }).catch(async (error) => {
        await input.press("Escape");
        throw error;
      });
    });
    await entry.click();
  }

  async open(name: string): Promise<void> {
    if (!(await this.page.locator(".explorer-item").first().isVisible())) {
      await this.page.keyboard.press("Control+Shift+E");
    }
    await this.page.locator(".explorer-item").getByText(name, { exact: true }).dblclick();
    await this.editor.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** An entry of the open picker. */
  choice(label: string): Locator {
    return this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first();
  }

  /** Answers the input box that has this prompt. */
  async answer(prompt: string, text: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget", { hasText: prompt }).locator(".quick-input-box input");
    await input.fill(text);
    await input.press("Enter");
  }

  get status(): Locator {
    return this.page.locator('.statusbar-item[id$="asp-lsp.program"]');
  }

  hasStatus(text: string): Promise<void> {
    return eventually(async () => assert.equal((await this.status.innerText()).trim(), text));
  }

  get sideBar(): Locator {
    return this.page.locator(".part.sidebar");
  }

  /** Waits until the results, or the trace below them, match: its message, and then a line for each row that is in sight. */
  hasResults(pattern: RegExp, view = 0): Promise<string> {
    const pane = this.sideBar.locator(".tree-explorer-viewlet-tree-view").nth(view);
    return eventually(async () => {
      const rows = await pane
        .locator(".customview-tree .monaco-list-row")
        .evaluateAll((all) =>
          all
            .toSorted((one, other) => Number(one.dataset.index) - Number(other.dataset.index))
            .map((row) => [...row.querySelectorAll(".label-name, .label-description")].map((part) => part.textContent)),
        );
      const message = await pane.locator("> .message").innerText();
      const text = plain([message, ...rows.map((parts) => parts.join(" ").trim())].join("\n"));
      assert.match(text, pattern);
      return text;
    });
  }

  result(text: string): Locator {
    return this.sideBar.locator(".customview-tree .label-name", { hasText: text }).first();
  }

  /** Clicks a row until the effect shows, since VS Code drops a click that falls into a redraw. */
  follow(text: string, effect: Locator): Promise<void> {
    return eventually(async () => {
      if (!(await effect.isVisible())) {
        await this.result(text).click({ timeout: 5000 });
      }
      await effect.waitFor({ timeout: 10_000 });
    });
  }

  cursorOn(line: number): Locator {
    return this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` });
  }

  async hasLanguage(name: string): Promise<void> {
    await this.page.locator('[id="status.editor.mode"]').getByText(name, { exact: true }).waitFor();
  }

  /** Returns once the file is on the disk. */
  async save(): Promise<void> {
    const unsaved = this.page.locator(".tab.active.dirty");
    await unsaved.waitFor();
    await this.page.keyboard.press("Control+S");
    await unsaved.waitFor({ state: "detached" });
  }

  /** Replaces the workspace's settings file. */
  configure(settings: Record<string, unknown>): void {
    write(this.file(".vscode/settings.json"), JSON.stringify(settings));
  }

  /** Changes the settings while the editor runs. It writes until the effect shows, as the file watcher starts late. */
  async reconfigure(settings: Record<string, unknown>, shows: () => Promise<boolean>): Promise<void> {
    await eventually(async () => {
      this.configure(settings);
      await eventually(async () => assert(await shows(), `no effect of ${JSON.stringify(settings)}`), 10_000);
    });
  }

  /** Rests the mouse on the start of a squiggle until the hover has the text. */
  async hover(squiggle: Locator, text: string): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover", { hasText: text });
    await eventually(async () => {
      const box = await squiggle.first().boundingBox();
      assert(box);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(box.x + 4, box.y + box.height / 2, { steps: 3 });
      await hover.waitFor({ timeout: 5000 });
    });
    return hover;
  }

  /** Saves until the check passes, since a save has no effect on an editor or server that is still starting. */
  saveUntil(check: () => void | Promise<void>): Promise<void> {
    return eventually(async () => {
      await this.page.keyboard.press("Control+S");
      await eventually(check, 10_000);
    });
  }

  /** Saves, and waits for the server to say that it left the program's script alone. */
  async isNotGroundedOnSave(): Promise<void> {
    const hint = this.editor.locator(".squiggly-hint");
    await this.saveUntil(async () => assert.equal(await hint.count(), 1));
    await this.hover(hint, "the program calls its script");
  }

  /** Waits for the extension without giving it a reason to start the server. */
  async isActivated(): Promise<void> {
    await eventually(async () => {
      await this.command("asp-lsp: Show Log");
      await this.page.locator(".part.panel .output-view").waitFor({ timeout: 3000 });
    });
    await this.page.keyboard.press("Control+J");
  }

  async logs(text: RegExp): Promise<void> {
    await this.command("asp-lsp: Show Log");
    await eventually(async () => {
      assert.match((await this.textOf(this.page.locator(".part.panel"))).replaceAll("\n", ""), text);
    });
  }
}
