"""Finds the hidden predicates in which answer sets differ that print alike."""

from __future__ import annotations

from array import array

import clingo

from asp_lsp.solver.child.reading.symbols import ALL, Symbols, predicate_of, symbol_of
from asp_lsp.solver.instrument.names import OWN

_MAX_REMEMBERED = 1_000_000
_ATOMS_TO_READ = 1_000_000
"""Reading all atoms of a model can cost more than finding it. So many are spent on any model, and as many again on
those that are known to print like an earlier one."""


class Lookalikes:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._first: dict[int, array[int] | None] = {}
        """For the hash of what is printed, the atoms of a model that prints so."""
        self._left = 2 * _ATOMS_TO_READ
        self._differing: set[int] = set()
        self.predicates: set[str] = set()

    def add(self, model: clingo.Model, printed: int) -> bool:
        """Whether it shows a further predicate."""
        is_repeated = printed in self._first
        if self._left <= (0 if is_repeated else _ATOMS_TO_READ):
            if len(self._first) < _MAX_REMEMBERED:
                self._first.setdefault(printed)
            return False
        atoms = self._symbols.of(model, ALL)
        self._left -= len(atoms) + 1
        if (first := self._first.get(printed)) is None:
            self._first[printed] = array("Q", atoms)
            return False
        new, known = set(first).symmetric_difference(atoms) - self._differing, len(self.predicates)
        self._differing |= new
        self.predicates.update(name for each in new if not (name := predicate_of(symbol_of(each))).startswith(OWN))
        return len(self.predicates) > known
