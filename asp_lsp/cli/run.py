"""`asp-lsp run`."""

from __future__ import annotations

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.reports import row_of, write_text
from asp_lsp.cli.output.terminal import Progress, emit, paint, printable, say, show
from asp_lsp.lints.catalogue.unset_constant import unset_constants
from asp_lsp.phrases import counted
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.run import NONE, Run
from asp_lsp.solver.messages import AnswerSet

_OPENING = '{"answer_sets": ['
_BASIC_STATISTICS = {
    "Atoms": "problem.lp.atoms",
    "Ground rules": "problem.lp.rules",
    "Positive cycles": "problem.lp.sccs",
    "Variables": "problem.generator.vars",
    "Choices": "accu.solving.solvers.choices",
    "Conflicts": "accu.solving.solvers.conflicts",
    "Restarts": "accu.solving.solvers.restarts",
    "Threads": "summary.concurrency",
}


class _Printer:
    """Writes the answer sets as they come, so that none has to be kept."""

    def __init__(self, as_json: bool) -> None:
        self.progress = Progress("starting clingo")
        self._render = self._as_json if as_json else self._as_text
        self._open: AnswerSet | None = None
        """The latest entry of the JSON, which is not closed yet: the end may prove it optimal."""

    def job_for(self, program: Program, options: JobOptions) -> Run:
        job = self._job = Run(program, options, lambda found: self.progress.write("".join(map(self._render, found))))
        self._before, _, self._after = job.arguments.get("out-atomf", "%s").replace("%0", "%s").partition("%s")
        self._between = self._after + job.arguments.get("out-ifs", " ").replace("\\n", "\n") + self._before
        self._heading = "" if job.arguments.get("verbose") == "0" else paint(sys.stdout, "bold", "Answer: {}") + "\n"
        return job

    def _as_text(self, found: AnswerSet) -> str:
        job, text = self._job, ""
        if job.shown_atoms != NONE:
            atoms = found.atoms and self._before + self._between.join(found.atoms) + self._after
            lines = map(printable, atoms.split("\n")) if atoms and not atoms.isprintable() else [atoms or ""]
            text = self._heading.format(found.number) + "\n".join(lines) + "\n"
        if found.step is not None:
            text += f"Step: {found.step}\n"
        if found.assignment and job.shown_atoms != NONE:
            text += printable(" ".join(["Assignment:", *found.assigned])) + "\n"
        if found.cost and job.shown_costs != NONE:
            text += f"Cost: {job.objective.describe(found)}{', optimal' * found.is_proven}\n"
        return text

    def _as_json(self, found: AnswerSet) -> str:
        entry: dict[str, Any] = {"atoms": found.atoms, "cost": found.cost}
        if found.assignment:
            entry["assignment"] = found.assignment
        if found.step is not None:
            entry["step"] = found.step
        before = f"{self._closing(self._open.is_proven)}," if self._open else _OPENING
        self._open = found
        return f"{before}\n  {json.dumps(entry)[:-1]}"

    def _closing(self, is_optimal: bool) -> str:
        return f', "optimal": {json.dumps(is_optimal)}}}' if self._open and self._open.cost else "}"

    def end_of_json(self) -> str:
        before = self._closing(self._job.is_optimal(self._open)) if self._open else _OPENING
        return f"{before}\n], {json.dumps(as_json(self._job))[1:]}\n"


def _flattened(path: str, value: Any) -> Iterator[tuple[str, float]]:
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(f"{path}.{key}".lstrip("."), inner)
    else:
        yield path, value


def _print_statistics(job: Run) -> None:
    if not (level := job.second_level()):
        return
    figures = dict(_flattened("", job.found.statistics))
    rows = {label: figures[path] for label, path in _BASIC_STATISTICS.items() if path in figures}
    rows |= figures if job.arguments["stats"].startswith("2") else {}
    show()
    for label, value in rows.items():
        show(f"{label:<15} : {value:,.{0 if value.is_integer() else 3}f}")
    checks = f"{counted(level['checks'], 'check')} of stability, because of" if level["needed"] else "not needed"
    show(
        f"{'Second level':<15} : {checks}"
        + " a cycle through a disjunction" * (level["needed"] > bool(level["causes"]))
    )
    for place, kind, _, _ in level["causes"]:
        show(f"  {place.where}: the {kind} `{place.one_line}`")


def _advice(job: Run) -> Iterator[str]:
    for name, value in unset_constants(job.program).items():
        yield f"Nothing sets `{name}`. " + (
            f"A comment has `-c {name}={value}`." if value else f"Add `-c {name}=VALUE`."
        )
    if job.result == "unsatisfiable" and not job.has_bound:
        yield "`asp-lsp why` says why there is no answer set."
    elif job.result == "optimum" and job.objective.has_weights and not (job.lists_optima or job.consequences):
        yield "`--opt-mode=optN --quiet=1` prints all optimal answer sets."


def run(options: Namespace) -> int:
    printer = _Printer(options.format == "json")
    if (job := performed(printer.job_for, options, printer.progress)) is None:
        return FOUND
    if options.format == "json":
        emit(printer.end_of_json())
    else:
        for remark in job.remarks():
            if remark.place.end:
                write_text([row_of(remark)], sys.stderr)
            else:
                say(f"clingo says: {remark.message}")
        if not job.failed:
            show(paint(sys.stdout, "bold", "OPTIMUM FOUND" if job.result == "optimum" else job.result.upper()))
            _print_statistics(job)
            for line in (job.message, *_advice(job), *job.notes()):
                say(line)
    return SUCCESS if job.result in ("satisfiable", "optimum") and not job.failed else FOUND
