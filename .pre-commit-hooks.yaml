- id: asp-lsp-check
  name: asp-lsp check
  description: Report errors and warnings in Answer Set Programs.
  entry: asp-lsp check
  language: python
  files: \.(lp|asp)$
  # It spreads many files over the cores by itself.
  require_serial: true
