if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '% %s'
vim.bo.comments = 's:%*,m: ,e:*%,:%'
vim.bo.suffixesadd = '.lp'
vim.bo.include = [[^\s*#include]]
-- Names can hold primes, and wrapping is for comments only.
vim.opt_local.iskeyword:append("'")
vim.opt_local.formatoptions:remove('t')

vim.b.undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< include< iskeyword< formatoptions<'
