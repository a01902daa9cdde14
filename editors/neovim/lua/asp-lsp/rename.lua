-- Asks once before a rename that reaches beyond the program. Neovim 0.11 would not ask, and 0.12 asks for each file,
-- which lets a "No" leave the rename half done.
local server = require('asp-lsp.server')

local M = {}

--- The server's edits fit the text that it has seen: that of their version, or else the file on the disk.
local function differs(document)
  local buffer = vim.uri_to_bufnr(document.uri)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return false
  elseif type(document.version) == 'number' then
    return vim.lsp.util.buf_versions[buffer] > document.version
  elseif vim.bo[buffer].modified then
    return true
  end
  local on_disk = table.concat(vim.fn.readfile(vim.uri_to_fname(document.uri)), '\n')
  return on_disk ~= table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
end

local function apply(edit, client)
  edit.changeAnnotations = nil
  for _, change in ipairs(edit.documentChanges) do
    if differs(change.textDocument) then
      local name = vim.fn.fnamemodify(vim.uri_to_fname(change.textDocument.uri), ':.')
      local message = 'Not renamed: %s has changes that the server has not seen. Write or reload it first.'
      return server.tell(message:format(name), vim.log.levels.ERROR)
    end
    for _, each in ipairs(change.edits) do
      each.annotationId = nil
    end
  end
  vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
  if #edit.documentChanges > 1 then
    server.tell(('Renamed in %d files. :wall writes them.'):format(#edit.documentChanges))
  end
end

function M.on_edit(failure, edit, context)
  if failure then
    return server.tell(failure.message, vim.log.levels.ERROR)
  elseif not (edit and edit.documentChanges) then
    return vim.lsp.handlers['textDocument/rename'](failure, edit, context)
  end
  local client = vim.lsp.get_client_by_id(context.client_id)
  local annotation = vim.tbl_values(edit.changeAnnotations or {})[1]
  if not annotation then
    return apply(edit, client)
  end
  local prompt = ('%s: %s?'):format(annotation.label, annotation.description)
  vim.ui.select({ 'Rename in all', 'Cancel' }, { prompt = prompt, format_item = tostring }, function(_, number)
    vim.cmd.redraw()
    if number == 1 then
      apply(edit, client)
    end
  end)
end

return M
