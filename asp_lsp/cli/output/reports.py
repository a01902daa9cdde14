"""Findings as text, JSON or GitHub annotations."""

from __future__ import annotations

import os
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TextIO

from asp_lsp.cli.output.terminal import emit_json, paint, printable, say, show
from asp_lsp.commands.diagnostics import CellDiagnostic, Diagnostic, diagnostic_of
from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.phrases import counted
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.workspace.gitignore import repository_of
from asp_lsp.workspace.sources import real

if TYPE_CHECKING:
    from asp_lsp.commands.rewrite import Refusal

_EXCERPT_WIDTH = 160
_EXCERPT_LINES = 4
_GITHUB_LEVELS = {"error": "error", "warning": "warning", "information": "notice", "hint": "notice"}


class Row(NamedTuple):
    """A finding as it is printed. It holds no document, so that it can pass between processes."""

    diagnostic: Diagnostic
    excerpt: tuple[tuple[int, str, str], ...] = ()
    """Lines of the source: the number, the text and the marks below it."""
    notes: tuple[str, ...] = ()

    @property
    def fails(self) -> bool:
        return self.diagnostic.severity in ("error", "warning")


def _width(text: str) -> int:
    text = printable(text)
    return sum(0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def _marked(text: str, start: int, end: int) -> tuple[str, str]:
    if start > _EXCERPT_WIDTH // 2 and len(text) > _EXCERPT_WIDTH:
        cut = start - _EXCERPT_WIDTH // 4
        text, start, end = "…" + text[cut + 1 : cut + 2 * _EXCERPT_WIDTH], start - cut, end - cut
    if len(text) > _EXCERPT_WIDTH:
        text = text[:_EXCERPT_WIDTH] + "…"
    return text, " " * _width(text[:start]) + "^" * max(_width(text[start:end]), 1)


def _where(place: Place) -> str:
    line, column = place.document.position(place.span[0])
    return f"{place.document.name}:{line + 1}:{column + 1}"


def _is_in_sight(place: Place, shown: Place) -> bool:
    """A run of facts is one chunk, however many lines it has."""
    return place.anchor is shown.anchor and (not isinstance(place.anchor, FactRun) or place.line == shown.line)


def row_of(finding: Finding) -> Row:
    found, document = diagnostic_of(finding), finding.place.document.in_host(0, 0)[0]
    if finding.place.anchor is document:
        return Row(found)
    excerpt = []
    for number in range(found.line, min(found.end_line + 1, found.line + _EXCERPT_LINES)):
        text = document.lines.text(number - 1)
        start = found.column - 1 if number == found.line else len(text) - len(text.lstrip())
        excerpt.append((number, *_marked(text, start, found.end_column - 1 if number == found.end_line else len(text))))
    others = (each for each in finding.related if not _is_in_sight(each.place, finding.place))
    return Row(found, tuple(excerpt), tuple(f"{_where(each.place)}: {each.message}" for each in others))


def write_text(rows: Sequence[Row], stream: TextIO | None = None) -> None:
    line, painted = partial(show, stream=stream), partial(paint, stream or sys.stdout)
    for found, excerpt, notes in rows:
        place = painted("bold", f"{found.where}:")
        line(place, painted(found.severity, f"{found.severity}[{found.code}]:"), found.message)
        for number, text, marks in excerpt:
            line(painted("dim", f"{number:>5} |"), text)
            line(painted("dim", f"{'':>{max(len(str(number)), 5)}} |"), painted(found.severity, marks))
        for note in notes:
            line(painted("dim", "      ="), note)
        line()


def say_refusals(document: Document, refusals: Iterable[Refusal]) -> None:
    for each in refusals:
        say(f"{document.name}:{each.line}:{each.column}: not rewritten: {each.reason}.")


def summarise(rows: Sequence[Row], files: int) -> str:
    counts = Counter(row.diagnostic.severity for row in rows)
    nouns = ((counts[each.value], "note" if each is Severity.INFORMATION else each.value) for each in Severity)
    found = ", ".join(counted(count, noun) for count, noun in nouns if count)
    return f"{found or 'No problems'} in {counted(files, 'file')}."


def write_json(rows: Sequence[Row]) -> None:
    emit_json([vars(row.diagnostic) for row in rows])


def _github_escaped(text: str, special: str = "") -> str:
    return re.sub(f"[%\r\n{special}]", lambda found: f"%{ord(found.group()):02X}", text)


def _in_repository(name: str) -> str:
    """GitHub places an annotation only by the path from the repository's root, wherever the step is run."""
    path = real(Path(name).parent) / Path(name).name
    root = repository_of(path.parent) or real(os.environ.get("GITHUB_WORKSPACE", "."))
    return (path.relative_to(root) if name != "-" and path.is_relative_to(root) else Path(name)).as_posix()


def write_github(rows: Sequence[Row]) -> None:
    for found, _, _ in rows:
        fields: dict[str, object] = {"file": _in_repository(found.file), "line": found.line, "endLine": found.end_line}
        if found.line == found.end_line:
            fields |= {"col": found.column, "endColumn": found.end_column}
        message = found.message
        if isinstance(found, CellDiagnostic):
            # GitHub knows only the lines of the JSON.
            fields, message = {"file": fields["file"]}, f"Cell {found.cell}, line {found.line}: {message}"
        properties = ",".join(f"{key}={_github_escaped(str(value), ':,')}" for key, value in fields.items())
        show(f"::{_GITHUB_LEVELS[found.severity]} {properties},title={found.code}::{_github_escaped(message)}")


WRITERS: dict[str, Callable[[Sequence[Row]], None]] = {"text": write_text, "json": write_json, "github": write_github}
