"""The parameters of `asp-lsp/finished`."""

from __future__ import annotations

from typing import Any

from asp_lsp.commands.outcomes import Json, ending, outcome
from asp_lsp.commands.trace_nodes import FAILURE, nodes_of
from asp_lsp.lints.model import Place
from asp_lsp.server.rendering import as_range
from asp_lsp.server.running.requests import next_steps
from asp_lsp.server.session import Session
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.causes import LIKELIEST
from asp_lsp.solver.jobs.ground_rules import PAGE, Ground
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.jobs.trace import Trace
from asp_lsp.solver.jobs.why import Why

_MAX_ROWS = 100
_MAX_TEXT = 200


def location(session: Session, place: Place) -> Json:
    start, end = (session.positions.pair(place.document, offset) for offset in place.span)
    try:
        uri = session.uri_of(place.document)
    except KeyError:
        # The program's files have all been closed since the job began.
        uri = (session.workspace.sources.base / place.document.name).as_uri()
    return {"uri": uri, "range": as_range(start, end)}


def plain(message: str) -> str:
    """A row of an editor shows a backtick as it is."""
    return message.replace("`", "")


def _text_at(place: Place) -> str:
    return place._replace(end=min(place.end, place.start + 10 * _MAX_TEXT)).one_line[:_MAX_TEXT]


def finished(session: Session, job: Job[Any]) -> Json:
    """An editor gets no more than it can show, and gets it as text."""

    def locate(place: Place) -> Json:
        return {"location": location(session, place), "text": _text_at(place)}

    if isinstance(job, Trace | Ground):
        return {**ending(job, locate), **_aside(session, job), "message": plain(job.message)}
    found = outcome(job, locate)
    if "statements" in found:
        found["statements"] = [{**each, "text": each["text"][:_MAX_TEXT]} for each in found["statements"][:_MAX_ROWS]]
    for entry, culprit in zip(found["conflict"], job.conflict, strict=True) if isinstance(job, Why) else ():
        entry |= {"instances": culprit.bindings[:_MAX_ROWS], "facts": list(culprit.facts), "claim": culprit.claim}
    if isinstance(job, Why):
        for cause, entry in zip(job.causes, found["causes"], strict=True):
            entry["finding"] = cause.finding
        found["causes"] = [x for rank, x in enumerate(found["causes"]) if rank < LIKELIEST or x["conflict"] is not None]
    if isinstance(job, Run):
        found |= {"notes": list(map(plain, job.notes())), "next": next_steps(job), "consequences": job.consequences}
        found.pop("statistics", None)
    causes = [each for cause in found.get("causes", ()) for each in (cause, *cause["notes"])]
    for entry in (found, found["blame"] or {}, *found.get("conflict", ()), *found.get("messages", ()), *causes):
        entry |= {key: plain(entry[key]) for key in ("message", "claim", "finding") if key in entry}
    return found


def _aside(session: Session, job: Trace | Ground) -> Json:
    if isinstance(job, Trace):
        nodes = [
            {
                "kind": kind,
                "label": label.replace("\\", "/").rpartition("/")[2] if kind == FAILURE else label,
                "location": location(session, place) if place and place.is_current else None,
                "rule": rule,
                "details": list(map(plain, details)),
                "children": children,
            }
            for kind, label, place, rule, details, children in nodes_of(job)
        ]
        return {"nodes": nodes}
    found, obstacle = job.found, job.obstacle
    end = job.offset + len(found.texts)
    return {
        "statement": _text_at(job.place),
        "rules": found.texts,
        "offset": job.offset,
        "previousOffset": max(job.offset - PAGE, 0) if job.offset else None,
        "nextOffset": end if end < found.total else None,
        "obstacle": location(session, obstacle[0]) if obstacle and obstacle[0].is_current else None,
    }
