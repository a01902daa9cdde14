"""`profile`: grounds a program that has counters, and reports them as it goes."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from time import perf_counter

import clingo
from clingo._internal import _ffi, _handle_error, _lib  # type: ignore[attr-defined]

from asp_lsp.solver.child.loading import GroundParts
from asp_lsp.solver.child.reading.symbols import symbol_of, value_of
from asp_lsp.solver.child.solving import Solver
from asp_lsp.solver.instrument.names import COUNTER
from asp_lsp.solver.messages import ProfileRequest, ProfileResult, Reading, Report, Setup

_SECONDS_BETWEEN_REPORTS = 0.1
_SAMPLES = 3
_SAMPLE_DEPTH = 6
"""An endless grounding may nest its terms a million deep."""
# clingo_ground_callback_t, with integers for the pointers: cffi makes an object for each pointer.
_CALLBACK = "bool(size_t, size_t, size_t, size_t, size_t, bool(*)(clingo_symbol_t *, size_t, size_t), size_t)"


class _Tally:
    __slots__ = ("calls", "groups", "latest", "samples", "seconds", "shared")

    def __init__(self, shared: int | None = None) -> None:
        self.calls, self.seconds, self.latest, self.shared = 0, 0.0, 0.0, shared
        self.groups: set[tuple[int, ...]] = set()
        self.samples: deque[list[int]] = deque(maxlen=_SAMPLES)


def _handles(address: int, size: int) -> list[int]:
    return list(_ffi.cast("clingo_symbol_t *", address)[0:size]) if size else []


class _CountingSolver(Solver):
    """Grounds through clingo's C interface. A call through its Python one costs twice as much."""

    def __init__(self, setup: Setup, request: ProfileRequest) -> None:
        super().__init__(setup)
        self._shared = request.shared
        self._tallies: dict[int, _Tally] = {}
        self._idle = self._current = _Tally()
        self._failure: BaseException | None = None
        if not request.keeps_rules:
            self.discard_rules()
        self.add(request.source)
        # Grounded last, this stops the clock of the last statement before clingo translates the aggregates.
        self.control.add(COUNTER, [], f":- 0!=@{COUNTER}().")
        self._start = self._since = perf_counter()

    def snapshot(self) -> ProfileResult:
        current, since, now = self._current, self._since, perf_counter()
        found = ProfileResult(seconds=now - self._start)
        for number, tally in list(self._tallies.items()):
            seconds = tally.seconds + (now - since) * (tally is current)
            # The statements of a recursion take turns, so one that had its turn a moment ago is not done either.
            is_active = tally is current or now - tally.latest < _SECONDS_BETWEEN_REPORTS
            samples = [[value_of(symbol_of(each), _SAMPLE_DEPTH) for each in sample] for sample in list(tally.samples)]
            found.tallies[number] = Reading(tally.calls, seconds, is_active, len(tally.groups), samples)
        return found

    def ground(self, parts: GroundParts = (("base", ()),), context: object = None) -> None:
        names_and_arguments = [
            (_ffi.new("char[]", name.encode()), _ffi.new("clingo_symbol_t[]", [each._rep for each in arguments]))
            for name, arguments in [*parts, (COUNTER, ())]
        ]
        c_parts = _ffi.new("clingo_part_t[]", [(name, each, len(each)) for name, each in names_and_arguments])
        callback = _ffi.callback(_CALLBACK, self._callback(), error=False, onerror=self._keep_failure)
        function = _ffi.cast("clingo_ground_callback_t", callback)
        done = _lib.clingo_control_ground(self.control._rep, c_parts, len(c_parts), function, _ffi.NULL)
        self._switch(self._idle)
        if self._failure:
            raise self._failure
        with self.guard():
            _handle_error(done)

    def _keep_failure(self, kind: object, error: BaseException, traceback: object) -> None:
        self._failure = error

    def _switch(self, tally: _Tally) -> None:
        now = perf_counter()
        self._current.seconds += now - self._since
        self._current.latest, self._current, self._since = now, tally, now

    def _callback(self) -> Callable[..., bool]:
        zero = _ffi.new("clingo_symbol_t[]", [clingo.Number(0)._rep])
        by_address: dict[int, _Tally] = {}

        def called(_: int, name: int, arguments: int, size: int, __: int, give: Callable[..., bool], to: int) -> bool:
            tally = by_address.get(name)
            if tally is None:
                text = _ffi.string(_ffi.cast("char *", name)).decode()
                if not text.startswith(COUNTER):
                    values = self.function(text)(*map(symbol_of, _handles(arguments, size)))
                    return give(_ffi.new("clingo_symbol_t[]", [each._rep for each in values]), len(values), to)
                number = int(text.removeprefix(COUNTER) or -1)
                tally = self._idle if number < 0 else self._tallies.setdefault(number, _Tally(self._shared.get(number)))
                by_address[name] = tally
            if tally is not self._current:
                self._switch(tally)
            if tally.calls % 4096 < _SAMPLES:
                tally.samples.append(_handles(arguments, size))
            if tally.shared is not None:
                tally.groups.add(tuple(_handles(arguments, tally.shared)))
            tally.calls += 1
            return give(zero, 1, to)

        return called


def perform(setup: Setup, request: ProfileRequest, report: Report) -> ProfileResult:
    solver, done = _CountingSolver(setup, request), threading.Event()

    def keep_reporting() -> None:
        while not done.wait(_SECONDS_BETWEEN_REPORTS):
            report(solver.snapshot())

    reporter = threading.Thread(target=keep_reporting, daemon=True)
    reporter.start()
    try:
        for _ in solver.rounds(report):
            if setup.incremental and not setup.preview:
                solver.solve()
    finally:
        done.set()
        reporter.join()
        report(found := solver.snapshot())
    return found
