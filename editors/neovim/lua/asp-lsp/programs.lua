-- Which files form a buffer's program and how its check on save stands, and the choice of those files.
local server = require('asp-lsp.server')

local M = {}

local CHECKS = {
  running = 'checking',
  done = 'checked',
  capped = 'capped',
  failed = 'not grounded',
  ['no-instance'] = 'no instance',
}

--- By client, since what a stopped server said no longer holds, and then by URI.
local statuses = setmetatable({}, { __mode = 'k' })

local function status_of(buffer)
  local client = server.client(buffer)
  return client and vim.tbl_get(statuses, client, vim.uri_from_bufnr(buffer))
end

function M.on_status(_, status, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  if client then
    statuses[client] = statuses[client] or {}
    statuses[client][status.uri] = status
    vim.api.nvim_exec_autocmds('User', { pattern = 'AspLspStatus', modeline = false })
    vim.cmd.redrawstatus({ bang = true })
  end
end

function M.lacks_instance(buffer)
  return (status_of(buffer) or {}).check == 'no-instance'
end

function M.summary(buffer)
  local status = status_of(buffer)
  if not status then
    return ''
  end
  local files, words = status.files, CHECKS[status.check]
  local other = #files > 2 and (#files - 1 .. ' files') or files[2] and vim.fs.basename(files[2].name)
  return vim.fs.basename(files[1].name) .. (other and ' + ' .. other or '') .. (words and ': ' .. words or '')
end

function M.describe()
  local status = status_of(0)
  if not status then
    return server.tell(server.NOT_ATTACHED, vim.log.levels.ERROR)
  end
  local lines = { M.summary(0) }
  for _, file in ipairs(status.files) do
    table.insert(lines, '  ' .. file.name)
  end
  table.insert(lines, status.message)
  server.tell(vim.trim(table.concat(lines, '\n')))
end

local function execute(client, command, arguments, on_done)
  server.request(client, 'workspace/executeCommand', { command = command, arguments = arguments }, on_done)
end

--- Asks for the constants that nothing sets, or for `all` that can be set. The server remembers them.
---@param about table `all`, or the `options` of the run
---@param on_done? fun() not called if the user cancels
function M.ask_for_constants(buffer, about, on_done)
  local client, uri, given = server.client(buffer), vim.uri_from_bufnr(buffer), {}
  local function ask(constants)
    local constant = table.remove(constants, 1)
    if not constant and #given > 0 then
      return execute(client, 'asp-lsp.setProgramConstants', { uri, given }, on_done)
    elseif not constant and about.all then
      return server.tell('No constant is unset, or set in asp-lsp.toml.')
    elseif not constant then
      return on_done and on_done()
    end
    vim.ui.input({ prompt = ('Constant %s = '):format(constant.name), default = constant.value }, function(value)
      vim.cmd.redraw()
      if value then
        table.insert(given, constant.name .. '=' .. value)
        ask(constants)
      end
    end)
  end
  server.request(client, 'asp-lsp/constants', vim.tbl_extend('error', about, { textDocument = { uri = uri } }), ask)
end

---@param files string[] without any, the user picks from what the server finds
function M.choose(files, buffer)
  local client, uri = server.client(buffer), vim.uri_from_bufnr(buffer)
  if #files > 0 then
    local uris = vim.tbl_map(function(file)
      return vim.uri_from_fname(vim.fn.fnamemodify(file, ':p'))
    end, files)
    return execute(client, 'asp-lsp.useFiles', { uri, { uri, unpack(uris) } })
  end
  server.request(client, 'asp-lsp/programs', { textDocument = { uri = uri } }, function(programs)
    if #programs == 0 then
      return server.tell('No file in the workspace fits this one. Name one with :AspLspProgram FILE')
    end
    local function format(program)
      -- The end of a path tells one instance from the next.
      local excess = vim.fn.strchars(program.label) - math.floor(vim.o.columns / 2)
      local label = excess > 3 and '...' .. vim.fn.strcharpart(program.label, excess) or program.label
      return ('%s (%s%s)'):format(label, program.detail, program.active and ', active' or '')
    end
    local prompt = ('Use %s with'):format(vim.fs.basename(vim.uri_to_fname(uri)))
    require('asp-lsp.prompts').select(programs, prompt, format, function(program)
      execute(client, program.command.command, program.command.arguments)
    end)
  end)
end

return M
