"""The variables that linear inequalities confine to a finite range of integers, as in `0 < X < Y < 9`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, starmap

from asp_lsp.analysis.terms.linear_forms import Linear, linear_form, subtract
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, transform, walk

Link = tuple[n.Term, str, n.Term]

_TIGHTENING_ROUNDS = 3
_UNKNOWN_SLACK = 2**128
"""So wide that a bound with a name in it contradicts no other."""


def enclosed_variables(links: Sequence[Link], *, cautious: bool) -> set[str]:
    """`cautious` counts no bound that holds a name. Otherwise a name is whichever number helps."""
    return set(ranges(links, cautious=cautious))


def ranges(links: Sequence[Link], *, cautious: bool = True) -> dict[str, range]:
    inequalities = [form for link in _without_intervals(links) for form in _at_least_zero(link, cautious)]
    # For a variable and a sign, the greatest value that their product can take.
    limits: dict[tuple[str, int], int] = {}
    known, idle_rounds = 0, 0
    while idle_rounds < _TIGHTENING_ROUNDS and inequalities:
        if not all(_tighten(limits, each) for each in inequalities):
            # To gringo, inequalities without a solution give all their variables an empty range.
            return {name: range(0) for each in inequalities for name in each.factors if name[0] != "#"}
        known, idle_rounds = len(limits), idle_rounds + (len(limits) == known)
        inequalities.reverse()
    names = (name for name, sign in limits if (name, -sign) in limits and name[0] != "#")
    return {name: range(-limits[name, -1], limits[name, 1] + 1) for name in names}


def _tighten(limits: dict[tuple[str, int], int], form: Linear) -> bool:
    """Bound each variable of `form >= 0` by the bounds of the others. False if it cannot hold."""
    keys = {(name, 1 if factor > 0 else -1): abs(factor) for name, factor in form.factors.items()}
    most = {key: factor * limits[key] for key, factor in keys.items() if key in limits}
    total = form.constant + sum(most.values())
    for key, factor in keys.items():
        if len(most) - (key in most) == len(keys) - 1:
            opposite, limit = (key[0], -key[1]), (total - most.get(key, 0)) // factor
            limits[opposite] = min(limit, limits.get(opposite, limit))
    return total >= 0 or len(most) < len(keys) or not keys


def _without_intervals(links: Sequence[Link]) -> list[Link]:
    """Like gringo, put a variable between the ends of each interval."""
    found: list[Link] = []
    numbers = count()

    def named(node: n.Node) -> n.Node | None:
        if not isinstance(node, n.Interval):
            return None
        variable = n.Variable(f"#{next(numbers)}")
        found.extend(((transform(node.low, named), "<=", variable), (variable, "<=", transform(node.high, named))))
        return variable

    for left, relation, right in links:
        has_interval = contains(n.Interval, left, right)
        sides = (transform(left, named), transform(right, named)) if has_interval else (left, right)
        found.append((sides[0], relation, sides[1]))
    return found


def _at_least_zero(link: Link, cautious: bool) -> Iterator[Linear]:
    """The linear expressions that the comparison keeps from being negative."""
    left, relation, right = link
    if relation == "!=":
        return
    readings, slack = [(left, right)], -(relation in ("<", ">"))
    if _has_name(left, right):
        readings, slack = [] if cautious else [_with_numbers(left, right, sign) for sign in (1, -1)], _UNKNOWN_SLACK
    for reading in readings:
        first, second = map(linear_form, reading)
        if first is not None and second is not None:
            differences = {"<": [(second, first)], ">": [(first, second)], "=": [(first, second), (second, first)]}
            for factors, constant in starmap(subtract, differences[relation[0]]):
                yield Linear(factors, constant + slack)


def _has_name(*terms: n.Node) -> bool:
    return any(isinstance(node, n.Function) and node.name and not node.arguments for node in walk(*terms))


def _with_numbers(left: n.Term, right: n.Term, sign: int) -> tuple[n.Term, n.Term]:
    """Put a number for each expression over names, such as `w*h`. They differ, so that no factors cancel."""
    numbers = (sign * 7**power for power in count(1))

    def change(node: n.Node) -> n.Node | None:
        if isinstance(node, n.Function) and (node.arguments or not node.name):
            return node
        if isinstance(node, n.Term) and _has_name(node) and not contains((n.Variable, n.Call), node):
            return n.Number(next(numbers))
        return None

    return transform(left, change), transform(right, change)
