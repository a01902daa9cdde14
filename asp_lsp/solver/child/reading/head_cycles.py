"""The ground cycles that make clasp check its models on the second level."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import clingo

from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.solver.child.reading.symbols import predicate_of, value_of
from asp_lsp.solver.messages import HeadCycle

_EXAMPLES_OF_A_KIND = 1000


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
        symbols = {each.literal: each.symbol for each in atoms}
        on_cycle: dict[int, set[str]] = defaultdict(set)
        for atom, symbol in symbols.items():
            on_cycle[place[atom]].add(predicate_of(symbol))
        examples: dict[object, list[HeadCycle]] = defaultdict(list)
        for head in self._disjunctions:
            together: dict[int, list[clingo.Symbol | None]] = defaultdict(list)
            for atom in place.keys() & head:
                together[place[atom]].append(symbols.get(atom))
            for number, members in together.items():
                kind = frozenset(on_cycle[number]), *sorted("" if x is None else predicate_of(x) for x in members)
                if len(members) > 1 and len(examples[kind]) < _EXAMPLES_OF_A_KIND:
                    examples[kind].append(
                        HeadCycle(on_cycle[number], [None if x is None else value_of(x) for x in members])
                    )
        return [each for cycles in examples.values() for each in cycles]
