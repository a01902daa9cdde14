-- A page of the ground rules of the statement at the cursor.
local panes = require('asp-lsp.pane')
local server = require('asp-lsp.server')

local M = {}

local pane, listing

local function load(source, offset)
  local params = vim.tbl_extend('error', source.params, { offset = offset })
  require('asp-lsp.jobs').aside(source.client, 'asp-lsp/groundRules', params, function(page)
    listing = { source = source, page = page }
    local is_paged = server.given(page.previousOffset) or server.given(page.nextOffset)
    local range = is_paged and (' These are %d to %d.'):format(offset + 1, offset + #page.rules) or ''
    local rows = { { text = '% ' .. page.statement }, { text = '% ' .. page.message .. range } }
    for _, text in ipairs(page.rules) do
      table.insert(rows, { text = text })
    end
    pane:open(rows)
    if server.given(page.obstacle) and vim.fn.mode() == 'n' then
      panes.reveal(page.obstacle, source.client)
    end
  end)
end

local function turn(direction)
  return function()
    local source, offset = listing.source, listing.page[direction]
    if not vim.api.nvim_buf_is_loaded(source.buffer) or vim.b[source.buffer].changedtick ~= source.tick then
      server.tell('The file has changed since. Show the ground rules again.')
    elseif server.given(offset) then
      load(source, offset)
    end
  end
end

pane = panes.new('ground-rules', 'clingo', ']] next page  [[ previous', { [']]'] = turn('nextOffset'), ['[['] = turn('previousOffset') })

function M.show()
  local buffer, client = vim.api.nvim_get_current_buf(), server.client(0)
  local params = client and vim.lsp.util.make_position_params(0, client.offset_encoding)
  require('asp-lsp.programs').ask_for_constants(buffer, {}, function()
    load({ buffer = buffer, client = client, params = params, tick = vim.b[buffer].changedtick }, 0)
  end)
end

return M
