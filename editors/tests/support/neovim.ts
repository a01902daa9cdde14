/** A real headless Neovim, set up with the lines from the manual. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import type { TestContext } from "node:test";
import { attach, type NeovimClient } from "neovim";
import { temporaryFolder, write } from "./files.ts";
import { pythonTool, ROOT, SERVER } from "./tools.ts";
import { eventually } from "./waiting.ts";

export const PLUGIN = join(ROOT, "editors", "neovim");
export const WARNING = 2;

export interface Diagnostic {
  code: string;
  severity: number;
  lnum: number;
  col: number;
}

interface Setup {
  /** Lua that runs before the configuration is enabled. */
  configuration?: string;
  serverOnPath?: boolean;
}

// Without a logger of the caller's, the client would take over `console`.
const ignore = (): never => undefined as never;
const logger = { level: "error", debug: ignore, info: ignore, warn: ignore, error: ignore };

export class Neovim {
  readonly folder = temporaryFolder();
  private readonly client: NeovimClient;

  constructor(test: TestContext, { configuration = "", serverOnPath = true }: Setup = {}) {
    const home = temporaryFolder();
    write(
      join(home, ".config", "nvim", "init.lua"),
      `vim.opt.runtimepath:append([[${PLUGIN}]])\n${configuration}\nvim.lsp.enable('asp-lsp')\n`,
    );
    const env = { HOME: home, LANG: "C.UTF-8", PATH: serverOnPath ? dirname(SERVER) : home };
    const proc = spawn(pythonTool("nvim"), ["--embed", "--headless", "-n"], { cwd: this.folder, env });
    const exited = once(proc, "exit");
    this.client = attach({ proc, options: { logger } });
    test.after(async () => {
      proc.kill();
      await exited;
    });
  }

  async lua<Result>(code: string, ...args: (string | number | string[])[]): Promise<Result> {
    return (await this.client.lua(code, args)) as Result;
  }

  /** Runs an Ex command and returns what it printed. */
  run(command: string): Promise<string> {
    return this.lua("return vim.api.nvim_exec2(..., { output = true }).output", command);
  }

  async type(keys: string): Promise<void> {
    await this.lua("vim.api.nvim_feedkeys(vim.keycode(...), 'mtx', false)", keys);
  }

  async open(name: string, text: string): Promise<string> {
    await eventually(async () => assert.equal(await this.lua("return vim.v.vim_did_enter"), 1));
    const file = write(join(this.folder, name), text);
    await this.lua("vim.cmd.edit(vim.fn.fnameescape(...))", file);
    return file;
  }

  /** Writes the files, opens one of them, and waits for the server. */
  async openAmong(files: Record<string, string>, name: string): Promise<void> {
    Object.entries(files).forEach(([each, text]) => write(join(this.folder, each), text));
    await this.open(name, files[name]!);
    await this.attached();
  }

  attached(): Promise<void> {
    const count = "return #vim.lsp.get_clients({ name = 'asp-lsp', bufnr = 0 })";
    return eventually(async () => assert.equal(await this.lua(count), 1));
  }

  text(buffer = 0): Promise<string> {
    return this.lua("return table.concat(vim.api.nvim_buf_get_lines(..., 0, -1, false), '\\n')", buffer);
  }

  diagnostics(): Promise<Diagnostic[]> {
    return this.lua("return vim.diagnostic.get(0)");
  }

  /** Waits until the diagnostics have exactly these codes. */
  showsCodes(...codes: string[]): Promise<Diagnostic[]> {
    return eventually(async () => {
      const found = await this.diagnostics();
      assert.deepEqual([...new Set(found.map(({ code }) => code))], codes);
      return found;
    });
  }

  says(message: RegExp): Promise<void> {
    return eventually(async () => assert.match(await this.run("messages"), message));
  }

  /** From here on, Neovim draws on a screen of 80 by 24, and stops at its prompts. */
  async attachScreen(): Promise<void> {
    await this.client.uiAttach(80, 24, { ext_linegrid: true } as object);
  }

  /** Unlike `type`, this returns while Neovim waits for more. */
  async input(keys: string): Promise<void> {
    await this.client.input(keys);
  }

  /** Waits until the screen matches, and fails at a hit-enter or more prompt. */
  async draws(pattern: RegExp): Promise<string> {
    const screen = `local lines = {}
      for row = 1, vim.o.lines do
        lines[row] = ''
        for column = 1, vim.o.columns do lines[row] = lines[row] .. vim.fn.screenstring(row, column) end
      end
      return table.concat(lines, '\\n')`;
    const [mode, text] = await eventually(async () => {
      const { mode } = await this.client.mode;
      const text = mode.startsWith("r") ? "" : await this.lua<string>(screen);
      assert(mode.startsWith("r") || pattern.test(text), `${pattern} is not on the screen:\n${text}`);
      return [mode, text] as const;
    });
    assert.doesNotMatch(mode, /^r/, "Neovim waits at a prompt");
    return text;
  }

  /** Waits until the status line's function gives this text. */
  hasStatus(text: string): Promise<void> {
    const evaluated = `return vim.api.nvim_eval_statusline("%{v:lua.require'asp-lsp'.status()}", {}).str`;
    return eventually(async () => assert.equal(await this.lua(evaluated), text));
  }

  /** Waits until the results view matches, and returns its text. */
  hasResults(pattern: RegExp): Promise<string> {
    return eventually(async () => {
      const text = await this.text(await this.lua("return vim.fn.bufnr('asp-lsp://results')"));
      assert.match(text, pattern);
      return text;
    });
  }

  /** Presses keys in the results view, on the first line that holds the text. */
  async inResults(keys: string, text = ""): Promise<void> {
    await this.lua("vim.fn.win_gotoid(vim.fn.bufwinid('asp-lsp://results')) vim.fn.cursor(1, 1)");
    assert(await this.lua("return vim.fn.search([[\\V]] .. ..., 'c') > 0", text), `no line holds ${text}`);
    await this.type(keys);
  }

  isAt(name: string, line: number): Promise<void> {
    const place = "return { vim.fn.expand('%:t'), vim.fn.line('.') }";
    return eventually(async () => assert.deepEqual(await this.lua(place), [name, line]));
  }

  /** Answers the next menu with the first entry that starts so. The menu's prompt is kept in `g:prompt`. */
  async chooseNext(title: string): Promise<void> {
    await this.lua(
      `local title = ...
      vim.ui.select = function(items, options, choose)
        vim.g.prompt = options.prompt
        local number, item = vim.iter(ipairs(items)):find(function(_, each)
          return vim.startswith(options.format_item(each), title)
        end)
        choose(item, number)
      end`,
      title,
    );
  }

  async health(): Promise<string> {
    await this.run("checkhealth asp-lsp");
    return this.text();
  }
}
