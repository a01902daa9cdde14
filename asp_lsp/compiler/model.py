"""A ground program. Atoms are positive integers, and a negative literal stands under `not`.

Its statements stay lines of aspif, as clingo wrote them: most pass through the translation unread.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from asp_lsp.analysis.terms.evaluation import Value
from asp_lsp.refusal import RefusalError

Condition: TypeAlias = tuple[int, ...]
Formula: TypeAlias = tuple[Condition, ...]
"""True if one of its conditions is."""

ALWAYS = 0
"""The literal of a tuple that is always there."""


class FormatError(RefusalError):
    """The program holds something that the output cannot."""


@dataclass(eq=False, slots=True)
class Aggregate:
    atom: int
    """Stands for the aggregate, with its `not`, in the bodies of rules. No rule defines it until it is translated."""
    site: int
    function: str
    negations: int
    guards: list[tuple[str, Value]]
    tuples: list[tuple[Value, int]] = field(default_factory=list)
    """The weight of each distinct tuple, and the literal that holds where the tuple is there."""


@dataclass
class GroundProgram:
    """The lines of aspif, and beside them the aggregates that are still to be translated."""

    atoms: int
    lines: list[str]
    names: Callable[[], dict[int, str]]
    """The atoms of the user's program. The first call is slow."""
    aggregates: list[Aggregate] = field(default_factory=list)
    formulas: dict[int, Formula] = field(default_factory=dict)
    """The atoms that stand for more than one literal in a tuple's condition. No rule defines them yet."""

    def new_atom(self) -> int:
        self.atoms += 1
        return self.atoms

    def add_rule(self, head: int, body: Sequence[int]) -> None:
        self.lines.append(f"1 0 1 {head} 0 {with_length(body)}")

    def define(self, *bodies: Sequence[int]) -> int:
        """A new atom that holds if one of the bodies does."""
        atom = self.new_atom()
        for body in bodies:
            self.add_rule(atom, body)
        return atom

    def formula(self, literal: int) -> Formula:
        return self.formulas.get(literal) or (((literal,) if literal else ()),)

    def positive_atoms(self, literals: Collection[int]) -> set[int]:
        """The atoms, not under `not`, in the formulas of the literals."""
        atoms = {literal for literal in literals if literal > 0}
        if compound := self.formulas.keys() & atoms:
            atoms -= compound
            atoms.update(x for atom in compound for condition in self.formulas[atom] for x in condition if x > 0)
        return atoms


def with_length(items: Sequence[int]) -> str:
    return " ".join(map(str, (len(items), *items)))
