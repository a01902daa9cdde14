from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.aggregate_elements import ONE, Namer
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import bound_variables, global_variables
from asp_lsp.analysis.variables.mirrors import mirror_of
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.editing.statements import replaced_statement
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement
from asp_lsp.rewrite.domains.binders import fewest
from asp_lsp.rewrite.forms.tidying import without_lone_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, substitute, variables

LINT = Lint(
    "pairwise-constraint",
    Severity.HINT,
    """The constraint says "at most one" by ruling out every pair, so its ground rules grow with the square of the
values. A `#count` says the same with one rule for each value, or fewer.

```clingo
:- at(R,C,V), at(S,C,V), R != S.                  % a rule for each pair of rows
:- at(_,C,V), #count { R : at(R,C,V) } > 1.
```

The fix keeps the answer sets, whatever facts and rules are added. It is no part of fix-all, since a small program
gains nothing, and solving can get slower.""",
)


def _counted(statement: Statement) -> n.Rule | None:
    """The constraint with a `#count` in the place of its pairs."""
    tree = statement.tree
    if not (isinstance(tree, n.Rule) and tree.head is None and (mirror := mirror_of(tree.body))):
        return None
    if contains((n.TheoryAtom, n.Call), tree) or statement.derived(unsafe_variables):
        return None
    namer = Namer(variables(tree))
    for key in mirror.keys:
        namer.define(key, "Key")
    condition = (*mirror.half, *namer.equations)
    outside = {name for name in variables(*condition) if name not in mirror.renaming}
    if not bound_variables(condition, outside, cautious=True).issuperset(variables(*condition, *mirror.differing)):
        return None
    scope = global_variables(tree) | outside

    def bind(literals: list[n.Literal]) -> bool:
        bound = bound_variables([*mirror.shared, *literals], scope=scope, cautious=True)
        return bound.issuperset([*scope.intersection(variables(*mirror.shared)), *outside, *variables(*literals)])

    # Two ways to fulfil the condition imply one, so any part of the second half can stay to bind the variables.
    binders = fewest((substitute(each, mirror.renaming) for each in condition), bind)
    if binders is None:
        return None
    count = n.Aggregate("#count", (n.Element(mirror.differing, condition),), None, n.Guard(">", ONE))
    return n.Rule(None, (*mirror.shared, *binders, count))


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    counted = statement.derived(_counted)
    assert counted is not None
    paired = summary(statement).uses
    # Pairs of facts leave no ground rule.
    if any(n.Literal(use.atom) in _condition(counted) and not is_fixed(program, use.signature) for use in paired):
        message = "This grounds to a rule for every pair. One `#count` says the same with far fewer."
        yield LINT.at(Place(statement, statement.start, statement.end), message, partial(_fixes, statement, counted))


def _condition(counted: n.Rule) -> tuple[n.Literal, ...]:
    count = counted.body[-1]
    assert isinstance(count, n.Aggregate)
    return count.elements[0].condition


def _fixes(statement: Statement, counted: n.Rule) -> Iterator[Fix]:
    edit = replaced_statement(statement, [without_lone_variables(counted)])
    yield Fix("Replace the pairs by one #count", [edit], preview=edit.text)


check = by_statement(_check, among=_counted)
