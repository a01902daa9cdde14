"""`trace`: runs up to one answer set, and follows an atom's rules in it."""

from __future__ import annotations

import threading
from functools import partial
from time import monotonic
from typing import Any, NamedTuple

import clingo

from asp_lsp.analysis.terms.evaluation import show_value
from asp_lsp.reasons.atoms import Literal
from asp_lsp.reasons.findings import SHOW
from asp_lsp.reasons.steps import Steps
from asp_lsp.solver.child.memory import without_collection
from asp_lsp.solver.child.outbox import Outbox
from asp_lsp.solver.child.reading.atom_sources import as_symbol, of_model, rules_of
from asp_lsp.solver.child.reading.symbols import ALL, SHOWN
from asp_lsp.solver.child.run import Runner, finished
from asp_lsp.solver.messages import (
    AnswerSet,
    Forced,
    Report,
    RunRequest,
    Setup,
    Stage,
    Traced,
    TraceRequest,
    out_of_time,
)

_LEAST_SECONDS_TO_COMPARE = 1


class _Kept(NamedTuple):
    answer: AnswerSet
    atoms: list[int]
    is_shown: bool
    parts: int
    """How many had been grounded by then."""


class _Tracer(Runner):
    """Keeps the answer set that was asked for, or else the first or the best."""

    def __init__(self, request: TraceRequest, setup: Setup, run: RunRequest, outbox: Outbox) -> None:
        super().__init__(setup, run, outbox)
        self._wanted, self._symbol = request, as_symbol(request.atom)
        self.kept: _Kept | None = None

    def on_model(self, model: clingo.Model) -> bool:
        super().on_model(model)
        found, wanted = AnswerSet._make(self.latest), self._wanted
        if self.has_enough:
            return False
        if wanted.number is None:
            earlier = self.kept and self.kept.answer
            is_kept = not earlier or found.is_proven or found.step != earlier.step or found.cost < earlier.cost
            self.has_enough = not found.cost or found.is_proven
        else:
            # Threads find the answer sets in another order each time.
            is_due = found.number == wanted.number or bool(wanted.shown and "parallel-mode" in wanted.run.arguments)
            is_kept = is_due and wanted.shown in (None, self._symbols.texts(self._symbols.of(model, SHOWN)))
            self.has_enough = is_kept
        if is_kept:
            is_shown = self._symbol._rep in self._symbols.of(model, SHOWN)
            self.kept = _Kept(found, self._symbols.of(model, ALL), is_shown, len(self.grounded))
        return not self.has_enough

    def is_forced(self, *, holds: bool, seconds: float) -> bool | None:
        """Whether no answer set has it otherwise, whatever it costs and whatever was expected."""
        options: Any = self.control.configuration.solve
        options.models, options.opt_mode, options.enum_mode, options.project = 1, "ignore", "auto", "no"
        timer = threading.Timer(seconds, self.control.interrupt)
        timer.start()
        try:
            result = self.solve([self.expectation(show_value(self._wanted.atom), not holds)])
        finally:
            timer.cancel()
        # A theory keeps the bound that its objective has reached.
        return False if result.satisfiable else True if result.unsatisfiable and not self._has_theory_cost else None


def perform(setup: Setup, request: TraceRequest, report: Report) -> Forced:
    start = monotonic()
    run = finished(partial(_Tracer, request), setup, request.run, report)
    seconds = monotonic() - start
    report(run.outcome())
    if kept := run.kept:
        report(Stage("tracing", step=run.step))
        report(traced := _traced(run, kept, request))
    if request.run.seconds and run.was_capped:
        raise out_of_time(request.run.seconds)
    # What a script's `main` has done to the solver since that answer set is not known.
    if not kept or request.run.main or kept.parts < len(run.grounded):
        return Forced(None)
    report(Stage("looking at the other answer sets", step=run.step))
    return Forced(run.is_forced(holds=traced.holds, seconds=max(seconds / 2, _LEAST_SECONDS_TO_COMPARE)))


@without_collection()
def _traced(run: _Tracer, kept: _Kept, request: TraceRequest) -> Traced:
    atoms, atom = of_model(run, run.grounded[: kept.parts], kept.atoms), request.atom
    first = Literal((SHOW, atom), kept.is_shown)
    if (
        isinstance(atom, tuple)
        and atom[0]
        and (atoms.may_hold(Literal(atom)) or not (kept.is_shown or request.is_term))
    ):
        first = Literal(atom, atoms.may_hold(Literal(atom)))
    return Traced(kept.answer, first.holds, Steps(rules_of(request.book, run), atoms).of(first, request.limit))
