"""`asp-lsp why`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.reports import row_of, write_text
from asp_lsp.cli.terminal import emit_json, show
from asp_lsp.solver.instrument.checks import Kind
from asp_lsp.solver.jobs.why import Why


def run(options: Namespace) -> int:
    if (job := performed(Why, options)) is None:
        return FOUND
    if options.format == "json":
        found = as_json(job)
        if found["expected"] and not found["conflict"]:
            # An atom that the program never mentions can be blamed on nothing but the expectation.
            entry = {"file": "--expect", "line": 1, "kind": Kind.DERIVATION.value, "message": job.message}
            found["conflict"] = [{**entry, "instances": [{}], "facts": []}]
        emit_json(found)
    elif not job.failed:
        write_text([row_of(each) for each in job.findings()])
        show(job.message)
    return SUCCESS if job.result == "unsatisfiable" and not job.failed else FOUND
