"""How far each rule gets with an atom that is wanted of it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from asp_lsp.reasons.atoms import Atoms, TooMuchWorkError, known_paths
from asp_lsp.reasons.goals import TARGET, AtomGoal, Goal, Hindrance, Obstacle
from asp_lsp.reasons.joins import Stop
from asp_lsp.reasons.rules import Head, Rules
from asp_lsp.reasons.terms import Atom, Binding, bind

_MAX_WORK = 200_000


class Attempt(NamedTuple):
    head: Head
    binding: Binding
    goal: Goal | None = None
    """The one that fails. None if the body may hold."""
    obstacle: Obstacle | None = None
    also: Obstacle | None = None
    """A comparison that fails too, or a literal that is not recursive. It ends a walk back through time."""


def aiming_at(wanted: Atom) -> Binding:
    """A join plans by the names that it is given, so the open places of a pattern are spelt out in a name."""
    return {TARGET: wanted, f"{TARGET}{known_paths(wanted)}": 0}


def _also(rules: Rules, head: Head, stop: Stop, atoms: Atoms) -> Obstacle | None:
    is_recursive = rules.is_recursive(head, stop.goal)
    for goal in head.join.goals if isinstance(stop.goal, AtomGoal) else ():
        is_firmer = not isinstance(goal, AtomGoal) or (is_recursive and not rules.is_recursive(head, goal))
        if is_firmer and goal.is_cheap and stop.binding.keys() >= goal.names and not goal.holds(stop.binding, atoms):
            return goal.obstacle(stop.binding, atoms)
    return None


def _attempt(rules: Rules, head: Head, wanted: Atom, atoms: Atoms) -> Attempt:
    try:
        with atoms.allowing(_MAX_WORK):
            outcome = head.join.attempt(aiming_at(wanted), atoms)
            if not isinstance(outcome, Stop):
                return Attempt(head, outcome)
            return Attempt(
                head, outcome.binding, outcome.goal, outcome.obstacle(atoms), _also(rules, head, outcome, atoms)
            )
    except TooMuchWorkError:
        goal = head.join.goals[0]
        return Attempt(head, {}, goal, Obstacle(Hindrance.OTHER, goal.written, "it has too many cases to look through"))


def attempts(rules: Rules, wanted: Atom, atoms: Atoms) -> Iterator[Attempt]:
    """One for each rule with a head that fits: the first that succeeds, or else the first that gets past the head."""
    by_rule: dict[int, list[Head]] = {}
    for head in rules.heads(wanted):
        if bind(head.term, wanted, {}):
            by_rule.setdefault(head.rule.number, []).append(head)
    for heads in by_rule.values():
        tried = (_attempt(rules, head, wanted, atoms) for head in heads)
        yield min(tried, key=lambda each: (1 + (each.obstacle.kind is Hindrance.HEAD)) if each.obstacle else 0)
