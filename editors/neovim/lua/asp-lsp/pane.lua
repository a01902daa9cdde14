-- A scratch buffer in a split below the others, for a trace or for ground rules.
local M = {}

local namespace = vim.api.nvim_create_namespace('asp-lsp.pane')
local Pane = {}

---@param keys table<string, function>
function M.new(name, syntax, hint, keys)
  return setmetatable({ name = name, syntax = syntax, hint = hint, keys = keys }, { __index = Pane })
end

function Pane:close()
  if self.buffer and vim.api.nvim_buf_is_valid(self.buffer) then
    vim.api.nvim_buf_delete(self.buffer, { force = true })
  end
end

--- Replaces the lines before `last`, which is -1 for all. A row has its `text`, and perhaps a highlight `group`.
function M.fill(buffer, rows, last)
  local lines = vim.tbl_map(function(row)
    return (row.text:gsub('%s*\n%s*', ' '))
  end, rows)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, last)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, last, false, lines)
  vim.bo[buffer].modifiable = false
  for number, row in ipairs(rows) do
    if row.group then
      vim.api.nvim_buf_set_extmark(buffer, namespace, number - 1, 0, { end_col = #lines[number], hl_group = row.group })
    end
  end
end

function Pane:write(rows)
  M.fill(self.buffer, rows, -1)
end

function Pane:open(rows)
  local window = self.buffer and vim.api.nvim_buf_is_loaded(self.buffer) and vim.fn.bufwinid(self.buffer) or -1
  if window == -1 then
    self:close()
    self.buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(self.buffer, 'asp-lsp://' .. self.name)
    vim.bo[self.buffer].undolevels, vim.bo[self.buffer].syntax = -1, self.syntax
    for key, action in pairs(self.keys) do
      vim.keymap.set('n', key, action, { buffer = self.buffer, nowait = true })
    end
    vim.keymap.set('n', 'q', '<Cmd>bwipeout<CR>', { buffer = self.buffer, nowait = true })
    window = vim.api.nvim_open_win(self.buffer, false, { split = 'below', win = -1 })
    local options = vim.wo[window][0]
    options.number, options.relativenumber, options.signcolumn, options.spell = false, false, 'no', false
    options.linebreak, options.breakindent = true, true
    options.winbar = ("%%{%%win_getid() == str2nr(g:actual_curwin) ? '%s  q close' : 'Keys work in this window'%%}"):format(self.hint)
  end
  self:write(rows)
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
  if vim.fn.mode() == 'n' then
    vim.api.nvim_set_current_win(window)
  end
end

--- Shows the location in a window with a program, and leaves the cursor where it is.
function M.reveal(location, client)
  local here = vim.api.nvim_get_current_win()
  local other = vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(window)
    return vim.bo[vim.api.nvim_win_get_buf(window)].buftype == ''
  end)
  if other then
    vim.api.nvim_set_current_win(other)
  else
    vim.cmd('leftabove split')
  end
  vim.lsp.util.show_document(location, client.offset_encoding, { focus = true, reuse_win = true })
  vim.cmd('normal! zz')
  vim.api.nvim_set_current_win(here)
end

return M
