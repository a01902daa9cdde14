"""The goals with variables of their own: aggregates and conditional literals."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from fractions import Fraction
from typing import Any, NamedTuple

from asp_lsp.analysis.terms.evaluation import RELATIONS, Value, holds, order, show_value
from asp_lsp.phrases import listed
from asp_lsp.reasons.atoms import Atoms, Literal
from asp_lsp.reasons.goals import Goal, Hindrance, Obstacle, Rank
from asp_lsp.reasons.joins import Join, Stop
from asp_lsp.reasons.terms import Binding, bind, value
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables

Row = tuple[Any, ...]
"""The tuple of an element."""
_MAX_SUMS = 2000


class Element(NamedTuple):
    node: n.Element
    terms: n.Function
    """Its tuple."""
    join: Join


class Counted(NamedTuple):
    """One way in which a tuple counts."""

    element: Element
    binding: Binding

    @property
    def literals(self) -> list[Literal]:
        return self.element.join.literals(self.binding)


class _Scope(Goal):
    def __init__(self, written: n.Node, shared: Collection[str], others: Iterable[str] = ()) -> None:
        """`shared` are the rule's global variables that stand inside."""
        super().__init__(written, [*shared, *others])
        self._shared = shared

    def can_count(self, binding: Binding) -> bool:
        return all(name in binding for name in self._shared)

    def inside(self, binding: Binding) -> Binding:
        """A local variable of the head may have the name of one here."""
        return {name: binding[name] for name in self._shared}


class AggregateGoal(_Scope):
    is_exact = False

    def __init__(self, written: n.Node, node: n.Aggregate, elements: Sequence[Element], shared: Collection[str]):
        super().__init__(written, shared, variables(*node.guards))
        self.node, self.elements, self._guards = node, elements, node.guards
        self._latest: tuple[Binding, Atoms, dict[Row, list[Counted]]] | None = None

    def rows(self, binding: Binding, atoms: Atoms) -> dict[Row, list[Counted]]:
        """The tuples that may count."""
        given = self.inside(binding)
        if self._latest is None or self._latest[:2] != (given, atoms):
            found: dict[Row, list[Counted]] = {}
            for element in self.elements:
                for each in element.join.solutions(given, atoms):
                    if isinstance(row := value(element.terms, each), tuple):
                        found.setdefault(row[1:], []).append(Counted(element, each))
            self._latest = given, atoms, found
        return self._latest[2]

    def outcomes(self, sure: Collection[Row], unsure: Collection[Row] = ()) -> Collection[Any]:
        """The values that it can take. Where the sums are many, that is all from the least to the greatest."""
        function = self.node.function
        if function in ("#min", "#max"):
            best, none = (min, "#sup") if function == "#min" else (max, "#inf")
            start = best([none, *(row[0] for row in sure if row)], key=order)
            return sorted({start, *(best(start, row[0], key=order) for row in unsure if row)}, key=order)
        if function == "#avg":
            states = {(sum(weights := _weights(sure)), len(weights))}
            for weight in _weights(unsure):
                states |= {(total + weight, size + 1) for total, size in states}
            return {Fraction(total, size) if size else None for total, size in states}
        if function not in ("#sum", "#sum+"):
            return range(len(sure), len(sure) + len(unsure) + 1)
        fixed, free = ([x for x in _weights(rows) if x > 0 or function == "#sum"] for rows in (sure, unsure))
        sums = {sum(fixed)}
        for weight in free:
            sums |= {each + weight for each in sums}
            if len(sums) > _MAX_SUMS:
                return range(sum(fixed + [x for x in free if x < 0]), sum(fixed + [x for x in free if x > 0]) + 1)
        return sorted(sums)

    def verdicts(self, outcomes: Collection[Any], binding: Binding) -> set[bool]:
        """Whether the literal holds, for each of the outcomes."""
        bounds = [value(guard.term, binding) for guard in self._guards]
        if None in bounds:
            return {False}
        if isinstance(outcomes, range):
            near = (x + step for x in (outcomes[0], outcomes[-1], *bounds) if type(x) is int for step in (-1, 0, 1))
            outcomes = [each for each in near if each in outcomes]
        return {self._accepts(each, bounds) != (self.node.negations == 1) for each in outcomes}

    def _accepts(self, outcome: Any, bounds: list[Any]) -> bool:
        pairs = zip((guard.operator for guard in self._guards), bounds, strict=True)
        if self.node.function in ("#even", "#odd"):
            return bool(outcome % 2 == (self.node.function == "#odd"))
        if self.node.function == "#avg":
            return outcome is not None and all(type(x) is int and RELATIONS[op](outcome, x) for op, x in pairs)
        return all(holds(outcome, operator, bound) for operator, bound in pairs)

    def possible(self, binding: Binding, atoms: Atoms) -> Collection[Any]:
        rows = self.rows(binding, atoms)
        if atoms.is_answer_set:
            return self.outcomes(rows)
        sure = {row for row, ways in rows.items() if any(x.element.join.is_sure(x.binding, atoms) for x in ways)}
        return self.outcomes(sure, [row for row in rows if row not in sure])

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        return True in self.verdicts(self.possible(binding, atoms), binding)

    def is_sure(self, binding: Binding, atoms: Atoms) -> bool:
        return False not in self.verdicts(self.possible(binding, atoms), binding)

    def rank(self, bound: Set[str]) -> Rank | None:
        assigns = not self.node.negations and any(guard.operator == "=" for guard in self._guards)
        return Rank.AGGREGATE if assigns and bound >= set(self._shared) else None

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        for outcome in self.possible(binding, atoms):
            if isinstance(outcome, Fraction) and outcome.denominator == 1:
                outcome = int(outcome)
            wider = binding.copy()
            is_term = outcome is not None and not isinstance(outcome, Fraction)
            if is_term and all(bind(each.term, outcome, wider) for each in self._guards if each.operator == "="):
                yield wider

    def describe(self, binding: Binding, atoms: Atoms) -> str:
        """Its value, or those that it can take."""
        outcomes = self.possible(binding, atoms)
        if len(outcomes) > 3 and isinstance(outcomes, Sequence):
            return f"{show_value(outcomes[0])} to {show_value(outcomes[-1])}"
        return listed(list(outcomes), _show_outcome).replace(" and ", " or ")

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        limits = [(guard.operator, value(guard.term, binding)) for guard in self._guards]
        needs = " and ".join(f"{operator} {show_value(bound)}" for operator, bound in limits if bound is not None)
        name = "count" if self.node.function in ("", "#even", "#odd") else self.node.function[1:]
        reason = f"the {name} {'is' if atoms.is_answer_set else 'can only be'} {self.describe(binding, atoms)}"
        reason += f", and must{' not' * (self.node.negations == 1)} be {needs}" * bool(needs)
        return self._undefined(binding, *self._guards) or Obstacle(Hindrance.AGGREGATE, self.written, reason)


