"""The things that must hold for a rule to apply, one for each literal of its body, and how each finds values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from enum import Enum, IntEnum
from typing import NamedTuple

from asp_lsp.analysis.terms.evaluation import holds
from asp_lsp.analysis.terms.unification import is_ground
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.analysis.variables.inequalities import Link
from asp_lsp.reasons.atoms import Atoms, Literal
from asp_lsp.reasons.terms import HIDDEN, Binding, bind, pattern, show_pattern, value, with_values
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.traversal import contains, variables, walk

TARGET = HIDDEN + "target"
"""The variable that holds the atom which a head must fit."""
ANONYMOUS = "_" + HIDDEN


class Hindrance(Enum):
    ABSENT = "absent"
    PRESENT = "present"
    COMPARISON = "comparison"
    UNDEFINED = "undefined"
    AGGREGATE = "aggregate"
    HEAD = "head"
    OTHER = "other"


class Obstacle(NamedTuple):
    """Why a goal fails."""

    kind: Hindrance
    written: n.Node
    """The literal or term in the text."""
    reason: str
    literal: Literal | None = None
    """The one that holds in its place."""


class Rank(IntEnum):
    """The goal of the lowest rank gives values first."""

    EQUATION = 0
    VALUES = 1
    JOINED_ATOM = 2
    ATOM = 3
    AGGREGATE = 4


def ground_text(node: n.Node, binding: Binding) -> str:
    return show(with_values(node, binding))


def obstacle_of(literal: Literal, written: n.Node, atoms: Atoms) -> Obstacle:
    if literal.holds:
        verb = "does not hold" if atoms.is_answer_set else "cannot hold"
        return Obstacle(Hindrance.ABSENT, written, f"`{literal}` {verb}", Literal(literal.atom, holds=False))
    found = Literal(atoms.first_sure(literal.atom) or literal.atom)
    return Obstacle(Hindrance.PRESENT, written, f"`{found}` {'always ' * (not atoms.is_answer_set)}holds", found)


class Goal:
    """As it is, this stands for what cannot be judged here, such as a theory atom, and is taken to hold."""

    is_cheap = False
    is_exact = True
    """Whether the values that it gives need no test afterwards."""

    def __init__(self, written: n.Node, names: Iterable[str] = ()) -> None:
        self.written = written
        self.names = frozenset(names)
        """The variables that must have values for `holds`."""

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        """Whether it may."""
        return True

    def is_sure(self, binding: Binding, atoms: Atoms) -> bool:
        return self.is_cheap and all(map(atoms.is_sure, self.literals(binding)))

    def rank(self, bound: Set[str]) -> Rank | None:
        """None if it cannot give values yet."""
        return None

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        raise NotImplementedError

    def literals(self, binding: Binding) -> list[Literal]:
        return []

    def links(self) -> list[Link]:
        """The comparisons that may confine its variables."""
        return []

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        return Obstacle(Hindrance.OTHER, self.written, "it cannot be worked out")

    def _undefined(self, binding: Binding, *terms: n.Node) -> Obstacle | None:
        for each in (x for x in reversed(list(walk(*terms))) if isinstance(x, n.Binary | n.Unary)):
            if binding.keys() >= set(variables(each)) and value(each, binding) is None:
                return Obstacle(Hindrance.UNDEFINED, each, f"`{ground_text(each, binding)}` has no value")
        return None


class AtomGoal(Goal):
    is_cheap = True

    def __init__(self, written: n.Node, term: n.Function, negations: int = 0) -> None:
        """The term's name is that of the predicate, with its sign."""
        super().__init__(written, (x for x in variables(term) if not (negations and x.startswith(ANONYMOUS))))
        self.term, self.negations = term, negations
        self.is_exact = not contains((n.Binary, n.Unary), term)

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        if (atom := value(self.term, binding)) is not None:
            is_sure = atoms.of((self.term.name, len(self.term.arguments))).get(atom)  # type: ignore[arg-type]
            return not is_sure if self.negations == 1 else is_sure is not None
        return not self._undefined(binding, self.term) and atoms.may_hold(self.literal(binding))

    def rank(self, bound: Set[str]) -> Rank | None:
        return None if self.negations else Rank.ATOM if self.names.isdisjoint(bound) else Rank.JOINED_ATOM

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        seen = set()
        for atom in atoms.fitting(pattern(self.term, binding)):
            if bind(self.term, atom, wider := binding.copy()):
                if self.is_exact:
                    yield wider
                elif (key := tuple(wider.values())) not in seen:
                    seen.add(key)
                    yield wider

    def literal(self, binding: Binding) -> Literal:
        return Literal(pattern(self.term, binding), self.negations != 1)

    def literals(self, binding: Binding) -> list[Literal]:
        return [self.literal(binding)]

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        if undefined := self._undefined(binding, self.term):
            return undefined
        if atoms.may_hold(self.literal(binding)):
            return Obstacle(Hindrance.OTHER, self.written, f"no atom fits `{ground_text(self.term, binding)}`")
        return obstacle_of(self.literal(binding), self.written, atoms)


