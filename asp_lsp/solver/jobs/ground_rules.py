"""What one statement grounds to."""

from __future__ import annotations

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import place_in, place_of
from asp_lsp.phrases import counted, with_values
from asp_lsp.reasons.findings import GroundRules
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.rulebook import NumberedRules
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.messages import GroundRequest
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.statement import Statement

PAGE = 100


def _as_rules(tree: n.Tree | None) -> list[n.Tree]:
    if isinstance(tree, n.Optimize):
        weights = ((n.Unary("-", x.weight) if tree.maximize else x.weight, x) for x in tree.costs)
        return [n.WeakConstraint(x.condition, n.Cost(weight, x.priority, x.terms)) for weight, x in weights]
    return [tree] if isinstance(tree, n.WithBody) else []


def _derives_nothing(tree: n.Tree | None) -> bool:
    return isinstance(tree, n.Optimize | n.WeakConstraint) or (isinstance(tree, n.Rule) and tree.head is None)


class Ground(Job[GroundRules]):
    """It gives one page, and grounds anew for the next."""

    task = "ground_rules"
    preview = True
    keeps_rules = False

    def __init__(self, program: Program, options: JobOptions, statement: Statement | None, offset: int = 0) -> None:
        self._statement, self.offset = statement, offset
        super().__init__(program, options, GroundRules([], 0, False, None))

    def _prepare(self) -> GroundRequest:
        statement = self._statement
        if statement is None or not (trees := _as_rules(statement.tree)):
            raise RefusalError("the cursor is not on a statement that has ground rules")
        self.place = place_of(statement)
        rules = NumberedRules(self.program)
        numbers = [rules.add(statement, tree) for tree in trees]
        # No atom depends on a constraint, and one that is too large to ground is just what a user wants to see.
        idle = (each for each in self.program.statements if _derives_nothing(each.tree))
        source = self._solvable({each: [Edit(each.start, each.end, "")] for each in idle})
        return GroundRequest(source, rules.book, numbers, statement.text, slice(self.offset, self.offset + PAGE))

    @property
    def obstacle(self) -> tuple[Place, str] | None:
        """The literal to blame, if there is no ground rule."""
        if not (self._statement and (failure := self.found.failure)):
            return None
        return place_in(self._statement, *failure.span), with_values(failure.values, failure.reason)

    def _summary(self) -> str:
        if self.stopped:
            return super()._summary()
        steps = " in the first steps" * self.setup.incremental
        if obstacle := self.obstacle:
            because = f", because of `{obstacle[0].one_line}`" * (obstacle[0] != self.place)
            return f"No ground rule{steps}{because}: {obstacle[1]}."
        return f"{'At least ' * (not self.found.is_counted)}{counted(self.found.total, 'ground rule')}{steps}."
