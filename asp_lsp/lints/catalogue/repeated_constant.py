from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.program import Program, declaration_of
from asp_lsp.editing.statements import replaced_statement
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Related, Severity, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "repeated-constant",
    Severity.ERROR,
    """A constant can have one `#const` only, so clingo rejects the second, even with the same value.

```clingo
#const n = 6.
#const n = 7.               % an error
#const n = 7. [override]    % takes the place of the first, as `-c n=7` does
```

A constant that `-c` or the configuration sets can have any number of plain `#const`, and none with `[override]`.""",
)


def _repeated(program: Program) -> list[Finding]:
    table, found = program.table(declaration_of), []
    standing: dict[str, tuple[Statement, n.Const]] = {}
    for statement in sorted(table, key=program.position):
        if not isinstance(const := table[statement], n.Const):
            continue
        name, overrides, place = const.name.name, const.mode == "override", Place.of(statement, const.name)
        if name in program.options.constants:
            message = f"`{name}` is set by `-c` or the configuration already, so clingo rejects this `[override]`."
            found += [LINT.at(place, message)] * overrides
        elif name not in standing or overrides > (standing[name][1].mode == "override"):
            standing[name] = statement, const
        elif overrides == (standing[name][1].mode == "override"):
            earlier, first = standing[name]
            message = f"`{name}` is {show(first.value)} already, and clingo rejects a second `#const` for it."
            related = [Related(Place.of(earlier, first.name), "The first.")]
            found.append(LINT.at(place, message, partial(_fixes, statement, const), related))
    return found


def _fixes(statement: Statement, const: n.Const) -> Iterator[Fix]:
    yield may_change_meaning("Delete this `#const`", [replaced_statement(statement, [])])
    if not const.mode:
        end = Place(statement, statement.end, statement.end)
        yield may_change_meaning(
            "Let it take the place of the first, with `[override]`", [end.replaced_by(" [override]")]
        )


def check(program: Program, document: Document) -> Iterator[Finding]:
    # The order of the files decides which is the second, and no edit to a statement tells of a new order.
    key = "repeated constants", *program.documents
    return (each for each in program.memo.get(key, partial(_repeated, program)) if each.place.document is document)
