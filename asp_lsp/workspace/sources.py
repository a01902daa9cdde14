"""The files that have been read or opened, each parsed once."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.embedding import Embedding
from asp_lsp.workspace.files import FileError, Source, read_source, stamp


@dataclass(eq=False)
class SourceFile:
    """A parsed file, with where it lies and how it is saved."""

    path: Path
    """Its identity: absolute, with links resolved. For text that is in no file, a name in the working directory."""
    location: Path
    """As the user knows it: absolute, with links kept."""
    document: Document
    encoding: str = "utf-8"
    stamp: tuple[int, int, int] | None = None
    """None while the text comes from an editor or from standard input."""
    saved_with_mark: bool = False

    def look_at_disk(self) -> None:
        """Learn how the file is saved, which the text that an editor sends does not tell."""
        try:
            start = read_source(self.path, limit=200)
        except FileError:
            start = Source("")
        self.encoding, self.saved_with_mark = start.encoding, start.text.startswith(("\ufeff", "\xef\xbb\xbf"))


def real(path: Path | str) -> Path:
    return Path(os.path.realpath(path))


def located(path: Path | str) -> Path:
    """Absolute and without `..`. Links are kept, except in `link/..`, which is the folder above the link's target."""
    given, tidy = Path(path), Path(os.path.abspath(path))
    return real(given.parent) / given.name if ".." in given.parts and real(given.parent) != real(tidy.parent) else tidy


class Sources:
    """The one `SourceFile` for each path. A file is "held" while its text comes from an editor, not from the disk."""

    def __init__(self, base: Path) -> None:
        self.base = base
        """The working directory, or the first workspace folder."""
        self.folders: list[Path] = []
        """An editor's workspace folders, innermost first."""
        self._is_editor = False
        self._files: dict[Path, SourceFile] = {}
        self._by_document: dict[Document, SourceFile] = {}

    def set_folders(self, folders: Sequence[Path]) -> None:
        self.base, self._is_editor = folders[0] if folders else self.base, True
        self.folders = sorted(folders, key=lambda folder: -len(folder.parts))
        for file in self._files.values():
            if not (file.document.cell or file.document.embedding):
                self._name(file, file.location, None)

    def folder_of(self, location: Path) -> Path | None:
        return next((folder for folder in self.folders if location.is_relative_to(folder)), None)

    def base_of(self, location: Path) -> Path:
        """Where clingo is taken to be run for a file."""
        is_apart = self._is_editor and not location.is_relative_to(self.base)
        return self.folder_of(location) or (location.parent if is_apart else self.base)

    def file_of(self, document: Document) -> SourceFile:
        return self._by_document[document]

    def is_held(self, path: Path) -> bool:
        return path in self._files and self._files[path].stamp is None

    def held(self) -> Iterator[SourceFile]:
        return (file for file in self._files.values() if file.stamp is None)

    def text(self, path: Path) -> str:
        """That of the file at a real path, without parsing it. Raises FileError."""
        return self._files[path].document.text if self.is_held(path) else read_source(path).text

    def version(self, path: Path) -> object:
        """Changes when `text` does. Raises FileError."""
        return hash(self.text(path)) if self.is_held(path) else stamp(path)

    def hold(self, location: Path, source: Source, name: str | None = None) -> SourceFile:
        """Use this text for the file, whatever is on the disk."""
        path = real(location)
        # A file can be open under two names through a link, and each has its own text.
        while self.is_held(path):
            path = path.with_name(path.name + "'")
        file = self._store(path, source, None)
        self._name(file, location, name)
        return file

    def hold_piece(self, host: Path, key: int, text: str, embedding: Embedding) -> SourceFile:
        """For a string of the Python file at `host`."""
        file = self.hold(host.with_name(f"{host.name}#{key}"), Source(text), embedding.host.name)
        file.document.embedding = embedding
        return file

    def release(self, file: SourceFile) -> None:
        """Go back to the disk for this file."""
        file.stamp = (0, -1, 0)

    def read(self, location: Path, name: str | None = None) -> SourceFile:
        """The file, read again if it has changed. A `name` makes this its location too. Raises FileError."""
        return self.read_at(real(location), location, name)

    def read_at(self, path: Path, location: Path, name: str | None = None) -> SourceFile:
        """`read`, where the real path is known."""
        file = known = self._files.get(path)
        if file is None or (file.stamp is not None and file.stamp != stamp(path)):
            current = stamp(path)
            file = self._store(path, read_source(path), current)
        if known is None or (name and location != file.location):
            self._name(file, location, name)
        return file

    def keep_only(self, documents: set[Document]) -> None:
        for document in self._by_document.keys() - documents:
            if self._by_document[document].stamp is not None:
                del self._files[self._by_document.pop(document).path]

    def _in_workspace(self, location: Path) -> Path:
        """A workspace folder that was opened through a link has its files under the link's name."""
        for folder in () if self.folder_of(location) else self.folders:
            if (parent := real(location.parent)).is_relative_to(target := real(folder)):
                return folder / parent.relative_to(target) / location.name
        return location

    def _name(self, file: SourceFile, location: Path, name: str | None) -> None:
        file.location = location = self._in_workspace(location)
        base = self.folder_of(location) or self.base
        file.document.name = name or str(location.relative_to(base) if location.is_relative_to(base) else location)

    def _store(self, path: Path, source: Source, when: tuple[int, int, int] | None) -> SourceFile:
        file = self._files.get(path)
        if file is None:
            file = self._files[path] = SourceFile(path, path, Document(source.text))
            self._by_document[file.document] = file
        file.document.set_text(source.text)
        file.encoding, file.stamp, file.saved_with_mark = source.encoding, when, False
        return file
