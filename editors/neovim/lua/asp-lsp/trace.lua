-- Why an atom is in an answer set, or is not, as a tree that unfolds step by step.
local panes = require('asp-lsp.pane')
local server = require('asp-lsp.server')

local M = {}

local ORIGINS = { fact = 'fact ', external = 'external ', choice = 'chosen ', rule = '' }
local GROUPS = { absent = 'Removed', failure = 'DiagnosticWarn', cut = 'Question' }

local pane, traced, rows

--- A step can stand in several places, so each place has a `branch` that knows whether it is open.
local function add(branch, depth)
  local node, indent = traced.nodes[branch.index + 1], ('  '):rep(depth)
  local has_more = node.rule ~= '' or #node.details + #node.children > 0
  local origin = ORIGINS[node.kind] and server.given(node.location)
  local where = origin and ('  ' .. ORIGINS[node.kind] .. require('asp-lsp.rows').place(node.location)) or ''
  local mark = node.kind == 'cut' and '> ' or not has_more and '  ' or branch.is_open and '- ' or '+ '
  table.insert(rows, { text = indent .. mark .. node.label .. where, group = GROUPS[node.kind], branch = branch })
  if not branch.is_open then
    return
  end
  for _, text in ipairs(vim.list_extend(node.rule ~= '' and { node.rule } or {}, node.details)) do
    table.insert(rows, { text = indent .. '    ' .. text, group = 'Comment', branch = branch })
  end
  for number, index in ipairs(node.children) do
    branch[number] = branch[number] or { index = index, is_open = traced.nodes[index + 1].kind == 'failure' }
    add(branch[number], depth + 1)
  end
end

local function lay_out()
  rows = { { text = traced.message, group = 'Title' } }
  if #traced.nodes > 0 then
    add(traced.root, 0)
  end
  return rows
end

local function on_node(action)
  return function()
    local branch = rows[vim.fn.line('.')].branch
    if branch then
      action(traced.nodes[branch.index + 1], branch)
    end
  end
end

local function trace_again(node)
  if node.kind ~= 'failure' then
    M.start(traced.client, traced.number, (node.label:gsub('^not ', '')))
  end
end

local function unfold(node, branch)
  if node.kind == 'cut' then
    return trace_again(node)
  end
  branch.is_open = not branch.is_open
  pane:write(lay_out())
end

local function reveal(node)
  if not server.given(node.location) then
    return server.tell('This step has no rule.')
  end
  panes.reveal(node.location, traced.client)
end

pane = panes.new('trace', '', '<CR> unfold  gd rule  w trace from here', {
  ['<CR>'] = on_node(unfold),
  gd = on_node(reveal),
  w = on_node(trace_again),
})

function M.start(client, number, atom)
  require('asp-lsp.jobs').aside(client, 'asp-lsp/trace', { number = number, atom = atom }, function(outcome)
    traced = vim.tbl_extend('error', outcome, { client = client, number = number, root = { index = 0, is_open = true } })
    pane:open(lay_out())
  end)
end

function M.close()
  pane:close()
end

return M
