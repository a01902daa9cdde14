"""`run`: solves with the user's options, and reports the answer sets and clingo's messages."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import clingo

from asp_lsp.command_line.options import CONSEQUENCES, FOR_CLINGO, as_words
from asp_lsp.solver.child.loading import GroundParts
from asp_lsp.solver.child.outbox import Outbox
from asp_lsp.solver.child.reading.head_cycles import HeadCycles
from asp_lsp.solver.child.reading.lookalikes import Lookalikes
from asp_lsp.solver.child.reading.symbols import SHOWN, Symbols
from asp_lsp.solver.child.solving import Costs, Solver, without_probes
from asp_lsp.solver.instrument.names import OWN
from asp_lsp.solver.messages import (
    HiddenDifference,
    Message,
    OptionRejectedError,
    Report,
    RunRequest,
    RunResult,
    Setup,
    SolverError,
    Stage,
    out_of_time,
)

_IN_MAIN = "running the script's `main`"


class Runner(Solver):
    """A solver with the options of a run, which sends each answer set that it finds."""

    def __init__(self, setup: Setup, request: RunRequest, outbox: Outbox) -> None:
        self._request, self._outbox, self.report = request, outbox, outbox.send
        try:
            super().__init__(setup, as_words({x: value for x, value in request.arguments.items() if x in FOR_CLINGO}))
        except RuntimeError as error:
            raise _rejected(error) from None
        self._costs = Costs(self.control, has_theory=bool(self.theory))
        self._symbols = Symbols()
        self._lookalikes = Lookalikes(self._symbols) if request.hides_atoms and request.wants_atoms else None
        self._head_cycles = HeadCycles(self.control) if request.wants_head_cycles else None
        self._count = 0
        self.latest: tuple[Any, ...] = ()
        """The fields of the latest `AnswerSet`."""
        self.has_enough = False
        self._has_cost = self._has_theory_cost = self._mixes_objectives = self._is_proven = self.is_out_of_time = False
        self._enum_mode = request.arguments.get("enum-mode", "").lower()
        self._to_minimise: clingo.Symbol | None = None
        self._least: int | None = None

    def note(self, message: Message) -> None:
        super().note(message)
        if message.code != "RuntimeError":
            self.report(message)

    def expected(self) -> list[int]:
        return [self.expectation(*each) for each in self._request.expect]

    def on_model(self, model: clingo.Model) -> bool:
        """Whether to go on."""
        atoms = self._symbols.texts(self._symbols.of(model, SHOWN)) if self._request.wants_atoms else []
        costs: dict[Any, int] = self._costs.of(model)
        assignment = self._assignment(model, costs) if self.theory else {}
        self._count, self._has_cost = self._count + 1, bool(costs)
        self._has_theory_cost = None in costs
        is_proven = self._is_proven = self._has_cost and model.optimality_proven and not self._mixes_objectives
        self.latest = self._count, self.step, atoms, assignment, [*costs.values()], [*costs], is_proven
        self._outbox.add(self.latest, len(atoms))
        if self._lookalikes:
            printed = hash((self.step, is_proven, *atoms, *assignment.items(), *map(str, costs.values())))
            if self._lookalikes.add(model, printed):
                self.report(HiddenDifference(sorted(self._lookalikes.predicates)))
        return True

    def _assignment(self, model: clingo.Model, costs: dict[Any, int]) -> dict[str, int | str]:
        """The theory's objective is added to the costs."""
        assignment: dict[str, int | str] = {}
        self.theory.on_model(model)
        for symbol in sorted(model.symbols(theory=True)):
            *names, value = symbol.arguments
            if symbol.name == "__csp_cost":
                self._mixes_objectives = bool(costs)
                costs[None] = int(value.string)
            elif value.type == clingo.SymbolType.Number:
                assignment[str(names[0])] = value.number
            else:
                assignment[str(names[0])] = str(value)
        if self._to_minimise is not None:
            least = assignment.get(str(self._to_minimise))
            if not isinstance(least, int):
                why = " under `--rdl`" * ("rdl" in self._request.arguments)
                raise SolverError(
                    f"`--minimize-variable` names `{self._to_minimise}`, which gets no integer value{why}"
                )
            self._mixes_objectives = bool(costs)
            costs[None] = self._least = least
        return assignment

    def minimise(self, argument: str) -> None:
        """clingo-dl's `--minimize-variable=NAME,BOUND`: each call of the solver must beat the one before."""
        try:
            self._to_minimise, *bound = clingo.parse_term(f"f({argument})", logger=lambda *_: None).arguments
            self._least = bound[0].number + 1 if bound else None
        except (RuntimeError, ValueError):
            raise OptionRejectedError(f"`--minimize-variable` takes a variable, and not `{argument}`") from None
        expected = self.expected()
        while True:
            if self._least is not None:
                part = f"{OWN}bound{self._count}"
                self._parse(f"#program {part}. &diff {{ {self._to_minimise} - 0 }} <= {self._least - 1}.")
                self.ground([(part, [])])
                self.theory.prepare(self.control)
            if not self.solve(expected, on_model=self._take_one).satisfiable or self.is_out_of_time or self.has_enough:
                return

    def _take_one(self, model: clingo.Model) -> bool:
        self.on_model(model)
        return False

    def interrupt(self) -> None:
        self.is_out_of_time = True
        self.control.interrupt()

    @property
    def was_capped(self) -> bool:
        return bool(self.is_out_of_time and self.result and self.result.interrupted)

    def _doubt(self, *, optimises: bool) -> str | None:
        if self._mixes_objectives:
            # clasp and a theory each demand that their own objective improves, so together they stop too early.
            return f"{self.setup.solver} cannot weigh `#minimize` against its own objective"
        if self._has_theory_cost and not optimises:
            return f"{self.setup.solver} finds only answer sets that improve on its objective, whatever the options"
        if self._is_proven or not optimises:
            return None
        advice = "; `--opt-mode=optN` proves it" * (not self._has_theory_cost)
        if self._enum_mode in (*CONSEQUENCES, "domrec"):
            return f"`--enum-mode` passes over answer sets{advice}"
        arguments = self._request.arguments
        # clasp warns unless the projection has all atoms that have costs.
        is_warned = "warn" in arguments or any("enumeration order" in each.text for each in self.messages)
        if arguments.get("project", "no") != "no" and (self._has_theory_cost or is_warned):
            return f"`--project` passes over answer sets{advice}"
        return None

    def outcome(self) -> RunResult:
        if self.result is None:
            return RunResult()
        satisfiable = True if self._to_minimise is not None and self._count else self.result.satisfiable
        # A script may have asked for all answer sets, whatever they cost.
        optimises = str(self.control.configuration.solve.opt_mode).startswith("opt")  # type: ignore[union-attr]
        doubt = self._doubt(optimises=optimises) if self._has_cost and self.result.exhausted else None
        exhausted = self.result.exhausted and (not doubt or self._enum_mode in CONSEQUENCES)
        found = RunResult(satisfiable, exhausted, exhausted and optimises and self._has_cost and not doubt, doubt)
        if self._request.wants_statistics:
            found.statistics = self.control.statistics
            found.head_cycles = self._head_cycles.found() if self._head_cycles else None
        return found


