/** The hook definitions, installed from this repository by the real pre-commit. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder, write } from "./support/files.ts";
import { CLEAN, example, FORMATTED, SERVER_PAGE, UNFORMATTED } from "./support/programs.ts";
import { pythonTool, ROOT } from "./support/tools.ts";

test("the pre-commit hooks stop a file with a warning, format an untidy one, and pass the others", () => {
  const [project, home] = [temporaryFolder(), temporaryFolder()];
  const git = (cwd: string, ...args: string[]): string => execFileSync("git", args, { cwd, encoding: "utf8" }).trim();
  const repos = [
    { repo: ROOT, rev: git(ROOT, "rev-parse", "HEAD"), hooks: [{ id: "asp-lsp-check" }, { id: "asp-lsp-format" }] },
  ];
  write(join(project, ".pre-commit-config.yaml"), JSON.stringify({ repos }));
  git(project, "init", "--quiet");

  const runHookWith = (files: Record<string, string>) => {
    Object.entries(files).forEach(([name, text]) => write(join(project, name), text));
    git(project, "add", ".");
    const env = { ...process.env, PRE_COMMIT_HOME: home };
    return spawnSync(pythonTool("pre-commit"), ["run", "--color=never"], { cwd: project, env, encoding: "utf8" });
  };

  const passing = runHookWith({ "clean.lp": CLEAN, "page.asp": SERVER_PAGE, "notes.txt": "no program (" });
  assert.match(passing.stdout, /asp-lsp check\.+Passed\nasp-lsp format\.+Passed/);
  assert.equal(passing.status, 0);

  const untidy = runHookWith({ "untidy.clingo": UNFORMATTED });
  assert.match(untidy.stdout, /asp-lsp format\.+Failed[^]*files were modified/);
  assert.equal(readFileSync(join(project, "untidy.clingo"), "utf8"), FORMATTED);
  assert.equal(runHookWith({}).status, 0);

  const notebook = { "party.ipynb": example("party.ipynb") };
  assert.equal(runHookWith(notebook).status, 0);
  const asking = [{ ...repos[0], hooks: [{ id: "asp-lsp-check", files: "\\.(lp|ipynb|py)$" }] }];
  const asked = runHookWith({ ".pre-commit-config.yaml": JSON.stringify({ repos: asking }) });
  assert.match(asked.stdout, /party\.ipynb:cell 5:\d+:\d+: warning\[non-convex-recursion\]/);

  const failing = runHookWith({ "party.lp": example("party.lp") });
  assert.match(failing.stdout, /party\.lp:\d+:\d+: warning\[non-convex-recursion\]/);
  assert.equal(failing.status, 1);
});
