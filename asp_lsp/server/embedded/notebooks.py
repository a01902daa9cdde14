"""The protocol's notebook messages. They carry the text of cells, and never their outputs."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from lsprotocol import types as lsp

from asp_lsp.embedded.cells import CellRole, role_of
from asp_lsp.server.diagnostics import Publisher
from asp_lsp.server.session import OpenFile, Session, path_of
from asp_lsp.syntax.embedding import Unparsed
from asp_lsp.workspace.includes import targets_in
from asp_lsp.workspace.notebooks import commands_by_cell, hold_cell, name_cell


@dataclass
class _Cell:
    source: Unparsed
    version: int
    role: CellRole = field(default_factory=lambda: CellRole([]))
    includes: list[str] = field(default_factory=list)


@dataclass
class _Notebook:
    location: Path
    order: list[lsp.NotebookCell]
    cells: dict[str, _Cell] = field(default_factory=dict)
    last_edited: str = ""


class Notebooks:
    """A cell is an open file of the session for as long as its magic line says that it is ASP."""

    def __init__(self, session: Session, publisher: Publisher) -> None:
        self._session, self._publisher = session, publisher
        self._notebooks: dict[str, _Notebook] = {}
        self._keys = map(str, count())

    def opened(self, params: lsp.DidOpenNotebookDocumentParams) -> None:
        uri = params.notebook_document.uri
        self._close(uri)
        location = path_of(uri) or self._session.workspace.sources.base / "untitled.ipynb"
        notebook = self._notebooks[uri] = _Notebook(location, list(params.notebook_document.cells))
        notebook.cells = {each.uri: _Cell(Unparsed(each.text), each.version) for each in params.cell_text_documents}
        self._arrange(notebook)

    def changed(self, params: lsp.DidChangeNotebookDocumentParams) -> None:
        notebook, changes = self._notebooks.get(params.notebook_document.uri), params.change.cells
        if not (notebook and changes):
            return
        is_rearranged = bool(structure := changes.structure)
        if structure:
            first = structure.array.start
            notebook.order[first : first + structure.array.delete_count] = structure.array.cells or ()
            for gone in structure.did_close or ():
                self._close_cell(gone.uri)
                notebook.cells.pop(gone.uri, None)
            notebook.cells |= {each.uri: _Cell(Unparsed(each.text), each.version) for each in structure.did_open or ()}
        for content in changes.text_content or ():
            if cell := notebook.cells.get(uri := content.document.uri):
                cell.version = content.document.version
                self._session.positions.apply(cell.source, content.changes)
                is_rearranged |= self._read(notebook, cell)
                if opened := self._session.files.get(uri):
                    opened.version, notebook.last_edited = cell.version, uri
                    self._session.edited(opened)
                    self._publisher.touch(opened)
                    opened.document.set_text(cell.source.text)
        if is_rearranged:
            self._arrange(notebook)

    def saved(self, params: lsp.DidSaveNotebookDocumentParams) -> None:
        """A lesson can have a hundred programs, so clingo checks only the one that was last edited."""
        notebook = self._notebooks.get(params.notebook_document.uri)
        if opened := self._session.files.get(notebook.last_edited if notebook else ""):
            self._session.ask_for_check(opened)

    def closed(self, params: lsp.DidCloseNotebookDocumentParams) -> None:
        self._close(params.notebook_document.uri)

    def _close(self, uri: str) -> None:
        for cell in self._notebooks.pop(uri).cells if uri in self._notebooks else ():
            self._close_cell(cell)

    def _close_cell(self, uri: str) -> None:
        if opened := self._session.files.get(uri):
            self._session.close(uri)
            self._publisher.reopened(opened)

    def _read(self, notebook: _Notebook, cell: _Cell) -> bool:
        """Whether the cell now has another part in the notebook's programs."""
        before, text = (cell.role, cell.includes), cell.source.text
        cell.role = role_of(text, self._session.workspace.asp_endings(notebook.location))
        cell.includes = targets_in(text) if cell.role.is_asp else []
        return before != (cell.role, cell.includes)

    def _arrange(self, notebook: _Notebook) -> None:
        session, cells = self._session, []
        for number, entry in enumerate(notebook.order, 1):
            if entry.kind != lsp.NotebookCellKind.Code or not (cell := notebook.cells.get(entry.document)):
                continue
            self._read(notebook, cell)
            opened = self._open_cell(notebook, entry.document) if cell.role.is_asp else None
            if opened:
                name_cell(opened.file, notebook.location.name, number)
            else:
                self._close_cell(entry.document)
            cells.append((cell.role, opened.file if opened else None))
        if commands := commands_by_cell(notebook.location.parent, cells):
            session.workspace.cells |= commands
            session.programs_changed()

    def _open_cell(self, notebook: _Notebook, uri: str) -> OpenFile:
        session, cell = self._session, notebook.cells[uri]
        if uri not in session.files:
            file = hold_cell(session.workspace.sources, notebook.location, next(self._keys), cell.source.text)
            self._publisher.reopened(session.add(uri, cell.version, file))
        return session.files[uri]
