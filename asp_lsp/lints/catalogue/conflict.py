from asp_lsp.lints.model import Lint, Severity

CONFLICT = Lint(
    "conflict",
    Severity.ERROR,
    """`asp-lsp why` found that the program has no answer set because of this statement, together with the others that
are marked. The message gives the values of its variables, and the notes lead to the facts that they rest on.
In an editor, the marks go with the next edit.""",
)

CAUSE = Lint(
    "cause",
    Severity.WARNING,
    """`asp-lsp why` followed a [conflict](#conflict) to this place: a missing or blocking fact, a predicate without
atoms, an unset constant, a false external, or a literal that fails. It is a likely cause, and not a sure one. The notes
lead from the conflict down to here. In an editor, the marks go with the next edit.""",
)
