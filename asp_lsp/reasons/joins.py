"""Finds the values for which all goals of a body hold, or the furthest goal that stops them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from asp_lsp.analysis.variables.inequalities import ranges
from asp_lsp.reasons.atoms import Atoms, Literal, TooMuchWorkError
from asp_lsp.reasons.goals import Goal, HeadGoal, Hindrance, Obstacle, ground_text
from asp_lsp.reasons.terms import Binding, as_term
from asp_lsp.syntax.traversal import substitute


class Stop(NamedTuple):
    goal: Goal
    binding: Binding

    def obstacle(self, atoms: Atoms) -> Obstacle:
        return self.goal.obstacle(self.binding, atoms)


class _Enclosure(Goal):
    """Gives values to a variable that only inequalities bind, as in `0 < X < 9`."""

    def __init__(self, pending: Sequence[Goal]) -> None:
        self._goals = [each for each in pending if each.links()]
        super().__init__((self._goals or pending)[0].written)

    def extensions(self, binding: Binding, atoms: Atoms) -> Iterator[Binding]:
        links = (link for goal in self._goals for link in goal.links())
        terms = {name: as_term(each) for name, each in binding.items()}
        found = ranges([(substitute(left, terms), sign, substitute(right, terms)) for left, sign, right in links])
        for name in sorted(found)[:1]:
            yield from ({**binding, name: each} for each in found[name])

    def obstacle(self, binding: Binding, atoms: Atoms) -> Obstacle:
        if not self._goals:
            return super().obstacle(binding, atoms)
        return Obstacle(Hindrance.COMPARISON, self.written, f"no value meets `{ground_text(self.written, binding)}`")


class _Move(NamedTuple):
    goal: Goal
    is_test: bool


class _Plan:
    """The order of the goals. What a goal binds shows only when it is tried, so the plan grows on the way."""

    def __init__(self, goals: Sequence[Goal]) -> None:
        self.moves: list[_Move | None] = []
        self._pending = list(goals)
        self._tried: set[Goal] = set()

    def extend(self, binding: Binding) -> None:
        bound = binding.keys()
        if (last := self.moves and self.moves[-1]) and not last.is_test:
            self._tried.add(last.goal)
            if last.goal.is_exact and bound >= last.goal.names and last.goal in self._pending:
                self._pending.remove(last.goal)
        self.moves.append(self._next(binding) if self._pending else None)

    def _next(self, binding: Binding) -> _Move:
        pending, bound = self._pending, binding.keys()
        if isinstance(head := pending[0], HeadGoal) and head not in self._tried and not bound >= head.names:
            return _Move(head, is_test=False)
        ready = [each for each in pending if bound >= each.names]
        if test := next((each for each in ready if each.is_cheap or len(ready) == len(pending)), None):
            pending.remove(test)
            return _Move(test, is_test=True)
        fresh = (each for each in pending if each not in self._tried and each not in ready)
        ranks = {each: rank for each in fresh if (rank := each.rank(bound)) is not None}
        return _Move(min(ranks, key=ranks.__getitem__) if ranks else _Enclosure(pending), is_test=False)


class Join:
    """Goals are tried in the order of the text, as far as their variables allow."""

    def __init__(self, goals: Sequence[Goal]) -> None:
        self.goals = goals
        self._plans: dict[frozenset[str], _Plan] = {}

    def solutions(self, given: Binding, atoms: Atoms, stops: list[Stop] | None = None) -> Iterator[Binding]:
        """`stops` gets each goal with the values with which the search first came to it."""
        if (plan := self._plans.get(key := frozenset(given))) is None:
            plan = self._plans[key] = _Plan(self.goals)
        moves, open_choices = plan.moves, [(0, iter((given,)))]
        while open_choices:
            depth, choices = open_choices[-1]
            if (binding := next(choices, None)) is None:
                open_choices.pop()
                continue
            atoms.work -= 1
            if atoms.work < 0:
                raise TooMuchWorkError
            while True:
                if depth == len(moves):
                    plan.extend(binding)
                if (move := moves[depth]) is None:
                    yield binding
                    break
                if stops is not None and depth == len(stops):
                    stops.append(Stop(move.goal, binding))
                depth += 1
                if not move.is_test:
                    open_choices.append((depth, move.goal.extensions(binding, atoms)))
                if not (move.is_test and move.goal.holds(binding, atoms)):
                    break

    def attempt(self, given: Binding, atoms: Atoms) -> Binding | Stop:
        """The first solution, or else the furthest that the search gets."""
        stops: list[Stop] = []
        found = next(self.solutions(given, atoms, stops), None)
        return stops[-1] if found is None else found

    def literals(self, binding: Binding) -> list[Literal]:
        return [literal for goal in self.goals for literal in goal.literals(binding)]

    def is_sure(self, binding: Binding, atoms: Atoms) -> bool:
        return all(goal.is_sure(binding, atoms) for goal in self.goals)
