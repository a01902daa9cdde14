"""The ground cycles that make clasp check its models on the second level."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import clingo

from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.solver.child.symbols import predicate_of
from asp_lsp.solver.messages import HeadCycle


class HeadCycles(clingo.Observer):
    def __init__(self, control: clingo.Control) -> None:
        self._control = control
        self._needs: dict[int, list[int]] = defaultdict(list)
        """The positive graph. A rule with several heads is a node too, with a negative number."""
        self._disjunctions: list[Sequence[int]] = []
        control.register_observer(self)

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        positive = [each for each in body if each > 0]
        if len(head) > 1 and positive:
            self._needs[node := -len(self._needs) - 1] = positive
            positive = [node]
        for atom in head if positive else ():
            self._needs[atom] += positive
        if len(head) > 1 and not choice:
            self._disjunctions.append(list(head))

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.rule(choice, head, [literal for literal, _ in body])

    def found(self) -> list[HeadCycle]:
        roots = (atom for head in self._disjunctions for atom in head)
        components = strong_components(roots, lambda atom: self._needs.get(atom, ()))
        place = {atom: number for number, members in enumerate(components) if len(members) > 1 for atom in members}
        atoms = (each for each in self._control.symbolic_atoms if each.literal in place)
        names = {each.literal: predicate_of(each.symbol) for each in atoms}
        on_cycle: dict[int, set[str]] = defaultdict(set)
        for atom, name in names.items():
            on_cycle[place[atom]].add(name)
        kinds = set()
        for head in self._disjunctions:
            together: dict[int, list[str]] = defaultdict(list)
            for atom in place.keys() & head:
                together[place[atom]].append(names.get(atom, ""))
            kinds |= {(frozenset(on_cycle[x]), tuple(sorted(each))) for x, each in together.items() if len(each) > 1}
        return [HeadCycle(set(predicates), list(in_head)) for predicates, in_head in kinds]
