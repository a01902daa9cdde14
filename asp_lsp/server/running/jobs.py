"""Starts and stops the one job of a session."""

from __future__ import annotations

import json
import sys
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.outcomes import Json
from asp_lsp.server.running.background import in_background
from asp_lsp.server.running.outcomes import finished, plain
from asp_lsp.server.running.requests import read_request
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError, Phase
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.jobs.profile import Cost, Profile
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.jobs.why import Why
from asp_lsp.solver.messages import AnswerSet

_SECONDS_BETWEEN_NEWS = 0.1
_ANSWER_SETS_PER_MESSAGE = 1000
_MAX_ANSWER_SETS = 100_000
_MAX_ATOMS = 20_000_000


class Results:
    """The answer sets of one run. Its thread appends, and the main thread reads."""

    def __init__(self, program: Program, options: JobOptions, title: str, source: tuple[str, object]) -> None:
        self.uri, self.state = source
        """The document that was run, and its `state_of` at that time."""
        self.answer_sets: list[AnswerSet] = []
        self.title = title
        self._atoms = 0
        self.run = Run(program, options, self._add)

    def _add(self, batch: list[AnswerSet]) -> None:
        self.answer_sets += [each._replace(atoms=list(map(sys.intern, each.atoms))) for each in batch]
        self._atoms += sum(len(each.atoms) for each in batch)
        if self._atoms >= _MAX_ATOMS or len(self.answer_sets) >= _MAX_ANSWER_SETS:
            self.run.cancel("an editor keeps no more, though `asp-lsp run` prints them all")


def state_of(session: Session, uri: str) -> tuple[object, ...] | None:
    """All that a job's result depends on. None for a document that has been closed."""
    program = (opened := session.files.get(uri)) and session.program(opened)
    return (program.options, *(each.text for each in program.documents)) if program else None


class _Watch:
    """Tells the client of one job."""

    def __init__(self, jobs: Jobs, params: Any, job: Job[Any], uri: str, answer_sets: Sequence[AnswerSet] = ()) -> None:
        self._jobs, self._session = jobs, jobs.session
        self._token, self._job, self._answer_sets = getattr(params, "id", None), job, answer_sets
        self._uri, self._start = uri, state_of(jobs.session, uri)
        self._told = 0
        self._is_due = self._has_ended = self._is_stale = False
        in_background(self._session, job, self._after_wait, self._on_news)

    def _on_news(self) -> None:
        if not self._is_due:
            self._is_due = True
            timer = threading.Timer(_SECONDS_BETWEEN_NEWS, self._session.server.post, [self._tell_progress])
            timer.daemon = True
            timer.start()

    def _notify(self, method: str, params: Json) -> None:
        if self._session.server.phase is Phase.RUNNING:
            message = {"jsonrpc": "2.0", "method": f"asp-lsp/{method}", "params": {"id": self._token, **params}}
            self._session.server.send(json.dumps(message))

    def tell_if_stale(self) -> None:
        """Whether the program is no longer the one that the job started on."""
        now = state_of(self._session, self._uri)
        is_stale = self._start != now if now else self._is_stale
        if is_stale != self._is_stale:
            self._is_stale = is_stale
            self._notify("stale", {"stale": is_stale})

    def _tell_progress(self) -> None:
        self._is_due = False
        while not self._has_ended:
            new = self._answer_sets[self._told : self._told + _ANSWER_SETS_PER_MESSAGE]
            summaries = [
                {"number": number, "atoms": len(each.atoms), "cost": each.cost, "step": each.step}
                for number, each in enumerate(new, self._told + 1)
            ]
            self._told += len(new)
            self._notify("progress", {"stage": self._job.activity, "answerSets": summaries})
            if len(new) < _ANSWER_SETS_PER_MESSAGE:
                return

    def _after_wait(self, is_last: bool) -> None:
        self._tell_progress()
        if not is_last:
            return
        job, self._has_ended = self._job, True
        if self._jobs.current is job:
            findings = job.findings() if isinstance(job, Why) else []
            self._session.set_marks(job.program, [job.blame] if job.blame else findings)
            if isinstance(job, Profile):
                self._jobs.show_costs(job.costs())
        self._notify("finished", finished(self._session, job))


class Jobs:
    """The latest job of a session, and what earlier ones have left: answer sets and costs."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.current: Job[Any] | None = None
        self.aside: Job[Any] | None = None
        """A trace, a verification or a listing of ground rules. It leaves the current job and its marks as they are."""
        self.results: Results | None = None
        self.costs: list[Cost] = []

    def show_costs(self, costs: list[Cost]) -> None:
        self.costs = costs
        if self.session.supports("workspace.inlay_hint.refresh_support"):
            self.session.server.ask(lsp.WORKSPACE_INLAY_HINT_REFRESH, None, lambda answer: None)

    def start(self, params: Any, kind: type[Results | Why | Profile]) -> Json:
        session = self.session
        program, options, title = read_request(session, params, is_run=kind is Results)
        uri = session.named_in(params).uri
        made = (
            Results(program, options, title, (uri, state_of(session, uri)))
            if issubclass(kind, Results)
            else kind(program, options)
        )
        job, answer_sets = (made.run, made.answer_sets) if isinstance(made, Results) else (made, [])
        if job.error:
            raise DeclinedError(plain(job.message))
        if self.current:
            self.current.cancel()
        session.set_marks(program, [])
        self.current, self.results = job, made if isinstance(made, Results) else self.results
        session.after_changes = _Watch(self, params, job, uri, answer_sets).tell_if_stale
        return {"files": [session.uri_of(document) for document in program.documents], "title": title}

    def start_aside(self, params: Any, job: Job[Any], uri: str) -> None:
        if job.error:
            raise DeclinedError(plain(job.message))
        self.set_aside(job)
        _Watch(self, params, job, uri)

    def set_aside(self, job: Job[Any]) -> None:
        if self.aside:
            self.aside.cancel()
        self.aside = job


@cache
def jobs_of(session: Session) -> Jobs:
    return Jobs(session)


def run(session: Session, params: Any) -> Json:
    return jobs_of(session).start(params, Results)


def why(session: Session, params: Any) -> Json:
    return jobs_of(session).start(params, Why)


def profile(session: Session, params: Any) -> Json:
    return jobs_of(session).start(params, Profile)


def stop(session: Session, params: Any) -> None:
    for job in filter(None, (jobs_of(session).current, jobs_of(session).aside)):
        job.cancel()


def clear(session: Session, params: Any) -> None:
    # A job that ends later must not bring its marks back.
    stop(session, params)
    jobs_of(session).current = None
    session.after_changes = None
    session.set_marks(None, [])
    jobs_of(session).show_costs([])
