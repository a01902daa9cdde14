"""What clingo adds to `check` and to `rewrite`."""

from __future__ import annotations

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.solving import AnyJob, OnProgress, perform
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.solver.job import BrokenProgramError, JobOptions
from asp_lsp.solver.jobs.check import Check
from asp_lsp.solver.jobs.verify import VERIFY_SECONDS, Verify
from asp_lsp.solver.messages import CancelledError
from asp_lsp.solver.process import DEFAULT_CAPS
from asp_lsp.syntax.document import Document


def _uninterrupted(job: AnyJob) -> AnyJob:
    """Where clingo's part is one of many, Ctrl-C must end the whole command."""
    if isinstance((job.search or job).error, CancelledError):
        raise KeyboardInterrupt
    return job


def ground_report(program: Program, *, time_limit: float | None, run_scripts: bool) -> ClingoReport | None:
    """None for a program with errors."""
    caps = DEFAULT_CAPS._replace(seconds=time_limit or DEFAULT_CAPS.seconds)
    job = _uninterrupted(perform(Check(program, JobOptions(caps, run_scripts))))
    return None if isinstance(job.error, BrokenProgramError) else job.report()


def verification_of(
    program: Program,
    document: Document,
    text: str,
    *,
    time_limit: float | None,
    run_scripts: bool,
    on_progress: OnProgress = lambda activity: None,
) -> tuple[bool, str]:
    """Whether the text may be written, and the verdict."""
    options = JobOptions(DEFAULT_CAPS._replace(seconds=time_limit or VERIFY_SECONDS), run_scripts)
    job = _uninterrupted(perform(Verify(program, options, document, text), on_progress))
    return job.has_passed, job.message
