"""Gives the variables of a term their values from another term, a value or a pattern."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from asp_lsp.analysis.terms.unification import Pattern
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import substitute


class Match(NamedTuple):
    """The parts of the other side are of its own kind: terms, values or patterns."""

    binding: dict[str, Any]
    rest: list[tuple[n.Term, Any]]
    """The pairs that must be equal too: numbers, names, arithmetic and repeated variables. The caller judges them."""


def match(terms: Sequence[n.Term], others: Sequence[n.Term | Pattern]) -> Match | None:
    """None if a compound term faces something of another shape. `_` and the open places of a pattern match anything."""
    if len(terms) != len(others):
        return None
    found = Match({}, [])
    pending = list(zip(terms, others, strict=True))[::-1]
    while pending:
        term, other = pending.pop()
        if other is None or term == n.Variable("_"):
            continue
        if isinstance(term, n.Variable) and term.name not in found.binding:
            found.binding[term.name] = other
        elif isinstance(term, n.Function) and term.arguments:
            name, *arguments = (other.name, *other.arguments) if isinstance(other, n.Function) else _parts(other)
            if name != term.name or len(arguments) != len(term.arguments):
                return None
            pending += list(zip(term.arguments, arguments, strict=True))[::-1]
        elif solved := _without_offset(term, other):
            pending.append(solved)
        else:
            found.rest.append((term, other))
    return found


def _parts(other: object) -> tuple[Any, ...]:
    return other if isinstance(other, tuple) else (None,)


def _without_offset(term: n.Term, other: n.Term | Pattern) -> tuple[n.Term, n.Term | Pattern] | None:
    """`T-1` against `3` as `T` against `4`."""
    if not (isinstance(term, n.Binary) and term.operator in ("+", "-") and isinstance(term.right, n.Number)):
        return None
    if term == other:
        return term.left, term.left
    if isinstance(other, int):
        return term.left, other - term.right.value if term.operator == "+" else other + term.right.value
    if isinstance(other, n.Term):
        return term.left, n.Binary("-" if term.operator == "+" else "+", other, term.right)
    return None


def specialisation(terms: Sequence[n.Term], others: Sequence[n.Term]) -> dict[str, n.Term] | None:
    """What to put for the variables of the terms to get the others, if that is all it takes."""
    found = match(terms, others)
    if found is None or any(substitute(term, found.binding) != other for term, other in found.rest):
        return None
    return found.binding


def covers(terms: Sequence[n.Term], others: Sequence[n.Term], free: Collection[str] = ()) -> bool:
    """Whether the terms are the others, except for `_` and the `free` variables."""
    found = specialisation(terms, others)
    return found is not None and all(name in free or term == n.Variable(name) for name, term in found.items())
