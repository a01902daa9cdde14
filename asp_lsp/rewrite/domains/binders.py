"""Picks the literals that a new rule needs to bind some variables."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TypeVar

from asp_lsp.analysis.variables.binding import bound_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables

Item = TypeVar("Item", bound=n.BodyItem)


def binders(
    items: Sequence[Item], needed: Collection[str], scope: Collection[str], *, cautious: bool = True
) -> list[Item] | None:
    """The items that bear on the needed variables and are safe together; None unless they bind them all."""
    pairs = [(item, {name for name in variables(item) if name in scope}) for item in items]
    while True:
        bound = bound_variables([item for item, _ in pairs], scope=scope, cautious=cautious)
        safe = [(item, names) for item, names in pairs if names <= bound]
        if len(safe) == len(pairs):
            break
        pairs = safe
    if not bound.issuperset(needed):
        return None
    related = set(needed)
    while wider := [names for _, names in pairs if names & related and not names <= related]:
        related = related.union(*wider)
    return [item for item, names in pairs if names & related]


def fewest(candidates: Iterable[n.Literal], suffice: Callable[[list[n.Literal]], object]) -> list[n.Literal] | None:
    """Some of the candidates that suffice and of which none can go; None if all together do not. Late ones go first."""
    kept = list(candidates)
    if not suffice(kept):
        return None
    for each in kept[::-1]:
        if suffice(others := [other for other in kept if other is not each]):
            kept = others
    return kept
