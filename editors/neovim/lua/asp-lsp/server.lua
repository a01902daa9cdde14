-- What Neovim knows of the server.
local M = {}

M.NAME = 'asp-lsp'
M.INSTALL_ADVICE = 'Run `pipx install .` in the asp-lsp source folder, or set `cmd`: see `:help asp-lsp-install`.'

---@return vim.lsp.Client? client the one that is attached to the current buffer
function M.client()
  return vim.lsp.get_clients({ name = M.NAME, bufnr = vim.api.nvim_get_current_buf() })[1]
end

---@return string? program nil if the user's `cmd` is a function
function M.program()
  local cmd = vim.lsp.config[M.NAME].cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

---@return boolean? enabled nil in the first releases of 0.11, which cannot tell
function M.is_enabled()
  return vim.lsp.is_enabled and vim.lsp.is_enabled(M.NAME)
end

--- Neovim itself only writes a missing program to its log.
function M.warn_if_missing()
  local program = M.is_enabled() and M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.schedule(function()
      local message = ('asp-lsp: `%s` was not found. See :checkhealth asp-lsp'):format(program)
      vim.notify_once(message, vim.log.levels.WARN)
    end)
  end
end

return M
