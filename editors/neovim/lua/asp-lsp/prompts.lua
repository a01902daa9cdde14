-- Messages and menus that fit the screen, so that Neovim never stops at a hit-enter prompt.
local M = {}

local CHOICES_PER_PAGE = 8

local function shortened(text, width)
  if vim.fn.strdisplaywidth(text) <= width then
    return text
  end
  text = vim.fn.strcharpart(text, 0, width)
  while vim.fn.strdisplaywidth(text) > math.max(width - 3, 0) do
    text = vim.fn.strcharpart(text, 0, vim.fn.strchars(text) - 1)
  end
  return text .. '...'
end

--- A plugin that has replaced the function has room of its own.
local function is_builtin(func)
  return debug.getinfo(func, 'S').source:find('vim[/\\][%w_/\\]+%.?l?u?a?$') ~= nil
end

--- What is too long for the command line also stands in a floating window, until the cursor moves.
function M.tell(message, level)
  local text = 'asp-lsp: ' .. message
  if not is_builtin(vim.notify) then
    return vim.notify(text, level)
  end
  -- Two messages without a redraw between them would scroll.
  vim.cmd.redraw()
  local more, messagesopt = vim.o.more, vim.o.messagesopt
  vim.o.more, vim.o.messagesopt = false, 'wait:0,' .. messagesopt:match('history:%d+')
  vim.notify(text, level)
  vim.o.more, vim.o.messagesopt = more, messagesopt
  local lines = vim.split(text, '\n')
  local start = shortened(lines[1], vim.v.echospace)
  if start ~= text then
    -- The whole text stays in `:messages`.
    vim.cmd.redraw()
    vim.api.nvim_echo({ { start } }, false, {})
    vim.lsp.util.open_floating_preview(lines, '', { border = 'single', focusable = false })
  end
end

--- Like vim.ui.select, with a page at a time. `on_choice` is called only for a choice.
function M.select(items, prompt, format, on_choice)
  local is_paged = is_builtin(vim.ui.select) and #items > CHOICES_PER_PAGE + 1
  local page, rest = items, {}
  if is_paged then
    page, rest = vim.list_slice(items, 1, CHOICES_PER_PAGE), vim.list_slice(items, CHOICES_PER_PAGE + 1)
    table.insert(page, rest)
  end
  local function format_item(item)
    local text = item == rest and ('%d more...'):format(#rest) or format(item)
    return is_builtin(vim.ui.select) and shortened(text, vim.o.columns - 5) or text
  end
  vim.ui.select(page, { prompt = prompt, format_item = format_item }, function(item)
    vim.cmd.redraw()
    if item == rest then
      M.select(rest, prompt, format, on_choice)
    elseif item then
      on_choice(item)
    end
  end)
end

return M
