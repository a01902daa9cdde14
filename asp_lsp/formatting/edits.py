"""Edits that write in the file's style, and leave a formatted statement formatted."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asp_lsp.formatting.formatter import format_document
from asp_lsp.formatting.style import style_of
from asp_lsp.syntax.document import Document, Edit, apply_edits, difference
from asp_lsp.syntax.lexer import STRING
from asp_lsp.syntax.statement import Statement

_TIGHT_COMMA = re.compile(rf"{STRING}|%[^\n]*|(,)(?=[^\s);])")


def _with_spaces(text: str) -> str:
    return _TIGHT_COMMA.sub(lambda found: ", " if found[1] else found[0], text)


def realigned(statement: Statement, edits: Sequence[Edit]) -> Sequence[Edit]:
    """An edit can move a bracket or a condition, and the lines that were aligned under it must then follow."""
    document, (start, end) = statement.document, statement.span
    style = style_of(document)
    if style.spaces_terms:
        edits = [edit._replace(text=_with_spaces(edit.text)) for edit in edits]
    within = [edit for edit in edits if start <= edit.start and edit.end < end]
    old = document.text[start:end]
    has_lines = "\n" in old or any("\n" in edit.text for edit in within)
    if not within or not has_lines or statement.problems or document.lines.position(start)[1]:
        return edits
    edited = apply_edits(old, [edit.moved(-start) for edit in within])
    new = format_document(Document(edited), style)
    straddles = any(edit.start < end and edit.end > start for edit in edits if edit not in within)
    if new == edited or straddles or format_document(Document(old), style) != old:
        return edits
    return [difference(old, new).moved(start), *(x for x in edits if x not in within)]
