"""The shapes of terms, to tell which of them can never be equal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, TypeAlias

from asp_lsp.analysis.terms.evaluation import INTEGERS, Environment, integer, negate_name
from asp_lsp.syntax import nodes as n

Pattern: TypeAlias = int | str | range | tuple[Any, ...] | None
"""A value in which None stands for any term and a range for any of its numbers."""
ArgumentPath: TypeAlias = tuple[int, ...]
"""The argument positions that lead from an atom to one of its subterms."""


_MAX_KEPT_MATCHES = 2000


def pattern_of(term: n.Term, environment: Environment) -> Pattern:
    match term:
        case n.Number(value):
            return value
        case n.String(text) | n.Extreme(text):
            return text
        case n.Function(name, ()) if environment.is_replaced(name):
            return None if name in environment.parameters else environment.constants[name]
        case n.Function(name, arguments):
            return (name, *[pattern_of(each, environment) for each in arguments])
        case n.Unary("-", operand):
            inner = pattern_of(operand, environment)
            if isinstance(inner, tuple):
                return (negate_name(inner[0]), *inner[1:])
            return integer(n.Unary("-", n.Number(inner))) if isinstance(inner, int) else None
        case n.Unary() | n.Binary():
            number = integer(term, environment)
            return INTEGERS if number is None else number
        case n.Interval(low, high):
            first, last = integer(low, environment), integer(high, environment)
            return range(INTEGERS.start if first is None else first, INTEGERS.stop if last is None else last + 1)
    return None


def atom_pattern(atom: n.Atom, environment: Environment) -> tuple[Any, ...]:
    return (atom.signature.name, *[pattern_of(each, environment) for each in atom.functions[0].arguments])


def unifies(left: Pattern, right: Pattern) -> bool:
    if left is None or right is None or left == right:
        return True
    if isinstance(left, tuple):
        if not isinstance(right, tuple) or len(left) != len(right):
            return False
        return all([unifies(a, b) for a, b in zip(left, right, strict=True)])  # noqa: C419 (no generator: deep terms)
    if isinstance(right, range):
        left, right = right, left
    if isinstance(left, range) and isinstance(right, range):
        return max(left.start, right.start) < min(left.stop, right.stop)
    return isinstance(left, range) and isinstance(right, int) and right in left


def is_ground(pattern: Pattern) -> bool:
    if isinstance(pattern, tuple):
        return False not in [is_ground(each) for each in pattern]
    return pattern is not None and not isinstance(pattern, range)


class PatternIndex:
    """Finds the patterns that unify with another, without trying every pair in a large ground program."""

    def __init__(self, patterns: Iterable[tuple[Any, ...]]) -> None:
        self._matches: dict[tuple[Any, ...], list[tuple[Any, ...]]] = {}
        self._ground: set[tuple[Any, ...]] = set()
        # For each name and length, and each first argument or None: all patterns, and those that are not ground.
        self._all: dict[object, dict[object, list[tuple[Any, ...]]]] = defaultdict(lambda: defaultdict(list))
        self._open: dict[object, dict[object, list[tuple[Any, ...]]]] = defaultdict(lambda: defaultdict(list))
        for pattern in dict.fromkeys(patterns):
            shape, first = self._keys(pattern)
            self._all[shape][first].append(pattern)
            if is_ground(pattern):
                self._ground.add(pattern)
            else:
                self._open[shape][first].append(pattern)

    @staticmethod
    def _keys(pattern: tuple[Any, ...]) -> tuple[object, object]:
        first = pattern[1] if len(pattern) > 1 and is_ground(pattern[1]) else None
        return (pattern[0], len(pattern)), first

    def matching(self, pattern: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        found = self._matches.get(pattern)
        if found is None:
            if len(self._matches) > _MAX_KEPT_MATCHES:
                self._matches.clear()
            found = self._matches[pattern] = self._search(pattern)
        return found

    def _search(self, pattern: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        shape, first = self._keys(pattern)
        ground = is_ground(pattern)
        buckets = (self._open if ground else self._all).get(shape, {})
        candidates = buckets.values() if first is None else (buckets.get(first, []), buckets.get(None, []))
        found = [each for bucket in candidates for each in bucket if unifies(each, pattern)]
        return [pattern, *found] if ground and pattern in self._ground else found


@lru_cache(maxsize=32)
def index_of(patterns: tuple[tuple[Any, ...], ...]) -> PatternIndex:
    """Most edits leave the heads of a component as they were, and then their matches are known already."""
    return PatternIndex(patterns)


def subterms(function: n.Function, path: ArgumentPath = (), levels: int = 3) -> Iterator[tuple[ArgumentPath, n.Term]]:
    """The arguments of an atom, and theirs in turn, with their paths."""
    for index, argument in enumerate(function.arguments):
        yield (*path, index), argument
        if isinstance(argument, n.Function) and levels > 1:
            yield from subterms(argument, (*path, index), levels - 1)
