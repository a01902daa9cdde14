"""Edits that write, replace or delete whole statements. No comment is lost."""

from __future__ import annotations

from collections.abc import Sequence

from asp_lsp.editing.lines import margin_of
from asp_lsp.formatting.formatter import format_document
from asp_lsp.formatting.style import FileStyle, style_of
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.printer import Printable, layout
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_MAX_WIDTH = 100


def lines_of(tree: Printable, style: FileStyle) -> list[str]:
    text = "\n".join(layout(tree))
    lines = format_document(Document(text), style).split("\n")
    if style.aligns_bodies and max(map(len, lines)) > _MAX_WIDTH and '"' not in text.partition(":- ")[0]:
        # Below a long head there is no room to align a body, so it starts on the next line.
        return format_document(Document(text.replace(" :- ", " :-\n", 1)), style).split("\n")
    return lines


def replaced_statement(statement: Statement, trees: Sequence[Printable]) -> Edit:
    """The comments within the statement go above the new ones. With nothing to write, its empty line goes too."""
    document, (start, end), offset = statement.document, statement.span, statement.offset
    spans = comments(statement.text, statement.start, statement.end)
    lines = [document.text[offset + first : offset + last] for first, last in spans]
    lines += [line for tree in trees for line in lines_of(tree, style_of(document))]
    first, following = (document.lines.start(document.lines.line_at(x) + step) for x, step in ((start, 0), (end, 1)))
    is_last_on_line = not document.text[end:following].strip()
    if not lines and is_last_on_line and not document.text[first:start].strip():
        return Edit(first, following, "")
    # A comment at the end would swallow what follows on the line.
    lines += [""] * bool(lines and not trees and not is_last_on_line)
    return Edit(start, end, (document.newline + margin_of(statement)).join(lines))
