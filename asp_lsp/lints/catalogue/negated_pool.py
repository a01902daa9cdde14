from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import UnknownError, evaluate
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.lints.fixes.spacing import kept_apart
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, unpool, walk

LINT = Lint(
    "negated-pool",
    Severity.WARNING,
    """A pool or an interval in a body makes one copy of the rule for each of its values. Under `!=` or `not` it
therefore means "differs from some", never "differs from all".

```clingo
work(D) :- day(D), D != (sat;sun).          % holds for sat too, since sat != sun
work(D) :- day(D), D != sat, D != sun.      % what was meant
```

It is a warning where the comparison always holds, and information for an interval with unknown ends. A pool of
variables and `not p(a;b)` may be meant that way and get a hint. In a constraint, `not p(a;b)` is the usual way to ask
for both atoms, and gets none. The fix excludes every value.""",
)

_NEGATION = re.compile(r"!=|<>|\bnot\b")
_MAX_WRITTEN_OUT = 20


def _may_negate_pool(statement: Statement) -> bool:
    text = statement.text[statement.start :]
    return (";" in text or ".." in text) and bool(_NEGATION.search(text))


def _is_many(term: n.Node) -> bool:
    return isinstance(term, n.Interval) or (isinstance(term, n.Pool) and len(term.alternatives) > 1)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    tree = statement.tree
    assert tree is not None
    body = [item for item in n.body_of(tree) if isinstance(item, n.Literal)]
    scopes = (node for node in walk(tree) if isinstance(node, n.Element | n.Conditional | n.Cost | n.TheoryElement))
    for literal in (*body, *(literal for scope in scopes for literal in scope.condition)):
        if isinstance(literal.atom, n.Comparison) and len(literal.atom.guards) == 1:
            for left, relation, right in comparisons([literal]):
                if relation == "!=" and _is_many(left) != _is_many(right):
                    yield from _unequal(
                        program, statement, literal, *((right, left) if _is_many(left) else (left, right))
                    )
    if isinstance(tree, n.Rule) and tree.head:
        for literal in body:
            if literal.negations == 1 and isinstance(literal.atom, n.Atom) and len(each := unpool(literal)) > 1:
                message = "This holds as soon as one of the atoms is false, not only when all are."
                fixes = partial(_fixes, statement, literal, each)
                yield LINT.at(Place.of(statement, literal), message, fixes, severity=Severity.HINT)


def _unequal(
    program: Program, statement: Statement, literal: n.Literal, one: n.Term, many: n.Term
) -> Iterator[Finding]:
    try:
        if len(set(evaluate(many, program.environment))) < 2:
            return
        # `1..n` has several values now, but `-c` may leave it one.
        count = len(set(evaluate(many)))
    except UnknownError:
        count = 0
    if isinstance(many, n.Interval):
        meant = [n.Literal(n.Comparison(many.low, (n.Guard("<=", one), n.Guard("<=", many.high))), 1)]
    else:
        meant = [n.compare(one, "!=", each) for each in unpool(many)]
    holds = "always holds, since" if count else "holds as soon as"
    yield LINT.at(
        Place.of(statement, literal),
        f"This {holds} `{show(one)}` differs from at least one of the values.",
        partial(_fixes, statement, literal, meant),
        severity=None if count else Severity.INFORMATION if isinstance(many, n.Interval) else Severity.HINT,
    )


def _fixes(statement: Statement, literal: n.Literal, meant: list[n.Literal]) -> Iterator[Fix]:
    if len(meant) <= _MAX_WRITTEN_OUT and not contains(n.Interval, *meant):
        edit = kept_apart(Place.of(statement, literal), ", ".join(map(show, meant)))
        yield may_change_meaning("Exclude every value", [edit])


check = by_statement(_check, among=_may_negate_pool)
