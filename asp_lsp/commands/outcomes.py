"""The outcome of a job as JSON, for the command line and for editors."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from asp_lsp.lints.model import Place
from asp_lsp.reasons.findings import ABSENT
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.profile import Profile
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.jobs.trace import Trace
from asp_lsp.solver.jobs.why import Why

Json = dict[str, Any]


def ending(job: Job[Any], locate: Callable[[Place], Json]) -> Json:
    """The fields that every job has. `locate` gives those that say where a place is."""
    blame = job.blame and {**locate(job.blame.place), "message": job.blame.message}
    return {"job": job.task, "message": job.message, "failed": job.failed, "stopped": job.stopped, "blame": blame}


def outcome(job: Job[Any], locate: Callable[[Place], Json]) -> Json:
    found = ending(job, locate)
    if isinstance(job, Trace):
        found |= _trace(job, locate)
    elif isinstance(job, Run):
        found |= {"result": job.result, "exhausted": job.found.exhausted, "count": job.counts.total()}
        found["messages"] = [{**locate(each.place), "message": each.message} for each in job.remarks()]
        found["differ_in"] = job.differ_in
        found["best"] = job.best and {
            "number": job.best.number,
            "costs": [each._asdict() for each in job.objective.levels(job.best)],
        }
        found["seconds"] = {name: round(seconds, 3) for name, seconds in job.times().items()}
        if level := job.second_level():
            level["causes"] = [{**locate(each.place), "kind": each.kind} for each in level["causes"]]
            found |= {"second_level": level, "statistics": job.found.statistics}
    if isinstance(job, Why):
        found |= {"result": job.result, "minimal": job.minimal, "loops": list(map(locate, job.loops))}
        found["expected"] = list(map(str, job.expected)) if job.result == "unsatisfiable" else []
        found["blamed_facts"] = job.found.blamed
        numbers = {id(each): number for number, each in enumerate(job.conflict)}
        found["causes"] = [
            {
                **locate(each.place),
                "message": each.message,
                "notes": [{**locate(note.place), "message": note.message} for note in each.notes],
                "conflict": numbers.get(id(each.culprit)),
            }
            for each in job.causes
        ]
        found["conflict"] = [
            {
                **locate(each.place),
                "kind": each.kind.value,
                "message": each.message,
                "instances": each.ground_rules,
                "facts": [{"atom": atom, **locate(place)} for atom, place in each.facts.items()],
                "domain": [atom for atom in each.facts if atom in each.domain],
                "more_facts": each.has_more_facts,
            }
            for each in job.conflict
        ]
    if isinstance(profile := job.search or job, Profile):
        found["finished"] = not job.error
        found["statements"] = [
            {**locate(cost.place), "text": cost.text, "instances": cost.size, "seconds": round(cost.seconds, 6)}
            | ({"hint": cost.smaller[0].code, "smaller": cost.smaller[1].preview} if cost.smaller else {})
            for cost in profile.costs()
            if cost.place.is_current and (cost.size or profile is job)
        ]
    return found


def _trace(job: Trace, locate: Callable[[Place], Json]) -> Json:
    where = cache(locate)
    steps = []
    for step in job.steps.values():
        place = job.place_of(step)
        entry = {
            "literal": step.literal,
            "kind": step.kind,
            **(where(place) if place else {"file": None, "line": None}),
        }
        entry |= {"instance": step.values, "because": step.because}
        if step.counts and step.rule is not None:
            entry["aggregates"] = [
                {"text": job.rules.place(step.rule, span).one_line, "value": value, "counted": counted}
                for span, value, counted, _ in step.counts
            ]
        if step.kind == ABSENT:
            entry["rules"] = [
                {
                    **where(job.rules.place(rule)),
                    "instance": values,
                    "fails": job.rules.place(rule, span).one_line,
                    "message": reason,
                    "because": because,
                }
                for rule, span, values, reason, because in step.failures
            ]
        steps.append({**entry, "note": step.note} if step.note else entry)
    answer = job.traced and job.traced.answer.number
    return {"holds": job.traced and job.traced.holds, "forced": job.forced, "answer": answer, "steps": steps}