def _weights(rows: Iterable[Row]) -> list[int]:
    return [row[0] for row in rows if row and type(row[0]) is int]


def _show_outcome(outcome: Value | Fraction | None) -> str:
    return "undefined" if outcome is None else str(outcome) if isinstance(outcome, Fraction) else show_value(outcome)


class ConditionalGoal(_Scope):
    def __init__(self, node: n.Conditional, condition: Join, ways: Sequence[Join], shared: Collection[str]) -> None:
        """The literal has several `ways` to hold if it has a pool."""
        super().__init__(node, shared)
        self.node, self.condition, self.ways = node, condition, ways

    def cases(self, binding: Binding, atoms: Atoms) -> Iterator[tuple[Binding, Join, Binding | Stop]]:
        """For each solution of the condition: how the literal fares."""
        for case in self.condition.solutions(self.inside(binding), atoms):
            attempts = [(way, way.attempt(case, atoms)) for way in self.ways]
            way, outcome = next((each for each in attempts if not isinstance(each[1], Stop)), attempts[0])
            # gringo drops an instance whose literal has no value.
            if not (isinstance(outcome, Stop) and outcome.obstacle(atoms).kind is Hindrance.UNDEFINED):
                yield case, way, outcome

    def _violation(self, binding: Binding, atoms: Atoms) -> Stop | None:
        cases = self.cases(binding, atoms)
        return next((x for case, _, x in cases if isinstance(x, Stop) and self.condition.is_sure(case, atoms)), None)

    def holds(self, binding: Binding, atoms: Atoms) -> bool:
        return self._violation(binding, atoms) is None

    def is_sure(self, binding: Binding, atoms: Atoms) -> bool:
        return all(not isinstance(x, Stop) and way.is_sure(x, atoms) for _, way, x in self.cases(binding, atoms))

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        stop = self._violation(binding, atoms)
        return stop.obstacle(atoms) if stop else super().obstacle(binding, atoms)


def inner_joins(goal: Goal) -> list[Join]:
    if isinstance(goal, AggregateGoal):
        return [each.join for each in goal.elements]
    return [goal.condition, *goal.ways] if isinstance(goal, ConditionalGoal) else []
