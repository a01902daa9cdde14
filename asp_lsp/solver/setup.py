"""What a program's scripts, constants and `#program` parts mean for a run of clingo."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.names.solver_dialects import is_temporal
from asp_lsp.analysis.terms.evaluation import UnknownError, evaluate, show_value
from asp_lsp.lints.model import Place
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.theories import stand_in_theory
from asp_lsp.solver.messages import Parts, Setup
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk

_MAIN = re.compile(
    r"^\s*function\s+main\s*\(|^(?:def\s+main\s*\(|main\s*=|(?:from|import)\s[^#\n]*\bmain\s*(?:,|$))", re.MULTILINE
)


class ScriptRefusalError(RefusalError):
    def __init__(self, script: Statement, reason: str) -> None:
        super().__init__(reason)
        self.place = keyword_of(script)


def keyword_of(script: Statement) -> Place:
    return Place(script, script.start, script.start + len("#script"))


def _script_of(statement: Statement) -> n.Script | None:
    return statement.tree if isinstance(statement.tree, n.Script) else None


def calls_in(statement: Statement) -> list[n.Call]:
    if "@" not in statement.text or statement.tree is None:
        return []
    return [node for node in walk(statement.tree) if isinstance(node, n.Call)]


def scripts(program: Program) -> dict[Statement, n.Script]:
    found = program.table(_script_of)
    return {statement: found[statement] for statement in sorted(found, key=program.position)}


def script_with_main(program: Program) -> Statement | None:
    """clingo leaves it to such a script which parts are grounded and solved, and what is added to them."""
    return next((each for each, script in scripts(program).items() if _MAIN.search(script.code.lstrip())), None)


def require_scripts(program: Program, main: Statement | None, *, run_scripts: bool) -> None:
    """Refuses unless the scripts can run that the program calls, and the one whose `main` is to be run."""
    found = scripts(program)
    called = {call.name for calls in program.table(calls_in).values() for call in calls}
    verb = "is run by the `main` function of" if main else "calls"
    for each, script in found.items():
        if script.language != "python" and (each is main or not called.isdisjoint(re.findall(r"\w+", script.code))):
            reason = f"the program {verb} a {script.language.title()} script, and only Python scripts can run"
            raise ScriptRefusalError(each, reason)
    if found and (called or main) and not run_scripts:
        reason = f"the program {verb} its script, which runs only with --run-scripts or the setting `runScripts`"
        raise ScriptRefusalError(next(iter(found)), reason)


def setup_of(program: Program, *, run_scripts: bool, preview: bool) -> Setup:
    python = {each: script for each, script in scripts(program).items() if run_scripts and script.language == "python"}
    # clingo imports from the working directory. An editor has no telling one, so the script's own folder counts too.
    files = (program.surroundings.locations.get(each.document) for each in python)
    folders = [Path.cwd(), *(file.parent for file in files if file)] if python else []
    return Setup(
        [f"--const={name}={show(value)}" for name, value in program.options.constants.items()],
        [(each.document.name, _first_line(each, script), script.code.lstrip(" \t")) for each, script in python.items()],
        list(dict.fromkeys(map(str, folders))),
        stand_in_theory(program),
        is_incremental(program),
        _steps(program, preview),
        preview,
    )


def _first_line(statement: Statement, script: n.Script) -> int:
    return statement.document.text.count("\n", 0, statement.offset + statement.text.rfind(script.code)) + 1


def _steps(program: Program, preview: bool) -> list[Parts]:
    base: Parts = [("base", [])]
    if is_incremental(program) and not (preview and program.options.parts):
        return []
    if preview and is_temporal(program) and not program.options.parts:
        # telingo's first state, and then the rules of the later ones.
        return [[*base, ("initial", []), ("always", [])], [("dynamic", []), ("final", [])]]
    parts: Parts = []
    for part in program.options.parts:
        with suppress(UnknownError):
            # The part's own name is no term, so no constant replaces it.
            rows = evaluate(n.Function("", part.arguments), program.environment)
            parts += [(part.name, [show_value(each) for each in row[1:]]) for row in rows if isinstance(row, tuple)]
    # Neighbours with the same arguments, as `step(1)` and `check(1)`, may use each other's atoms.
    return [base, *(list(step) for _, step in groupby(parts, key=lambda part: part[1]))]
