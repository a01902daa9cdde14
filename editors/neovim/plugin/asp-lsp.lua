if vim.g.loaded_asp_lsp then
  return
end
vim.g.loaded_asp_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('asp-lsp: The plugin needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

vim.filetype.add({
  extension = { lp = 'clingo', clingo = 'clingo' },
  pattern = {
    -- Returning nothing leaves an Active Server Page to Neovim. No statement can start with `<`.
    ['.*%.asp'] = function(_, buffer)
      local start = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, 100, false)
      if start and not vim.g.filetype_asp and not table.concat(start):find('^%s*<') then
        return 'clingo'
      end
    end,
    ['.*%.[^./]+'] = function(path)
      return require('asp-lsp.server').claims(path) and 'clingo' or nil
    end,
  },
})

local function command(name, module, options, action)
  vim.api.nvim_create_user_command('AspLsp' .. name, function(call)
    action(require('asp-lsp.' .. module), call)
  end, options)
end

command('Diff', 'diff', { desc = 'Compare this file with its rewritten form' }, function(diff)
  diff.open()
end)
command('Verify', 'server', { desc = 'Have clingo check the rewrite at the cursor' }, function(server)
  local client = server.client()
  local at = vim.lsp.util.make_position_params(0, client and client.offset_encoding or 'utf-16')
  local arguments = { at.textDocument.uri, at.position }
  server.request(client, 'workspace/executeCommand', { command = 'asp-lsp.verifyRewrite', arguments = arguments })
end)
command('Explain', 'explain', { desc = 'Explain the diagnostic under the cursor' }, function(explain)
  explain.open()
end)
command('Status', 'programs', { desc = "Show this file's program and its check on save" }, function(programs)
  programs.describe()
end)
command('Program', 'programs', { desc = 'Choose an instance', nargs = '*', complete = 'file' }, function(programs, call)
  programs.choose(call.fargs, require('asp-lsp.view').source())
end)
local FINDS = { 'all', 'optimal', 'every', 'some' }
local function finds(start)
  return vim.tbl_filter(function(each)
    return vim.startswith(each, start)
  end, FINDS)
end
command('Run', 'jobs', { desc = 'Find answer sets', nargs = '*', complete = finds }, function(jobs, call)
  local find = vim.list_contains(FINDS, call.fargs[1]) and call.fargs[1] or nil
  jobs.start('run', { find = find, options = call.args:sub(#(find or '') + 1) })
end)
command('Constants', 'jobs', { desc = "Set this program's constants" }, function(jobs)
  jobs.change_constants()
end)
command('Why', 'jobs', { desc = 'Say why there is no answer set', nargs = '?' }, function(jobs, call)
  jobs.start('why', { expect = call.fargs })
end)
command('Trace', 'view', { desc = 'Say why an atom is in the answer set, or is not', nargs = '?' }, function(view, call)
  view.trace(call.fargs[1])
end)
command('Ground', 'ground', { desc = 'Show the ground rules of the statement at the cursor' }, function(ground)
  ground.show()
end)
command('Profile', 'jobs', { desc = 'Show what each statement costs to ground' }, function(jobs)
  jobs.start('profile')
end)
command('Stop', 'jobs', { desc = 'Stop the run, and keep what it found' }, function(jobs)
  jobs.stop()
end)
command('Clear', 'jobs', { desc = 'Remove the results, with their diagnostics and hints' }, function(jobs)
  jobs.clear()
end)

local MENU =
  { { 'Run', 'Run' }, { [[Why\ No\ Answer\ Set]], 'Why' }, { 'Profile', 'Profile' }, { [[Ground\ Rules]], 'Ground' } }
local group = vim.api.nvim_create_augroup('asp-lsp', {})

vim.api.nvim_create_autocmd('MenuPopup', {
  group = group,
  desc = 'Offer the jobs in the context menu of a program',
  callback = function()
    local is_program = require('asp-lsp.server').client(0) ~= nil
    for _, entry in ipairs(MENU) do
      vim.cmd('silent! aunmenu PopUp.' .. entry[1])
      if is_program then
        vim.cmd(('nnoremenu PopUp.%s <Cmd>AspLsp%s<CR>'):format(entry[1], entry[2]))
      end
    end
  end,
})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'clingo', 'gringo' },
  desc = 'Say so if the server is missing',
  callback = function()
    require('asp-lsp.server').warn_if_missing()
  end,
})

vim.api.nvim_create_autocmd({ 'FileType', 'BufWritePost', 'LspAttach' }, {
  group = group,
  desc = 'Check the ASP in the strings of a Python file',
  callback = function(event)
    if vim.bo[event.buf].filetype == 'python' then
      require('asp-lsp.python')[event.event == 'LspAttach' and 'keep_formatting' or 'attach'](event.buf)
    end
  end,
})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = 'markdown',
  desc = 'Colour the code in a hover',
  callback = function(event)
    if vim.bo[event.buf].buftype == 'nofile' then
      vim.schedule(function()
        require('asp-lsp.hover').colour_code(event.buf)
      end)
    end
  end,
})
