"""Which atoms of a rule lie on a positive cycle, judged by terms, signs and growing arguments."""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

from asp_lsp.analysis.graph.arcs import Arc, View, rule_arcs
from asp_lsp.analysis.graph.growing_arguments import arcs_off_cycles
from asp_lsp.analysis.index.heads_and_uses import Head, Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.analysis.terms.unification import PatternIndex, index_of, unifies
from asp_lsp.syntax.nodes import Signature
from asp_lsp.syntax.statement import Statement

_Pattern = tuple[Any, ...]
_MAX_ROUNDS = 6
_LONG_CYCLE = 50


class CycleRule(NamedTuple):
    """A rule on a cycle, with the head by which the cycle enters it."""

    statement: Statement
    head: Head


@dataclass(eq=False)
class Loop:
    """A strongly connected set of arcs between atoms."""

    arcs: list[Arc]
    _long_cycles: dict[Arc, tuple[list[CycleRule], int]] = field(default_factory=dict)
    """A long cycle serves each arc on it, so that a ring of aggregates is not searched once for each."""

    @cached_property
    def heads(self) -> PatternIndex:
        return index_of(tuple(self._leaving))

    @cached_property
    def _leaving(self) -> dict[_Pattern, list[Arc]]:
        leaving = defaultdict(list)
        for arc in self.arcs:
            if arc.active:
                leaving[arc.source].append(arc)
        return leaving

    def cycle(self, first: Arc) -> list[CycleRule]:
        """A cycle that starts with an arc: a shortest one, unless a long one through it is known."""
        if first in self._long_cycles:
            steps, index = self._long_cycles[first]
            return steps[index:] + steps[:index]
        arcs = self._shortest(first)
        steps = [CycleRule(arc.statement, arc.head) for arc in arcs]
        if len(arcs) > _LONG_CYCLE:
            self._long_cycles.update((arc, (steps, index)) for index, arc in enumerate(arcs))
        return steps

    def _shortest(self, first: Arc) -> list[Arc]:
        before: dict[Arc, Arc | None] = {first: None}
        seen_targets: set[_Pattern] = set()
        seen_heads: set[_Pattern] = set()
        pending = deque([first])
        while True:
            arc = pending.popleft()
            if arc.target in seen_targets:
                continue
            seen_targets.add(arc.target)
            heads = self.heads.matching(arc.target)
            if first.source in heads:
                break
            for head in heads:
                if head not in seen_heads:
                    seen_heads.add(head)
                    before.update(dict.fromkeys(self._leaving[head], arc))
                    pending += self._leaving[head]
        path = [arc]
        while previous := before[path[-1]]:
            path.append(previous)
        return path[::-1]


@dataclass(eq=False)
class Recursion:
    """How some uses of one rule lie on cycles."""

    arcs: list[tuple[Arc, Loop]]

    @cached_property
    def uses(self) -> frozenset[Use]:
        """Those whose atoms can be in the component."""
        return frozenset(arc.use for arc, _ in self.arcs)

    @cached_property
    def cycle(self) -> list[CycleRule]:
        arc, loop = next(each for each in self.arcs if each[0].active)
        return loop.cycle(arc)

    def includes(self, atom: _Pattern, without: Site | None = None) -> bool:
        """Whether the atom can lie on one of the cycles, if the aggregate `without` has no arc to it."""
        return any(
            loop.heads.matching(atom)
            and (
                without is None
                or any(x.active and x.use.owner is not without and unifies(x.target, atom) for x in loop.arcs)
            )
            for loop in {loop for _, loop in self.arcs}
        )


def informed_view(program: Program) -> View:
    return View(program, program.environment)


def recursion_through(view: View, statement: Statement, uses: list[Use]) -> Recursion | None:
    """None unless an arc to one of the uses lies on a cycle."""
    program = view.program
    components = dict.fromkeys(program.component(head.signature) for head in summary(statement).heads)
    found = []
    for component in components:
        if any(use.positive and use.signature in component for use in uses):
            loops = program.memo.get(("loops", view, component), partial(_loops, view, component))
            found += [each for use in uses for each in loops.get(use, ())]
    cyclic = {loop for arc, loop in found if arc.active}
    return Recursion([(arc, loop) for arc, loop in found if loop in cyclic]) if cyclic else None


def _loops(view: View, component: frozenset[Signature]) -> dict[Use, list[tuple[Arc, Loop]]]:
    program = view.program
    # Reading the component ties this result to it, so the memo drops the result when the component changes.
    program.component(next(iter(component)))
    rules = {rule for signature in component for rule in program.rules(signature)}
    arcs: list[Arc] = []
    for rule in sorted(rules, key=program.position):
        arcs += program.memo.get(("arcs", view, rule, component), partial(_arcs, view, rule, component), rule)

    settled: list[list[Arc]] = []
    pending = _strong_parts(arcs)
    for _ in range(_MAX_ROUNDS):
        current, pending = pending, []
        for part in current:
            # Only loops through an aggregate or a conditional literal are ever asked about in detail.
            dropped = arcs_off_cycles(view, part) if any(arc.use.owner for arc in part) else None
            if dropped:
                pending += _strong_parts([arc for arc in part if arc not in dropped])
            else:
                settled.append(part)
    loops = defaultdict(list)
    for part in settled + pending:
        loop = Loop(part)
        for arc in part:
            loops[arc.use].append((arc, loop))
    return loops


def _arcs(view: View, rule: Statement, component: frozenset[Signature]) -> list[Arc]:
    view.program.component(next(iter(component)))
    return rule_arcs(view, rule, component)


def _strong_parts(arcs: list[Arc]) -> list[list[Arc]]:
    """The arcs that lie within a strongly connected component, by component."""
    # Vertices are numbers, which hash faster than patterns: first the heads, then the body atoms.
    heads = {pattern: number for number, pattern in enumerate(dict.fromkeys(arc.source for arc in arcs))}
    targets = {each: number for number, each in enumerate(dict.fromkeys(arc.target for arc in arcs), len(heads))}
    index = index_of(tuple(heads))
    successors: list[list[int]] = [[] for _ in heads]
    successors += [[heads[head] for head in index.matching(target)] for target in targets]
    ends = [(heads[arc.source], targets[arc.target]) for arc in arcs]
    for arc, (source, target) in zip(arcs, ends, strict=True):
        if arc.active:
            successors[source].append(target)
    components = strong_components(range(len(heads)), successors.__getitem__)
    place = {vertex: number for number, members in enumerate(components) if len(members) > 1 for vertex in members}
    parts = defaultdict(list)
    for arc, (source, target) in zip(arcs, ends, strict=True):
        if (part := place.get(source)) is None:
            continue
        # An atom without an arc is in the component if one of the heads that can derive it is.
        if place.get(target) == part if arc.active else any(place.get(head) == part for head in successors[target]):
            parts[part].append(arc)
    return list(parts.values())
