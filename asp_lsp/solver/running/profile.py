"""What each statement costs to ground, and which one is to blame when grounding hits its cap."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import UnknownError, Value, evaluate_atom, show_value
from asp_lsp.analysis.values.inputs import is_incremental
from asp_lsp.lints.catalogue.grounding_blowup import GROUNDING_BLOWUP
from asp_lsp.lints.model import Finding, Place
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.process import RUN_SECONDS, CapError
from asp_lsp.solver.running.counters import Counter, Counters
from asp_lsp.solver.running.job import Job, Json, Options, counted, is_current, theory_solver

_BLAME_SECONDS = (1.0, 5.0)
"""The least and the most time for which a program is grounded again, to see what held it up."""
_MANY_INSTANCES = 100_000
_SAMPLE_WIDTH = 80


@dataclass
class Cost:
    place: Place
    instances: int = 0
    seconds: float = 0.0
    samples: list[tuple[int, Counter, list[Any]]] = field(default_factory=list)
    """For each of its counters: the calls, the counter, and the latest values."""

    @property
    def text(self) -> str:
        return " ".join(self.place.anchor.text[self.place.start : self.place.end].split())

    @property
    def label(self) -> str:
        return counted(self.instances, "instance") + f", {self.seconds:.2f} s" * (self.seconds >= 0.005)


def _value(sent: Any) -> Value:
    return tuple(map(_value, sent)) if isinstance(sent, list) else sent  # type: ignore[no-any-return,unused-ignore]


class Profile(Job):
    def __init__(self, program: Program, options: Options, *, after: str | None = None) -> None:
        """`after` is why another grounding hit its cap. The profile is then a short one, to find what held that up."""
        least, most = _BLAME_SECONDS
        cap = options.caps.seconds or RUN_SECONDS
        self._after = after
        self._seconds = min(max(cap, least), most) if after else cap
        # Its own clock starts with the grounding, so the child gets time to start and to read the program.
        spare = cap + most if after else most
        super().__init__(program, options._replace(caps=options.caps._replace(seconds=self._seconds + spare)))

    def _receive(self, news: Json) -> None:
        super()._receive(news)
        if news.get("seconds", 0) >= self._seconds:
            self._child.stop(CapError.after(self._seconds))

    def _prepare(self) -> Json:
        self._counters = Counters(self.program)
        solver = theory_solver(self.program) if is_incremental(self.program) else None
        return {"task": "profile", "program": self._loadable(self._counters.edits), "solver": solver}

    @property
    def finished(self) -> bool:
        return "finished" in self._state

    @cached_property
    def costs(self) -> list[Cost]:
        """The statements with the most instances first. Only for a job that has ended."""
        costs = {counter.place: Cost(counter.place) for counter in self._counters.all}
        for number, calls, seconds, samples in self._state.get("tallies", ()):
            counter = self._counters.all[number]
            cost = costs[counter.place]
            cost.seconds += seconds
            if counter.counts:
                cost.instances += calls
                cost.samples.append((calls, counter, samples))
        return sorted(costs.values(), key=lambda cost: (-cost.instances, -cost.seconds))

    def blame(self) -> Finding | None:
        worst = max(self.costs, key=lambda cost: cost.seconds, default=None)
        if worst is None or not is_current(worst.place) or not (self.capped or (self._after and self.finished)):
            return None
        reason = self._after or str(self.stopped)
        # The time may have gone elsewhere, such as into reading a large instance.
        large = worst.instances >= _MANY_INSTANCES and (self.capped or "memory" in reason)
        if not (large or worst.seconds >= self._seconds / 10):
            return None
        size = f"{counted(worst.instances, 'instance')} after {worst.seconds:.1f} s"
        message = f"Grounding did not finish: {reason}. This statement had {size}"
        sample = self._sample(worst)
        return GROUNDING_BLOWUP.at(worst.place, message + (f", among the latest {sample}." if sample else "."))

    def _sample(self, cost: Cost) -> str:
        if not cost.samples:
            return ""
        _, counter, samples = max(cost.samples, key=lambda each: each[0])
        texts = (self._instance(counter, dict(zip(counter.names, map(_value, each), strict=False))) for each in samples)
        shortened = (text if len(text) <= _SAMPLE_WIDTH else text[:_SAMPLE_WIDTH] + "…" for text in texts if text)
        return ", ".join(f"`{text}`" for text in dict.fromkeys(shortened))

    def _instance(self, counter: Counter, binding: dict[str, Value]) -> str:
        try:
            atoms = evaluate_atom(counter.atom, self.program.environment, binding) if counter.atom else []
        except UnknownError:
            atoms = []
        values = ", ".join(f"{name}={show_value(value)}" for name, value in binding.items())
        return show_value(atoms[0]) if atoms else values

    def _summary(self) -> str:
        instances = counted(sum(cost.instances for cost in self.costs), "instance")
        total = f"{instances} in {self._state.get('seconds', 0):.2f} s"
        return f"Grounded {total}." if self.finished else f"Ended after {total}: {self.stopped}."


def blame(program: Program, options: Options, reason: str) -> list[Finding]:
    """For a caller that can wait. `reason` is that of the cap."""
    try:
        job = Profile(program, options, after=reason)
    except RefusalError:
        return []
    job.work()
    return [*filter(None, [job.blame()])]
