-- :checkhealth asp-lsp
local server = require('asp-lsp.server')

local M = {}

local VERSION_TIMEOUT_MS = 30000

local function check_program()
  local program = server.program()
  if not program then
    return vim.health.info('`cmd` is a function, so the program is not checked.')
  end
  if vim.fn.executable(program) == 0 then
    return vim.health.error(('`%s` was not found.'):format(program), server.INSTALL_ADVICE)
  end
  -- What stands before `serve` starts the program, such as `python -P -m asp_lsp`.
  local command = {}
  for _, word in ipairs(vim.lsp.config[server.NAME].cmd) do
    if word == 'serve' then
      break
    end
    table.insert(command, word)
  end
  table.insert(command, '--version')
  local ran, result = pcall(function()
    return vim.system(command, { text = true }):wait(VERSION_TIMEOUT_MS)
  end)
  if ran and result.code == 0 and vim.startswith(result.stdout, 'asp-lsp ') then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(program)))
  else
    local output = vim.trim(ran and result.stderr .. result.stdout or tostring(result))
    local message = ("`%s` did not print asp-lsp's version. %s"):format(table.concat(command, ' '), output)
    vim.health.error(message, server.INSTALL_ADVICE)
  end
end

local function check_enabled()
  local enabled = server.is_enabled()
  if enabled then
    vim.health.ok('The configuration is enabled.')
  elseif enabled == false then
    vim.health.warn('The configuration is not enabled.', "Add `vim.lsp.enable('asp-lsp')` to init.lua.")
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = server.NAME })) do
    vim.health.info(('Running for %s.'):format(client.root_dir or 'files outside any project'))
  end
end

local function check_filetype()
  local filetype = vim.filetype.match({ filename = 'program.lp' })
  if vim.list_contains(vim.lsp.config[server.NAME].filetypes or {}, filetype) then
    vim.health.ok(('`.lp` files get the filetype `%s`.'):format(filetype))
  else
    vim.health.warn(
      ('`.lp` files get the filetype `%s`, to which the server does not attach.'):format(filetype or ''),
      "Add `vim.filetype.add({ extension = { lp = 'clingo' } })` after the plugin that claims them."
    )
  end
end

function M.check()
  vim.health.start('asp-lsp')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later.')
  end
  check_program()
  check_enabled()
  check_filetype()
end

return M
