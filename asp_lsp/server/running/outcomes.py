"""The parameters of `asp-lsp/finished`."""

from __future__ import annotations

from typing import Any

from asp_lsp.commands.outcomes import Json, outcome
from asp_lsp.lints.model import Place
from asp_lsp.server.rendering import as_range
from asp_lsp.server.running.requests import next_steps
from asp_lsp.server.session import Session
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.run import Run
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
    found = outcome(job, lambda place: {"location": location(session, place), "text": _text_at(place)})
    if "statements" in found:
        found["statements"] = [{**each, "text": each["text"][:_MAX_TEXT]} for each in found["statements"][:_MAX_ROWS]]
    for entry, culprit in zip(found["conflict"], job.conflict, strict=True) if isinstance(job, Why) else ():
        entry |= {"instances": culprit.bindings[:_MAX_ROWS], "facts": list(culprit.facts), "claim": culprit.claim}
    if isinstance(job, Run):
        found |= {"notes": list(map(plain, job.notes())), "next": next_steps(job), "consequences": job.consequences}
        found.pop("statistics", None)
    for entry in (found, found["blame"] or {}, *found.get("conflict", ()), *found.get("messages", ())):
        entry |= {key: plain(entry[key]) for key in ("message", "claim") if key in entry}
    return found
