"""The atoms among which rules are followed: those of an answer set, or all that the grounder finds possible."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from asp_lsp.analysis.terms.evaluation import Value
from asp_lsp.analysis.terms.unification import is_ground, unifies
from asp_lsp.reasons.findings import SHOW
from asp_lsp.reasons.terms import Atom, show_pattern

Predicate = tuple[str, int]
Path = tuple[int, ...]


class Literal(NamedTuple):
    atom: Atom
    holds: bool = True

    def __str__(self) -> str:
        return "not " * (not self.holds) + text_of(self.atom)


class TooMuchWorkError(Exception):
    pass


def text_of(atom: Atom) -> str:
    return show_pattern(atom[1] if atom[0] == SHOW else atom)


def predicate_of(atom: Atom) -> Predicate:
    return atom[0], len(atom) - 1


def _at(atom: Any, path: Path) -> Any:
    for index in path:
        if type(atom) is not tuple or len(atom) <= index:
            return None
        atom = atom[index]
    return atom


def known_paths(wanted: Atom, above: Path = ()) -> list[Path]:
    found = []
    for index in range(1, len(wanted)):
        if is_ground(part := wanted[index]):
            found.append((*above, index))
        elif part is not None:
            found += known_paths(part, (*above, index))
    return found


class Atoms:
    """A predicate is read when it is first asked for, so that an explanation costs only what it touches."""

    def __init__(
        self,
        read: Callable[[Predicate], dict[Atom, bool]],
        call: Callable[[str, Sequence[Value]], list[Value]],
        *,
        is_answer_set: bool,
    ) -> None:
        """`read` gives the atoms that may hold, each with whether it surely does. `call` asks a script."""
        self._read, self.call, self.is_answer_set = read, call, is_answer_set
        self._tables: dict[Predicate, dict[Atom, bool]] = {}
        self._indexes: dict[tuple[Predicate, tuple[Path, ...]], dict[tuple[Any, ...], list[Atom]]] = {}
        self.work = float("inf")
        """How many more literals a search may try before it raises `TooMuchWorkError`."""

    @contextmanager
    def allowing(self, work: int) -> Iterator[None]:
        before, self.work = self.work, work
        try:
            yield
        finally:
            self.work = before

    def of(self, predicate: Predicate) -> dict[Atom, bool]:
        if (table := self._tables.get(predicate)) is None:
            table = self._tables[predicate] = self._read(predicate)
        return table

    def fitting(self, wanted: Atom) -> Iterable[Atom]:
        table = self.of(predicate := predicate_of(wanted))
        if wanted in table or is_ground(wanted):
            return [wanted] * (wanted in table)
        paths = tuple(known_paths(wanted))
        if (index := self._indexes.get((predicate, paths))) is None:
            index = self._indexes[predicate, paths] = defaultdict(list)
            for atom in table:
                index[tuple([_at(atom, path) for path in paths])].append(atom)
        return (each for each in index.get(tuple([_at(wanted, path) for path in paths]), ()) if unifies(wanted, each))

    def first_sure(self, wanted: Atom) -> Atom | None:
        table = self.of(predicate_of(wanted))
        return next((atom for atom in self.fitting(wanted) if table[atom]), None)

    def may_hold(self, literal: Literal) -> bool:
        return any(self.fitting(literal.atom)) if literal.holds else not self.first_sure(literal.atom)

    def is_sure(self, literal: Literal) -> bool:
        return not self.may_hold(Literal(literal.atom, not literal.holds))
