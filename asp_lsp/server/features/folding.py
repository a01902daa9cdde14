"""Folding: statements over several lines, comments, and `#program` parts."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types as lsp

from asp_lsp.server.session import Session
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.nodes import ProgramPart
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_MAX_RANGES = 5000


def _comment_blocks(document: Document) -> Iterator[tuple[int, int]]:
    """Comments that start their line, with those on the lines right below."""
    first = last = -2
    for chunk in document.chunks:
        end = chunk.start if isinstance(chunk, Statement) else None
        for start, stop in comments(chunk.text, 0, end) if "%" in chunk.text else ():
            line, column = document.lines.position(chunk.offset + start)
            if not document.text[chunk.offset + start - column : chunk.offset + start].strip():
                if line != last + 1:
                    yield first, last
                    first = line
                last = document.lines.line_at(chunk.offset + stop)
    yield first, last


def folding_ranges(session: Session, params: lsp.FoldingRangeParams) -> list[lsp.FoldingRange]:
    document = session.files[params.text_document.uri].document
    spans: list[tuple[int, int, str | None]] = [(*block, "comment") for block in _comment_blocks(document)]
    part = last = None
    for chunk in document.chunks:
        if isinstance(chunk, Statement) and chunk.start == chunk.end:
            continue
        end = document.lines.line_at(chunk.offset + len(chunk.text))
        if isinstance(chunk, Statement):
            start = document.lines.line_at(chunk.offset + chunk.start)
            if start < end:
                spans.append((start, end, None))
            if isinstance(chunk.tree, ProgramPart):
                spans += [(part, last, "region")] if part is not None and last is not None else []
                part = start
        elif isinstance(chunk, FactRun):
            for within, _, arguments in chunk.facts():
                if "\n" in arguments:
                    start = document.lines.line_at(chunk.offset + within)
                    spans.append((start, start + arguments.count("\n"), None))
        last = end
    spans += [(part, last, "region")] if part is not None and last is not None else []
    ordered = sorted((span for span in spans if span[0] < span[1]), key=lambda span: span[:2])
    return [lsp.FoldingRange(start, end, kind=kind) for start, end, kind in ordered[:_MAX_RANGES]]
