"""Follows the atoms that a conflict needs down to what is missing, or to what blocks them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import islice
from typing import NamedTuple

from asp_lsp.reasons.aggregates import AggregateGoal, ConditionalGoal, inner_joins
from asp_lsp.reasons.atoms import Atoms, Literal, Predicate, TooMuchWorkError, predicate_of, text_of
from asp_lsp.reasons.attempts import Attempt, attempts
from asp_lsp.reasons.findings import SHOW, Ending, Failure, Lead, Link
from asp_lsp.reasons.footings import Footings
from asp_lsp.reasons.goals import AtomGoal, Goal, Hindrance, Obstacle, obstacle_of
from asp_lsp.reasons.joins import Join, Stop
from asp_lsp.reasons.rules import Origin, Rule, Rules, Variant
from asp_lsp.reasons.terms import Atom, Binding, show_pattern
from asp_lsp.syntax import nodes as n

_MAX_NEEDS = 2000
_MAX_LEADS_OF_A_KIND = 2
"""With the same ending at the same literal."""
_MAX_SIMILAR = 3
_MAX_COMPARED = 100
_MAX_WORK = 50_000


class _Trail(NamedTuple):
    link: Link
    above: _Trail | None
    is_needed: bool

    def links(self) -> list[Link]:
        """Of a rule that stands on it several times, as in a recursion over time, only the last link is kept."""
        found: dict[int, Link] = {}
        trail: _Trail | None = self
        while trail:
            found.setdefault(trail.link.failure.rule, trail.link)
            trail = trail.above
        return list(found.values())[::-1]


def _any_of(predicate: Predicate) -> Atom:
    return predicate[0], *[None] * predicate[1]


class Causes:
    def __init__(self, rules: Rules, atoms: Atoms, can_hold: Callable[[Literal], bool]) -> None:
        """`can_hold` asks the solver, with all checks dropped. It says yes where it cannot tell."""
        self._rules, self._atoms, self._can_hold = rules, atoms, can_hold
        self._footings = Footings(rules, atoms)
        self.leads: list[Lead] = []
        self._kinds: dict[object, int] = {}
        self._seen: set[Atom] = set()
        self._pending: deque[tuple[Atom, _Trail | None]] = deque()

    def of_check(self, rule: Rule, variant: Variant, binding: Binding) -> None:
        """For a ground rule of the conflict."""
        waiting = len(self._pending)
        for goal in (*variant.body.goals, *filter(None, [variant.choice])):
            for literal in goal.literals(binding):
                if not literal.holds and not self._is_possible(wanted := Literal(literal.atom)):
                    self._follow("", rule, binding, obstacle_of(wanted, goal.written, self._atoms), None)
            with suppress(TooMuchWorkError), self._atoms.allowing(_MAX_WORK):
                self._look_inside(rule, goal, binding, None)
        for element in () if variant.choice else variant.elements:
            if isinstance(stop := element.join.attempt(binding, self._atoms), Stop):
                self._follow("", rule, stop.binding, stop.obstacle(self._atoms), None)
        if len(self._pending) > waiting:
            atom, trail = self._pending[-1]
            body = [each.atom for each in variant.body.literals(binding) if each.holds]
            asking = [x for x in body if not set(x[1:]).isdisjoint(atom[1:]) and self._footings.is_fact(x)]
            self._end(Ending.ASKING_FACT, atom, trail, lambda: sorted(asking, key=len)[-1:])
        self._work()

    def of_atom(self, atom: Atom) -> None:
        """For one that is expected."""
        if not self._is_possible(Literal(atom)):
            self._pending.append((atom, None))
            self._work()

    def of_idle_rules(self, predicates: Iterable[Predicate]) -> None:
        """A rule that grounds to nothing may be why an atom has too few ways to hold."""
        for predicate in predicates:
            for attempt in attempts(self._rules, _any_of(predicate), self._atoms):
                if attempt.obstacle:
                    self._follow_attempt(_any_of(predicate), attempt, None, is_needed=False)
            self._work()

    def failure(self, attempt: Attempt) -> Failure | None:
        """None if each literal of the rule can hold."""
        binding, obstacle = self._obstacle(attempt)
        return obstacle and attempt.head.rule.failure(binding, obstacle)

    def _is_possible(self, literal: Literal) -> bool:
        return self._atoms.may_hold(literal) and (self._atoms.is_sure(literal) or self._can_hold(literal))

    def _look_inside(self, rule: Rule, goal: Goal, binding: Binding, above: _Trail | None) -> None:
        """For the elements that give nothing, and a condition that never holds."""
        if isinstance(goal, AggregateGoal | ConditionalGoal) and goal.can_count(binding):
            for join in inner_joins(goal)[: 1 if isinstance(goal, ConditionalGoal) else None]:
                if isinstance(stop := join.attempt(goal.inside(binding), self._atoms), Stop):
                    self._follow("", rule, *self._emptiest(join, stop.binding, stop.obstacle(self._atoms)), above)

    def _emptiest(self, join: Join, binding: Binding, obstacle: Obstacle) -> tuple[Binding, Obstacle]:
        """A predicate without any atom says more than the first literal that happens to fail."""
        if obstacle.kind is Hindrance.UNDEFINED or (obstacle.literal and self._is_empty(obstacle.literal)):
            return binding, obstacle
        needed = ((goal, each) for goal in join.goals for each in goal.literals(binding) if each.holds)
        empty = (obstacle_of(each, goal.written, self._atoms) for goal, each in needed if self._is_empty(each))
        return binding, next(empty, obstacle)

    def _is_empty(self, literal: Literal) -> bool:
        return not self._atoms.of(predicate_of(literal.atom))

    def _obstacle(self, attempt: Attempt) -> tuple[Binding, Obstacle | None]:
        head, binding, _, obstacle, also = attempt
        if obstacle:
            return (binding, also) if also else self._emptiest(head.join, binding, obstacle)
        for goal in head.join.goals:
            for literal in goal.literals(binding):
                if not self._is_possible(literal):
                    return binding, obstacle_of(literal, goal.written, self._atoms)
        return binding, None

    def _work(self) -> None:
        while self._pending and len(self._seen) < _MAX_NEEDS:
            atom, trail = self._pending.popleft()
            if atom not in self._seen:
                self._seen.add(atom)
                self._need(atom, trail)
            elif trail and trail.above and any(each.atom == text_of(atom) for each in trail.links()):
                self._end(Ending.CYCLE, atom, trail)

    def _need(self, atom: Atom, trail: _Trail | None) -> None:
        predicate, book = predicate_of(atom), self._rules.book
        tried = list(islice(attempts(self._rules, atom, self._atoms), _MAX_NEEDS // 10))
        rules = [each for each in tried if each.head.origin is not Origin.FACT or _is_undefined(each)]
        for attempt in rules:
            self._follow_attempt(atom, attempt, trail, is_needed=not trail or trail.is_needed)
        if predicate not in book.facts and predicate not in book.giving:
            self._end(Ending.UNDEFINED_PREDICATE, atom, trail)
        elif predicate in book.facts and all(each.also for each in rules):
            self._end(Ending.MISSING_FACT, atom, trail, lambda: self._similar(atom))
        elif not rules:
            self._end(Ending.NO_RULE, atom, trail)

    def _similar(self, atom: Atom) -> list[Atom]:
        """Facts that differ in one argument, the closest first."""
        found: dict[Atom, float] = {}
        for index in (each for each in range(1, len(atom)) if atom[each] is not None):
            fitting = islice(self._atoms.fitting((*atom[:index], None, *atom[index + 1 :])), _MAX_COMPARED)
            found |= {each: _distance(atom[index], each[index]) for each in fitting if self._footings.is_fact(each)}
        return sorted(found, key=found.__getitem__)[:_MAX_SIMILAR]

    def _follow_attempt(self, atom: Atom, attempt: Attempt, above: _Trail | None, *, is_needed: bool) -> None:
        head, (binding, obstacle) = attempt.head, self._obstacle(attempt)
        if obstacle and obstacle.kind is Hindrance.HEAD:
            # The search did not narrow the body down by the parts of a pattern, as by `loc(1,_)` for a variable.
            parts = _parts(head.term, atom)
            asked = ((goal, each) for goal in head.join.goals for each in goal.literals(parts) if each.holds)
            missing = (obstacle_of(x, goal.written, self._atoms) for goal, x in asked if not self._atoms.may_hold(x))
            binding, obstacle = next(((parts, each) for each in missing), (binding, obstacle))
        # Every recursion over time fails before its first step.
        is_needed &= not attempt.also
        if obstacle:
            trail = self._follow(text_of(atom), head.rule, binding, obstacle, above, is_needed=is_needed)
            others = (x for x in head.join.literals(binding) if x.holds and predicate_of(x.atom) != predicate_of(atom))
            if self._is_empty(Literal(atom)) and not any(map(self._is_empty, others)) and atom[0] != SHOW:
                self._end(Ending.BARREN_RULE, atom, trail)
            if attempt.goal and obstacle.kind is Hindrance.AGGREGATE:
                with suppress(TooMuchWorkError), self._atoms.allowing(_MAX_WORK):
                    self._look_inside(head.rule, attempt.goal, binding, trail)
            return
        is_external = head.origin is Origin.EXTERNAL
        reason = "it is external, and so false unless it is set" if is_external else "its literals cannot all hold"
        failure = Failure(head.rule.number, (0, 0), head.rule.values(binding), reason, [])
        trail = _Trail(Link(text_of(atom), failure), above, is_needed)
        self._end(Ending.EXTERNAL if is_external else Ending.FALSE_LITERAL, atom, trail)

    def _follow(
        self,
        atom: str,
        rule: Rule,
        binding: Binding,
        obstacle: Obstacle,
        above: _Trail | None,
        *,
        is_needed: bool = True,
    ) -> _Trail:
        trail = _Trail(Link(atom, rule.failure(binding, obstacle)), above, is_needed and (not above or above.is_needed))
        if obstacle.literal is None:
            self._end(Ending.NO_VALUE if obstacle.kind is Hindrance.UNDEFINED else Ending.FALSE_LITERAL, (), trail)
        elif obstacle.literal.holds:
            blocker = obstacle.literal
            self._end(Ending.BLOCKING_FACT, blocker.atom, trail, lambda: self._footings.of([blocker]).facts)
        else:
            self._pending.append((obstacle.literal.atom, trail))
        return trail

    def _end(self, ending: Ending, atom: Atom, trail: _Trail | None, facts: Callable[[], list[Atom]] = list) -> None:
        key = ending, trail and trail.link.failure[:2], trail and trail.is_needed
        self._kinds[key] = self._kinds.get(key, 0) + 1
        if self._kinds[key] <= _MAX_LEADS_OF_A_KIND:
            predicate = predicate_of(atom) if atom else None
            links, is_needed = (trail.links(), trail.is_needed) if trail else ([], True)
            subject = text_of(atom) if atom else ""
            self.leads.append(Lead(ending, subject, predicate, links, is_needed, list(map(text_of, facts()))))


def _distance(first: object, second: object) -> float:
    """From 0 to 1."""
    if type(first) is int and type(second) is int:
        return 1 - 1 / (1 + abs(first - second))
    return 1 - SequenceMatcher(None, show_pattern(first)[:50].lower(), show_pattern(second)[:50].lower()).ratio()


def _parts(term: n.Term, wanted: object) -> Binding:
    if isinstance(term, n.Function) and isinstance(wanted, tuple):
        pairs = zip(term.arguments, wanted[1:], strict=False)
        return {name: part for inner in [_parts(*pair) for pair in pairs] for name, part in inner.items()}
    return {term.name: wanted} if isinstance(term, n.Variable) and wanted is not None else {}


def _is_undefined(attempt: Attempt) -> bool:
    return attempt.obstacle is not None and attempt.obstacle.kind is Hindrance.UNDEFINED


def predicates_below(rules: Rules, roots: Iterable[Variant]) -> Iterator[Predicate]:
    """Those that the rules depend on, the nearest first."""
    seen: set[Predicate] = set()
    pending = deque(roots)
    while pending:
        variant = pending.popleft()
        joins = [
            variant.body,
            *(x.join for x in variant.elements),
            *(x for y in variant.body.goals for x in inner_joins(y)),
        ]
        for term in (goal.term for join in joins for goal in join.goals if type(goal) is AtomGoal):
            if (predicate := (term.name, len(term.arguments))) not in seen:
                seen.add(predicate)
                yield predicate
                pending += (x for number in rules.book.giving.get(predicate, ()) for x in rules[number].variants)
