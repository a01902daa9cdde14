from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.model import Finding, Lint, Place, Severity, by_statement
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "unsupported-aggregate",
    Severity.ERROR,
    """clingo 5 has no `#avg`, `#even` or `#odd`. asp-lsp reads them in bodies, its fix turns them into plain
clingo, and `asp-lsp compile` translates them directly.

```clingo
good :- #avg { S,X : pick(X), score(X,S) } >= 4.
paired :- #even { X : pick(X) }.
```

`#avg` is the exact mean of the integer weights. It is false without any, and against a bound that is not an
integer. `#even` and `#odd` count tuples, and take no bound.""",
)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    for site in sites_of(statement):
        if site.is_unsupported:
            message = f"clingo has no `{site.aggregate.function}`."
            yield LINT.at(Place.of(statement, site.aggregate), message, partial(rewrite_fixes, program, site))


check = by_statement(_check, among=sites_of)
