"""Publishes diagnostics: for the open files, for the other files of their programs, and for the configuration."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.server.session import OpenFile, Session
from asp_lsp.workspace.configuration import SettingError
from asp_lsp.workspace.files import FileError, read_source

Json = dict[str, Any]

_SEVERITIES = {severity: number for number, severity in enumerate(Severity, 1)}


def _range(start: tuple[int, int], end: tuple[int, int]) -> Json:
    return {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}


def _range_of(session: Session, place: Place) -> Json:
    document, (start, end) = place.document, place.span
    return _range(session.positions.pair(document, start), session.positions.pair(document, end))


def as_diagnostic(session: Session, finding: Finding) -> Json:
    diagnostic = {
        "range": _range_of(session, finding.place),
        "severity": _SEVERITIES[finding.severity],
        "code": finding.code,
        "source": "asp-lsp",
        "message": finding.message,
    }
    if finding.related:
        diagnostic["relatedInformation"] = [
            {
                "location": {"uri": session.uri_of(place.document), "range": _range_of(session, place)},
                "message": message,
            }
            for place, message in finding.related
        ]
    return diagnostic


def _configuration_diagnostic(path: Path, error: SettingError) -> Json:
    try:
        lines = read_source(path).text.split("\n")
    except FileError:
        lines = []
    key = re.compile(rf"\s*[\[\"']*{re.escape(error.key.rpartition('.')[2])}\b")
    line = next((number for number, text in enumerate(lines) if error.key and key.match(text)), 0)
    return {"range": _range((line, 0), (line + 1, 0)), "severity": 1, "source": "asp-lsp", "message": str(error)}


class Publisher:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._published: dict[str, list[Json]] = {}
        self._unsettled = False
        self._due: set[str] = set()
        """The files that get their diagnostics even if those have not changed: on open, change and save."""

    def touch(self, uri: str) -> None:
        self._due.add(uri)
        self._unsettled = True

    def step(self) -> bool:
        """Does one piece of the publishing, so that a new edit can come between two. False if there was none."""
        session = self._session
        if session.unpublished:
            opened = next(iter(session.unpublished))
            del session.unpublished[opened]
            self._unsettled = True
            self._publish_program(opened)
        elif self._unsettled:
            self._unsettled = False
            self._settle()
        else:
            return False
        return True

    def _publish_program(self, opened: OpenFile) -> None:
        session = self._session
        program = session.program(opened)
        for document in (opened.document, *(each for each in program.documents if not session.is_open(each))):
            found = [as_diagnostic(session, finding) for finding in session.findings(program, document)]
            self._publish(session.uri_of(document), found)

    def _publish(self, uri: str, diagnostics: list[Json]) -> None:
        if uri not in self._due and diagnostics == self._published.get(uri, []):
            return
        self._due.discard(uri)
        self._published.pop(uri, None)
        if diagnostics:
            self._published[uri] = diagnostics
        params: Json = {"uri": uri, "diagnostics": diagnostics}
        if opened := self._session.files.get(uri):
            params["version"] = opened.version
        self._session.server.send({"jsonrpc": "2.0", "method": lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, "params": params})

    def _settle(self) -> None:
        """Frees what no open file needs, and takes back its diagnostics."""
        session = self._session
        programs = {opened.program for opened in session.files.values() if opened.program}
        session.workspace.keep_only(programs)
        session.reports = {program: report for program, report in session.reports.items() if program in programs}
        current = {session.uri_of(document) for program in programs for document in program.documents}
        for path, error in session.workspace.errors.items():
            current.add(uri := path.as_uri())
            diagnostics = [_configuration_diagnostic(path, error)]
            if diagnostics != self._published.get(uri):
                session.tell(lsp.MessageType.Error, f"{path.name} is passed over: {error}")
            self._publish(uri, diagnostics)
        for uri in (self._published.keys() | self._due) - current:
            self._publish(uri, [])
