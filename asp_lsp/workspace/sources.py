"""The files that have been read or opened, each parsed once."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from asp_lsp.syntax.document import Document
from asp_lsp.workspace.files import FileError, Source, read_source, stamp

ENDINGS = (".lp", ".asp")


@dataclass(eq=False)
class SourceFile:
    path: Path
    """Absolute, with links resolved. For text that is in no file, a name in the working directory."""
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


def programs_below(folder: Path) -> list[Path]:
    """The ASP files below a folder, without hidden folders and `node_modules`."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name != "node_modules")
        found += [Path(parent, name) for name in sorted(names) if name.endswith(ENDINGS)]
    return [path for path in found if path.is_file()]


class Sources:
    def __init__(self, base: Path) -> None:
        self.base = base
        self._files: dict[Path, SourceFile] = {}
        self._by_document: dict[Document, SourceFile] = {}

    def file_of(self, document: Document) -> SourceFile:
        return self._by_document[document]

    def is_held(self, path: Path) -> bool:
        return path in self._files and self._files[path].stamp is None

    def hold(self, path: Path, source: Source, name: str | None = None) -> SourceFile:
        """Use this text for the path, whatever is on the disk."""
        return self._store(path, source, None, name)

    def release(self, file: SourceFile) -> None:
        """Go back to the disk for this file."""
        file.stamp = (0, -1, 0)

    def read(self, path: Path, name: str | None = None) -> SourceFile:
        """The file at a real path, read again if it has changed. Raises FileError."""
        if self.is_held(path):
            return self._files[path]
        current = stamp(path)
        if path in self._files and self._files[path].stamp == current:
            return self._files[path]
        return self._store(path, read_source(path), current, name)

    def keep_only(self, documents: set[Document]) -> None:
        for document in self._by_document.keys() - documents:
            if self._by_document[document].stamp is not None:
                del self._files[self._by_document.pop(document).path]

    def _store(self, path: Path, source: Source, when: tuple[int, int, int] | None, name: str | None) -> SourceFile:
        file = self._files.get(path)
        if file is None:
            short = path.relative_to(self.base) if path.is_relative_to(self.base) else path
            file = self._files[path] = SourceFile(path, Document(source.text, name or str(short)))
            self._by_document[file.document] = file
        file.document.set_text(source.text)
        file.encoding, file.stamp, file.saved_with_mark = source.encoding, when, False
        return file
