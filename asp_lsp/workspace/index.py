"""Which files of the workspace define, use and include what. It is built in steps, between which other work can run."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar, cast

from asp_lsp.workspace.files import FileError, stamp
from asp_lsp.workspace.includes import included_by
from asp_lsp.workspace.outline import FOUNDED, USED, Outline, Scanner
from asp_lsp.workspace.sources import real
from asp_lsp.workspace.walking import ENDINGS, Area, walk
from asp_lsp.workspace.workspace import Includers, Workspace, outermost_includers

Result = TypeVar("Result")

_FILES_FOR_A_VERSION = frozenset(4**power for power in range(3, 10))
"""After so many files, a long pass shows what it has found. Each time costs a new ranking, so the gaps grow."""
_MAX_REMEMBERED = 256


@dataclass(eq=False, slots=True)
class IndexedFile:
    path: Path
    location: Path
    size: int = 0
    version: object = None
    outline: Outline = field(default_factory=Outline)
    includes: dict[Path, Path] = field(default_factory=dict)
    """The files that it includes: the location of each by its real path."""


class WorkspaceIndex:
    """The outline of each ASP file in reach, by path and by the names in it. It holds no text and no tree."""

    def __init__(self, workspace: Workspace, length: Callable[[str], int] = len) -> None:
        self.workspace = workspace
        self.length = length
        """The length of a text in the units in which the client counts columns."""
        self.files: dict[Path, IndexedFile] = {}
        self.mentioning: dict[str, list[IndexedFile]] = {}
        """The files that have a name, such as `edge/2` or `#const n`."""
        self.includers: Includers = {}
        self.version = 0
        """Rises when a pass has found changes, and now and then during a long one."""
        self.passes = self.to_scan = self.scanned = 0
        self.most_entries = 0
        """The largest number of files and folders that a pass has come across."""
        self._work: Iterator[None] | None = None
        self._asked: Sequence[Area] | None = None
        self._remembered: dict[Hashable, Any] = {}

    @property
    def is_complete(self) -> bool:
        """Whether every file that has been found has been read too."""
        return self.passes > 0 and self.scanned == self.to_scan

    def refresh(self, areas: Sequence[Area]) -> None:
        """Asks for a pass over the disk, after the one that is under way. Only changed files are read again."""
        self._asked = areas

    def step(self) -> bool:
        """False if there is nothing to do."""
        if self._work is None and self._asked is not None:
            self._work, self._asked = self._pass(self._asked), None
        if self._work is None:
            return False
        if next(self._work, True):
            self._work = None
        return True

    def run(self, steps: int) -> None:
        """Takes at most so many steps."""
        while steps and self.step():
            steps -= 1

    def remember(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """Keeps a result until the version rises."""
        if key not in self._remembered:
            if len(self._remembered) > _MAX_REMEMBERED:
                self._remembered.clear()
            self._remembered[key] = compute()
        return cast("Result", self._remembered[key])

    def with_role(self, name: str, role: int) -> list[IndexedFile]:
        return [file for file in self.mentioning.get(name, ()) if file.outline.has(name, role)]

    def is_defined_beside(self, location: Path, name: str) -> bool:
        """By another file in or below the folder."""
        others = (file.location for file in self.with_role(name, FOUNDED) if file.location != location)
        return any(each.is_relative_to(location.parent) for each in others)

    def known(self, paths: Iterable[Path]) -> list[IndexedFile]:
        return [self.files[path] for path in paths if path in self.files]

    def hosts(self, file: IndexedFile) -> list[IndexedFile]:
        """The outermost files that include it, or else the file itself."""
        return self.known(outermost_includers(self.includers, file.path)) or [file]

    def with_includes(self, files: Iterable[IndexedFile]) -> list[IndexedFile]:
        found = list(files)
        seen = set(found)
        for file in found:
            found += (new := [each for each in self.known(file.includes) if each not in seen])
            seen.update(new)
        return found

    def predicates(self, file: IndexedFile, role: int) -> set[str]:
        """Of the file with its includes."""
        return set().union(*(each.outline.predicates(role) for each in self.with_includes([file])))

    def left_open(self, file: IndexedFile) -> set[str]:
        """The predicates that it names and leaves to other files: its inputs, and what it only shows or declares."""
        return self.predicates(file, USED) - self.predicates(file, FOUNDED)

    def _changed(self) -> None:
        self.version += 1
        self._remembered.clear()

    def _pass(self, areas: Sequence[Area]) -> Iterator[None]:
        sources = self.workspace.sources
        present: dict[Path, IndexedFile] = {}
        includers: dict[Path, dict[Path, Path]] = {}
        self.to_scan = self.scanned = entries = 0
        walks = (walk(area, self.workspace.overrides.endings) for area in areas)
        locations: Iterable[Path | None] = chain([file.location for file in sources.held()], *walks)
        # An included file can have any ending and lie anywhere, so each round adds those that the last one includes.
        while locations:
            found, stale = [], []
            for location in locations:
                yield
                self.most_entries = max(self.most_entries, entries := entries + 1)
                if location and (path := real(location)) not in present:
                    file = self.files.get(path) or IndexedFile(path, location)
                    # A file that is open and has yet to be saved counts too. A buffer without a file's name does not.
                    is_open = sources.is_held(path) and path.name.endswith(ENDINGS)
                    try:
                        size = len(sources.text(path)) if is_open else stamp(path)[1]
                        file.location, file.size, version = location, size, sources.version(path)
                    except FileError:
                        continue
                    found.append(present.setdefault(path, file))
                    if version != file.version:
                        stale.append((file, version))
                        self.to_scan += 1
            # Encodings are small, and they matter most.
            for file, version in sorted(stale, key=lambda each: each[0].size):
                yield from self._scan(file, version)
            locations = []
            for file in found:
                if file.outline.includes or file.includes:
                    yield
                    file.includes = included_by(sources, file.outline.includes, file.location)
                    locations += file.includes.values()
                    for path in file.includes:
                        includers.setdefault(path, {})[file.path] = file.location
        gone = [file for path, file in self.files.items() if path not in present]
        for file in gone:
            yield from self._enter(file, Outline())
            del self.files[file.path]
        if gone or self.scanned or includers != self.includers:
            self.includers = includers
            self._changed()
        self.passes += 1

    def _scan(self, file: IndexedFile, version: object) -> Iterator[None]:
        try:
            scanner = Scanner(self.workspace.sources.text(file.path), self.length)
        except FileError:
            scanner = Scanner("")
        yield
        yield from scanner.steps()
        self.files[file.path], file.version = file, version
        yield from self._enter(file, scanner.outline)
        self.scanned += 1
        if self.scanned in _FILES_FOR_A_VERSION:
            self._changed()

    def _enter(self, file: IndexedFile, outline: Outline) -> Iterator[None]:
        old, file.outline = file.outline.names, outline
        for name in outline.names.keys() - old.keys():
            self.mentioning.setdefault(name, []).append(file)
        for name in old.keys() - outline.names.keys():
            self.mentioning[name].remove(file)
            if not self.mentioning[name]:
                del self.mentioning[name]
        yield
