"""`asp-lsp run`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from functools import partial

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.terminal import Progress, emit, paint, printable, say, show
from asp_lsp.solver.jobs.run import Run, show_cost
from asp_lsp.solver.messages import AnswerSet

_OPENING = '{"answer_sets": ['


def _as_text(found: AnswerSet) -> str:
    lines = [paint(sys.stdout, "bold", f"Answer: {found.number}"), " ".join(found.atoms)]
    if found.step is not None:
        lines.append(f"Step: {found.step}")
    if found.assignment:
        lines.append("Assignment: " + " ".join(f"{name}={value}" for name, value in found.assignment.items()))
    if found.cost:
        lines.append(f"Cost: {show_cost(found.cost)}")
    return "".join(f"{printable(line)}\n" for line in lines)


def _as_json(found: AnswerSet) -> str:
    """A piece of the one object, so that no answer set has to be kept."""
    assignment = {"assignment": found.assignment} if found.assignment else {}
    step = {} if found.step is None else {"step": found.step}
    entry = json.dumps({"atoms": found.atoms, "cost": found.cost, **assignment, **step})
    return f"{_OPENING if found.number == 1 else ','}\n  {entry}"


def run(options: Namespace) -> int:
    progress = Progress("starting clingo")
    render = _as_json if options.format == "json" else _as_text
    job = performed(partial(Run, on_answer_set=lambda found: progress.write(render(found))), options, progress)
    if job is None:
        return FOUND
    if options.format == "json":
        emit(f"{_OPENING * (not job.counts)}\n], {json.dumps(as_json(job))[1:]}\n")
    elif not job.failed:
        show(paint(sys.stdout, "bold", "OPTIMUM FOUND" if job.result == "optimum" else job.result.upper()))
        say(job.message + " `asp-lsp why` says why." * (job.result == "unsatisfiable"))
    return SUCCESS if job.result in ("satisfiable", "optimum") and not job.failed else FOUND
