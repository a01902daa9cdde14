"""Starts and stops the one job of a session."""

from __future__ import annotations

import json
import sys
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.outcomes import Json
from asp_lsp.server.running.background import in_background
from asp_lsp.server.running.outcomes import finished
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

    def __init__(self, program: Program, options: JobOptions) -> None:
        self.answer_sets: list[AnswerSet] = []
        self._atoms = 0
        self.run = Run(program, options, self._add)

    def _add(self, found: AnswerSet) -> None:
        groups = {name: list(map(sys.intern, atoms)) for name, atoms in found.groups.items()}
        self.answer_sets.append(found._replace(groups=groups))
        self._atoms += found.size
        if self._atoms >= _MAX_ATOMS or found.number >= _MAX_ANSWER_SETS:
            self.run.cancel("an editor keeps no more, though `asp-lsp run` prints them all")


class _Watch:
    """Tells the client of one job."""

    def __init__(self, jobs: Jobs, token: object, job: Job[Any], answer_sets: list[AnswerSet]) -> None:
        self._jobs, self._session = jobs, jobs.session
        self._token, self._job, self._answer_sets = token, job, answer_sets
        self._told = 0
        self._is_due = self._has_ended = False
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

    def _tell_progress(self) -> None:
        self._is_due = False
        while not self._has_ended:
            new = self._answer_sets[self._told : self._told + _ANSWER_SETS_PER_MESSAGE]
            self._told += len(new)
            summaries = [
                {"number": each.number, "atoms": each.size, "cost": each.cost, "step": each.step} for each in new
            ]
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
        self.results: Results | None = None
        self.costs: list[Cost] = []

    def show_costs(self, costs: list[Cost]) -> None:
        self.costs = costs
        if self.session.supports("workspace.inlay_hint.refresh_support"):
            self.session.server.ask(lsp.WORKSPACE_INLAY_HINT_REFRESH, None, lambda answer: None)

    def start(self, params: Any, make: Callable[[Program, JobOptions], Job[Any] | Results]) -> Json:
        session = self.session
        program = session.program(session.named_in(params))
        made = make(program, self._options(params))
        job, answer_sets = (made.run, made.answer_sets) if isinstance(made, Results) else (made, [])
        if job.error:
            raise DeclinedError(job.message)
        if self.current:
            self.current.cancel()
        session.set_marks(program, [])
        self.current, self.results = job, made if isinstance(made, Results) else self.results
        _Watch(self, getattr(params, "id", None), job, answer_sets)
        return {"files": [session.uri_of(document) for document in program.documents]}

    def _options(self, params: Any) -> JobOptions:
        # Lua cannot tell an empty list from an empty table.
        expect, models = getattr(params, "expect", None) or [], getattr(params, "models", None)
        if not (isinstance(expect, list) and all(isinstance(each, str) for each in expect)):
            raise DeclinedError("Not run: `expect` must be a list of literals.")
        if not (models is None or (type(models) is int and 0 <= models < 2**31)):
            raise DeclinedError("Not run: `models` must be a number of answer sets, or 0 for all.")
        settings = self.session.settings
        return JobOptions(settings.caps._replace(seconds=settings.run_seconds), settings.run_scripts, expect, models)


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
    if current := jobs_of(session).current:
        current.cancel()


def clear(session: Session, params: Any) -> None:
    # A job that ends later must not bring its marks back.
    stop(session, params)
    jobs_of(session).current = None
    session.set_marks(None, [])
    jobs_of(session).show_costs([])
