-- The split that shows the latest job. It holds a page of one answer set, so the size of a result costs it nothing.
local rows_of = require('asp-lsp.rows')
local server = require('asp-lsp.server')

local M = {}

local FIRST_PAGE, LATER_PAGE = 100, 1000
local WINDOW_OPTIONS = {
  number = false,
  relativenumber = false,
  signcolumn = 'no',
  spell = false,
  wrap = true,
  linebreak = true,
  breakindent = true,
  winbar = "%{%win_getid() == str2nr(g:actual_curwin) ? ']] next  w why  t grid  g? keys' : 'Keys work in this window'%}",
}

local buffer, page, chosen, is_loading
local rows, filter, changed, grids = {}, '', false, {}

local function exists()
  return buffer and vim.api.nvim_buf_is_loaded(buffer)
end

local function is_current()
  return buffer == vim.api.nvim_get_current_buf()
end

--- The buffer that a command is meant for: in the view, that of its job.
function M.source()
  return is_current() and vim.api.nvim_buf_is_valid(M.job.buffer) and M.job.buffer or vim.api.nvim_get_current_buf()
end

--- Replaces the lines before `last`, which is -1 for all.
local function write(new_rows, last)
  if not exists() then
    return
  end
  require('asp-lsp.pane').fill(buffer, new_rows, last)
end

function M.redraw()
  rows = vim.list_extend(rows_of.of_state(M.job, page), rows_of.of_outcome(M.job))
  vim.list_extend(rows, page and rows_of.of_page(page, M.job.is_stale) or {})
  write(rows, -1)
end

--- The first answer set, or the best so far, until the user chooses one. 0 if there is none.
local function shown()
  return math.min(chosen or (M.job.optimizes and M.job.count or 1), M.job.count)
end

local function ask(method, params, on_result)
  local job = M.job
  server.request(job.client, method, params, on_result, function()
    return job == M.job
  end)
end

--- Fetches the wanted page, if another is shown. One request at a time, however fast the answer sets come.
local function load()
  local selection = { number = shown(), filter = filter, changed = changed, compare = changed }
  -- Only the end of a run tells whether the answer set is optimal.
  selection.grids, selection.has_ended = next(grids) and vim.tbl_keys(grids), M.job.outcome ~= nil
  if is_loading or selection.number == 0 or vim.deep_equal(selection, page and page.selection) then
    return
  end
  is_loading = true
  ask('asp-lsp/answerSet', vim.tbl_extend('error', selection, { limit = FIRST_PAGE }), function(result)
    page, is_loading = vim.tbl_extend('error', result, { selection = selection }), false
    M.redraw()
    load()
  end)
end

