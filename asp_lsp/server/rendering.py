"""Findings as the protocol's diagnostics."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from lsprotocol import types as lsp

from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.server.explanations import explanation_uri
from asp_lsp.server.session import Session
from asp_lsp.syntax.document import Document

Json = dict[str, Any]

_SEVERITIES = {severity: number for number, severity in enumerate(Severity, 1)}


def as_range(start: tuple[int, int], end: tuple[int, int]) -> Json:
    return {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}


def _range_of(session: Session, place: Place) -> Json:
    document, start, end = place.document.in_host(*place.span)
    return as_range(session.positions.pair(document, start), session.positions.pair(document, end))


def as_diagnostic(session: Session, finding: Finding) -> Json:
    diagnostic = {
        "range": _range_of(session, finding.place),
        "severity": _SEVERITIES[finding.severity],
        "code": finding.code,
        "source": "asp-lsp",
        "message": finding.message,
    }
    takes = session.supports("text_document.publish_diagnostics") or lsp.PublishDiagnosticsClientCapabilities()
    if takes.code_description_support and (href := explanation_uri(finding.code)):
        diagnostic["codeDescription"] = {"href": href}
    if takes.tag_support and finding.faded:
        diagnostic["tags"] = [lsp.DiagnosticTag.Unnecessary.value]
    if takes.related_information and finding.related:
        diagnostic["relatedInformation"] = [
            {
                "location": {"uri": session.uri_of(place.document), "range": _range_of(session, place)},
                "message": message,
            }
            for place, message in finding.related
        ]
    return diagnostic


class _Rendered(NamedTuple):
    text: str
    lines: frozenset[tuple[Document, int]]


class Renderer:
    """Every edit sends all diagnostics of a file again, so the text of those that it did not move is kept."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._rendered: dict[Finding, _Rendered] = {}
        self._seen: dict[Document, tuple[list[int], int]] = {}

    def render(self, findings: Iterable[Finding]) -> str:
        """A JSON array."""
        touched: set[tuple[Document, int]] = set()
        for document, (edited, count) in self._seen.items():
            if document.lines.edited is not edited:
                self._rendered = {}
            touched.update((document, line) for line in edited[count:])
        kept = {each: known for each, known in self._rendered.items() if touched.isdisjoint(known.lines)}
        documents = set(self._seen) if kept else set()
        self._rendered = {}
        for finding in findings:
            if finding not in kept:
                kept[finding] = self._render(finding)
                documents.update(document for document, _ in kept[finding].lines)
            self._rendered[finding] = kept[finding]
        self._seen = {each: (each.lines.edited, len(each.lines.edited)) for each in documents}
        return f"[{','.join([each.text for each in self._rendered.values()])}]"

    def _render(self, finding: Finding) -> _Rendered:
        places = [finding.place, *(each.place for each in finding.related)]
        lines = {(place.document, place.document.lines.line_at(end)) for place in places for end in place.span}
        return _Rendered(json.dumps(as_diagnostic(self._session, finding)), frozenset(lines))
