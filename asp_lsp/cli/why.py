"""`asp-lsp why`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.reports import Row, row_of, write_text
from asp_lsp.cli.output.terminal import emit_json, show
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.checks import Kind
from asp_lsp.solver.jobs.causes import LIKELIEST
from asp_lsp.solver.jobs.why import Why

_LINES_ON_A_SCREEN = 22
_MAX_NOTES = 3


def _abridged(row: Row) -> Row:
    more = (f"and {counted(len(row.notes) - _MAX_NOTES + 1, 'more note')}",)
    notes = row.notes if len(row.notes) <= _MAX_NOTES else row.notes[: _MAX_NOTES - 1] + more
    return row._replace(excerpt=row.excerpt[:2], notes=notes)


def _for_a_screen(rows: list[Row]) -> list[Row]:
    """The first in detail, and the later ones with their messages alone."""
    kept: list[Row] = []
    room = _LINES_ON_A_SCREEN
    for number, row in enumerate(map(_abridged, rows), 1):
        later = 2 * max(min(len(rows), LIKELIEST + 1) - number, 0)
        fitting = (x for x in (row, Row(row.diagnostic)) if _height(x) <= room - later or not kept)
        if (chosen := next(fitting, None)) is None:
            break
        kept.append(chosen)
        room -= _height(chosen)
    return kept


def _height(row: Row) -> int:
    return 2 + 2 * len(row.excerpt) + len(row.notes)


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
        rows = [row_of(each) for each in job.findings(every_cause=options.full)]
        shown = rows if options.full else _for_a_screen(rows)
        write_text(shown)
        left_out = len(job.causes) - len(shown)
        more = f" `--full` shows {counted(left_out, 'more place')}." if left_out else " `--full` shows more."
        show(job.message + more * bool(left_out or shown != rows))
    return SUCCESS if job.result == "unsatisfiable" and not job.failed else FOUND
