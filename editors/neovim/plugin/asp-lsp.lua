if vim.g.loaded_asp_lsp then
  return
end
vim.g.loaded_asp_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('asp-lsp: The plugin needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

vim.filetype.add({
  extension = { lp = 'clingo' },
  pattern = {
    -- Returning nothing leaves an Active Server Page to Neovim. No statement can start with `<`.
    ['.*%.asp'] = function(_, buffer)
      local start = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, 100, false)
      if start and not vim.g.filetype_asp and not table.concat(start):find('^%s*<') then
        return 'clingo'
      end
    end,
  },
})

vim.api.nvim_create_user_command('AspLspDiff', function()
  require('asp-lsp.diff').open()
end, { desc = 'Compare this file with its rewritten form' })

local group = vim.api.nvim_create_augroup('asp-lsp', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'clingo', 'gringo' },
  desc = 'Say so if the server is missing',
  callback = function()
    require('asp-lsp.server').warn_if_missing()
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
