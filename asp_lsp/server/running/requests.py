"""From an editor's request to the program and the options of a job, and the requests that may follow a run."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.command_line.options import Arguments, as_words
from asp_lsp.commands.outcomes import Json
from asp_lsp.phrases import counted
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.costs import Objective
from asp_lsp.solver.jobs.run import ALL, LAST, Run
from asp_lsp.syntax.printer import show
from asp_lsp.workspace.configuration import SettingError, read_options

_FINDS = {
    "all": ("Find all answer sets", "auto"),
    "optimal": ("Find all optimal answer sets", "auto"),
    "every": ("Atoms in every {}answer set", "cautious"),
    "some": ("Atoms in some {}answer set", "brave"),
}
"""For each value of `find`, its title and its `--enum-mode`."""
_MAX_NAMED_FILES = 3


def _arguments_to_find(program: Program, find: str) -> Arguments:
    is_optimal = find != "all" and Objective(program).has_weights
    return {
        "models": "0",
        "enum-mode": _FINDS[find][1],
        "opt-mode": "optN" if is_optimal else "ignore",
        "quiet": LAST if is_optimal or find in ("every", "some") else ALL,
    }


def read_request(session: Session, params: Any, *, is_run: bool = True) -> tuple[Program, JobOptions, str]:
    """The third is the job's title: the files, the constants, and the options of a run."""
    program = session.program(session.named_in(params))
    # Lua cannot tell an empty list from an empty table.
    expect, models = getattr(params, "expect", None) or [], getattr(params, "models", None)
    if not (isinstance(expect, list) and all(isinstance(each, str) for each in expect)):
        raise DeclinedError("Not run: `expect` must be a list of literals.")
    if not (models is None or (type(models) is int and 0 <= models < 2**31)):
        raise DeclinedError("Not run: `models` must be a number of answer sets, or 0 for all.")
    if (find := getattr(params, "find", None)) not in (None, *_FINDS):
        raise DeclinedError(f"Not run: `find` must be one of {', '.join(_FINDS)}.")
    try:
        constants, given = read_options("options", getattr(params, "options", None) or [])
    except SettingError as error:
        raise DeclinedError(f"Not run: {error}.") from None
    if constants:
        options = replace(program.options, constants={**program.options.constants, **constants})
        program = Program(program.documents, options, program.surroundings)
    arguments = {**given, **({} if models is None else {"models": str(models)})}
    arguments |= _arguments_to_find(program, find) if find else {}
    settings = session.settings
    caps = settings.caps._replace(seconds=settings.run_seconds)
    title = title_of(program, {**program.options.arguments, **given} if is_run else {})
    return program, JobOptions(caps, settings.run_scripts, expect, arguments), title


def title_of(program: Program, arguments: Arguments) -> str:
    surroundings = program.surroundings
    roots = (each for each in program.documents if each not in surroundings.inclusions)
    names = [each.name.replace("\\", "/").rpartition("/")[2] for each in roots]
    if len(names) > _MAX_NAMED_FILES:
        names[1:] = [counted(len(names) - 1, "file")]
    constants = (f"{name}={show(value)}" for name, value in program.options.constants.items())
    title = ", ".join([" + ".join(names), *constants, *as_words(arguments)])
    return " ".join(title.split())


def next_steps(run: Run) -> list[Json]:
    """What else can be asked of a program that has an answer set, but for what this run has found."""
    if run.result not in ("satisfiable", "optimum"):
        return []
    has_weights, is_whole = run.objective.has_weights, run.found.exhausted
    found = run.consequences or ("optimal" if run.lists_optima else None if run.best else "all")
    if found == "all" and is_whole and run.counts.total() == 1:
        return []
    # A theory's objective leaves only the answer sets that improve on the one before.
    finds = [] if run.objective.is_in_theory else [x for x in _FINDS if x != "optimal" or has_weights]
    wanted = (each for each in finds if each != found or not (is_whole or run.stopped))
    return [{"find": each, "title": _FINDS[each][0].format("optimal " * has_weights)} for each in wanted]
