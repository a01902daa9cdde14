"""Last touches on a new statement, which do not change its meaning."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import TypeVar

from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, walk

Item = TypeVar("Item", bound=n.BodyItem)


def _lone(node: n.Node) -> set[str]:
    counts = Counter(each.name for each in walk(node) if isinstance(each, n.Variable))
    return {name for name, count in counts.items() if count == 1}


def _anonymous(term: n.Term, names: set[str]) -> n.Term:
    if isinstance(term, n.Function):
        return n.Function(term.name, tuple([_anonymous(each, names) for each in term.arguments]))
    return n.Variable("_") if isinstance(term, n.Variable) and term.name in names else term


def _in_atom(item: Item, names: set[str]) -> Item | n.Literal:
    atom = n.positive_atom(item)
    if atom is None or contains(n.Pool, atom):
        return item
    term = _anonymous(atom.term, names)
    assert isinstance(term, n.Function)
    return n.Literal(n.Atom(term, atom.negated))


def without_lone_variables(statement: n.Rule | n.External) -> n.Rule | n.External:
    """Writes `_` for each variable that occurs once, in a positive atom."""
    scope, lone = global_variables(statement), _lone(statement)

    def in_condition(owner: n.Element | n.Conditional) -> tuple[n.Literal, ...]:
        return tuple(_in_atom(each, _lone(owner) - scope) for each in owner.condition)

    def tidied(item: n.BodyItem) -> n.BodyItem:
        if isinstance(item, n.Aggregate):
            return replace(item, elements=tuple(replace(x, condition=in_condition(x)) for x in item.elements))
        return replace(item, condition=in_condition(item)) if isinstance(item, n.Conditional) else _in_atom(item, lone)

    return replace(statement, body=tuple(map(tidied, statement.body)))
