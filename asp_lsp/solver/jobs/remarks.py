"""What clingo says of a program, and what it passes over in silence, as findings at their lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from asp_lsp.analysis.index.program import Program
from asp_lsp.command_line.options import Arguments
from asp_lsp.lints.catalogue.clingo_message import CLINGO
from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.solver.instrument.text import LOCATION, ClingoText
from asp_lsp.solver.messages import Message
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

_LEVEL = re.compile(r"(?:info|warning|error): ")
_OWN_VARIABLE = re.compile(r"#[A-Z][a-z]*\d")
"""gringo prints `p(X,_)` as `p(#X0,#P1)`, which its author would not know again."""
_SEVERITIES = {"error: ": Severity.ERROR, "warning: ": Severity.WARNING, "info: ": Severity.INFORMATION}


def finding_of(program: Program, text: ClingoText, message: Message) -> Finding:
    location = LOCATION.match(message.text)
    place = text.place(location) if location else Place(program.documents[0], 0, 0)
    words = " ".join(LOCATION.sub("", message.text).split())
    level = found.group() if (found := _LEVEL.match(words)) else ""
    if message.code in ("AtomUndefined", "OperationUndefined") and _OWN_VARIABLE.search(words) and place.end:
        words = f"{level}{words.removeprefix(level).partition(': ')[0]}: {place.one_line}"
    usual = Severity.ERROR if message.code == "RuntimeError" else Severity.WARNING
    return CLINGO.at(place, words.removeprefix(level), severity=_SEVERITIES.get(level, usual))


def _needs_option(statement: Statement) -> str | None:
    match statement.tree:
        case n.Project() | n.SignatureDirective("#project"):
            return "#project"
        case n.Heuristic():
            return "#heuristic"
    return None


def without_effect(program: Program, arguments: Arguments) -> Iterator[Finding]:
    """The first `#project` and the first `#heuristic`, unless the option is given that makes clingo heed them."""
    missing = {}
    if arguments.get("project", "no").lower().startswith(("no", "show")):
        missing["#project"] = "--project"
    if not arguments.get("heuristic", "").lower().startswith("dom"):
        missing["#heuristic"] = "--heuristic=Domain"
    table = program.table(_needs_option)
    for statement in sorted(table, key=program.position):
        if option := missing.pop(keyword := table[statement], None):
            place = Place(statement, statement.start, statement.start + len(keyword))
            yield CLINGO.at(place, f"`{keyword}` has no effect without the option `{option}`.")
