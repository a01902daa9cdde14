from asp_lsp.lints.model import Lint, Severity

CLINGO = Lint(
    "clingo",
    Severity.INFORMATION,
    """A message of clingo's own, from grounding the program on save or with `check --ground`. It has the
severity that clingo gives it.""",
)
