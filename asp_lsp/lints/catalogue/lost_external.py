from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.index.conditional_sums import ConditionalSite, all_sites
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.model import Finding, Lint, Place, Related, Severity, by_statement
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "lost-external",
    Severity.WARNING,
    """To translate a recursive aggregate with `!=` or with weights of both signs, clingo 5.8 puts atoms of the
aggregate into rule heads. An external atom then stops being external: it is false even when it is set true.
The same befalls one that stands beside a recursive atom in the condition of a conditional literal.
Recursion through `not` counts too.

```clingo
#external e. [true]
{ x }.
p :- #sum { 2 : p; -1,a : e; -1,b : x } >= -1.   % clingo prints answer sets without e
```

The rewrite keeps the external atom out of such sums. It gives the answer sets that the program has by definition,
which differ from the wrong ones that clingo prints now, so fix-all and `check --fix` leave it to you.""",
)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    for site in all_sites(statement):
        kind = "condition" if isinstance(site, ConditionalSite) else "aggregate"
        for signature, use in {use.signature: use for use in reversed(lost_externals(program, site))}.items():
            declarations = [Place(each, each.start, each.end) for each in program.declaring_external(signature)]
            yield LINT.at(
                Place.of(statement, use.atom),
                f"clingo loses the external `{signature}` in this recursive {kind}: it is false even when set true.",
                partial(rewrite_fixes, program, site),
                [Related(place, "Declared external here.") for place in declarations[:1]],
            )


check = by_statement(_check, among=all_sites)
