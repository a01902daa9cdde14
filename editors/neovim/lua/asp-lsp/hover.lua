-- Colours the `asp` code in the server's hovers. Neovim would need a Tree-sitter parser for that, so the colours
-- are read from the syntax file and laid over the Markdown.
local server = require('asp-lsp.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('asp-lsp.hover')

--- Colours one line of the hover like line `number` of the current buffer.
local function copy_colours(number, hover, row)
  local length = #vim.fn.getline(number)
  local start, group = 0, 0
  for column = 0, length do
    local here = column < length and vim.fn.synID(number, column + 1, 1) or 0
    if here ~= group then
      if group ~= 0 then
        local name = vim.fn.synIDattr(group, 'name')
        vim.api.nvim_buf_set_extmark(hover, namespace, row, start, { end_col = column, hl_group = name })
      end
      start, group = column, here
    end
  end
end

local function colour_block(hover, first_row, code)
  local scratch = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, code)
  vim.bo[scratch].syntax = 'clingo'
  vim.api.nvim_buf_call(scratch, function()
    for number = 1, #code do
      copy_colours(number, hover, first_row + number - 1)
    end
  end)
  vim.api.nvim_buf_delete(scratch, { force = true })
end

---@param hover integer a Markdown buffer that has just been opened
function M.colour_code(hover)
  if not (vim.api.nvim_buf_is_loaded(hover) and server.client()) then
    return
  end
  local lines = vim.api.nvim_buf_get_lines(hover, 0, -1, false)
  local fence, opened_at
  for number, line in ipairs(lines) do
    if not fence then
      fence, opened_at = line:match('^(```+)asp$'), number
    elseif line == fence then
      colour_block(hover, opened_at, vim.list_slice(lines, opened_at + 1, number - 1))
      fence = nil
    end
  end
end

return M
