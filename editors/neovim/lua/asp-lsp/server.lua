-- What Neovim knows of the server.
local M = {}

M.NAME = 'asp-lsp'
M.INSTALL_ADVICE = 'Run `pipx install .` in the asp-lsp source folder, or set `cmd`: see `:help asp-lsp-install`.'
M.NOT_ATTACHED = 'The server is not attached to this buffer. See :checkhealth asp-lsp'

--- JSON's null can arrive as vim.NIL.
function M.given(value)
  return value ~= nil and value ~= vim.NIL
end

function M.tell(message, level)
  require('asp-lsp.prompts').tell(message, level)
end

function M.on_message(_, params)
  local levels = { vim.log.levels.ERROR, vim.log.levels.WARN }
  M.tell((params.message:gsub('^asp%-lsp: ', '')), levels[params.type])
end

---@param buffer? integer the current one if left out
---@return vim.lsp.Client? client the one that is attached to the buffer
function M.client(buffer)
  return vim.lsp.get_clients({ name = M.NAME, bufnr = buffer or 0 })[1]
end

--- A failure is shown to the user.
---@param on_result? fun(result: any)
---@param is_wanted? fun(): boolean whether the answer still matters when it comes
function M.request(client, method, params, on_result, is_wanted)
  if not client or client:is_stopped() then
    return M.tell(M.NOT_ATTACHED, vim.log.levels.ERROR)
  end
  client:request(method, params, function(failure, result)
    if is_wanted and not is_wanted() then
      return
    elseif failure then
      M.tell(failure.message, vim.log.levels.ERROR)
    elseif on_result then
      on_result(result)
    end
  end)
end

--- Choosing an instance writes asp-lsp.toml, which gives the files that are opened later a new root. They must stay
--- with the server that has the rest of their program.
function M.can_serve(client, config)
  local root = config.root_dir
  if client.name ~= config.name or client:is_stopped() then
    return false
  elseif client.root_dir == root or not root then
    return client.root_dir == root
  end
  return (not client.root_dir or vim.fs.relpath(client.root_dir, root) ~= nil)
    and vim.iter(pairs(client.attached_buffers)):any(function(buffer)
      return vim.fs.relpath(root, vim.api.nvim_buf_get_name(buffer)) ~= nil
    end)
end

--- Whether the setting `endings` claims the file.
function M.claims(path)
  local endings = vim.tbl_get(vim.lsp.config[M.NAME] or {}, 'settings', M.NAME, 'endings')
  return type(endings) == 'table'
    and vim.iter(endings):any(function(ending)
      return type(ending) == 'string' and ending:find('^%..') and vim.endswith(path, ending)
    end)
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

local has_warned = false

--- Neovim itself only writes a missing program to its log.
function M.warn_if_missing()
  local program = M.is_enabled() and M.program()
  if program and not has_warned and vim.fn.executable(program) == 0 then
    has_warned = true
    vim.schedule(function()
      M.tell(('`%s` was not found. See :checkhealth asp-lsp'):format(program), vim.log.levels.WARN)
    end)
  end
end

return M
