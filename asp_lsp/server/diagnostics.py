"""Publishes diagnostics: for the open files, for the other files of their programs, and for the configuration."""

from __future__ import annotations

import json
import re
from pathlib import Path

from lsprotocol import types as lsp

from asp_lsp.server.rendering import Json, Renderer, as_range
from asp_lsp.server.session import OpenFile, Session
from asp_lsp.workspace.configuration import SettingError
from asp_lsp.workspace.files import FileError, read_source

_NONE = "[]"


def _configuration_diagnostic(path: Path, error: SettingError) -> Json:
    try:
        lines = read_source(path).text.split("\n")
    except FileError:
        lines = []
    key = re.compile(rf"\s*[\[\"']*{re.escape(error.key.rpartition('.')[2])}\b")
    line = next((number for number, text in enumerate(lines) if error.key and key.match(text)), 0)
    return {"range": as_range((line, 0), (line + 1, 0)), "severity": 1, "source": "asp-lsp", "message": str(error)}


class Publisher:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._published: dict[str, str] = {}
        self._renderers: dict[str, Renderer] = {}
        self._unsettled = False
        self._due: set[str] = set()
        """The files that get their diagnostics even if those have not changed: on open, change and save."""

    def touch(self, uri: str) -> None:
        self._due.add(uri)
        self._unsettled = True

    def reopened(self, uri: str) -> None:
        """Opening or closing a file can change the name by which diagnostics refer to it."""
        self._renderers.clear()
        self.touch(uri)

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
            uri = session.uri_of(document)
            renderer = self._renderers.setdefault(uri, Renderer(session))
            self._publish(uri, renderer.render(session.findings(program, document)))

    def _publish(self, uri: str, diagnostics: str) -> None:
        if uri not in self._due and diagnostics == self._published.get(uri, _NONE):
            return
        self._due.discard(uri)
        self._published.pop(uri, None)
        if diagnostics != _NONE:
            self._published[uri] = diagnostics
        opened = self._session.files.get(uri)
        version = f'"version":{opened.version},' if opened else ""
        params = f'{{"uri":{json.dumps(uri)},{version}"diagnostics":{diagnostics}}}'
        self._session.server.send(f'{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{params}}}')

    def _settle(self) -> None:
        """Frees what no open file needs, and takes back its diagnostics."""
        session = self._session
        programs = {opened.program for opened in session.files.values() if opened.program}
        session.workspace.keep_only(programs)
        session.reports = {program: report for program, report in session.reports.items() if program in programs}
        current = {session.uri_of(document) for program in programs for document in program.documents}
        for path, error in session.workspace.errors.items():
            current.add(uri := path.as_uri())
            diagnostics = json.dumps([_configuration_diagnostic(path, error)])
            if diagnostics != self._published.get(uri):
                session.tell(lsp.MessageType.Error, f"{path.name} is passed over: {error}")
            self._publish(uri, diagnostics)
        for uri in (self._published.keys() | self._due) - current:
            self._publish(uri, _NONE)
        self._renderers = {uri: renderer for uri, renderer in self._renderers.items() if uri in current}
