-- The lines of the results view. A row has its `text`, a highlight `group`, and what <CR> on it leads to:
-- an `atom`, a `location`, `more` atoms of a group, or an Ex `command`.
local M = {}

local MARKS = { added = '+', removed = '-' }
local HIGHLIGHTS = { added = 'Added', removed = 'Removed' }
local MAX_GROUPS = 1000

local function heading(page, count)
  local selection = page.selection
  return ('Answer set %d of %d'):format(selection.number, count)
    .. (#page.cost > 0 and ', cost ' .. table.concat(page.cost, ' ') or '')
    .. (selection.filter ~= '' and (', atoms with "%s"'):format(selection.filter) or '')
    .. (selection.changed and ', changes only' or '')
end

--- The lines that change while a job runs. There are always two.
function M.of_state(job, page)
  local outcome = job.outcome
  return {
    {
      text = outcome and outcome.message or ('Running: %s. s stops it.'):format(job.stage),
      group = outcome and outcome.failed and 'ErrorMsg' or nil,
    },
    { text = page and heading(page, job.count) or '', group = 'Title' },
  }
end

local function statement(location, text, group)
  local place = ('%s:%d'):format(vim.fs.basename(vim.uri_to_fname(location.uri)), location.range.start.line + 1)
  return { text = place .. ': ' .. text, location = location, group = group }
end

local function offer(text, command)
  return { text = ('%s (<CR> or :%s)'):format(text, command), command = command, group = 'Question' }
end

--- JSON's null can arrive as vim.NIL.
local function given(value)
  return value ~= nil and value ~= vim.NIL
end

--- What a finished job has besides answer sets, and the next step that it suggests.
function M.of_outcome(job)
  local rows, outcome = {}, job.outcome or {}
  if given(outcome.blame) then
    table.insert(rows, statement(outcome.blame.location, outcome.blame.message, 'WarningMsg'))
  end
  if job.lacks_instance then
    table.insert(rows, offer('No instance: choose one', 'AspLspProgram'))
  end
  if job.kind == 'run' and outcome.result == 'unsatisfiable' then
    table.insert(rows, offer('Why is there no answer set?', 'AspLspWhy'))
  elseif
    job.kind == 'run'
    and outcome.result == 'satisfiable'
    and not (outcome.exhausted or given(outcome.stopped))
  then
    table.insert(rows, offer('Find all answer sets', 'AspLspRun 0'))
  end
  for _, part in ipairs(outcome.conflict or {}) do
    table.insert(rows, statement(part.location, part.message, 'DiagnosticError'))
    for _, fact in ipairs(part.facts) do
      table.insert(rows, { text = '  fact ' .. fact, location = part.location })
    end
    for _, rule in ipairs(part.instances) do
      table.insert(rows, { text = '  ' .. rule, location = part.location })
    end
  end
  for _, each in ipairs(outcome.statements or {}) do
    local cost = ('%d %s, %.2f s'):format(
      each.instances,
      each.instances == 1 and 'ground rule' or 'ground rules',
      each.seconds
    )
    table.insert(rows, statement(each.location, cost, 'Function'))
    table.insert(rows, { text = '  ' .. each.text, location = each.location })
  end
  return rows
end

function M.of_page(page)
  local rows = { { text = ']] next  [[ previous  f filter  c changes  <CR> definition', group = 'Comment' } }
  for _, group in ipairs(vim.list_slice(page.groups, 1, MAX_GROUPS)) do
    local changes = (group.added > 0 and ' +' .. group.added or '')
      .. (group.removed > 0 and ' -' .. group.removed or '')
    table.insert(
      rows,
      { text = ('%s (%d)%s'):format(group.predicate, group.count - group.removed, changes), group = 'Function' }
    )
    for _, atom in ipairs(group.atoms) do
      local text = ('%s %s'):format(MARKS[atom.change] or ' ', atom.text)
      table.insert(rows, { text = text, atom = atom.text, group = HIGHLIGHTS[atom.change] })
    end
    if group.count > #group.atoms then
      table.insert(
        rows,
        { text = ('  ... %d more (<CR>)'):format(group.count - #group.atoms), more = group, group = 'Question' }
      )
    end
  end
  if #page.groups > MAX_GROUPS then
    table.insert(rows, { text = ('... %d more predicates (f)'):format(#page.groups - MAX_GROUPS), group = 'Question' })
  elseif #page.groups == 0 then
    table.insert(rows, { text = 'no atoms', group = 'Comment' })
  end
  return rows
end

return M
