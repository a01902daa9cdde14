"""Costs as their author wrote them. clingo only minimises, so it negates the weights of `#maximize`."""

from __future__ import annotations

from typing import NamedTuple

from asp_lsp.analysis.index.program import Program, costs_of
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.solver.instrument.theories import supplied_atoms
from asp_lsp.solver.messages import AnswerSet
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement


class Level(NamedTuple):
    priority: int | None
    value: int
    maximised: bool


def _costs(statement: Statement) -> list[tuple[n.Cost, bool]]:
    is_maximised = isinstance(statement.tree, n.Optimize) and statement.tree.maximize
    return [(cost, is_maximised) for cost in costs_of(statement)]


class Objective:
    """Which priorities of a program are maximised. One that has both directions counts as minimised."""

    def __init__(self, program: Program) -> None:
        self._directions = {
            (integer(cost.priority, program.environment) if cost.priority else 0, maximises)
            for costs in program.table(_costs).values()
            for cost, maximises in costs
        }
        """The priority is None where it depends on a variable."""
        self._of_theory = {each.name for each in supplied_atoms(program)} & {"minimize", "maximize"}

    @property
    def has_weights(self) -> bool:
        return bool(self._directions)

    @property
    def is_in_theory(self) -> bool:
        return bool(self._of_theory)

    def _is_maximised(self, priority: int | None) -> bool:
        if priority is None or not self._directions:
            return self._of_theory == {"maximize"}
        exact, variable = ({x for written, x in self._directions if written == each} for each in (priority, None))
        return (exact or variable) == {True}

    def levels(self, found: AnswerSet) -> list[Level]:
        signed = zip(found.priorities, found.cost, map(self._is_maximised, found.priorities), strict=True)
        return [Level(priority, -cost if maximised else cost, maximised) for priority, cost, maximised in signed]

    def describe(self, found: AnswerSet) -> str:
        """The most important priority first. A lone priority 0 is not named."""
        levels = self.levels(found)

        def described(level: Level) -> str:
            where = " in the theory" if level.priority is None else f" at priority {level.priority}"
            return f"{level.value}{where * bool(len(levels) > 1 or level.priority)}{' (maximised)' * level.maximised}"

        return ", ".join(map(described, levels))
