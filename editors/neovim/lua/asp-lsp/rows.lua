-- The lines of the results view. A row has its `text`, a highlight `group`, and what <CR> on it leads to:
-- an `atom`, a `location`, `more` atoms of a group, what else to `find`, or an Ex `command`. Those of a group have its
-- `predicate`.
local M = {}

local MARKS = { added = '+', removed = '-' }
local HIGHLIGHTS = { added = 'Added', removed = 'Removed' }
local MAX_GROUPS = 1000
local OWN_LINES = 3

local given = require('asp-lsp.server').given

local function heading(job, page)
  local selection, consequences = page.selection, (job.outcome or {}).consequences
  local before = selection.number - 1
  local changes = before > 0 and ', changes from ' .. before or ', none before it to compare with'
  local parts = {
    given(consequences) and ('Atoms in %s answer set'):format(consequences)
      or ('Answer set %d of %d'):format(selection.number, job.count),
    page.costText ~= '' and ', cost ' .. page.costText or '',
    page.optimal and ', optimal' or '',
    selection.filter ~= '' and ', filtered by ' .. selection.filter or '',
    selection.changed and changes or '',
  }
  return table.concat(parts)
end

--- The lines that change while a job runs. There are always three.
function M.of_state(job, page)
  local outcome = job.outcome
  return {
    job.is_stale and { text = 'Out of date (r runs again): ' .. job.title, group = 'WarningMsg' }
      or { text = job.title, group = 'Directory' },
    {
      text = outcome and outcome.message or ('Running: %s. s stops it.'):format(job.stage),
      group = outcome and outcome.failed and 'ErrorMsg' or nil,
    },
    { text = page and heading(job, page) or '', group = 'Title' },
  }
end

function M.place(location)
  return ('%s:%d'):format(vim.fs.basename(vim.uri_to_fname(location.uri)), location.range.start.line + 1)
end

--- A long list would push the next statement out of sight, so all after its start share a line.
local function add_some(said, word, items)
  local own = #items > OWN_LINES + 1 and OWN_LINES or #items
  for _, item in ipairs(vim.list_slice(items, 1, own)) do
    table.insert(said, word .. item)
  end
  if #items > own then
    table.insert(said, 'and ' .. table.concat(items, '; ', own + 1))
  end
end

--- Its place and its text, and then what is said of it.
local function add_statement(rows, statement, said, group)
  local location = statement.location
  table.insert(rows, { text = M.place(location) .. ': ' .. statement.text, location = location, group = group })
  for _, text in ipairs(said) do
    table.insert(rows, { text = '  ' .. text, location = location })
  end
end

local function offer(text, row)
  return vim.tbl_extend('error', row, { text = '> ' .. text, group = 'Question' })
end

--- What a finished job has besides answer sets, and the next steps that it suggests.
function M.of_outcome(job)
  local rows, outcome = {}, job.outcome or {}
  if given(outcome.blame) then
    add_statement(rows, outcome.blame, { outcome.blame.message }, 'WarningMsg')
  end
  if job.lacks_instance then
    table.insert(rows, offer('No instance: choose one', { command = 'AspLspProgram' }))
  end
  if job.kind == 'run' and outcome.result == 'unsatisfiable' then
    table.insert(rows, offer('Why is there no answer set?', { command = 'AspLspWhy' }))
  end
  for _, step in ipairs(outcome.next or {}) do
    table.insert(rows, offer(step.title, { find = step.find }))
  end
  for _, each in ipairs(outcome.messages or {}) do
    add_statement(rows, { location = each.location, text = each.message }, {}, 'DiagnosticInfo')
  end
  for _, each in ipairs((outcome.second_level or {}).causes or {}) do
    add_statement(rows, each, { ('This %s needs checks on the second level.'):format(each.kind) }, 'DiagnosticInfo')
  end
  for _, cause in ipairs(outcome.causes or {}) do
    if given(cause.conflict) then
      local part = outcome.conflict[cause.conflict + 1]
      local said = { vim.trim(part.claim .. '. ' .. cause.finding) }
      add_some(said, 'for ', part.instances)
      add_some(said, 'fact ', part.facts)
      add_statement(rows, part, said, 'DiagnosticError')
    else
      add_statement(rows, cause, { cause.message }, 'DiagnosticWarn')
      for _, note in ipairs(cause.notes) do
        table.insert(rows, { text = ('  %s: %s'):format(M.place(note.location), note.message), location = note.location })
      end
    end
  end
  for _, each in ipairs(outcome.statements or {}) do
    local noun = each.instances == 1 and 'ground rule' or 'ground rules'
    local hint = each.hint and '; a quick fix makes it smaller' or ''
    add_statement(rows, each, { ('%d %s, %.2f s%s'):format(each.instances, noun, each.seconds, hint) }, 'Function')
  end
  for _, note in ipairs(outcome.notes or {}) do
    table.insert(rows, { text = note, group = 'Comment' })
  end
  return rows
end

local function add_atoms(rows, group, is_stale)
  for _, atom in ipairs(group.atoms) do
    local text = ('%s %s'):format(MARKS[atom.change] or ' ', atom.text)
    local highlight = is_stale and 'Comment' or HIGHLIGHTS[atom.change]
    table.insert(rows, { text = text, atom = atom.text, predicate = group.predicate, group = highlight })
  end
  if group.count > #group.atoms then
    local text = ('  ... %d more (<CR>)'):format(group.count - #group.atoms)
    table.insert(rows, { text = text, more = group, group = 'Question' })
  end
end

function M.of_page(page, is_stale)
  local rows = {}
  for _, group in ipairs(vim.list_slice(page.groups, 1, MAX_GROUPS)) do
    local changes = (group.added > 0 and ' +' .. group.added or '')
      .. (group.removed > 0 and ' -' .. group.removed or '')
    local text = ('%s (%d)%s'):format(group.predicate, group.count - group.removed, changes)
    table.insert(rows, { text = text, predicate = group.predicate, group = 'Function' })
    for _, line in ipairs(group.grid or {}) do
      table.insert(rows, { text = line, predicate = group.predicate, group = is_stale and 'Comment' or nil })
    end
    if not group.grid then
      add_atoms(rows, group, is_stale)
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