function M.update()
  if M.job.outcome then
    M.redraw()
  else
    local state = rows_of.of_state(M.job, page)
    write(state, #state)
  end
  load()
end

local function choose(number)
  chosen = math.max(1, math.min(number, M.job.count))
  load()
end

local function show_more(group)
  local offset = #group.atoms
  local params =
    vim.tbl_extend('error', page.selection, { predicate = group.predicate, offset = offset, limit = LATER_PAGE })
  ask('asp-lsp/answerSet', params, function(result)
    for number, atom in ipairs(result.groups[1].atoms) do
      group.atoms[offset + number] = atom
    end
    M.redraw()
  end)
end

--- Goes to the first location in the window that the view was opened from. Several fill the quickfix list.
local function jump(locations)
  local encoding = M.job.client.offset_encoding
  if is_current() then
    vim.cmd(vim.fn.winnr('$') == 1 and 'leftabove vsplit' or vim.fn.winnr('#') > 0 and 'wincmd p' or 'wincmd W')
  end
  vim.lsp.util.show_document(locations[1], encoding, { focus = true, reuse_win = true })
  if #locations > 1 then
    vim.fn.setqflist({}, ' ', { title = 'Definitions', items = vim.lsp.util.locations_to_items(locations, encoding) })
    server.tell(('The first of %d definitions. :cnext goes on.'):format(#locations))
  end
end

local function follow()
  local row = rows[vim.fn.line('.')]
  if row.command then
    vim.cmd(row.command)
  elseif row.find then
    require('asp-lsp.jobs').again({ find = row.find })
  elseif row.more then
    show_more(row.more)
  elseif row.location then
    jump({ row.location })
  elseif row.atom then
    ask('asp-lsp/atomDefinition', { atom = row.atom }, function(locations)
      if #locations == 0 then
        return server.tell(('No statement gives %s.'):format(row.atom))
      end
      jump(locations)
    end)
  end
end

local function ask_for_filter()
  vim.ui.input({ prompt = 'Filter, such as colour(1,_): ', default = filter }, function(text)
    filter = text or filter
    load()
  end)
end

local function toggle_changed()
  changed = not changed
  load()
end

--- For the predicate under the cursor, or else for all that fit.
local function toggle_grid()
  local fitting = vim.tbl_filter(function(group)
    return group.fitsGrid
  end, page and page.groups or {})
  local here = vim.tbl_filter(function(group)
    return group.predicate == rows[vim.fn.line('.')].predicate
  end, fitting)
  if #fitting == 0 then
    return server.tell('A grid needs atoms with two or three arguments.')
  end
  local chosen_groups = #here > 0 and here or fitting
  local is_on = grids[chosen_groups[1].predicate]
  for _, group in ipairs(chosen_groups) do
    grids[group.predicate] = not is_on or nil
  end
  load()
end

local function with_text(format, action)
  return function()
    if not page then
      return server.tell('No answer set is in view.')
    end
    local register = vim.v.register
    ask('asp-lsp/answerSetText', vim.tbl_extend('error', page.selection, { format = format }), function(result)
      action(result.text, register)
    end)
  end
end

local function yank(text, register)
  vim.fn.setreg(register, text)
  server.tell('Yanked the answer set.')
end

local function open_facts(text)
  vim.cmd('new')
  vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
  vim.bo.filetype, vim.bo.modified = 'clingo', false
end

--- Without an atom, it takes the one under the cursor, or else asks for one.
function M.trace(atom)
  if not (M.job and page) then
    return server.tell('A trace needs an answer set. :AspLspRun finds one.')
  end
  local function start(text)
    if text and text ~= '' then
      require('asp-lsp.trace').start(M.job.client, page.selection.number, text)
    end
  end
  atom = atom or is_current() and rows[vim.fn.line('.')].atom
  if atom then
    return start(atom)
  end
  vim.ui.input({ prompt = 'Trace the atom: ' }, start)
end

local KEYS

local function show_keys()
  local lines = vim.tbl_map(function(key)
    return ('%-5s%s'):format(key[1], key[3])
  end, KEYS)
  vim.lsp.util.open_floating_preview(lines, '', { border = 'single', focusable = false })
end

-- stylua: ignore
KEYS = {
  { '<CR>', follow, 'Definition, or take the offer' },
  { ']]', function() choose(shown() + vim.v.count1) end, 'Next answer set' },
  { '[[', function() choose(shown() - vim.v.count1) end, 'Previous answer set' },
  { 'ga', function() choose(vim.v.count > 0 and vim.v.count or M.job.count) end, 'Answer set [count], or the last' },
  { 'w', function() M.trace() end, 'Why: trace this atom, or another' },
  { 'f', ask_for_filter, 'Filter the atoms' },
  { 'c', toggle_changed, 'Changes from the one before' },
  { 't', toggle_grid, 'Grid or list' },
  { 'Y', with_text('atoms', yank), 'Yank the answer set' },
  { 'o', with_text('facts', open_facts), 'Open it as facts' },
  { 'r', function() require('asp-lsp.jobs').again() end, 'Run again' },
  { 'C', '<Cmd>AspLspConstants<CR>', 'Change the constants' },
  { 's', '<Cmd>AspLspStop<CR>', 'Stop' },
  { 'q', '<Cmd>AspLspClear<CR>', 'Stop, and clear the results' },
  { 'g?', show_keys, 'These keys' },
}

local function create_buffer()
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, 'asp-lsp://results')
  vim.bo[buffer].undolevels = -1
  for _, key in ipairs(KEYS) do
    vim.keymap.set('n', key[1], key[2], { buffer = buffer, nowait = true, desc = key[3] })
  end
  vim.bo[buffer].filetype = 'asp-lsp-results'
end

--- The filter stays with its program, since a user who edits and runs again looks for the same atoms.
function M.show(job)
  if not (M.job and vim.deep_equal(M.job.files, job.files)) then
    filter, grids = '', {}
  end
  M.job, page, chosen, is_loading, changed = job, nil, nil, false, false
  if not exists() then
    create_buffer()
  end
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    local width = math.max(math.floor(vim.o.columns * 0.4), math.min(math.floor(vim.o.columns / 2), 50), 1)
    window = vim.api.nvim_open_win(buffer, false, { split = 'right', win = -1, width = width })
    for name, value in pairs(WINDOW_OPTIONS) do
      vim.wo[window][0][name] = value
    end
  end
  -- The keys that the window names work only in it. A user who has gone on typing keeps the cursor.
  if vim.fn.mode() == 'n' then
    vim.api.nvim_set_current_win(window)
  end
  M.redraw()
end

function M.close()
  if exists() then
    vim.api.nvim_buf_delete(buffer, { force = true })
  end
  M.job = nil
end

return M
