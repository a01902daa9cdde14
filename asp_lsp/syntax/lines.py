"""Offsets to lines and columns. As in the protocol, only LF, CRLF and CR end a line."""

from __future__ import annotations

import re

from asp_lsp.syntax.offsets import Offsets

LINE_END = re.compile(r"\r\n?|\n")
_MAX_EDITED = 1000


class Lines:
    """Lines and columns count from 0, and columns count code points."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._starts = Offsets([0, *(found.end() for found in LINE_END.finditer(text))])
        self.edited: list[int] = []
        """The lines that edits have changed within. An edit that moves lines starts a new list."""

    def __len__(self) -> int:
        return len(self._starts)

    def line_at(self, offset: int) -> int:
        return self._starts.index_at(offset)

    def position(self, offset: int) -> tuple[int, int]:
        line = self._starts.index_at(offset)
        return line, offset - self._starts[line]

    def start(self, line: int) -> int:
        return self._starts[line] if line < len(self._starts) else len(self._text)

    def text(self, line: int) -> str:
        """The line without its line end."""
        return self._text[self.start(line) : self.start(line + 1)].rstrip("\r\n")

    def update(self, text: str, start: int, old_end: int, new_end: int) -> None:
        # An edit can join or split a CRLF at either edge, so the line starts at both edges are found again.
        first = max(self._starts.index_at(start - 1) + 1, 1)
        last = self._starts.index_at(old_end) + 1
        ends = (found.end() for found in LINE_END.finditer(text, max(start - 1, 0), new_end + 1))
        starts = [end for end in ends if end <= new_end]
        old_starts = [self._starts[index] for index in range(first, min(last, first + 2))]
        if starts == old_starts and starts in ([], [start]) and len(self.edited) < _MAX_EDITED:
            self.edited.append(last - 1)
        else:
            self.edited = []
        self._starts.splice(first, last, starts, new_end - old_end)
        self._text = text
