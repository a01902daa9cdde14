-- Attaches the server to a Python buffer that may have ASP in its strings, beside the user's Python server.
local server = require('asp-lsp.server')

local M = {}

local MAX_LINES = 50000

local function may_hold_asp(buffer)
  return vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, MAX_LINES, false)):any(function(line)
    return (line:find('clingo', 1, true) or line:find('clorm', 1, true))
      and (line:find('^%s*import ') or line:find('^%s*from ') or line:find('#%s*language%s*='))
  end)
end

function M.attach(buffer)
  local config, program = vim.lsp.config[server.NAME], server.program()
  if
    server.is_enabled() == false
    or server.client(buffer)
    or vim.bo[buffer].buftype ~= ''
    or vim.tbl_get(config, 'settings', server.NAME, 'pythonStrings') == false
    or (program and vim.fn.executable(program) == 0)
    or not may_hold_asp(buffer)
  then
    return
  end
  local options = { bufnr = buffer, reuse_client = config.reuse_client }
  vim.lsp.start(vim.tbl_extend('force', config, { root_dir = vim.fs.root(buffer, config.root_markers) }), options)
end

--- Neovim hands `gq` to any server that formats, and this one formats no Python.
function M.keep_formatting(buffer)
  local others = vim.tbl_filter(function(client)
    return client.name ~= server.NAME
  end, vim.lsp.get_clients({ bufnr = buffer, method = 'textDocument/rangeFormatting' }))
  if #others == 0 and vim.bo[buffer].formatexpr == 'v:lua.vim.lsp.formatexpr()' then
    vim.bo[buffer].formatexpr = ''
  end
end

return M
