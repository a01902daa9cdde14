"""Why a variable is unsafe."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from asp_lsp.analysis.variables.binding import matched_variables, split_scopes
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import walk


class Obstacle(Enum):
    """What keeps a variable from being bound. Where several do, the one listed first is reported."""

    FACT = auto()
    ANONYMOUS = auto()
    POOL = auto()
    ARITHMETIC = auto()
    CONDITIONAL = auto()
    ELEMENT = auto()
    NEGATION = auto()
    EQUATION = auto()
    COMPARISON = auto()
    ABSENT = auto()


class Cause(NamedTuple):
    obstacle: Obstacle
    culprit: n.Node
    """What looks as if it bound the variable; the variable itself if nothing does."""
    is_local: bool


def _cause_in(item: n.Node, variable: n.Variable) -> tuple[Obstacle, n.Node] | None:
    def holds(node: n.Node) -> bool:
        return any(each is variable or (variable.name != "_" and each == variable) for each in walk(node))

    if not holds(item):
        return None
    if isinstance(item, n.Conditional):
        return Obstacle.CONDITIONAL, item
    if isinstance(item, n.Aggregate) and not any(map(holds, item.guards)):
        return Obstacle.ELEMENT, item
    if isinstance(item, n.Literal | n.Aggregate) and item.negations:
        return Obstacle.NEGATION, item
    if isinstance(item, n.Aggregate):
        return (Obstacle.EQUATION if any(guard.operator == "=" for guard in item.guards) else Obstacle.COMPARISON), item
    if not isinstance(item, n.Literal):
        return None
    if isinstance(item.atom, n.Comparison):
        return (
            Obstacle.EQUATION if any(guard.operator == "=" for guard in item.atom.guards) else Obstacle.COMPARISON
        ), item
    for node in walk(item):
        if (
            isinstance(node, n.Pool)
            and len(node.alternatives) > 1
            and any(variable in matched_variables(each) for each in node.alternatives)
        ):
            return Obstacle.POOL, node
    sums = (node for node in walk(item) if isinstance(node, n.Binary | n.Unary | n.Interval | n.Call) and holds(node))
    return next(((Obstacle.ARITHMETIC, node) for node in sums), None)


def cause_of(tree: n.Tree, variable: n.Variable) -> Cause:
    """Of the places where the variable stands, the one that comes closest to binding it."""
    outside, scopes = split_scopes(tree)
    is_local = not any(each is variable or (variable.name != "_" and each == variable) for each in outside)
    items: tuple[n.Node, ...] = n.binding_body(tree)
    if is_local:
        around = (scope for scope in scopes if scope.start <= variable.start < scope.end)
        items = next((scope.condition for scope in around), ())
    elif isinstance(tree, n.Rule) and tree.head and not tree.body and variable.name != "_":
        return Cause(Obstacle.FACT, variable, is_local)
    elif isinstance(tree, n.Rule) and isinstance(tree.head, n.Aggregate | n.Disjunction):
        conditions = [literal for each in tree.head.elements for literal in each.condition]
        if variable.name != "_" and variable in walk(*conditions) and variable not in walk(*items):
            return Cause(Obstacle.ELEMENT, tree.head, is_local)
    found = [cause for item in items if (cause := _cause_in(item, variable))]
    fallback = Obstacle.ANONYMOUS if variable.name == "_" else Obstacle.ABSENT
    return Cause(*min(found, key=lambda cause: cause[0].value, default=(fallback, variable)), is_local)
