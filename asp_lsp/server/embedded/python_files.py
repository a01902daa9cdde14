"""Open Python files. Each string with ASP is an open file of the session, under a key that no client sees."""

from __future__ import annotations

from collections import defaultdict
from itertools import count

from lsprotocol import types as lsp

from asp_lsp.server.diagnostics import Publisher
from asp_lsp.server.session import OpenFile, OpenHost, Session, path_of
from asp_lsp.syntax.embedding import Unparsed

ANSWERED = frozenset(
    {
        lsp.TEXT_DOCUMENT_HOVER,
        lsp.TEXT_DOCUMENT_CODE_ACTION,
        lsp.TEXT_DOCUMENT_DEFINITION,
        lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
    }
)
"""All other requests are left to the user's Python server."""


class PythonFiles:
    """An edit only changes the text. Its strings are looked for when no message waits, or a request needs them."""

    def __init__(self, session: Session, publisher: Publisher) -> None:
        self._session, self._publisher = session, publisher
        self.hosts: dict[str, OpenHost] = {}
        self._stale: dict[OpenHost, None] = {}
        self._keys = count()

    def open(self, item: lsp.TextDocumentItem) -> None:
        self.close(item.uri)
        location = path_of(item.uri) or self._session.workspace.sources.base / "untitled.py"
        host = self.hosts[item.uri] = OpenHost(item.uri, item.version, location, Unparsed(item.text, location.name))
        self._stale[host] = None

    def change(self, params: lsp.DidChangeTextDocumentParams) -> None:
        host = self.hosts[params.text_document.uri]
        host.version, self._stale[host] = params.text_document.version, None
        self._session.positions.apply(host.document, params.content_changes)

    def close(self, uri: str) -> None:
        if host := self.hosts.pop(uri, None):
            self._stale.pop(host, None)
            host.document = Unparsed("")
            self._read(host)

    def read_all_again(self) -> None:
        self._stale = dict.fromkeys(self.hosts.values())

    def step(self) -> bool:
        """False if there was nothing to do."""
        if is_due := bool(self._stale):
            self._read(self._stale.popitem()[0])
        return is_due

    def string_at(self, uri: str, position: lsp.Position) -> OpenFile | None:
        host = self.hosts[uri]
        offset = self._session.positions.offset(host.document, position)
        spans = ((each, each.document.in_host(0, len(each.document.text))) for each in host.strings[::-1])
        return next((each for each, (_, start, end) in spans if start <= offset <= end), None)

    def _read(self, host: OpenHost) -> None:
        session, text = self._session, host.document.text
        if not (host.strings or "clingo" in text or "clorm" in text):
            return
        from asp_lsp.embedded.python_strings import pieces_in

        known: dict[str, list[OpenFile]] = defaultdict(list)
        for opened in host.strings:
            known[opened.document.text].append(opened)
        host.strings = []
        for piece in pieces_in(host.document) if session.settings.python_strings else ():
            # A string that has only moved keeps what is known of it.
            if known[piece.text]:
                opened = known[piece.text].pop()
                opened.document.embedding, opened.version = piece, host.version
            else:
                file = session.workspace.sources.hold_piece(host.location, key := next(self._keys), piece.text, piece)
                opened = session.add(f"string:{key}", host.version, file, host)
            host.strings.append(opened)
        gone = [opened for each in known.values() for opened in each]
        for opened in gone:
            session.remove(opened)
        if host.strings or gone:
            session.edited(*host.strings)
            self._publisher.touch_host(host)
