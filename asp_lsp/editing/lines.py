"""Edits that add whole lines, with the file's own line ends and indentation."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.statement import Statement

_BLANKS = re.compile(r"[ \t]*")
_REST_OF_LINE = re.compile(r"[ \t]*+(?:%(?!\*)[^\n]*?)?(?=\r?\n|\Z)")


def comment(document: Document, text: str) -> str:
    # clingo does not end a comment at a lone CR, so there it would swallow the rest of the file. In a block comment,
    # `%` would start such a comment.
    return f"%* {text.replace('%', ' percent ')} *%" if document.newline == "\r" else f"% {text}"


def margin_of(statement: Statement) -> str:
    """The indentation of its first line."""
    lines = statement.document.lines
    first_line = lines.text(lines.line_at(statement.span[0]))
    return first_line[: len(first_line) - len(first_line.lstrip(" \t"))]


def insert_below(statement: Statement, lines: Sequence[str]) -> Edit:
    document = statement.document
    newline, end = document.newline, statement.offset + statement.end
    indent = margin_of(statement)
    text = "".join(newline + indent + line for line in lines)
    rest = _REST_OF_LINE.match(document.text.replace("\r", "\n") if newline == "\r" else document.text, end)
    if rest:
        return Edit(rest.end(), rest.end(), text)
    following = _BLANKS.match(document.text, end)
    return Edit(end, following.end() if following else end, text + newline + indent)


def append_lines(document: Document, lines: Sequence[str]) -> Edit:
    """Adds lines after a blank one, and leaves the file with or without a final line end, as it was."""
    newline, end = document.newline, len(document.text)
    text = newline + newline.join(lines)
    return Edit(end, end, text + newline if document.text.endswith(("\n", "\r")) else newline + text)
