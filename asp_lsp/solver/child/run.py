"""`run`: reports each answer set, in groups and in order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

import clingo

from asp_lsp.solver.child.loading import GroundParts
from asp_lsp.solver.child.solving import Costs, Solver, without_probes
from asp_lsp.solver.instrument.names import OWN
from asp_lsp.solver.messages import AnswerSet, Report, RunRequest, RunResult, Setup, Stage
from asp_lsp.solver.ordering import natural

_IN_MAIN = "running the script's `main`"


@cache
def _described(symbol: clingo.Symbol) -> tuple[str, list[Any], str]:
    """Its group, its sort key and its text. Asking clingo is slow, and answer sets share most of their atoms."""
    text = str(symbol)
    name, bracket, _ = text.partition("(")
    if not name or symbol.type != clingo.SymbolType.Function:
        return "terms", natural(text), text
    return f"{name}/{len(symbol.arguments)}" if bracket else "atoms", natural(text), text


class _Run(Solver):
    def __init__(self, setup: Setup, request: RunRequest, report: Report) -> None:
        super().__init__(setup, [f"--models={request.models}"])
        self._expect, self.report = request.expect, report
        self._costs = Costs(self.control)
        self._count = 0
        self._has_cost = self._mixes_objectives = False

    def expected(self) -> list[int]:
        return [self.expectation(*each) for each in self._expect]

    def on_model(self, model: clingo.Model) -> None:
        groups = defaultdict(list)
        # A term can be shown twice, as an atom and by a `#show` statement.
        for group, _, text in sorted({each[2]: each for each in map(_described, model.symbols(shown=True))}.values()):
            groups[group].append(text)
        assignment: dict[str, int | str] = {}
        cost = list(self._costs.of(model).values())
        if self.theory:
            self.theory.on_model(model)
            for symbol in sorted(model.symbols(theory=True)):
                *names, value = symbol.arguments
                if symbol.name == "__csp_cost":
                    self._mixes_objectives = bool(cost)
                    cost.append(int(value.string))
                else:
                    assignment[str(names[0])] = value.number if value.type == clingo.SymbolType.Number else str(value)
        self._count, self._has_cost = self._count + 1, bool(cost)
        own = {name: atoms for name, atoms in groups.items() if not name.startswith(OWN)}
        self.report(AnswerSet(self._count, self.step, own, assignment, cost))

    def outcome(self) -> RunResult:
        if self.result is None:
            return RunResult()
        # clasp and clingcon each demand that their own objective improves, so together they stop too early.
        exhausted = self.result.exhausted and not (self._mixes_objectives and self.result.satisfiable)
        # A script may have asked for all answer sets, whatever they cost.
        optimises = str(self.control.configuration.solve.opt_mode).startswith("opt")  # type: ignore[union-attr]
        return RunResult(
            self.result.satisfiable, exhausted, exhausted and optimises and self._has_cost, self._mixes_objectives
        )


def perform(setup: Setup, request: RunRequest, report: Report) -> RunResult:
    setup, source = without_probes(setup, request.source, report)
    run = _Run(setup, request, report)
    run.add(source)
    if not request.main:
        for _ in run.rounds(report):
            run.solve(run.expected(), on_model=run.on_model)
        return run.outcome()
    report(Stage(_IN_MAIN))
    with run.guard():
        try:
            run.namespace["main"](_ScriptControl(run))
        except (Exception, SystemExit) as error:
            is_clingos = isinstance(error, RuntimeError) and run.messages
            raise error if is_clingos else run.failed("`main`", error) from None
    return run.outcome()


class _ScriptControl:
    """What a script's `main` gets: the control, which reports the answer sets of every call to `solve`."""

    _run: _Run

    def __init__(self, run: _Run) -> None:
        vars(self)["_run"] = run

    def __getattr__(self, name: str) -> Any:
        return getattr(self._run.control, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._run.control, name, value)

    def ground(self, parts: GroundParts = (("base", ()),), context: object = None) -> None:
        if context is None:
            self._run.ground(parts)
        else:
            self._run.control.ground(parts, context)

    def solve(self, assumptions: Sequence[Any] = (), on_model: Any = None, *rest: Any, **named: Any) -> Any:
        run, on_finish = self._run, named.pop("on_finish", None)
        run.step = 0 if run.step is None else run.step + 1
        run.report(Stage(_IN_MAIN, step=run.step))

        def found(model: clingo.Model) -> Any:
            go_on = on_model and on_model(model)
            run.on_model(model)
            return go_on

        def finished(result: clingo.SolveResult) -> None:
            run.result = result
            if on_finish:
                on_finish(result)

        control: Any = run.control
        return control.solve([*assumptions, *run.expected()], found, *rest, on_finish=finished, **named)
