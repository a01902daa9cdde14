from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import lacks_text, needs_no_instance
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.editing.lines import insert_below
from asp_lsp.editing.shows import hides_atoms
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "show-hides-nothing",
    Severity.INFORMATION,
    """`#show` with a term adds that term to the output, and every atom is still printed. Only `#show.` or a
`#show p/1.` hides the rest.

```clingo
#show chosen(I) : pick(I).      % prints chosen/1, and pick/1 and all else too
#show.                          % now only chosen/1
```

It is reported once for a program. This is only a hint when the program needs further files, which may hide
the atoms.""",
)


def _shows_term(statement: Statement) -> bool:
    return isinstance(statement.tree, n.Show) and not (statement.broken or statement.derived(unsafe_variables))


def check(program: Program, document: Document) -> Iterator[Finding]:
    shows = program.table(_shows_term)
    if not shows or lacks_text(program) or hides_atoms(program):
        return
    first = min(shows, key=program.position)
    if first.document is document:
        yield LINT.at(
            Place(first, first.start, first.start + len("#show")),
            "Every atom is still printed: only `#show.` or `#show p/1.` hides the rest.",
            partial(_fixes, first),
            severity=None if needs_no_instance(program) else Severity.HINT,
        )


def _fixes(statement: Statement) -> list[Fix]:
    return [may_change_meaning("Hide the atoms with `#show.`", [insert_below(statement, ["#show."])], "as printed")]
