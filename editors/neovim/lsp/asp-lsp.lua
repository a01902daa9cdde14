---@type vim.lsp.Config
return {
  cmd = { 'asp-lsp', 'serve', '--stdio' },
  filetypes = { 'clingo', 'gringo' },
  root_markers = { 'asp-lsp.toml', 'pyproject.toml', '.git' },
}
