from __future__ import annotations

from collections.abc import Iterator

from asp_lsp.analysis.graph.endless_cycles import endless_growth, first_moves, may_grow, moving_steps
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.model import Finding, Lint, Place, Related, Severity, by_statement
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "endless-grounding",
    Severity.WARNING,
    """An argument grows each time round a cycle of rules, and nothing in their bodies bounds it, so the grounder
keeps making new atoms until the memory is full. Neither a constraint nor `not` before a guessed atom stops it.

```clingo
lamp(S,T+1) :- lamp(S,T).                   % never ends
lamp(S,T+1) :- lamp(S,T), time(T+1).        % bounded by an atom
lamp(S,T+1) :- lamp(S,T), T < 10.           % or by a comparison
```

It is a warning when a fact starts the cycle and its rules have no other condition. Otherwise it is information, since
the rules may never apply.""",
)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    if not any(program.component(head.signature) for head in summary(statement).heads):
        return
    for step in statement.derived(moving_steps):
        if growth := endless_growth(program, step):
            moves = first_moves(program, growth)
            if set(moves) == {False}:
                continue  # Every fact adds 0, as `pos(0,0)` does in `pos(X+V,V) :- pos(X,V)`.
            certain = growth.unconditional and any(moves)
            effect = "grounding never ends" if certain else "grounding does not end once the rule applies"
            yield LINT.at(
                Place.of(statement, step.target),
                f"Nothing bounds `{growth.variable}`, which moves on each time `{step.source.signature}` is derived "
                f"from itself, so {effect}.",
                related=[
                    Related(Place.of(each.statement, each.target), "The cycle goes on here.")
                    for each in growth.steps[1:]
                ],
                severity=None if certain else Severity.INFORMATION,
            )
            return


check = by_statement(_check, among=may_grow)
