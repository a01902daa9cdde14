local function handled_by(module, name)
  return function(...)
    return require('asp-lsp.' .. module)[name](...)
  end
end

---@type vim.lsp.Config
return {
  cmd = { 'asp-lsp', 'serve', '--stdio' },
  filetypes = { 'clingo', 'gringo' },
  root_markers = { 'asp-lsp.toml', 'pyproject.toml', '.git' },
  reuse_client = handled_by('server', 'can_serve'),
  on_exit = vim.schedule_wrap(handled_by('jobs', 'on_exit')),
  capabilities = {
    experimental = { aspLspStatus = true },
    textDocument = { publishDiagnostics = { codeDescriptionSupport = true, relatedInformation = true } },
    workspace = {
      executeCommand = { dynamicRegistration = false },
      workspaceEdit = { documentChanges = true, changeAnnotationSupport = { groupsOnLabel = true } },
    },
  },
  handlers = {
    ['asp-lsp/status'] = handled_by('programs', 'on_status'),
    ['asp-lsp/progress'] = handled_by('jobs', 'on_progress'),
    ['asp-lsp/finished'] = handled_by('jobs', 'on_finished'),
    ['asp-lsp/stale'] = handled_by('jobs', 'on_stale'),
    ['window/showMessage'] = handled_by('server', 'on_message'),
    ['textDocument/rename'] = handled_by('rename', 'on_edit'),
  },
}
