"""What the commands that run clingo share on the command line."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.output.reports import row_of, write_text
from asp_lsp.cli.output.terminal import Progress, say
from asp_lsp.command_line.options import FOR_CLINGO, FOR_US, as_words
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.solving import AnyJob, perform, program_to_run
from asp_lsp.phrases import listed
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.job import BrokenProgramError, Job, JobOptions
from asp_lsp.solver.jobs.expectations import ExpectationError
from asp_lsp.solver.messages import OptionRejectedError
from asp_lsp.solver.process import DEFAULT_CAPS, RUN_SECONDS, Caps


def performed(
    make: Callable[[Program, JobOptions], AnyJob], options: Namespace, progress: Progress | None = None
) -> AnyJob | None:
    """None if the job is refused. That, and any failure, has been reported."""
    program, added = program_to_run(options.files, options.constants, isolated=options.isolated)
    if added:
        say(f"With {', '.join(added)}, as configured.")
    seconds = RUN_SECONDS if options.time_limit is None else options.time_limit or None
    caps = Caps(options.time_limit) if options.command == "compile" else DEFAULT_CAPS._replace(seconds=seconds)
    job = make(program, JobOptions(caps, options.run_scripts, getattr(options, "expect", ()), options.arguments))
    idle = {name: value for name, value in options.arguments.items() if name in FOR_CLINGO or name in FOR_US}
    if idle and options.command not in ("run", "trace"):
        say(f"Only `run` heeds {listed(as_words(idle), '`{}`'.format)}.")
    if isinstance(job.error, ExpectationError):
        raise UsageError(f"{job.error.option}: {job.error}")
    if isinstance(job.error, BrokenProgramError):
        write_text([row_of(each) for each in job.error.findings], sys.stderr)
    with progress or Progress(job.activity) as shown:
        perform(job, shown.show)
    if isinstance(job.error, OptionRejectedError):
        raise UsageError(job.reason)
    if job.failed:
        say(job.message)
    if job.blame and getattr(options, "format", "text") == "text":
        write_text([row_of(job.blame)], sys.stderr)
    return None if isinstance(job.error, RefusalError) else job


def as_json(job: Job[Any]) -> dict[str, Any]:
    from asp_lsp.commands.outcomes import outcome

    return outcome(job, lambda place: {"file": place.document.name, "line": place.line})
