"""`asp-lsp profile`."""

from __future__ import annotations

import shutil
import sys
from argparse import Namespace

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.terminal import emit_json, paint, show
from asp_lsp.phrases import counted
from asp_lsp.solver.jobs.profile import Cost, Profile

_ROWS = 20
_BAR_WIDTH = 10


def _bar(value: float, most: float) -> str:
    block = "█" if "█".encode(sys.stdout.encoding, "ignore") else "#"
    return paint(sys.stdout, "hint", f"{block * round(_BAR_WIDTH * value / (most or 1)):<{_BAR_WIDTH}}")


def _print_table(costs: list[Cost]) -> None:
    # A join that yields little has few ground rules, and can still be the slowest.
    slowest = sorted(costs, key=lambda cost: -cost.seconds)[: _ROWS // 4]
    rows = costs[:_ROWS] + [cost for cost in costs[_ROWS:] if cost in slowest]
    places = [cost.place.where for cost in rows]
    digits, width = max(len(f"{rows[0].size:,}"), len("ground rules")), max(map(len, places))
    heading = f"{'ground rules':>{digits}} {'':{_BAR_WIDTH}} seconds {'':{_BAR_WIDTH}} {'':{width}}  "
    room = max(shutil.get_terminal_size((160, 0)).columns - len(heading), 20)
    show(paint(sys.stdout, "bold", heading.rstrip()))
    for cost, place in zip(rows, places, strict=True):
        size = f"{cost.size:>{digits},}", _bar(cost.size, rows[0].size)
        seconds = f"{cost.seconds:7.2f}", _bar(cost.seconds, max(slowest[0].seconds, 0.01))
        text = cost.text if len(cost.text) <= room else cost.text[: room - 3] + "..."
        show(*size, *seconds, f"{place:<{width}}  {text}")
    if rest := len(costs) - len(rows):
        show(paint(sys.stdout, "dim", f"and {counted(rest, 'more statement')}, which --format json lists"))
    show()
    for where, (hint, fix) in ((cost.place.where, cost.smaller) for cost in rows if cost.smaller):
        show(f"{where}: hint[{hint.code}]: {fix.title}:")
        for line in fix.preview.splitlines():
            show(f"    {line}")
        show()


def run(options: Namespace) -> int:
    if (job := performed(Profile, options)) is None:
        return FOUND
    if options.format == "json":
        emit_json(as_json(job))
    elif not job.failed:
        if costs := job.costs():
            _print_table(costs)
        show(job.message)
    return FOUND if job.error else SUCCESS
