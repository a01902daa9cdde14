"""The commands that run clingo. Each is a job, which `perform` takes to its end."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.inputs import Inputs
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.blame import waits

AnyJob = TypeVar("AnyJob", bound=Job[Any])
OnProgress = Callable[[str], object]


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
