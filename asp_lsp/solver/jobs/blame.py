"""Takes a job to its end. If its grounding hits a cap, that includes finding the statement that held it up."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from asp_lsp.analysis.terms.evaluation import Environment, UnknownError, evaluate_atom, show_value
from asp_lsp.lints.catalogue.grounding_blowup import GROUNDING_BLOWUP
from asp_lsp.lints.model import Place
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.counters import Counters
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.profile import Cost, Profile
from asp_lsp.solver.messages import CapError, ProfileRequest
from asp_lsp.solver.process import RUN_SECONDS

_SHORT_SECONDS = 0.3
_LONG_SECONDS = 5
_SAMPLE_WIDTH = 80


class _Replay(Profile):
    """A job's grounding once more: with a clock in every statement, or with counters in `only` one.

    Counting makes grounding several times slower, so a profile may still be at a statement that the job had long
    finished. With clocks alone, the replay gets as far as the job in about the same time.
    """

    def __init__(self, job: Job[Any], seconds: float, enough: float, only: Place | None = None) -> None:
        """It ends after `seconds`, or once it has spent `enough` on the statements that it is at."""
        self._job, self._enough, self._only = job, enough, only
        caps = job.options.caps
        super().__init__(
            job.program,
            job.options._replace(caps=caps._replace(seconds=seconds)),
            to_start=(caps.seconds or RUN_SECONDS) + _LONG_SECONDS,
        )

    def _prepare(self) -> ProfileRequest:
        self.setup = self._job.setup
        counters = Counters(self.program, counting=bool(self._only), only=self._only)
        return self._request_for(counters, keeps_rules=self._job.keeps_rules)

    def _has_seen_enough(self) -> bool:
        spent = sum(tally.seconds for tally in self.found.tallies.values() if tally.is_active)
        return spent >= self._enough or super()._has_seen_enough()


def _stuck_at(profile: Profile) -> Cost | None:
    """The statement that it had not finished at its cap, unless the time went elsewhere."""
    active = (cost for cost in profile.costs() if cost.is_active) if isinstance(profile.error, CapError) else ()
    worst = max(active, key=lambda cost: cost.seconds, default=None)
    return worst if worst and worst.place.is_current and worst.seconds >= profile.found.seconds / 10 else None


def waits(job: Job[Any]) -> Iterator[Job[Any]]:
    """The jobs to `wait` for, one after the other. What happens between them reads the program."""
    if not job.error:
        yield job
    if not (isinstance(job.error, CapError) and job.stage.grounds) or job.is_cancelled:
        return
    profile = job
    if not isinstance(profile, Profile):
        seconds = max(job.seconds, _SHORT_SECONDS)
        job.search = profile = _Replay(job, seconds, max(seconds / 2, _LONG_SECONDS))
        yield from [profile] * (not profile.error)
    if not (cost := _stuck_at(profile)) or job.is_cancelled:
        return
    if profile is not job:
        job.search = profile = _Replay(job, _LONG_SECONDS, _SHORT_SECONDS, cost.place)
        yield from [profile] * (not profile.error)
        cost = next(iter(profile.costs()), cost)
    size = f", which had {counted(cost.size, 'ground rule')} after {cost.seconds:.1f} s" * bool(cost.size)
    sample = ", ".join(f"`{text}`" for text in dict.fromkeys(_samples(cost, job.program.environment)) if text)
    message = f"Grounding did not finish: {job.error}. It was held up by this statement{size}"
    message += f", among the latest {sample}" * bool(sample) + "."
    if cost.place.is_current and cost.smaller:
        hint, fix = cost.smaller
        message += f" {fix.title}: `{' '.join(fix.preview.split())}`"
        job.blame = replace(GROUNDING_BLOWUP.at(cost.place, message), fixes=hint.fixes)
    elif cost.place.is_current:
        job.blame = GROUNDING_BLOWUP.at(cost.place, message)


def _samples(cost: Cost, environment: Environment) -> Iterator[str]:
    """The latest atoms of its busiest counter, or else the values of its variables."""
    for _, meter, samples in sorted(cost.samples, key=lambda each: each[0])[-1:]:
        for binding in (dict(zip(meter.names, values, strict=False)) for values in samples):
            text = ", ".join(f"{name}={show_value(value)}" for name, value in binding.items())
            with suppress(UnknownError):
                text = next(
                    map(show_value, evaluate_atom(meter.atom, environment, binding) if meter.atom else ()), text
                )
            yield text if len(text) <= _SAMPLE_WIDTH else text[:_SAMPLE_WIDTH] + "…"
