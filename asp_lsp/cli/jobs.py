"""What `run`, `why`, `profile` and `compile` share on the command line."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.reports import row_of, write_text
from asp_lsp.cli.terminal import Progress, say
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.solving import AnyJob, perform, program_to_run
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.job import BrokenProgramError, Job, JobOptions
from asp_lsp.solver.jobs.expectations import ExpectationError
from asp_lsp.solver.process import DEFAULT_CAPS, RUN_SECONDS, Caps


def performed(
    make: Callable[[Program, JobOptions], AnyJob], options: Namespace, progress: Progress | None = None
) -> AnyJob | None:
    """None if the job is refused. That, and any failure, has been reported."""
    program, added = program_to_run(options.files, options.constants, isolated=options.isolated)
    if added:
        say(f"With {', '.join(added)}, as configured.")
    is_capped = options.command != "compile"
    caps = DEFAULT_CAPS._replace(seconds=options.time_limit or RUN_SECONDS) if is_capped else Caps(options.time_limit)
    expect, models = getattr(options, "expect", ()), getattr(options, "models", None)
    job = make(program, JobOptions(caps, options.run_scripts, expect, models))
    if isinstance(job.error, ExpectationError):
        raise UsageError(f"--expect: {job.error}")
    if isinstance(job.error, BrokenProgramError):
        write_text([row_of(each) for each in job.error.findings], sys.stderr)
    with progress or Progress(job.activity) as shown:
        perform(job, shown.show)
    if job.failed:
        say(job.message)
    if job.blame and getattr(options, "format", "text") == "text":
        write_text([row_of(job.blame)], sys.stderr)
    return None if isinstance(job.error, RefusalError) else job


def as_json(job: Job[Any]) -> dict[str, Any]:
    from asp_lsp.commands.outcomes import outcome

    return outcome(job, lambda place: {"file": place.document.name, "line": place.line})
