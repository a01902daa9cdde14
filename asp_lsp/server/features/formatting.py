"""Document and range formatting. The client's options are not read: the style is the file's own."""

from __future__ import annotations

from lsprotocol import types as lsp

from asp_lsp.formatting.formatter import format_document
from asp_lsp.refusal import RefusalError
from asp_lsp.server.session import Session
from asp_lsp.syntax.document import Document, Edit, difference
from asp_lsp.syntax.lines import Lines
from asp_lsp.syntax.statement import Statement

_MAX_EDITS = 5000
"""Small edits leave the cursor and marks in place, but very many would stall the editor."""


def formatting(session: Session, params: object) -> list[lsp.TextEdit] | None:
    opened, start, end = session.selection(params)
    document, is_range = opened.document, isinstance(params, lsp.DocumentRangeFormattingParams)
    lines = _lines_of_statements(document, start, end) if is_range else range(len(document.lines))
    try:
        return session.text_edits(document, _edits(document, format_document(document), lines))
    except RefusalError as reason:
        session.tell(lsp.MessageType.Warning, f"{document.name} is not formatted: {reason}.")
        return None


def _lines_of_statements(document: Document, start: int, end: int) -> range:
    """The lines of a span, widened to whole statements, since their lines align with each other."""

    line = document.lines.line_at

    # A selection of whole lines ends at the start of the next.
    first, last = line(start), line(max(end - 1, start))
    statements = (each for each in document.chunks if isinstance(each, Statement) and each.tree)
    spans = [tuple(map(line, each.span)) for each in statements]
    for top, bottom in (*spans, *reversed(spans)):
        if top <= last and first <= bottom:
            first, last = min(first, top), max(last, bottom)
    return range(first, last + 1)


def _edits(document: Document, text: str, lines: range) -> list[Edit]:
    """Formatting moves nothing to another line, so the two texts are compared line by line."""
    old, new = document.lines, Lines(text)
    changed = [line for line in lines if old.text(line) != new.text(line)]
    if len(changed) > _MAX_EDITS:
        first, after = changed[0], changed[-1] + 1
        return [Edit(old.start(first), old.start(after), text[new.start(first) : new.start(after)])]
    return [difference(old.text(line), new.text(line)).moved(old.start(line)) for line in changed]
