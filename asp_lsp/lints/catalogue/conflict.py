from asp_lsp.lints.model import Lint, Severity

CONFLICT = Lint(
    "conflict",
    Severity.ERROR,
    """`asp-lsp why` found that the program has no answer set because of this statement, together with the others that
are marked. The message gives the values of its variables, and the notes lead to the facts that they rest on.
In an editor, the marks go with the next edit.""",
)
