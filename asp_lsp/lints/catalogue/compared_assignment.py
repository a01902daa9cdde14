from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.analysis.variables.binding import bound_variables
from asp_lsp.editing.bodies import removals
from asp_lsp.lints.assignments import assigned_variable
from asp_lsp.lints.fixes.spacing import kept_apart
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.rewrite.roles import Roles, Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import Lexer
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables, walk
from asp_lsp.syntax.trivia import comments

LINT = Lint(
    "compared-assignment",
    Severity.INFORMATION,
    """The value of an aggregate over guessed atoms is assigned to a variable that is then only compared. The
grounder makes one rule for every value that the aggregate can take. As a guard, the comparison takes one rule.

```clingo
:- S = #sum { P,I : buy(I), price(I,P) }, S > 9.     % one rule for each possible sum
:- #sum { P,I : buy(I), price(I,P) } > 9.            % one rule
```

The fix keeps the answer sets unless the aggregate is recursive; then it is marked.""",
)


def _as_guards(literal: n.BodyItem, variable: n.Variable) -> list[n.Guard]:
    """A comparison as guards on the variable; none unless every part of it compares the bare variable."""
    if not isinstance(literal, n.Literal) or literal.negations or not isinstance(literal.atom, n.Comparison):
        return []
    guards = []
    for left, relation, right in literal.atom.links():
        if variable not in (left, right):
            return []
        guards.append(n.Guard(relation, right) if left == variable else n.Guard(n.MIRRORED[relation], left))
    return guards


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    assert statement.tree is not None
    for site in sites_of(statement):
        variable = assigned_variable(site)
        # As a guard, a comparison would also see a mean that is no integer.
        if variable is None or isinstance(statement.tree, n.External) or site.aggregate.function == "#avg":
            continue
        tests = [item for item in site.rest if _as_guards(item, variable)]
        guards = [guard for test in tests for guard in _as_guards(test, variable)]
        occurrences = sum(node == variable for node in walk(statement.tree))
        if not 0 < len(guards) <= 2 or occurrences != len(tests) + 1:
            continue
        others = [item for item in site.rest if item not in tests]
        bound = bound_variables(others, scope=site.scope)
        if bound.issuperset(variables(*guards)) and not all(is_fixed(program, use.signature) for use in site.uses):
            message = (
                f"`{variable.name}` is only compared, yet the grounder makes one rule for each of its possible values."
            )
            yield LINT.at(Place.of(statement, variable), message, partial(_fixes, program, site, tests, guards))


def _fixes(program: Program, site: Site, tests: list[n.BodyItem], guards: list[n.Guard]) -> Iterator[Fix]:
    statement, aggregate, title = site.statement, site.aggregate, "Fold the comparison into the aggregate's guard"
    lexer = Lexer(statement.text[: aggregate.end], aggregate.start)
    tokens = [
        token for token, _ in zip(iter(lexer.next, None), range(aggregate.end), strict=False) if token.type != "END"
    ]
    first = aggregate.start + next(token.start for token in tokens if token.type in ("FUNCTION", "LBRACE"))
    last = aggregate.start + max(token.end for token in tokens if token.type == "RBRACE")
    left = f"{statement.source(guards[0].term)} {n.MIRRORED[guards[0].operator]} " if len(guards) == 2 else ""
    changes = [
        (Place(statement, aggregate.start, first), left),
        (Place(statement, last, aggregate.end), f" {guards[-1].operator} {statement.source(guards[-1].term)}"),
        *((Place(statement, *span), "") for span in removals(statement, tests)),
    ]
    if any(next(comments(statement.text, place.start, place.end), None) for place, _ in changes):
        yield Fix(title, refusal="Not folded: a comment stands in the text that would go.")
        return
    edits = [kept_apart(place, text) for place, text in changes]
    if Roles(program, site, Variant.REFINED).has_inner:
        yield may_change_meaning(title, edits, "since the aggregate is recursive")
    else:
        yield Fix(title, edits)


check = by_statement(_check, among=sites_of)
