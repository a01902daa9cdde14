"""The check on save: clingo runs in a child process, and a thread waits for it while typing goes on."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.model import Finding
from asp_lsp.server.session import Session
from asp_lsp.server.transport import log
from asp_lsp.solver.messages import SolverError
from asp_lsp.workspace.candidates import missing_instance

if TYPE_CHECKING:
    from asp_lsp.solver.jobs.check import Check


class CheckOnSave:
    """Starts a check for each saved file, and hands its report to the session. A program has one check at a time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._running: dict[Program, Check] = {}

    def stop(self) -> None:
        self._session.unchecked.clear()
        self._session.checks.clear()
        while self._running:
            self._running.popitem()[1].cancel()

    def step(self) -> bool:
        """Starts the check for one saved file. False if none is waiting."""
        if not self._session.unchecked:
            return False
        # The server starts sooner without these.
        from asp_lsp.server.running.background import in_background
        from asp_lsp.solver.job import JobOptions
        from asp_lsp.solver.jobs.check import Check

        session, opened = self._session, self._session.unchecked.popitem()[0]
        if session.files.get(opened.uri) is not opened or not session.settings.ground_on_save:
            return True
        program = session.program(opened)
        if earlier := self._running.pop(program, None):
            earlier.cancel()
        session.checks[program] = "running", "clingo is grounding the program."
        job = self._running[program] = Check(program, JobOptions(session.settings.caps, session.settings.run_scripts))
        in_background(session, job, partial(self._publish, job))
        return True

    def _publish(self, job: Check, is_last: bool) -> None:
        """A cap is reported at once, and again with the statement to blame."""
        session, program = self._session, job.program
        if self._running.get(program) is not job:
            return
        if is_last:
            del self._running[program]
        if type(job.error) is SolverError:
            log.error("The check on save failed: %s", job.error)
        report = job.report()
        if job.error:
            session.checks[program] = "capped" if job.stopped else "failed", f"Not grounded: {job.reason}."
        else:
            session.checks[program] = "done", "clingo has grounded the program as it was saved."
            report.findings += self._without_instance(program)
        session.set_report(program, report)

    def _without_instance(self, program: Program) -> list[Finding]:
        """Only where there is a file to offer: an encoding by itself is nothing to remark on at each save."""
        session = self._session
        opened = next((each for each in session.files.values() if each.program is program), None)
        missing = (
            opened
            and not opened.document.cell
            and session.program(opened) is program
            and missing_instance(session.indexer.current(), program)
        )
        if not (opened and missing and missing.candidates):
            return []
        advice = "The quick fix here records your choice in asp-lsp.toml."
        return [missing.finding(program, session.base_of(opened.file.location), advice)]
