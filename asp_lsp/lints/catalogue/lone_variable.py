from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement
from asp_lsp.lints.variable_slips import (
    MANY_LONE,
    lone_variables,
    lower_case_slips,
    meant_variable,
    statements_with_lone,
)
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables

LINT = Lint(
    "lone-variable",
    Severity.INFORMATION,
    """A variable that occurs once in its statement matches anything. That is a mistake when it was meant to be the
same as another.

```clingo
path(From,To) :- path(From,Middle), edge(Midle,To).     % joins nothing
near(X) :- node(X), edge(x,Y).                          % x is a constant
```

It is information when it looks like a slip: the name is nowhere else in the program, and another variable of the
statement resembles it or is the usual name of that argument. So is a constant that occurs once and spells a variable.
Any other lone variable is only faded, and not even that in a program where four or more statements have one. A
statement with three or more has them on purpose. A name that starts with `_` is never reported.""",
)

_HABIT = 4


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    lone, slips = lone_variables(statement), lower_case_slips(program, statement)
    if not (lone or slips) or statement.derived(unsafe_variables):
        return
    explained = set(slips.values())
    for constant, variable in slips.items():
        place = Place.of(statement, constant)
        message = f"`{constant.name}` is a constant that occurs only here. Did you mean the variable `{variable}`?"
        yield LINT.at(place, message, partial(respelt, place, variable))
    for each in reversed(lone):
        if each.name not in explained and (meant := meant_variable(program, statement, each)):
            explained |= {each.name, meant}
            message = f"`{each.name}` occurs only once. Did you mean `{meant}`?"
            yield LINT.at(Place.of(statement, each), message, partial(_fixes, statement, each, meant))
    if 0 < len(lone) <= MANY_LONE and statements_with_lone(program) < _HABIT:
        for each in (each for each in lone if each.name not in explained):
            message, fixes = f"`{each.name}` occurs only once.", partial(_fixes, statement, each, None)
            yield replace(LINT.at(Place.of(statement, each), message, fixes, severity=Severity.HINT), faded=True)


def _fixes(statement: Statement, variable: n.Variable, meant: str | None) -> Iterator[Fix]:
    assert statement.tree is not None
    place = Place.of(statement, variable)
    if meant:
        yield from respelt(place, meant)
    # gringo projects `_` away through an atom of its own, which is sure to mean the same only in a plain body atom.
    atoms = filter(None, map(n.positive_atom, n.body_of(statement.tree)))
    is_plain = any(isinstance(atom.term, n.Function) and variable in atom.term.arguments for atom in atoms)
    name = "_" if is_plain else "_" + variable.name
    if name not in variables(statement.tree):
        yield Fix(f"Write `{name}`, to show that it is meant", [place.replaced_by(name)])


check = by_statement(_check)


def without_echoes(found: list[Finding]) -> list[Finding]:
    """Where another lint has found the mistake, a lone variable is only its symptom."""
    others = {each.place for each in found if each.code != LINT.code and each.severity is not Severity.HINT}
    statements = {place.anchor for place in others}
    return [
        each
        for each in found
        if each.code != LINT.code or not (each.place in others or (each.faded and each.place.anchor in statements))
    ]
