/** How the packaged extension finds or installs its server, in a real VS Code. */

import assert from "node:assert/strict";
import { existsSync, globSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { write, writeShellScript } from "./support/files.ts";
import { example, scripted } from "./support/programs.ts";
import { python, SERVER } from "./support/tools.ts";
import type { VSCode } from "./support/vscode.ts";
import { vscodeTest } from "./support/vscodeTest.ts";
import { eventually } from "./support/waiting.ts";

const files = { "party.lp": example("party.lp") };
const PYTHON = python(["-c", "import os, sys; print(os.path.realpath(sys.executable))"]);
const OFFER = "The asp-lsp server was not found.";
const INSTALL_LIMIT_MS = 480_000;

/** Puts a working server at `file`. Returns the path of a file that exists once it has been run. */
function tracedServer(file: string): string {
  writeShellScript(file, `: >"${file}.ran"\nexec "${SERVER}" "$@"`);
  return `${file}.ran`;
}

function privateEnvironments(code: VSCode): string[] {
  return globSync(join(code.home, "data", "User", "globalStorage", "*.asp-lsp", "environment-*"));
}

async function acceptOffer(code: VSCode): Promise<void> {
  await (await code.notified(OFFER)).getByRole("button", { name: "Install" }).click();
}

vscodeTest("the first run installs the bundled server", { files, programs: { python3: PYTHON } }, async (code) => {
  // Python would import these from its working folder, in place of the real modules.
  const trace = join(code.home, "workspace-module-ran");
  for (const module of ["asp_lsp", "ensurepip", "pip", "venv"]) {
    write(code.file(`${module}.py`), `open(${JSON.stringify(trace)}, "w")\n`);
  }
  await code.start();
  await code.open("party.lp");
  await code.notified(OFFER);
  await code.screenshot("first run offer");
  assert.deepEqual(privateEnvironments(code), []);

  await acceptOffer(code);
  await code.warning.waitFor({ state: "attached", timeout: INSTALL_LIMIT_MS });

  await code.page.reload();
  await code.open("party.lp");
  await code.warning.waitFor({ state: "attached" });
  assert.equal(privateEnvironments(code).length, 1);
  assert(!existsSync(trace));
});

vscodeTest("it says why there is no Python to install with, or why pip failed", { files }, async (code) => {
  await code.start({ PIP_CONFIG_FILE: "/dev/null", PIP_NO_INDEX: "1", PIP_FIND_LINKS: code.workspace });
  await code.open("party.lp");
  await code.notified("asp-lsp needs Python 3.11 or later, but there is no Python on PATH.");

  const python3 = writeShellScript(join(code.home, "bin", "python3"), "echo 3.9");
  await code.command("asp-lsp: Restart Server");
  await code.notified(`asp-lsp needs Python 3.11 or later, but ${python3} is Python 3.9.`);

  writeShellScript(python3, 'case "$*" in *ensurepip*) exit 1;; *) echo 3.12;; esac');
  await code.command("asp-lsp: Restart Server");
  await code.notified("cannot make virtual environments");

  rmSync(python3);
  symlinkSync(PYTHON, python3);
  await code.command("asp-lsp: Restart Server");
  await acceptOffer(code);
  await code.notified(/Installing asp-lsp failed: .*No matching distribution/);
  assert.deepEqual(privateEnvironments(code), []);
});

vscodeTest("an installation shows its progress, and cancelling it leaves nothing", { files }, async (code) => {
  const stalling = 'case "$*" in *"-m venv"*) exec /bin/sleep 600;; *) echo 3.12;; esac';
  writeShellScript(join(code.home, "bin", "python3"), stalling);
  await code.start();
  await code.open("party.lp");
  await acceptOffer(code);
  const progress = await code.notified("Installing asp-lsp: Creating a private environment");
  await code.screenshot("first run progress");
  assert.equal(privateEnvironments(code).length, 1);
  await progress.getByRole("button", { name: "Cancel" }).click();
  await eventually(() => assert.deepEqual(privateEnvironments(code), []));
});

vscodeTest("the setting comes before the virtual environment, and that before PATH", { files }, async (code) => {
  const onPath = tracedServer(join(code.home, "bin", "asp-lsp"));
  const inEnvironment = tracedServer(code.file(".venv/bin/asp-lsp"));
  const configured = tracedServer(code.file("my tools/server"));
  code.configure({});
  await code.start();
  await code.open("party.lp");
  await code.warning.waitFor({ state: "attached" });
  assert(existsSync(inEnvironment));

  const complaint = `names ${code.file("missing/server")}, which cannot be used: there is no such file.`;
  await code.reconfigure({ "asp-lsp.serverPath": "missing/server" }, () => code.hasNotification(complaint));
  await code.warning.waitFor({ state: "detached" });

  await code.reconfigure({ "asp-lsp.serverPath": "my tools/server" }, () => code.hasWarning());
  assert(existsSync(configured));
  assert(!existsSync(onPath));
});

vscodeTest(
  "an untrusted workspace supplies nothing that runs, until it is trusted",
  { files, programs: { "asp-lsp": SERVER }, userSettings: { "asp-lsp.runScripts": true }, untrusted: true },
  async (code) => {
    const configured = tracedServer(code.file("tools/server"));
    const script = join(code.home, "script-ran");
    const others = [".venv/bin/asp-lsp", "bin/asp-lsp"].map((name) => tracedServer(code.file(name)));
    write(code.file("scripted.lp"), scripted(script));
    code.configure({ "asp-lsp.serverPath": code.file("tools/server") });
    code.searchPath.unshift(code.file("bin"), "bin");
    await code.start();
    await code.open("party.lp");
    await code.warning.waitFor({ state: "attached" });
    await code.open("scripted.lp");
    await code.isNotGroundedOnSave();
    assert.deepEqual([configured, script, ...others].filter(existsSync), []);

    await code.page.locator('[id="status.workspaceTrust"]').click();
    await code.page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await eventually(() => assert(existsSync(configured)));
    await code.open("scripted.lp");
    await code.saveUntil(() => assert(existsSync(script)));
  },
);
