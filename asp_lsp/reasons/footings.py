"""The facts that a ground rule rests on, directly or through a few other rules."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from asp_lsp.reasons.aggregates import AggregateGoal, ConditionalGoal
from asp_lsp.reasons.atoms import Atoms, Literal, TooMuchWorkError
from asp_lsp.reasons.attempts import aiming_at
from asp_lsp.reasons.goals import Goal
from asp_lsp.reasons.joins import Stop
from asp_lsp.reasons.rules import Origin, Rules
from asp_lsp.reasons.terms import Atom, Binding

_MAX_DEPTH = 5
_MAX_FACTS = 50
_MAX_ATOMS = 200
"""To follow at each depth."""
_MAX_WAYS = 50
_MAX_WORK = 20_000


class Footing(NamedTuple):
    facts: list[Atom]
    """The nearest first."""
    is_cut: bool
    rules: list[int]


class Footings:
    def __init__(self, rules: Rules, atoms: Atoms) -> None:
        self._rules, self._atoms = rules, atoms

    def literals(self, goals: Sequence[Goal], binding: Binding) -> list[Literal]:
        """Those of a ground rule, also inside its aggregates. What surely holds in there comes first."""
        found = [literal for goal in goals for literal in goal.literals(binding)]
        with suppress(TooMuchWorkError), self._atoms.allowing(_MAX_WORK):
            for goal in goals:
                ways = sorted(self._inside(goal, binding), key=lambda way: not all(map(self._atoms.is_sure, way)))
                found += (literal for way in ways for literal in way)
        return found

    def _inside(self, goal: Goal, binding: Binding) -> Iterator[list[Literal]]:
        if isinstance(goal, AggregateGoal) and goal.can_count(binding):
            yield from (each.literals[::-1] for ways in goal.rows(binding, self._atoms).values() for each in ways)
        elif isinstance(goal, ConditionalGoal) and goal.can_count(binding):
            for case, way, outcome in goal.cases(binding, self._atoms):
                yield goal.condition.literals(case) + way.literals(case if isinstance(outcome, Stop) else outcome)

    def of(self, literals: Iterable[Literal]) -> Footing:
        facts: list[Atom] = []
        seen: set[Atom] = set()
        rules: dict[int, None] = {}
        is_cut = False
        for _ in range(_MAX_DEPTH):
            fitting = (x for each in literals for x in islice(self._atoms.fitting(each.atom), _MAX_WAYS))
            new = [atom for atom in dict.fromkeys(fitting) if atom not in seen]
            seen.update(new)
            is_fact = {atom: self.is_fact(atom) for atom in new[: 10 * _MAX_ATOMS]}
            facts += filter(is_fact.get, new)
            # What a guess builds on matters less, so it is followed only until some fact has turned up.
            further = [x for x in is_fact if not is_fact[x] and (not facts or self._atoms.is_sure(Literal(x)))]
            is_cut |= len(further) > _MAX_ATOMS or len(new) > len(is_fact)
            if len(facts) > _MAX_FACTS:
                return Footing(facts[:_MAX_FACTS], True, list(rules))
            literals = [literal for atom in further[:_MAX_ATOMS] for literal in self._below(atom, rules)]
        return Footing(facts, is_cut or any(each.atom not in seen and each.holds for each in literals), list(rules))

    def is_fact(self, atom: Atom) -> bool:
        if not self._atoms.is_sure(Literal(atom)):
            return False
        heads = (each for each in self._rules.heads(atom) if each.origin is Origin.FACT)
        return self._rules.is_stated(atom) or any(any(x.join.solutions(aiming_at(atom), self._atoms)) for x in heads)

    def _below(self, atom: Atom, rules: dict[int, None]) -> list[Literal]:
        """One ground rule is enough for an atom that surely holds. The rules that are used are added to `rules`."""
        found: list[Literal] = []
        is_sure = self._atoms.is_sure(Literal(atom))
        with suppress(TooMuchWorkError), self._atoms.allowing(_MAX_WORK):
            for head in self._rules.heads(atom):
                for binding in islice(head.join.solutions(aiming_at(atom), self._atoms), _MAX_WAYS):
                    rules[head.rule.number] = None
                    if is_sure and head.origin is Origin.RULE and head.join.is_sure(binding, self._atoms):
                        return self.literals(head.join.goals, binding)
                    found += self.literals(head.join.goals, binding)
        return found
