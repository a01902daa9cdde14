"""Copies a text from left to right, and sets the white space and places the comments between its tokens."""

from __future__ import annotations

import re
from typing import NamedTuple

from asp_lsp.formatting.style import SWITCH, FileStyle
from asp_lsp.syntax.trivia import comments

# The space in CR, space, LF keeps two line ends from becoming one.
_SPACES = re.compile(r"(?<![\r \t])[ \t]++|(?<=\r)[ \t]++(?!\n)")
_MAX_PLAIN_GAP = 2
"""A comment that is further from its code was put in its column on purpose."""


class _SideComment(NamedTuple):
    """A line comment beside code, or on its own below such a comment."""

    piece: int
    """The index of the white space before it."""
    old_column: int
    old_code_end: int
    new_code_end: int


def has_break(text: str) -> bool:
    return "\n" in text or "\r" in text


def _width(text: str) -> int:
    return len(text.expandtabs())


class Writer:
    """The new text so far, and the place in the old one up to which it goes."""

    def __init__(self, text: str, style: FileStyle) -> None:
        self.text, self.style = text, style
        self.position = 0
        """In the old text: all before it has been written."""
        self.pieces: list[str] = []
        self.column = 0
        self.line_indent = 0
        self.protected = False
        """Whether `format off` holds."""
        self._columns: list[list[_SideComment]] = []
        self._below_side_comment = -1
        """Where the line after the last side comment starts."""

    def write(self, new: str, end: int) -> None:
        """Puts `new` for the old text up to `end`. It has no line break."""
        self.pieces.append(new)
        self.position = end
        self.column += len(new)

    def copy(self, end: int) -> None:
        self._write_lines(self.text[self.position : end], end)

    def keep(self, end: int) -> None:
        """Copies code in which comments can still switch formatting off and on."""
        for start, _ in comments(self.text, self.position, end):
            self._note_switch(start)
        self.copy(end)

    def gap(self, end: int, spaced: bool, indent: int | None, comment_indent: int = 0) -> None:
        """Writes the white space and comments up to a token, which is `spaced` from the last one on the same line.

        On a new line it gets the `indent`, or keeps its own if that is None.
        """
        old = self.text[self.position : end]
        if "%" in old or "#" in old:
            for start, stop in comments(self.text, self.position, end):
                self._comment(start, stop, comment_indent)
            spaced = self.position < end
        self._blank(end, spaced, indent)

    def align_comments(self) -> None:
        """Comments that stood in one column still do, however the code beside them has changed."""
        for group in self._columns:
            column = group[0].old_column
            if all(each.old_code_end == each.new_code_end < column for each in group):
                continue
            if len(group) == 1 and column - group[0].old_code_end <= _MAX_PLAIN_GAP:
                column += group[0].new_code_end - group[0].old_code_end
            column = max(column, *(each.new_code_end + 1 for each in group))
            for each in group:
                self.pieces[each.piece] = self.pieces[each.piece].rstrip(" \t") + " " * (column - each.new_code_end)

    def _write_lines(self, new: str, end: int) -> None:
        self.write(new, end)
        if line_start := max(new.rfind("\n"), new.rfind("\r")) + 1:
            line = new[line_start:]
            self.column, self.line_indent = len(line), len(line) - len(line.lstrip(" \t"))

    def _at_line_start(self, end: int) -> bool:
        return has_break(self.text[self.position : end]) or not self.column

    def _blank(self, end: int, spaced: bool, indent: int | None) -> None:
        old = self.text[self.position : end]
        if self.protected:
            self.copy(end)
        elif self._at_line_start(end):
            own = old[len(old.rstrip(" \t")) :]
            self._write_lines(_SPACES.sub("", old) + (own if indent is None else " " * indent), end)
        else:
            self.write(old if indent is None else " " * spaced, end)

    def _comment(self, start: int, end: int, indent: int) -> None:
        text = self.text
        if text.startswith("%*", start):
            # The later lines of a block comment are its text, so its first line cannot move without them.
            self._blank(start, self.position < start, None if has_break(text[start:end]) else indent)
        elif self.protected or not self._side_comment(start, end):
            # In column 1 it is likely a line of the statement that is commented out.
            self._blank(start, False, 0 if text[start - 1 : start] in "\r\n" else indent)
        self._note_switch(start)
        self.copy(end)

    def _side_comment(self, start: int, end: int) -> bool:
        """Whether it is one. If so, this writes the white space before it, for `align_comments` to settle."""
        line_start = self.text.rfind("\n", 0, start) + 1
        before = self.text[line_start:start]
        column = _width(before)
        aligned = line_start == self._below_side_comment and self._columns[-1][0].old_column == column
        beside_code = not self._at_line_start(start)
        if not (beside_code or aligned):
            return False
        if not aligned:
            self._columns.append([])
        code_ends = (_width(before.rstrip(" \t")), self._line_width()) if beside_code else (0, 0)
        self._columns[-1].append(_SideComment(len(self.pieces), column, *code_ends))
        self._blank(start, True, None)
        self._below_side_comment = self.text.find("\n", end) + 1
        return True

    def _line_width(self) -> int:
        """Of the new text's last line. Unlike `column`, it counts a tab as an editor shows it."""
        first, length = len(self.pieces), 0
        while length < self.column:
            first -= 1
            length += len(self.pieces[first])
        return _width("".join(self.pieces[first:])[-self.column :])

    def _note_switch(self, comment_start: int) -> None:
        if switch := SWITCH.match(self.text, comment_start):
            self.protected = switch.group(1) == "off"
