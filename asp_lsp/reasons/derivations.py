"""Finds for an atom of an answer set a ground rule whose body rests only on atoms that were derived before it."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from asp_lsp.reasons.aggregates import AggregateGoal, ConditionalGoal, Row, inner_joins
from asp_lsp.reasons.atoms import Atoms, Literal
from asp_lsp.reasons.goals import TARGET, AtomGoal, Goal
from asp_lsp.reasons.joins import Stop
from asp_lsp.reasons.rules import Head, Origin, Rules
from asp_lsp.reasons.terms import Atom, Binding, value
from asp_lsp.syntax import nodes as n

_ASKED, _CONDITION = range(2)


class Doubt(IntEnum):
    """Why a ground rule is taken only when no other is left. The lowest is taken first."""

    NONE = 0
    THEORY = 1
    """It has a theory atom, whose truth is not known."""
    DISJUNCTION = 2
    """Another atom of its head holds too."""
    AGGREGATE = 3
    """A recursive aggregate holds on the atoms derived so far, but not on all sets between those and the answer set."""
    UNMET_AGGREGATE = 4


class Tally(NamedTuple):
    """An aggregate or a conditional literal in a ground rule."""

    goal: AggregateGoal | ConditionalGoal
    rows: dict[Row, list[list[Literal]]]
    """For each tuple, the literals of each way in which it counts.

    A conditional literal has two rows for each case: what it asks for, and then the condition.
    """
    is_recursive: bool


@dataclass(slots=True, eq=False)
class Support:
    """A ground rule whose body holds in the answer set."""

    atom: Atom
    head: Head
    binding: Binding
    literals: list[Literal]
    tallies: list[Tally]
    doubt: Doubt
    missing: int = 0
    """How many of the atoms that it needs are not derived yet."""


def _positive(literals: list[Literal]) -> list[Atom]:
    return [each.atom for each in literals if each.holds]


def _steps_of(goals: Sequence[Goal], binding: Binding) -> list[Literal]:
    """`not not a` holds without a derivation of `a`, so it is no step."""
    return [x.literal(binding) for x in goals if type(x) is AtomGoal and x.negations < 2]


class Derivations:
    """The search goes from the atom down, and takes one ground rule for each atom that it meets.

    Only if those lead in a circle does it take more. So it sees little of a large program, and it never recurses.
    """

    def __init__(self, rules: Rules, atoms: Atoms) -> None:
        self._rules, self._atoms = rules, atoms
        self.derived: dict[Atom, Support | Origin | None] = {}
        """In the order of their derivation. None where no rule gives the atom, as for an external one."""
        self._supports: dict[Atom, Iterator[Support]] = {}
        self._met: set[Atom] = set()
        self._unvisited: list[Atom] = []
        self._waiting: dict[Atom, list[Support]] = defaultdict(list)
        self._watching: dict[Atom, list[Support]] = defaultdict(list)
        self._ready: deque[Support] = deque()
        self._to_recheck: dict[Support, None] = {}
        self._doubtful: dict[Doubt, deque[Support]] = defaultdict(deque)

    def derive(self, goal: Atom) -> None:
        self._meet(goal)
        while goal not in self.derived:
            if self._ready:
                self._consider(self._ready.popleft())
            elif self._unvisited:
                self._visit(self._unvisited.pop())
            elif self._to_recheck:
                self._ready += self._to_recheck
                self._to_recheck = {}
            elif self._supports:
                for atom in list(self._supports):
                    self._take_next(atom)
            elif not self._take_doubtful():
                self._settle(goal, None)

    def _meet(self, atom: Atom) -> None:
        if atom not in self._met:
            self._met.add(atom)
            self._unvisited.append(atom)

    def _visit(self, atom: Atom) -> None:
        if self._rules.is_stated(atom):
            self._settle(atom, Origin.FACT)
        else:
            self._supports[atom] = self._all_supports(atom)
            if not self._take_next(atom):
                self._settle(atom, None)

    def _take_next(self, atom: Atom) -> bool:
        if (support := next(self._supports[atom], None)) is None:
            del self._supports[atom]
            return False
        needed = _positive(support.literals)
        for tally in support.tallies:
            inside = [
                x for ways in tally.rows.values() for way in ways[: None if tally.is_recursive else 1] for x in way
            ]
            if not tally.is_recursive:
                needed += _positive(inside)
            for each in _positive(inside) if tally.is_recursive else ():
                self._watching[each].append(support)
                self._meet(each)
        for each in needed:
            if each not in self.derived:
                support.missing += 1
                self._waiting[each].append(support)
                self._meet(each)
        self._advance(support)
        return True

    def _advance(self, support: Support) -> None:
        """A recursive aggregate waits until nothing else can be done, so that as much as possible counts in it."""
        if support.missing:
            return
        if support.tallies and any(each.is_recursive for each in support.tallies):
            self._to_recheck[support] = None
        else:
            self._ready.append(support)

    def _settle(self, atom: Atom, reason: Support | Origin | None) -> None:
        self.derived[atom] = reason
        self._supports.pop(atom, None)
        for support in self._waiting.pop(atom, ()):
            support.missing -= 1
            self._advance(support)
        for support in self._watching.pop(atom, ()):
            self._advance(support)

    def _consider(self, support: Support) -> None:
        if support.atom not in self.derived:
            if doubt := self._doubt_of(support) if support.tallies else support.doubt:
                self._doubtful[doubt].append(support)
            else:
                self._take(support, doubt)

    def _take(self, support: Support, doubt: Doubt) -> None:
        """From here on, its tallies have only the way in which each tuple counted at this point."""
        support.doubt = doubt
        if support.tallies:
            support.tallies = [each._replace(rows=self._derived_rows(each)) for each in support.tallies]
        self._settle(support.atom, support)

    def _take_doubtful(self) -> bool:
        for doubt in sorted(self._doubtful):
            while queue := self._doubtful[doubt]:
                support = queue.popleft()
                if support.atom not in self.derived and (now := self._doubt_of(support)) <= doubt:
                    self._take(support, now)
                    return True
        return False

    def _derived_rows(self, tally: Tally) -> dict[Row, list[list[Literal]]]:
        found = {row: [x for x in ways if self._has(_positive(x))][:1] for row, ways in tally.rows.items()}
        return {row: ways for row, ways in found.items() if ways}

    def _has(self, atoms: list[Atom]) -> bool:
        return all(each in self.derived for each in atoms)

    def _doubt_of(self, support: Support) -> Doubt:
        doubt = support.doubt
        for tally in (each for each in support.tallies if each.is_recursive):
            goal, sure = tally.goal, self._derived_rows(tally)
            if isinstance(goal, ConditionalGoal):
                # The condition may rest on the head too.
                for case in (number for number, side in tally.rows if side == _ASKED and (number, side) not in sure):
                    doubt = max(doubt, Doubt.UNMET_AGGREGATE if (case, _CONDITION) in sure else Doubt.AGGREGATE)
            elif not goal.node.negations:
                unsure = [row for row in tally.rows if row not in sure]
                if False in goal.verdicts(goal.outcomes(sure, unsure), support.binding):
                    holds_now = True in goal.verdicts(goal.outcomes(sure), support.binding)
                    doubt = max(doubt, Doubt.AGGREGATE if holds_now else Doubt.UNMET_AGGREGATE)
        return doubt

    # The ground rules of an atom

    def _all_supports(self, atom: Atom) -> Iterator[Support]:
        heads = self._rules.heads(atom)
        for head in sorted(heads, key=self._preference) if len(heads) > 1 else heads:
            if head.origin is not Origin.EXTERNAL:
                for binding in head.join.solutions({TARGET: atom}, self._atoms):
                    rivals = list(self._rivals(atom, head, binding)) if head.disjunction else []
                    # A head that a `not` or a comparison satisfies derives nothing.
                    if all(rivals):
                        yield self._support(atom, head, binding, Doubt.DISJUNCTION if rivals else Doubt.NONE)

    def _preference(self, head: Head) -> tuple[bool, bool, bool]:
        """A rule that forces the atom says more than a choice, and one that is not recursive ends sooner."""
        is_recursive = any(self._rules.is_recursive(head, x) for x in head.join.goals if type(x) is AtomGoal)
        return head.origin is not Origin.FACT, head.origin is Origin.CHOICE, is_recursive

    def _support(self, atom: Atom, head: Head, binding: Binding, doubt: Doubt) -> Support:
        tallies = []
        for goal in head.join.goals:
            if isinstance(goal, AggregateGoal | ConditionalGoal):
                tallies.append(self._tally(head, goal, binding))
            elif not goal.is_cheap:
                doubt = max(doubt, Doubt.THEORY)
        return Support(atom, head, binding, _steps_of(head.join.goals, binding), tallies, doubt)

    def _tally(self, head: Head, goal: AggregateGoal | ConditionalGoal, binding: Binding) -> Tally:
        if isinstance(goal, AggregateGoal):
            found = goal.rows(binding, self._atoms).items()
            rows = {row: [_steps_of(x.element.join.goals, x.binding) for x in ways] for row, ways in found}
        else:
            rows = {}
            for number, (case, way, outcome) in enumerate(goal.cases(binding, self._atoms)):
                rows[number, _ASKED] = [[] if isinstance(outcome, Stop) else _steps_of(way.goals, outcome)]
                rows[number, _CONDITION] = [_steps_of(goal.condition.goals, case)]
        return Tally(goal, rows, self._rules.is_recursive(head, *(x for each in inner_joins(goal) for x in each.goals)))

    def _rivals(self, atom: Atom, head: Head, binding: Binding) -> Iterator[bool]:
        """For each other element of the disjunction that holds: whether it is an atom."""
        given = {name: binding[name] for name in head.shared}
        for element in head.disjunction:
            for each in element.join.solutions(given, self._atoms):
                if value(element.terms, each) != ("", 0, atom):
                    yield bool(n.positive_atom(element.node.literal))