class PartGoal(AtomGoal):
    """The values with which a `#program` part was grounded. They are kept like atoms."""

    def literals(self, binding: Binding) -> list[Literal]:
        return []

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        return Obstacle(Hindrance.OTHER, self.written, f"`{ground_text(self.term, binding)}` is not grounded")


class HeadGoal(Goal):
    """The head is the atom in `TARGET`."""

    is_cheap = True

    def __init__(self, written: n.Node, term: n.Function) -> None:
        super().__init__(written, variables(term))
        self.term, self.is_exact = term, not contains((n.Binary, n.Unary), term)

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        return value(self.term, binding) is not None and bind(self.term, binding[TARGET], binding)

    def rank(self, bound: Set[str]) -> Rank | None:
        return Rank.EQUATION

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        if bind(self.term, binding[TARGET], wider := binding.copy()):
            yield wider

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        reason = f"its head is `{ground_text(self.term, binding)}`"
        return self._undefined(binding, self.term) or Obstacle(Hindrance.HEAD, self.written, reason)


class ComparisonGoal(Goal):
    is_cheap, is_exact = True, False

    def __init__(self, written: n.Node, literal: n.Literal) -> None:
        """The literal has one comparison, or denies a chain of them."""
        super().__init__(written, variables(literal))
        assert isinstance(literal.atom, n.Comparison)
        self._literal, self._links, self._needed = literal, literal.atom.links(), list(comparisons([literal]))

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        found = True
        for left, relation, right in self._links:
            if (first := value(left, binding)) is None or (second := value(right, binding)) is None:
                return False
            found = found and holds(first, relation, second)
        return found != (self._literal.negations == 1)

    def links(self) -> list[Link]:
        return self._needed

    def _sides(self, bound: Set[str]) -> tuple[n.Term, n.Term] | None:
        """The unknown side of an equation, and the known one."""
        pairs = (x for left, relation, right in self._needed if relation == "=" for x in ((left, right), (right, left)))
        return next((pair for pair in pairs if bound >= set(variables(pair[1]))), None)

    def rank(self, bound: Set[str]) -> Rank | None:
        return Rank.EQUATION if self._sides(bound) else None

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        sides, wider = self._sides(binding.keys()), binding.copy()
        if sides and (known := value(sides[1], binding)) is not None and bind(sides[0], known, wider):
            yield wider

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        reason = f"`{ground_text(self._literal, binding)}` is false"
        return self._undefined(binding, self._literal) or Obstacle(Hindrance.COMPARISON, self.written, reason)


class FalseGoal(Goal):
    is_cheap = True

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        return False

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        return Obstacle(Hindrance.COMPARISON, self.written, f"`{show(self.written)}` is false")


class ValuesGoal(Goal):
    """A variable that stands for an interval or a call takes one of its values."""

    is_cheap = True

    def __init__(self, name: str, source: n.Interval | n.Call) -> None:
        super().__init__(source, [name, *variables(source)])
        self._name, self._source = name, source

    def _values(self, binding: Binding, atoms: Atoms) -> range | list[object]:
        if isinstance(self._source, n.Call):
            call = value(n.Function("", self._source.arguments), binding)
            return list(atoms.call(self._source.name, call[1:])) if isinstance(call, tuple) else []
        low, high = value(self._source.low, binding), value(self._source.high, binding)
        return range(low, high + 1) if type(low) is int and type(high) is int else []

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        values, found = self._values(binding, atoms), binding[self._name]
        # A range would compare anything but a number with each of its members.
        return (type(found) is int or type(values) is list) and found in values

    def rank(self, bound: Set[str]) -> Rank | None:
        return Rank.VALUES if bound >= self.names - {self._name} else None

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        return ({**binding, self._name: each} for each in self._values(binding, atoms))

    def links(self) -> list[Link]:
        name, source = n.Variable(self._name), self._source
        return [(source.low, "<=", name), (name, "<=", source.high)] if isinstance(source, n.Interval) else []

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        text = ground_text(self._source, binding)
        if self._values(binding, atoms) and is_ground(found := binding.get(self._name)):
            return Obstacle(Hindrance.COMPARISON, self.written, f"`{text}` does not have {show_pattern(found)}")
        return Obstacle(Hindrance.UNDEFINED, self.written, f"`{text}` has no value")
