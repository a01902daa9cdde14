"""What `run`, `why` and `profile` share on the command line."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable
from typing import TypeVar

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.reports import row_of, write_text
from asp_lsp.cli.terminal import Progress, printable
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.model import Finding, Place
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.process import DEFAULT_CAPS, RUN_SECONDS
from asp_lsp.solver.running.expectations import ExpectationError
from asp_lsp.solver.running.job import BrokenProgramError, Job, Json, Options, line_of

AnyJob = TypeVar("AnyJob", bound=Job)


def _program(options: Namespace) -> Program:
    """The files, with the companions of a configured program: the one that has them all, if there is one."""
    inputs = Inputs(options.constants, includers={})
    files, workspace = list(dict.fromkeys(map(inputs.read, options.files))), inputs.workspace
    program = inputs.program_of(options.files)
    if not (configured := [file for file in files if any(workspace.entries_with(file.location, file.path))]):
        return program
    named = {file.document for file in files}
    whole = (each for each in map(inputs.program_for, configured) if named.issubset(each.documents))
    found = next(whole, None) or workspace.program_for(configured[0], files)
    if added := [document.name for document in found.documents if document not in program.documents]:
        say(f"With {', '.join(added)}, as configured.")
    return found


def say(message: str) -> None:
    sys.stdout.flush()
    print(printable(message), file=sys.stderr)


def prepare(make: Callable[[Program, Options], AnyJob], options: Namespace) -> AnyJob | None:
    """None if the job is refused, which has then been reported."""
    caps = DEFAULT_CAPS._replace(seconds=options.time_limit or RUN_SECONDS)
    expect, models = getattr(options, "expect", ()), getattr(options, "models", None)
    try:
        return make(_program(options), Options(caps, options.run_scripts, expect, models))
    except ExpectationError as error:
        raise UsageError(f"--expect: {error}") from None
    except RefusalError as error:
        if isinstance(error, BrokenProgramError):
            write_text([row_of(each) for each in error.findings], sys.stderr)
        say(f"asp-lsp: cannot run: {error}")
        return None


def perform(job: Job, progress: Progress | None = None) -> None:
    with progress or Progress(job.stage) as shown:
        job.work(lambda: shown.show(job.stage))


def position(place: Place) -> Json:
    return {"file": place.document.name, "line": line_of(place)}


def described(finding: Finding | None) -> Json | None:
    return None if finding is None else {**position(finding.place), "message": finding.message}
