"""A named file as the documents that it holds: itself, the cells of a notebook, or the strings of a Python file."""

from __future__ import annotations

import re
from pathlib import Path

from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import Inputs, replace_file
from asp_lsp.syntax.document import Edit, apply_edits
from asp_lsp.syntax.embedding import Unparsed
from asp_lsp.workspace.files import FileError, Source, read_source, stamp
from asp_lsp.workspace.sources import SourceFile, located, real
from asp_lsp.workspace.walking import NOTEBOOK, PYTHON

_MAX_NOTEBOOK_BYTES = 2**30


class Host:
    """A plain ASP file, which is its own one part."""

    def __init__(self, file: SourceFile) -> None:
        self.file = file
        self.parts = [file]
        self._edits: list[Edit] = []

    @property
    def text(self) -> str:
        """With the changes so far."""
        return apply_edits(self.file.document.text, self._edits)

    def change(self, part: SourceFile, text: str, *, is_layout: bool = False) -> None:
        """At most once for each part. Raises RefusalError if the file cannot hold the text."""
        self._edits.append(Edit(0, len(part.document.text), text))

    def save(self, encoding: str | None = None) -> None:
        replace_file(self.file, Source(self.text, encoding or self.file.encoding))


class _Notebook(Host):
    def __init__(self, inputs: Inputs, file: SourceFile) -> None:
        from asp_lsp.embedded.cells import role_of
        from asp_lsp.embedded.notebook_file import NotebookError, read_cells
        from asp_lsp.workspace.notebooks import commands_by_cell, hold_cell, name_cell

        super().__init__(file)
        workspace, name = inputs.workspace, file.document.name
        try:
            stored = read_cells(file.document.text)
        except NotebookError as error:
            raise UsageError(f"cannot read {name}: {error}") from None
        roles = [role_of(each.text, workspace.asp_endings(file.location)) for each in stored]
        self._cells = {}
        for number, (cell, role) in enumerate(zip(stored, roles, strict=True), 1):
            if role.is_asp:
                name_cell(part := hold_cell(workspace.sources, file.location, str(number), cell.text), name, number)
                self._cells[part] = cell
        self.parts, parts = list(self._cells), iter(self._cells)
        cells = [(role, next(parts) if role.is_asp else None) for role in roles]
        workspace.cells |= commands_by_cell(file.location.parent, cells)

    def change(self, part: SourceFile, text: str, *, is_layout: bool = False) -> None:
        from asp_lsp.embedded.notebook_file import with_source

        self._edits.append(with_source(self.file.document.text, self._cells[part], text))
        # A later cell can be in one program with this one.
        part.document.set_text(text)


class _PythonFile(Host):
    def __init__(self, inputs: Inputs, file: SourceFile) -> None:
        from asp_lsp.embedded.python_strings import pieces_in

        super().__init__(file)
        sources = inputs.workspace.sources
        pieces = enumerate(pieces_in(file.document))
        self._pieces = {sources.hold_piece(file.location, key, each.text, each): each for key, each in pieces}
        self.parts = list(self._pieces)

    def change(self, part: SourceFile, text: str, *, is_layout: bool = False) -> None:
        from asp_lsp.embedded.changes import in_host, line_edits
        from asp_lsp.lints.fragments import is_in_doubt
        from asp_lsp.refusal import RefusalError
        from asp_lsp.syntax.statement import Statement

        piece, old = self._pieces[part], part.document.text
        if not (piece.is_whole or piece.is_marked):
            # It may be compared, searched or given to another solver.
            raise RefusalError("the string may not be for clingo. If it is, put `# language=clingo` above it")
        if is_layout:
            # The space at its ends may keep it apart from the next piece.
            text = old[: len(old) - len(old.lstrip())] + text.strip() + old[len(old.rstrip()) :]
        edits = line_edits(old, text)
        touched = (x for each in edits for x in part.document.chunks_between(each.start + 1, each.end))
        if any(isinstance(each, Statement) and is_in_doubt(piece, each) for each in touched):
            raise RefusalError("Python may make another statement of it")
        self._edits += in_host(piece, edits, exactly=is_layout) if edits else ()


def read_host(inputs: Inputs, name: str) -> Host:
    if not name.lower().endswith((NOTEBOOK, PYTHON)):
        return Host(inputs.read(name))
    path = real(name)
    try:
        when, source = stamp(path, _MAX_NOTEBOOK_BYTES), read_source(path, _MAX_NOTEBOOK_BYTES)
    except FileError as error:
        raise UsageError(f"cannot read {name}: {error}") from None
    # clingo's own examples keep a script in a file that ends in `.py`.
    if name.lower().endswith(PYTHON) and re.match(r"\s*#script *\(python\)", source.text):
        return Host(inputs.read(name))
    file = SourceFile(path, located(name), Unparsed(source.text, str(Path(name))), source.encoding, when)
    return (_PythonFile if name.lower().endswith(PYTHON) else _Notebook)(inputs, file)
