"""What the server knows: the open files, their programs, and what the client can do."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any, TypeVar, cast
from urllib.parse import quote, unquote
from weakref import WeakKeyDictionary

from lsprotocol import types as lsp
from pygls import uris

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.lints.model import Finding
from asp_lsp.lints.registry import diagnose
from asp_lsp.refusal import RefusalError
from asp_lsp.server.indexing import Indexer
from asp_lsp.server.positions import Positions
from asp_lsp.server.settings import Settings
from asp_lsp.server.transport import DeclinedError, Server, log
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.workspace.candidates import name_from
from asp_lsp.workspace.charset import with_encoding_finding
from asp_lsp.workspace.files import Source
from asp_lsp.workspace.index import WorkspaceIndex
from asp_lsp.workspace.sources import SourceFile, located, real
from asp_lsp.workspace.workspace import Workspace

Result = TypeVar("Result")


@dataclass(eq=False)
class OpenHost:
    """A Python file whose text comes from the editor."""

    uri: str
    version: int
    location: Path
    document: Document
    strings: list[OpenFile] = field(default_factory=list)


@dataclass(eq=False)
class OpenFile:
    """A document whose text comes from the editor."""

    uri: str
    version: int
    file: SourceFile
    revision: int
    """Names its present text. Unlike a version, it does not start again when the file is reopened."""
    program: Program | None = None
    """The program in which it was last judged."""
    host: OpenHost | None = None

    @property
    def document(self) -> Document:
        return self.file.document

    @property
    def is_file(self) -> bool:
        """False for a cell, a string, and a new buffer that has never been saved."""
        return path_of(self.uri) is not None and not self.document.cell


def path_of(uri: str) -> Path | None:
    path = uris.to_fs_path(uri) if uri.startswith("file:") else None
    return located(path) if path and "\0" not in path else None


class Session:
    """The state that all features share. Results are kept until an edit or a change on the disk outdates them."""

    def __init__(self, server: Server) -> None:
        self.server, self.supports = server, server.supports
        self.workspace = Workspace(real("."))
        self.client_name: str | None = None
        self.settings = Settings()
        self.positions = Positions("utf-16", self.is_open)
        self.files: dict[str, OpenFile] = {}
        self.reports: dict[Program, ClingoReport] = {}
        self.checks: dict[Program, tuple[str, str]] = {}
        """The state of the check on save, and a sentence about it."""
        self.unchecked: dict[OpenFile, None] = {}
        """The open files that wait for that check."""
        self.checked_texts: WeakKeyDictionary[Program, list[str]] = WeakKeyDictionary()
        index = WorkspaceIndex(self.workspace, lambda text: self.positions.length(text))
        self.indexer = Indexer(server, index, self.programs_changed)
        self.unpublished: dict[OpenFile, None] = {}
        """The open files whose diagnostics may be out of date."""
        self._marks: list[Finding] = []
        """What the latest run, why or profile found in `_marked`. An edit of that program takes it back."""
        self._marked: Program | None = None
        self.after_changes: Callable[[], None] | None = None
        """Called once the diagnostics have caught up, so that the results of the latest job can be marked as stale."""
        self._revisions = count()
        self._by_document: dict[Document, OpenFile] = {}
        self._cache: dict[tuple[object, ...], Any] = {}

    @property
    def is_told_of_changes(self) -> bool:
        return bool(self.supports("workspace.did_change_watched_files.dynamic_registration"))

    # Changes

    def open(self, uri: str, version: int, text: str) -> OpenFile:
        self.close(uri)
        sources = self.workspace.sources
        path, title = path_of(uri), unquote(uri.partition(":")[2].rpartition("/")[2]) or "untitled"
        file = sources.hold(path or sources.base / quote(uri, safe=":"), Source(text), None if path else title)
        file.look_at_disk()
        opened = self.add(uri, version, file)
        self.everything_changed()
        return opened

    def add(self, uri: str, version: int, file: SourceFile, host: OpenHost | None = None) -> OpenFile:
        opened = OpenFile(uri, version, file, next(self._revisions), host=host)
        self.files[uri] = self._by_document[file.document] = opened
        return opened

    def close(self, uri: str) -> None:
        if opened := self.files.get(uri):
            self.remove(opened)
            self.everything_changed()

    def remove(self, opened: OpenFile) -> None:
        del self.files[opened.uri], self._by_document[opened.document]
        self.unpublished.pop(opened, None)
        self.workspace.unsaved_constants.pop(opened.file.path, None)
        self.workspace.cells.pop(opened.file, None)
        self.workspace.sources.release(opened.file)

    def edited(self, *files: OpenFile) -> None:
        documents = {each.document for each in files}
        for opened in files:
            opened.revision = next(self._revisions)
        if self._marked and not documents.isdisjoint(self._marked.documents):
            self.set_marks(None, [])
        self._cache.clear()
        sharing = (x for x in self.files.values() if x.program and not documents.isdisjoint(x.program.documents))
        self.unpublished.update(dict.fromkeys([*files, *sharing]))

    def everything_changed(self) -> None:
        self.workspace.forget_configuration()
        self.indexer.cover(each.file.location for each in self.files.values() if each.is_file)
        self.programs_changed()

    def programs_changed(self) -> None:
        self._cache.clear()
        self.unpublished = dict.fromkeys(self.files.values())

    def ask_for_check(self, opened: OpenFile) -> None:
        program, self.unchecked[opened] = self.program(opened), None
        self.checked_texts[program] = [each.text for each in program.documents]

    def set_report(self, program: Program, report: ClingoReport) -> None:
        self.reports[program] = report
        self._cache = {key: value for key, value in self._cache.items() if key[:2] != ("findings", program)}
        self.unpublished.update((each, None) for each in self.files.values() if each.program is program)

    def set_marks(self, program: Program | None, findings: list[Finding]) -> None:
        if findings or self._marks:
            self._cache = {key: value for key, value in self._cache.items() if key[0] != "findings"}
            self.unpublished.update(dict.fromkeys(self.files.values()))
        self._marked, self._marks = program, findings

    def until_changed(self, key: tuple[object, ...], compute: Callable[[], Result]) -> Result:
        """Keeps a result until the next change."""
        if key not in self._cache:
            self._cache[key] = compute()
        return cast("Result", self._cache[key])

    # Questions

    def opened(self, uri: object) -> OpenFile:
        if not isinstance(uri, str) or uri not in self.files:
            raise DeclinedError("The document is not open.")
        return self.files[uri]

    def named_in(self, params: object) -> OpenFile:
        """The document of one of our own requests, whose parameters pygls has not checked."""
        return self.opened(getattr(getattr(params, "textDocument", None), "uri", None))

    def program(self, opened: OpenFile) -> Program:
        def build() -> Program:
            hosts = [] if opened.host else [each.file for each in self.files.values()]
            program = self.workspace.program_for(opened.file, hosts=hosts)
            # An edit to an include can bring another open file into this program.
            for other in filter(None, map(self._by_document.get, program.documents)):
                if other is not opened and other.program is not program and ("program", other) not in self._cache:
                    self.unpublished[other] = None
            opened.program = program
            return program

        # The index knows which closed files include this one.
        self.indexer.current()
        return self.until_changed(("program", opened), build)

    def findings(self, program: Program, document: Document) -> list[Finding]:
        def compute() -> list[Finding]:
            found = diagnose(program, document, self.reports.get(program), lambda: log.exception("A check failed"))
            # No edit tells us when a closed file is read anew, so a mark's statements may be gone.
            marks = (each for each in self._marks if each.place.document is document and each.place.is_current)
            found += (each for each in marks if all(related.place.is_current for related in each.related))
            return with_encoding_finding(found, self.workspace.sources.file_of(document))

        return self.until_changed(("findings", program, document), compute)

    def is_open(self, document: Document) -> bool:
        return document in self._by_document

    def uri_of(self, document: Document) -> str:
        opened = self._by_document.get(document)
        return (opened.host or opened).uri if opened else self.workspace.sources.file_of(document).location.as_uri()

    def uri_at(self, path: Path, location: Path) -> str:
        """That of a file which may not have been read."""
        is_open = self.workspace.sources.is_held(path)
        return self.uri_of(self.workspace.sources.read_at(path, location).document) if is_open else location.as_uri()

    def base_of(self, location: Path) -> Path:
        """The folder from which files are named to the user."""
        return self.workspace.sources.folder_of(location) or location.parent

    def name_for(self, opened: OpenFile, location: Path) -> str:
        return name_from(self.base_of(opened.file.location), location)

    def location(self, document: Document, start: int, end: int) -> lsp.Location:
        return lsp.Location(self.uri_of(document), self.positions.range(document, start, end))

    def text_edits(self, document: Document, edits: Sequence[Edit]) -> list[lsp.TextEdit]:
        """Refuses where the editor may read the file differently, so that the edits would land in other places."""
        if document.embedding:
            from asp_lsp.embedded.changes import in_host, line_edits
            from asp_lsp.embedded.pieces import Piece

            piece = document.embedding
            assert isinstance(piece, Piece)
            small = line_edits(document.text, apply_edits(document.text, edits))
            return self.positions.edits(piece.host, in_host(piece, small))
        is_open = self.is_open(document)
        if not is_open and self.workspace.sources.file_of(document).encoding != "utf-8":
            raise RefusalError(f"{document.name} is not saved as UTF-8. Open it, or save it as UTF-8 first")
        # The protocol lets a lone CR end a line. Neovim does not, and no one knows how a closed file will be read.
        is_in_doubt = not is_open or self.client_name == "Neovim"
        if is_in_doubt and edits and re.search(r"\r[^\n]", document.text[: max(edits).end + 1]):
            raise RefusalError(f"{document.name} has lines that end in CR alone. Save it with LF or CRLF first")
        return self.positions.edits(document, edits)

    def workspace_edit(
        self, changes: Mapping[Document, Sequence[Edit]], annotation: lsp.ChangeAnnotation | None = None
    ) -> lsp.WorkspaceEdit:
        """With versions where the client takes them, so that it refuses the edit once the text has moved on."""
        converted = {document: self.text_edits(document, edits) for document, edits in changes.items()}
        features = self.supports("workspace.workspace_edit")
        if not (features and (features.document_changes or features.resource_operations)):
            return lsp.WorkspaceEdit({self.uri_of(document): edits for document, edits in converted.items()})
        versions = {document: opened.version for document, opened in self._by_document.items()}
        return lsp.WorkspaceEdit(
            document_changes=[
                lsp.TextDocumentEdit(
                    lsp.OptionalVersionedTextDocumentIdentifier(self.uri_of(each), versions.get(each)),
                    [lsp.AnnotatedTextEdit("all", x.range, x.new_text) for x in edits] if annotation else edits,
                )
                for each, edits in converted.items()
            ],
            change_annotations={"all": annotation} if annotation else None,
        )

    def locate(self, params: Any) -> tuple[Program, Document, int]:
        """The place that a request is about."""
        opened = self.files[params.text_document.uri]
        return self.program(opened), opened.document, self.positions.offset(opened.document, params.position)

    def selection(self, params: Any) -> tuple[OpenFile, int, int]:
        """The range that a request is about, or else its whole document."""
        opened, span = self.files[params.text_document.uri], getattr(params, "range", None)
        ends = [self.positions.offset(opened.document, each) for each in (span.start, span.end)] if span else None
        start, end = ends or (0, len(opened.document.text))
        return opened, start, end

    def tell(self, kind: lsp.MessageType, message: str) -> None:
        self.server.window_show_message(lsp.ShowMessageParams(kind, f"asp-lsp: {message}"))
