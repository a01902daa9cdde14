"""Publishes diagnostics: for the open files, for the other files of their programs, and for the configuration."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types as lsp

from asp_lsp.server.rendering import Json, Renderer, as_range
from asp_lsp.server.session import OpenFile, OpenHost, Session
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.configuration import SettingError
from asp_lsp.workspace.files import FileError, read_source

_NONE = "[]"


class _Published(NamedTuple):
    uri: str
    diagnostics: str


def _configuration_diagnostic(path: Path, error: SettingError) -> Json:
    try:
        lines = read_source(path).text.split("\n")
    except FileError:
        lines = []
    key = re.compile(rf"\s*[\[\"']*{re.escape(error.key.rpartition('.')[2])}\b")
    line = next((number for number, text in enumerate(lines) if error.key and key.match(text)), 0)
    return {"range": as_range((line, 0), (line + 1, 0)), "severity": 1, "source": "asp-lsp", "message": str(error)}


class Publisher:
    """Remembers the diagnostics that the client has for each file, and sends those that differ."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._published: dict[Path, _Published] = {}
        """By the file's identity, since the client need not spell a URI as we do."""
        self._renderers: dict[Document, Renderer] = {}
        self._unsettled = False
        self._due: dict[Path, str] = {}
        """The files that get their diagnostics even if those have not changed: on open, change and save."""

    def touch(self, opened: OpenFile) -> None:
        self._due[opened.file.path] = opened.uri
        self._unsettled = True

    def touch_host(self, host: OpenHost) -> None:
        self._due[host.location] = host.uri
        self._unsettled = True
        if not host.strings:
            self._publish(host.location, host.uri, _NONE, host.version)

    def reopened(self, opened: OpenFile) -> None:
        """Opening or closing a file can change the name by which diagnostics refer to it."""
        self._renderers.clear()
        self.touch(opened)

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
        if host := opened.host:
            for each in host.strings:
                session.unpublished.pop(each, None)
            found = (x for each in host.strings for x in session.findings(session.program(each), each.document))
            self._publish(host.location, host.uri, Renderer(session).render(found), host.version)
            return
        program = session.program(opened)
        for document in (opened.document, *(each for each in program.documents if not session.is_open(each))):
            uri = session.uri_of(document)
            renderer = self._renderers.setdefault(document, Renderer(session))
            path = session.workspace.sources.file_of(document).path
            self._publish(path, uri, renderer.render(session.findings(program, document)))

    def _publish(self, path: Path, uri: str, diagnostics: str, version: int | None = None) -> None:
        earlier = self._published.pop(path, _Published(uri, _NONE))
        if diagnostics != _NONE:
            self._published[path] = _Published(uri, diagnostics)
        if earlier.uri != uri:
            # First, since the client may take both for one file.
            self._send(earlier.uri, _NONE)
        if self._due.pop(path, None) or earlier != (uri, diagnostics):
            self._send(uri, diagnostics, version)

    def _send(self, uri: str, diagnostics: str, version: int | None = None) -> None:
        version = opened.version if (opened := self._session.files.get(uri)) else version
        versioned = "" if version is None else f'"version":{version},'
        params = f'{{"uri":{json.dumps(uri)},{versioned}"diagnostics":{diagnostics}}}'
        self._session.server.send(f'{{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{params}}}')

    def _settle(self) -> None:
        """Frees what no open file needs, and takes back its diagnostics."""
        session = self._session
        programs = {opened.program for opened in session.files.values() if opened.program}
        session.workspace.keep_only(programs)
        session.reports = {program: report for program, report in session.reports.items() if program in programs}
        session.checks = {program: state for program, state in session.checks.items() if program in programs}
        documents = {document for program in programs for document in program.documents}
        current = {session.workspace.sources.file_of(document).path for document in documents}
        current.update(each.host.location for each in session.files.values() if each.host)
        for path, error in session.workspace.errors.items():
            current.add(path)
            diagnostics = json.dumps([_configuration_diagnostic(path, error)])
            if self._published.get(path) != (path.as_uri(), diagnostics):
                session.tell(lsp.MessageType.Error, f"{path.name} is passed over: {error}")
            self._publish(path, path.as_uri(), diagnostics)
        for path in (self._published.keys() | self._due) - current:
            self._publish(path, self._due.get(path) or self._published[path].uri, _NONE)
        self._renderers = {document: each for document, each in self._renderers.items() if document in documents}
