"""The latest profile, as hints at the ends of lines."""

from __future__ import annotations

from lsprotocol import types as lsp

from asp_lsp.commands.outcomes import Json
from asp_lsp.server.running.jobs import jobs_of
from asp_lsp.server.session import Session


def inlay_hints(session: Session, params: lsp.InlayHintParams) -> list[Json]:
    opened, costs = session.files[params.text_document.uri], jobs_of(session).costs
    if not costs:
        return []
    document, lines = opened.document, opened.document.lines
    start, end = lines.start(params.range.start.line), lines.start(params.range.end.line + 1)
    in_view: set[object] = set(document.chunks_between(start, end))
    hints = []
    for cost in sorted((each for each in costs if each.place.anchor in in_view), key=lambda each: each.place.span):
        line = lines.line_at(cost.place.span[1])
        if params.range.start.line <= line <= params.range.end.line:
            position = {"line": line, "character": session.positions.length(lines.text(line))}
            hints.append({"position": position, "label": cost.label, "paddingLeft": True})
    return hints
