"""What each statement costs to ground."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import Value
from asp_lsp.lints.fixes.shrinking import way_to_shrink
from asp_lsp.lints.model import Finding, Fix, Place
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.counters import Counters, Meter
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.messages import ProfileRequest, ProfileResult, out_of_time

_SECONDS_TO_START = 5
_LARGE = 1000
"""In ground rules. A statement must also have a twentieth of all."""


@dataclass
class Cost:
    """What one statement took."""

    place: Place
    size: int = 0
    """Its ground rules and ground elements."""
    seconds: float = 0.0
    is_active: bool = False
    samples: list[tuple[int, Meter, list[list[Value]]]] = field(default_factory=list)
    """For each of its counters: the calls, the meter, and the latest values."""
    smaller: tuple[Finding, Fix] | None = None
    """For a large statement, a hint and its fix."""

    @property
    def text(self) -> str:
        return self.place.one_line

    @property
    def label(self) -> str:
        label = counted(self.size, "ground rule") + f", {self.seconds:.2f} s" * (self.seconds >= 0.005)
        return f"{label}; a quick fix makes it smaller" if self.smaller else label


class Profile(Job[ProfileResult]):
    """Grounds the program with a counter and a clock in each statement."""

    task = "profile"

    def __init__(self, program: Program, options: JobOptions, *, to_start: float = _SECONDS_TO_START) -> None:
        """Its cap counts from the start of the grounding. The child gets `to_start` more to read the program."""
        self._limit = options.caps.seconds or inf
        self._meters: list[Meter] = []
        caps = options.caps._replace(seconds=options.caps.seconds and self._limit + to_start)
        super().__init__(program, options._replace(caps=caps), ProfileResult())

    def _prepare(self) -> ProfileRequest:
        # Only `<incmode>` must solve, to know when to stop.
        if self.setup.incremental:
            self._use_theory_solver()
        return self._request_for(Counters(self.program), keeps_rules=self.setup.incremental)

    def _request_for(self, counters: Counters, *, keeps_rules: bool) -> ProfileRequest:
        self._meters = counters.all
        return ProfileRequest(self._solvable(counters.edits), counters.shared, keeps_rules)

    def _receive(self, news: ProfileResult) -> None:
        self.found = news
        if self._has_seen_enough():
            self.child.stop(out_of_time(self._limit))

    def _has_seen_enough(self) -> bool:
        return self.found.seconds >= self._limit

    def costs(self) -> list[Cost]:
        """The largest statements first."""
        meters, tallies = self._meters, self.found.tallies
        costs = {meter.place: Cost(meter.place) for meter in meters}
        values = {meters[number].place: each.calls / each.groups for number, each in tallies.items() if each.groups}
        for number, tally in tallies.items():
            meter, cost = meters[number], costs[meters[number].place]
            cost.seconds += tally.seconds
            cost.is_active |= tally.is_active
            if meter.counts:
                cost.size += round(tally.calls * (values.get(meter.place, 1) if meter.is_assigned else 1))
                cost.samples.append((tally.calls, meter, tally.samples))
        large = max(_LARGE, sum(cost.size for cost in costs.values()) / 20)
        for cost in (each for each in costs.values() if each.size >= large or (each.is_active and self.stopped)):
            cost.smaller = way_to_shrink(self.program, cost.place)
        return sorted(costs.values(), key=lambda cost: (-cost.size, -cost.seconds))

    def _summary(self) -> str:
        total = f"{counted(sum(cost.size for cost in self.costs()), 'ground rule')} in {self.found.seconds:.2f} s"
        return f"Ended after {total}: {self.stopped}." if self.stopped else f"Made {total}."
