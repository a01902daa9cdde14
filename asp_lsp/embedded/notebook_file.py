"""The cells of an `.ipynb` file, each with the place of its source in the JSON, so that no other byte need change."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from asp_lsp.syntax.document import Edit

_BLANK = re.compile(r"[ \t\r\n]*+")
_JSON_STRING = re.compile(r'"(?>[^"\\]++|\\.)*+"')
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class NotebookError(Exception):
    """The message is the reason alone, without the path."""


class StoredCell(NamedTuple):
    text: str
    """Empty unless it is a code cell."""
    start: int = 0
    end: int = 0


class _Reader:
    """Walks down to the sources of the cells. `json` reads every other value, and finds the mistakes."""

    def __init__(self, text: str) -> None:
        self._text, self._position = text, int(text.startswith("\ufeff"))
        self.cells: list[StoredCell] | None = None

    def _peek(self) -> str:
        self._position = next(_BLANK.finditer(self._text, self._position)).end()
        return self._text[self._position : self._position + 1]

    def _take(self, signs: str) -> str:
        if not (sign := self._peek()) or sign not in signs:
            raise json.JSONDecodeError(f"Expecting {' or '.join(map(repr, signs))}", self._text, self._position)
        self._position += 1
        return sign

    def _value(self) -> Any:
        self._peek()
        value, self._position = json.JSONDecoder().raw_decode(self._text, self._position)
        return value

    def _items(self, brackets: str, read: Callable[[], object]) -> None:
        if self._peek() != brackets[0]:
            self._value()
            raise NotebookError("it is JSON, but has not the form of a notebook")
        self._take(brackets[0])
        sign = self._take(brackets[1]) if self._peek() == brackets[1] else ","
        while sign == ",":
            read()
            sign = self._take("," + brackets[1])

    def _key(self) -> str:
        self._take('"')
        self._position -= 1
        key: str = self._value()
        self._take(":")
        return key

    def read(self) -> None:
        self._items("{}", lambda: self._cells() if self._key() == "cells" else self._value())
        if self._peek():
            raise json.JSONDecodeError("Extra data", self._text, self._position)

    def _cells(self) -> None:
        cells: list[StoredCell] = []
        self._items("[]", lambda: cells.append(self._cell()))
        self.cells = cells

    def _cell(self) -> StoredCell:
        fields: dict[str, tuple[Any, int, int]] = {"cell_type": ("", 0, 0), "source": ("", 0, 0)}

        def read() -> None:
            key, _ = self._key(), self._peek()
            start = self._position
            fields[key] = self._value(), start, self._position

        self._items("{}", read)
        source, start, end = fields["source"]
        if not isinstance(source, str | list) or not all(isinstance(each, str) for each in source):
            raise NotebookError("the source of a cell is not text")
        return StoredCell("".join(source), start, end) if fields["cell_type"][0] == "code" else StoredCell("")


def read_cells(text: str) -> list[StoredCell]:
    reader = _Reader(text)
    try:
        reader.read()
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise NotebookError(
            f"it is not valid JSON, as a notebook must be: {error.msg.removesuffix(' at')} at {place}"
        ) from None
    except (RecursionError, ValueError):
        raise NotebookError("its JSON nests too deep, or has a number that is too long") from None
    if reader.cells is None:
        raise NotebookError("it has no `cells`, as a notebook of format 4 has")
    return reader.cells


def with_source(notebook: str, cell: StoredCell, text: str) -> Edit:
    """Writes the source as the file does: as one string or a list, with its indentation and its escapes."""
    old = notebook[cell.start : cell.end]
    items = list(_JSON_STRING.finditer(old))
    written = {json.loads(each[0]): each[0] for each in items}

    def encoded(line: str) -> str:
        return written.get(line) or json.dumps(line, ensure_ascii=old.isascii())

    if old[0] == '"':
        return Edit(cell.start, cell.end, encoded(text))
    opening, closing = old[: items[0].start()], old[items[-1].end() :]
    between = old[items[0].end() : items[1].start()] if items[1:] else "," + (opening[1:] or " ")
    return Edit(cell.start, cell.end, opening + between.join(map(encoded, _LINE.findall(text))) + closing)
