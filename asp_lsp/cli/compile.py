"""`asp-lsp compile`."""

from __future__ import annotations

from argparse import Namespace
from functools import partial

from asp_lsp.cli.jobs import performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.terminal import emit, say
from asp_lsp.solver.jobs.compile import Compile


def run(options: Namespace) -> int:
    job = performed(partial(Compile, modular=options.modular, form=options.output), options)
    if job is None or job.failed:
        return FOUND
    emit(job.found.output, "utf-8")
    if job.message:
        say(job.message.strip())
    return FOUND if job.stopped else SUCCESS
