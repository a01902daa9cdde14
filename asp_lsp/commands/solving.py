"""The commands that run clingo. Each is a job, which `perform` takes to its end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.solver.job import BrokenProgramError, Job, JobOptions
from asp_lsp.solver.jobs.blame import waits
from asp_lsp.solver.jobs.check import Check
from asp_lsp.solver.jobs.verify import Outcome, Verify
from asp_lsp.solver.messages import CancelledError
from asp_lsp.solver.process import DEFAULT_CAPS
from asp_lsp.syntax.document import Document

AnyJob = TypeVar("AnyJob", bound=Job[Any])
OnProgress = Callable[[str], object]

_VERIFY_SECONDS = 30


def program_to_run(names: Sequence[str], constants: Sequence[str], *, isolated: bool) -> tuple[Program, list[str]]:
    """The program of the named files, and the names of the files that the configuration adds to them."""
    inputs = Inputs(constants, includers={})
    named = inputs.program_of(names, isolated=True)
    program = named if isolated else inputs.program_of(names, isolated=False)
    return program, [document.name for document in program.documents if document not in named.documents]


def perform(job: AnyJob, on_progress: OnProgress = lambda activity: None) -> AnyJob:
    """For a caller that can wait."""
    for each in waits(job):
        each.wait(lambda: on_progress(job.activity))
    return job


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
    options = JobOptions(DEFAULT_CAPS._replace(seconds=time_limit or _VERIFY_SECONDS), run_scripts)
    outcome, detail = _uninterrupted(perform(Verify(program, options, document, text), on_progress)).verdict()
    return outcome in (Outcome.SAME, Outcome.UNDECIDED), f"verify: {outcome.value}: {detail}."
