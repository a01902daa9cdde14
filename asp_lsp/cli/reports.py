"""Findings as text, JSON or GitHub annotations."""

from __future__ import annotations

import json
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, TextIO

from asp_lsp.cli.terminal import paint, printable
from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.workspace.gitignore import repository_of
from asp_lsp.workspace.sources import real

_EXCERPT_WIDTH = 160
_EXCERPT_LINES = 4
_GITHUB_LEVELS = {"error": "error", "warning": "warning", "information": "notice", "hint": "notice"}


class Row(NamedTuple):
    """A finding without its document, so that it can pass between processes. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    code: str
    severity: str
    message: str
    excerpt: tuple[tuple[int, str, str], ...] = ()
    """Lines of the source: the number, the text and the marks below it."""
    notes: tuple[str, ...] = ()

    @property
    def fails(self) -> bool:
        return self.severity in ("error", "warning")


_JSON_FIELDS = Row._fields[: Row._fields.index("excerpt")]


def _width(text: str) -> int:
    text = printable(text)
    return sum(0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def _marked(text: str, start: int, end: int) -> tuple[str, str]:
    if start > _EXCERPT_WIDTH // 2 and len(text) > _EXCERPT_WIDTH:
        cut = start - _EXCERPT_WIDTH // 4
        text, start, end = "…" + text[cut + 1 : cut + 2 * _EXCERPT_WIDTH], start - cut, end - cut
    if len(text) > _EXCERPT_WIDTH:
        text = text[:_EXCERPT_WIDTH] + "…"
    return printable(text), " " * _width(text[:start]) + "^" * max(_width(text[start:end]), 1)


def where(place: Place) -> str:
    line, column = place.document.lines.position(place.span[0])
    return f"{place.document.name}:{line + 1}:{column + 1}"


def row_of(finding: Finding) -> Row:
    document = finding.place.document
    name, severity = document.name, finding.severity.value
    if finding.place.anchor is document:
        return Row(name, 1, 1, 1, 1, finding.code, severity, finding.message)
    (line, column), (end_line, end_column) = map(document.lines.position, finding.place.span)
    excerpt = []
    for number in range(line, min(end_line + 1, line + _EXCERPT_LINES)):
        text = document.lines.text(number)
        start = column if number == line else len(text) - len(text.lstrip())
        excerpt.append((number + 1, *_marked(text, start, end_column if number == end_line else len(text))))
    others = (each for each in finding.related if each.place.anchor is not finding.place.anchor)
    notes = tuple(f"{where(each.place)}: {each.message}" for each in others)
    positions = line + 1, column + 1, end_line + 1, end_column + 1
    return Row(name, *positions, finding.code, severity, finding.message, tuple(excerpt), notes)


def write_text(rows: Sequence[Row], stream: TextIO) -> None:
    for row in rows:
        place = paint(stream, "bold", printable(f"{row.file}:{row.line}:{row.column}:"))
        print(place, paint(stream, row.severity, f"{row.severity}[{row.code}]:"), printable(row.message), file=stream)
        for number, text, marks in row.excerpt:
            print(paint(stream, "dim", f"{number:>5} |"), text, file=stream)
            print(
                paint(stream, "dim", f"{'':>{max(len(str(number)), 5)}} |"),
                paint(stream, row.severity, marks),
                file=stream,
            )
        for note in row.notes:
            print(paint(stream, "dim", "      ="), printable(note), file=stream)
        print(file=stream)


def summarise(rows: Sequence[Row], files: int) -> str:
    counts = Counter(row.severity for row in rows)
    nouns = ((counts[each.value], "note" if each is Severity.INFORMATION else each.value) for each in Severity)
    found = ", ".join(f"{count} {noun}{'s' * (count > 1)}" for count, noun in nouns if count)
    return f"{found or 'No problems'} in {files:,} file{'s' * (files != 1)}."


def write_json(rows: Sequence[Row], stream: TextIO) -> None:
    print(json.dumps([dict(zip(_JSON_FIELDS, row, strict=False)) for row in rows], indent=2), file=stream)


def _github_escaped(text: str, special: str = "") -> str:
    return re.sub(f"[%\r\n{special}]", lambda found: f"%{ord(found.group()):02X}", text)


def _in_repository(name: str) -> str:
    """GitHub places an annotation only by the path from the repository's root, wherever the step is run."""
    path = real(Path(name).parent) / Path(name).name
    root = repository_of(path.parent) or real(os.environ.get("GITHUB_WORKSPACE", "."))
    return (path.relative_to(root) if name != "-" and path.is_relative_to(root) else Path(name)).as_posix()


def write_github(rows: Sequence[Row], stream: TextIO) -> None:
    for row in rows:
        fields: dict[str, object] = {"file": _in_repository(row.file), "line": row.line, "endLine": row.end_line}
        if row.line == row.end_line:
            fields |= {"col": row.column, "endColumn": row.end_column}
        properties = ",".join(f"{key}={_github_escaped(str(value), ':,')}" for key, value in fields.items())
        print(
            f"::{_GITHUB_LEVELS[row.severity]} {properties},title={row.code}::{_github_escaped(row.message)}",
            file=stream,
        )


WRITERS = {"text": write_text, "json": write_json, "github": write_github}
