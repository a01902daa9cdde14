"""Finds arcs that lie on no ground cycle because an argument grows or shrinks around every cycle through them.

A measure picks one argument of each predicate. If no cycle can lower the measure, then every ground cycle keeps it
level, and an arc that must raise it lies on none.
"""

from __future__ import annotations

from collections import defaultdict, deque
from itertools import islice, product
from math import inf

from asp_lsp.analysis.graph.arcs import Arc, View, shifts
from asp_lsp.analysis.terms.unification import ArgumentPath
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, Range
from asp_lsp.syntax.nodes import Signature

_Choices = dict[Signature, frozenset[ArgumentPath]]
_MAX_ATTEMPTS = 12


def arcs_off_cycles(view: View, arcs: list[Arc]) -> set[Arc]:
    """Some of the arcs of one component that no ground cycle uses; none if no measure shows that."""
    for by_depth, direction in product((False, True), (1, -1)):
        if found := _Search(view, arcs, by_depth, direction).run():
            return found
    return set()


class _Search:
    """Looks for one kind of measure: by value or by depth, rising or falling."""

    def __init__(self, view: View, arcs: list[Arc], by_depth: bool, direction: int) -> None:
        self._view = view
        self._arcs = arcs
        self._by_depth = by_depth
        self._direction = direction
        self._touching: dict[Signature, list[Arc]] = defaultdict(list)

    def _shifts(self, arc: Arc) -> dict[tuple[ArgumentPath, ArgumentPath], Range]:
        found = shifts(self._view, arc, self._by_depth)
        return found if self._direction > 0 else {paths: -shift for paths, shift in found.items()}

    def run(self) -> set[Arc]:
        choices: _Choices = {}
        active = [arc for arc in self._arcs if arc.active]
        # Most components have no measure, which the first few arcs show.
        if any(self._revise(choices, arc) is None for arc in active):
            return set()
        for arc in active:
            self._touching[arc.head.signature].append(arc)
            self._touching[arc.use.signature].append(arc)
        if not self._propagate(choices, active):
            return set()
        moving = (
            (arc, paths)
            for arc in self._arcs
            for paths, shift in self._shifts(arc).items()
            if (shift.low > 0 or (not arc.active and shift.high < 0)) and self._fits(choices, arc, paths)
        )
        for arc, paths in islice(moving, _MAX_ATTEMPTS):
            measure = self._complete(dict(choices), {arc.head.signature: paths[0], arc.use.signature: paths[1]})
            if measure and (found := self._not_level(measure, active)):
                return found
        return set()

    @staticmethod
    def _fits(choices: _Choices, arc: Arc, paths: tuple[ArgumentPath, ArgumentPath]) -> bool:
        head, body = arc.head.signature, arc.use.signature
        consistent = head != body or paths[0] == paths[1]
        return consistent and paths[0] in choices.get(head, paths) and paths[1] in choices.get(body, paths)

    def _revise(self, choices: _Choices, arc: Arc) -> list[Signature] | None:
        """Keep the choices under which the arc has a lower bound. Return who lost some, or None if none are left."""
        pairs = [paths for paths, shift in self._shifts(arc).items() if shift.low > -inf]
        pairs = [paths for paths in pairs if self._fits(choices, arc, paths)]
        if not pairs:
            return None
        changed = []
        for side, signature in enumerate((arc.head.signature, arc.use.signature)):
            if (left := frozenset(paths[side] for paths in pairs)) != choices.get(signature):
                choices[signature] = left
                changed.append(signature)
        return changed

    def _propagate(self, choices: _Choices, arcs: list[Arc]) -> bool:
        pending = dict.fromkeys(arcs)
        while pending:
            changed = self._revise(choices, pending.popitem()[0])
            if changed is None:
                return False
            pending.update((arc, None) for signature in changed for arc in self._touching[signature])
        return True

    def _complete(
        self, choices: _Choices, fixed: dict[Signature, ArgumentPath]
    ) -> dict[Signature, ArgumentPath] | None:
        for signature in [*fixed, *choices]:
            path = fixed.get(signature) or min(choices[signature])
            if path not in choices.get(signature, ()):
                return None
            if len(choices[signature]) > 1:
                choices[signature] = frozenset([path])
                if not self._propagate(choices, self._touching[signature]):
                    return None
        return {signature: min(paths) for signature, paths in choices.items()}

    def _not_level(self, measure: dict[Signature, ArgumentPath], active: list[Arc]) -> set[Arc]:
        moves = {
            arc: self._shifts(arc).get((measure[arc.head.signature], measure[arc.use.signature]), ANYTHING)
            for arc in self._arcs
        }
        # Bellman and Ford's potentials absorb arcs that lower the measure, as long as no cycle lowers it.
        potential: dict[Signature, float] = dict.fromkeys(measure, 0)
        pending, budget = deque(active), 30 * len(active) + 100
        while pending:
            arc = pending.popleft()
            if (reached := potential[arc.head.signature] + moves[arc].low) < potential[arc.use.signature]:
                potential[arc.use.signature] = reached
                pending += self._touching[arc.use.signature]
                budget -= len(self._touching[arc.use.signature])
                if budget < 0:
                    return set()

        def is_level(arc: Arc) -> bool:
            level = potential[arc.use.signature] - potential[arc.head.signature]
            return moves[arc].low <= level <= moves[arc].high

        return {arc for arc in self._arcs if not is_level(arc)}
