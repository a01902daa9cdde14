"""The files and constants that a command is given."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.errors import UsageError
from asp_lsp.limits import MAX_FILE_BYTES
from asp_lsp.syntax.nodes import Signature
from asp_lsp.workspace.configuration import Configuration, SettingError, read_assignments
from asp_lsp.workspace.files import FileError, Source, decode, size_of, stamp, write_source
from asp_lsp.workspace.includes import included_by
from asp_lsp.workspace.sources import SourceFile, located, real
from asp_lsp.workspace.walking import ENTRIES_NEARBY, NOTEBOOK, Area, areas_around, programs_below, walk
from asp_lsp.workspace.workspace import Includers, Workspace

if TYPE_CHECKING:
    from asp_lsp.workspace.index import WorkspaceIndex

STANDARD_INPUT = "-"
_PIPES = ("/dev/fd/", "/dev/stdin")
"""`<(command)` names a pipe on purpose, unlike an `#include`."""
_MAX_INCLUDER_BYTES = 2**22
_INDEX_STEPS = 50_000
"""A few seconds' worth. The largest files are read last."""


def files_at(path: str, *, to_edit: bool = False) -> list[str]:
    """A link that is found in a folder may lead anywhere, so only one that is named is followed for an edit."""
    if path == STANDARD_INPUT or not os.path.isdir(path):
        return [path]
    if found := programs_below(Path(path)):
        return [str(each) for each in found if not (to_edit and each.is_symlink())]
    raise UsageError(f"there is no .lp or .asp file in {path}, and none with another ASP ending")


class Inputs:
    """Reads the files of one command and finds their programs. Each failure is a UsageError."""

    def __init__(
        self, constants: Iterable[str] = (), companions: Iterable[str] = (), includers: Includers | None = None
    ) -> None:
        """`constants` are written `name=value`, and the `companions` join every program."""
        try:
            terms = read_assignments("-c", constants)
        except SettingError as error:
            raise UsageError(str(error)) from None
        self.workspace = Workspace(real("."), Configuration(constants=terms))
        self._companions = list(companions)
        self.workspace.set_includers(includers or {})
        self._has_looked = includers is not None
        self._index: WorkspaceIndex | None = None
        self._of_folder: tuple[Path, WorkspaceIndex] | None = None
        self.workspace.defined_beside = self._is_defined_beside

    def read(self, name: str) -> SourceFile:
        if name.lower().endswith(NOTEBOOK):
            raise UsageError(
                f"{name} is a notebook. `check`, `format` and `rewrite` take it, and VS Code runs its cells"
            )
        sources = self.workspace.sources
        is_pipe = name == STANDARD_INPUT or name.startswith(_PIPES)
        path = sources.base / "<stdin>" if name == STANDARD_INPUT else located(name)
        try:
            if is_pipe and not sources.is_held(real(path)):
                data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if name == STANDARD_INPUT else _read_pipe(name)
                return sources.hold(path, decode(data), name)
            return sources.read(path, os.path.normpath(name))
        except (FileError, OSError) as error:
            raise UsageError(f"cannot read {name}: {error}") from None

    def _areas(self, locations: Iterable[Path]) -> list[Area]:
        """Where to look for the files that go with these."""
        base, areas = self.workspace.sources.base, []
        for location in (each for each in locations if not str(each).startswith(_PIPES)):
            areas += areas_around(location)
            if location.is_relative_to(base):
                areas.append(Area(base, ENTRIES_NEARBY))
        return list(dict.fromkeys(areas))

    def index_around(self, location: Path) -> WorkspaceIndex:
        from asp_lsp.workspace.index import WorkspaceIndex

        self._index = self._index or WorkspaceIndex(self.workspace)
        self._index.refresh(self._areas([location]))
        self._index.run(_INDEX_STEPS)
        return self._index

    def _is_defined_beside(self, location: Path, signature: Signature) -> bool:
        """Few files have a finding that asks, so the folder is read only then."""
        from asp_lsp.workspace.index import WorkspaceIndex

        if str(location).startswith(_PIPES) or location.name == "<stdin>":
            return False
        if not self._of_folder or self._of_folder[0] != location.parent:
            self._of_folder = location.parent, (index := WorkspaceIndex(self.workspace))
            index.refresh([Area(location.parent, ENTRIES_NEARBY)])
            index.run(_INDEX_STEPS // 4)
        return self._of_folder[1].is_defined_beside(location, str(signature))

    def look_for_includers(self, near: Iterable[Path], among: Iterable[Path] = ()) -> None:
        """Unless `--with` names the program, a file that another includes is judged in that program."""
        walked = (
            each for area in self._areas(near) for each in walk(area) if each and size_of(each) <= _MAX_INCLUDER_BYTES
        )
        includers: dict[Path, dict[Path, Path]] = {}
        for location in dict.fromkeys([*among, *(() if self._companions else walked)]):
            for included in included_by(self.workspace.sources, self.workspace.reach.targets(location), location):
                includers.setdefault(included, {})[real(location)] = location
        self.workspace.set_includers(includers)
        self._has_looked = True

    def program_for(self, file: SourceFile) -> Program:
        if not self._has_looked and file.stamp:
            self.look_for_includers([file.location])
        return self._checked(self.workspace.program_for(file, [self.read(name) for name in self._companions]))

    def program_of(self, names: Sequence[str], *, isolated: bool) -> Program:
        files = list(dict.fromkeys(map(self.read, names)))
        return self._checked(self.workspace.program_of(files, isolated=isolated))

    def _checked(self, program: Program) -> Program:
        for path, error in self.workspace.errors.items():
            raise UsageError(f"{path}: {error}")
        return program


def _read_pipe(name: str) -> bytes:
    with Path(name).open("rb") as pipe:
        return pipe.read(MAX_FILE_BYTES + 1)


def replace_file(file: SourceFile, source: Source) -> None:
    """Refuses if the file has changed since it was read: the new text would undo that change."""
    try:
        if file.stamp is None:
            raise FileError("it is not a file")
        if stamp(file.path) != file.stamp:
            raise FileError("it has changed since it was read")
        write_source(file.path, source)
    except FileError as error:
        raise UsageError(f"cannot write {file.document.name}, which is left as it was: {error}") from None
