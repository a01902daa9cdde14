"""A conditional literal in a body as the sum that has its truth table."""

from __future__ import annotations

from dataclasses import dataclass

from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.variables.binding import global_variables, inherited_bounds
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import unpool, variables


@dataclass(eq=False, kw_only=True)
class ConditionalSite(Site):
    """`p(X) : q(X)` as `#sum { -1,0,X : q(X); 1,0,X : q(X), p(X) } >= 0`, with the literal's span and uses."""

    conditional: n.Conditional
    conditions: list[tuple[n.Literal, ...]]
    """Without pools, and safe wherever the global variables are bound."""

    @property
    def rest(self) -> n.Body:
        return tuple(item for item in n.binding_body(self.statement.tree) if item is not self.conditional)

    @property
    def label(self) -> str:
        return "condition"


def conditional_sites(statement: Statement) -> list[ConditionalSite]:
    return statement.derived(_conditional_sites)


def all_sites(statement: Statement) -> list[Site]:
    """The body's aggregates and conditional literals, in the order of the text."""
    return sorted([*summary(statement).sites, *conditional_sites(statement)], key=lambda site: site.aggregate.start)


def _conditional_sites(statement: Statement) -> list[ConditionalSite]:
    return [_site(statement, item) for item in n.body_of(statement.tree) if isinstance(item, n.Conditional)]


def _site(statement: Statement, conditional: n.Conditional) -> ConditionalSite:
    tree = statement.tree
    assert tree is not None
    scope, in_literal = global_variables(tree), variables(conditional.literal)
    conditions = [
        (*each.condition, *inherited_bounds(each.condition, tree, conditional))
        for each in unpool(n.Element((), conditional.condition))
    ]
    kinds: dict[tuple[n.Term, ...], int] = {}
    elements = []
    for condition in conditions:
        # Conditions that ask for the same literal can share a tuple. A pool in the literal means "or".
        shared = tuple(n.Variable(name) for name in variables(*condition) if name in in_literal and name not in scope)
        key: tuple[n.Term, ...] = (n.Number(kinds.setdefault(shared, len(kinds))), *shared)
        elements.append(n.Element((n.Number(-1), *key), condition))
        elements += [n.Element((n.Number(1), *key), (*condition, each)) for each in unpool(conditional.literal)]
    start, guard = conditional.start, n.Guard(">=", n.Number(0))
    aggregate = n.Aggregate("#sum", tuple(elements), None, guard, start=start, end=conditional.end, literal_start=start)
    uses = [use for use in summary(statement).uses if use.owner is conditional]
    return ConditionalSite(statement, aggregate, elements, uses, conditional=conditional, conditions=conditions)