AnyRunner = TypeVar("AnyRunner", bound=Runner)


def _rejected(error: RuntimeError) -> SolverError:
    if wrong := re.search(r">': '(.*)' invalid value for: '(.*)'", str(error)):
        return OptionRejectedError(f"clingo does not take `{wrong[1]}` for `--{wrong[2]}`")
    reason = re.sub(r"^In context '.*?': ", "", str(error)).strip()
    return OptionRejectedError(f"clingo does not take these options: {reason}")


def perform(setup: Setup, request: RunRequest, report: Report) -> RunResult:
    run = finished(Runner, setup, request, report)
    if request.seconds and run.was_capped:
        report(run.outcome())
        raise out_of_time(request.seconds)
    return run.outcome()


def finished(
    make: Callable[[Setup, RunRequest, Outbox], AnyRunner], setup: Setup, request: RunRequest, report: Report
) -> AnyRunner:
    setup, source = without_probes(setup, request.source, report)
    outbox = Outbox(report)
    run = make(setup, request, outbox)
    timer = threading.Timer(request.seconds or 0, run.interrupt)
    try:
        if request.seconds:
            timer.start()
        report(Stage("grounding", grounds=True))
        run.add(source)
        (_call_main if request.main else _solve)(run, request)
    finally:
        timer.cancel()
        outbox.flush()
    return run


def _solve(run: Runner, request: RunRequest) -> None:
    for _ in run.rounds(run.report):
        if variable := request.arguments.get("minimize-variable"):
            run.minimise(variable)
        else:
            run.solve(run.expected(), on_model=run.on_model)
        if run.has_enough or (run.result and run.result.interrupted):
            return


def _call_main(run: Runner, request: RunRequest) -> None:
    run.report(Stage(_IN_MAIN))
    with run.guard():
        try:
            run.namespace["main"](_ScriptControl(run))
        except (Exception, SystemExit) as error:
            is_clingos = isinstance(error, RuntimeError) and any(x.code == "RuntimeError" for x in run.messages)
            raise error if is_clingos else run.failed("`main`", error) from None


class _ScriptControl:
    """What a script's `main` gets: the control, which reports the answer sets of every call to `solve`."""

    _run: Runner

    def __init__(self, run: Runner) -> None:
        vars(self)["_run"] = run

    def __getattr__(self, name: str) -> Any:
        return getattr(self._run.control, name)

    def __setattr__(self, name: str, value: object) -> None:
        setattr(self._run.control, name, value)

    def ground(self, parts: GroundParts = (("base", ()),), context: object = None) -> None:
        self._run.ground(parts, context)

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
