"""Decides the class of a ground aggregate with few atoms, from its truth table.

A set of interpretations is one integer: bit `i` stands for the interpretation in which atom `k` is true if bit `k` of
`i` is set.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from fractions import Fraction
from functools import partial, reduce
from typing import Any, NamedTuple

from asp_lsp.analysis.terms.evaluation import RELATIONS, UnknownError, Value, holds, order, show_value
from asp_lsp.syntax.nodes import NOT_IN_CLINGO

MAX_ATOMS = 12


class Shape(Enum):
    MONOTONE = "monotone"
    ANTIMONOTONE = "antimonotone"
    CONVEX = "convex"
    POSSIBLY_NON_CONVEX = "possibly non-convex"
    NON_CONVEX = "non-convex"


def meet(first: Shape, second: Shape) -> Shape:
    """The class that covers both."""
    ranks = list(Shape)
    return first if first is second else max(first, second, Shape.CONVEX, key=ranks.index)


class GroundLiteral(NamedTuple):
    atom: Value
    negations: int
    varies: bool
    """Whether the atom stands where the question lets it vary."""


class GroundElement(NamedTuple):
    terms: tuple[Value, ...]
    condition: tuple[GroundLiteral, ...]


class Witness(NamedTuple):
    """Three growing sets of atoms on which the aggregate is true, false, then true."""

    sets: tuple[tuple[str, ...], ...]
    given: tuple[str, ...]
    """What else holds in all three."""

    def __str__(self) -> str:
        small, middle, large = ("{" + ", ".join(atoms) + "}" for atoms in self.sets)
        given = f"with {', '.join(self.given)}, " if self.given else ""
        return f"{given}it is true for {small}, false for {middle}, and true again for {large}"


_EMPTY: dict[str, Any] = {"#min": "#sup", "#max": "#inf", "#avg": (0, 0)}


def _step(function: str, state: Any, terms: tuple[Value, ...]) -> Any:
    if function in ("", "#count", "#even", "#odd"):
        return state + 1
    weight = terms[0]
    if function in ("#min", "#max"):
        return (min if function == "#min" else max)(state, weight, key=order)
    if not isinstance(weight, int):
        return state
    if function == "#avg":
        return state[0] + weight, state[1] + 1
    return state + (max(weight, 0) if function == "#sum+" else weight)


def value_of(function: str, tuples: Iterable[tuple[Value, ...]]) -> Value:
    """For one of clingo's own functions."""
    value: Value = reduce(partial(_step, function), set(tuples), _EMPTY.get(function, 0))
    return value


def _satisfies(function: str, state: Any, guards: Sequence[tuple[str, Value]]) -> bool:
    if function in ("#even", "#odd"):
        return bool(state % 2) == (function == "#odd")
    if function == "#avg":
        return bool(state[1]) and all(
            isinstance(bound, int) and RELATIONS[relation](Fraction(*state), bound) for relation, bound in guards
        )
    return all(holds(state, relation, bound) for relation, bound in guards)


def can_help(function: str, terms: tuple[Value, ...], relation: str, bound: Value) -> bool:
    """Whether a tuple can make the comparison true, and so has an arc in the paper's graph."""
    if function in NOT_IN_CLINGO:
        return True
    if function in ("#min", "#max"):
        beyond = "<" if function == "#min" else ">"
        return relation[0] in (beyond, "=", "!") and holds(terms[0], beyond if relation == "!=" else relation, bound)
    weight = terms[0] if function.startswith("#sum") else 1
    if not isinstance(weight, int) or weight == 0 or (weight < 0 and function == "#sum+"):
        return False
    return relation[0] != ("<" if weight > 0 else ">")


class TruthTable:
    """The value of a small ground aggregate for every set of its atoms, as the bits of one number."""

    def __init__(
        self,
        function: str,
        elements: Sequence[GroundElement],
        guards: Sequence[tuple[str, Value]],
        in_component: Callable[[Value], bool],
    ) -> None:
        literals = [literal for element in elements for literal in element.condition]
        inner = {each.atom for each in literals if each.varies and not each.negations and in_component(each.atom)}

        def variable(literal: GroundLiteral) -> tuple[Value, bool]:
            # Under `not`, an atom has its value in the answer set, which stays fixed while subsets are tried.
            return literal.atom, literal.atom in inner and not literal.negations

        self._variables = list(dict.fromkeys(map(variable, literals)))
        if len(self._variables) > MAX_ATOMS:
            raise UnknownError
        size = 1 << len(self._variables)
        everything = (1 << size) - 1
        self._true = {
            each: everything // ((1 << (1 << index)) + 1) << (1 << index) for index, each in enumerate(self._variables)
        }
        self._possible = everything
        for atom in inner:
            self._possible &= ~self._true[atom, True] | self._true.get((atom, False), everything)

        present: dict[tuple[Value, ...], int] = defaultdict(int)
        for element in elements:
            where = everything
            for literal in element.condition:
                where &= ~self._true[variable(literal)] if literal.negations == 1 else self._true[variable(literal)]
            present[element.terms] |= where
        states: dict[Any, int] = {_EMPTY.get(function, 0): self._possible}
        for terms, where in present.items():
            following: dict[Any, int] = defaultdict(int)
            for state, members in states.items():
                following[_step(function, state, terms)] |= members & where
                following[state] |= members & ~where
            states = {state: members for state, members in following.items() if members}
        self._models = sum(members for state, members in states.items() if _satisfies(function, state, guards))

    def _closure(self, members: int, upwards: bool) -> int:
        for index, each in enumerate(self._variables):
            if each[1]:
                true, distance = self._true[each], 1 << index
                members |= (members & ~true) << distance if upwards else (members & true) >> distance
        return members & self._possible

    def decide(self) -> tuple[Shape, Witness | None]:
        above, below = self._closure(self._models, True), self._closure(self._models, False)
        gaps = above & below & ~self._models
        if not gaps:
            shape = Shape.ANTIMONOTONE if below == self._models else Shape.CONVEX
            return Shape.MONOTONE if above == self._models else shape, None
        middle = _smallest(gaps)
        small, large = (_smallest(self._closure(1 << middle, upwards) & self._models) for upwards in (False, True))
        sets = tuple(self._atoms(interpretation, inner=True) for interpretation in (small, middle, large))
        given = tuple(atom for atom in self._atoms(middle, inner=False) if atom not in sets[2])
        return Shape.NON_CONVEX, Witness(sets, given)

    def _atoms(self, interpretation: int, inner: bool) -> tuple[str, ...]:
        chosen = (each for index, each in enumerate(self._variables) if interpretation >> index & 1)
        return tuple(show_value(atom) for atom, varies in chosen if varies == inner)


def _smallest(members: int) -> int:
    return min((index for index, bit in enumerate(reversed(f"{members:b}")) if bit == "1"), key=int.bit_count)
