"""A body that says the same of two different things, in two halves that differ only in their own variables.

at(R,C), at(S,D), R < S, R-C = S-D
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from asp_lsp.analysis.variables.binding import comparisons, is_single_valued
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, substitute, variables, walk

_MAX_ITEMS = 30

Renaming = dict[str, n.Term]


class Mirror(NamedTuple):
    differing: tuple[n.Term, ...]
    """The variables of the first half whose values the second must not repeat: `R`."""
    half: list[n.Literal]
    """`at(R,C)`."""
    keys: list[n.Term]
    """The terms of the first half that must equal their images: `R-C`."""
    renaming: Renaming
    """From the first half's own variables to the second's."""
    shared: list[n.BodyItem]
    """The items that are in neither half."""


def mirror_of(body: Sequence[n.BodyItem]) -> Mirror | None:
    for test in body if 2 < len(body) <= _MAX_ITEMS else ():
        match list(comparisons([test])):
            case [(left, "!=" | "<" | ">", right)] if (differing := _variables_of(left)) and _variables_of(right):
                rest = list(dict.fromkeys(item for item in body if item is not test))
                if (renaming := _extended({}, left, right)) and (found := _halves(rest, differing, renaming)):
                    return found
    return None


def _variables_of(term: n.Term) -> tuple[n.Term, ...]:
    """Those of a variable, or of a tuple of variables."""
    terms = term.arguments if isinstance(term, n.Function) and not term.name else (term,)
    return terms if all(isinstance(each, n.Variable) and each.name != "_" for each in terms) else ()


def _extended(renaming: Renaming, first: n.Node, second: n.Node) -> Renaming | None:
    """With the further variables that it takes to turn the first into the second."""
    found = dict(renaming)
    for one, other in zip(walk(first), walk(second), strict=False):
        if isinstance(one, n.Variable) and isinstance(other, n.Variable) and one != other:
            found.setdefault(one.name, other)
    return found if substitute(first, found) == second else None


def _mentions(item: n.Node, renaming: Renaming) -> tuple[bool, bool]:
    """Whether it has a variable of the first half, and one of the second."""
    names = variables(item)
    return any(name in renaming for name in names), any(n.Variable(name) in renaming.values() for name in names)


def _halves(items: list[n.BodyItem], differing: tuple[n.Term, ...], renaming: Renaming) -> Mirror | None:
    half: list[n.Literal] = []
    images: list[n.BodyItem] = []
    while item := next((x for x in items if x not in half and _mentions(x, renaming) == (True, False)), None):
        matches = ((each, _extended(renaming, item, each)) for each in items if each not in images)
        image, wider = next((pair for pair in matches if pair[1]), (item, None))
        if wider is None or not isinstance(item, n.Literal) or contains((n.Pool, n.Call), item):
            return None
        renaming = wider
        half.append(item)
        images.append(image)
    own = {n.Variable(name) for name in renaming}
    is_bijection = len(own | set(renaming.values())) == 2 * len(own) and n.Variable("_") not in own.union(
        renaming.values()
    )
    if not (is_bijection and own.issuperset(differing) and [substitute(each, renaming) for each in half] == images):
        return None
    if any(_mentions(each, renaming)[1] for each in half):
        return None
    shared = [item for item in items if not any(_mentions(item, renaming))]
    keys = [_key(item, renaming) for item in items if item not in (*half, *images, *shared)]
    half.sort(key=items.index)
    return None if None in keys else Mirror(differing, half, [each for each in keys if each], renaming, shared)


def _key(item: n.BodyItem, renaming: Renaming) -> n.Term | None:
    match list(comparisons([item])):
        case [(left, "=", right)] if is_single_valued(item, set(variables(item))):
            for one, other in ((left, right), (right, left)):
                if _mentions(one, renaming) == (True, False) and substitute(one, renaming) == other:
                    return one
    return None
