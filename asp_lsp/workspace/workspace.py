"""Decides which files form a program: a file, its includes, and the companions that the user has named."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from asp_lsp.analysis.index.program import Options, Program
from asp_lsp.analysis.index.surroundings import DefinedBeside, Rivals, Surroundings, no_rivals, nothing_beside
from asp_lsp.analysis.values.inputs import input_predicates
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.nodes import Literal, Rule, Term
from asp_lsp.workspace.configuration import Configuration, ProgramEntry, SettingError, configuration_in
from asp_lsp.workspace.files import FileError, size_of
from asp_lsp.workspace.includes import Reach, Roots, follow_includes
from asp_lsp.workspace.sources import SourceFile, Sources
from asp_lsp.workspace.walking import ENDINGS, NOTEBOOK, PYTHON, steps_between

if TYPE_CHECKING:
    from asp_lsp.workspace.notebooks import Command

Includers = Mapping[Path, Mapping[Path, Path]]
"""For a file's real path, the files that include it: their real paths and their locations."""


def _as_roots(files: Iterable[SourceFile]) -> dict[SourceFile, Path]:
    return {file: file.location for file in files}


def given_by_instance(document: Document) -> set[object]:
    """Its constants and the predicates of its facts. None of them if it guesses, constrains or needs an input."""
    program = Program([document])
    rules = (each.tree for each in program.statements if isinstance(each.tree, Rule))
    if input_predicates(program) or not all(isinstance(rule.head, Literal) for rule in rules):
        return set()
    return {*program.with_facts, *program.environment.constants}


class Workspace:
    """The files, their configurations, and one `Program` for each set of files, which is kept through edits."""

    def __init__(self, base: Path, overrides: Configuration | None = None) -> None:
        self.sources = Sources(base)
        self.reach = Reach(self.sources)
        self.overrides = overrides or Configuration()
        """From the command line or the editor. Its constants win, and its target applies where a project sets none."""
        self.includers: Includers = {}
        """Those that an index has found. Without an index there are none."""
        self.defined_beside: DefinedBeside = nothing_beside
        """Whoever has an index sets this."""
        self.errors: dict[Path, SettingError] = {}
        """The mistakes in the configuration files that were read. Such a file is passed over."""
        self.unsaved_constants: dict[Path, dict[str, Term]] = {}
        """For a buffer that has no file yet, and so no configuration."""
        self.cells: dict[SourceFile, list[Command]] = {}
        """For each ASP cell of a notebook, the commands that read it."""
        self._hosts: dict[Path, dict[Path, Path]] = {}
        self._configurations: dict[Path, Configuration] = {}
        self._programs: dict[tuple[tuple[Path, Path], ...], Program] = {}

    def forget_configuration(self) -> None:
        self._configurations.clear()
        self.errors.clear()

    def keep_only(self, programs: Iterable[Program]) -> None:
        """Frees the other programs, and the files that only they had."""
        wanted = set(programs)
        self._programs = {key: program for key, program in self._programs.items() if program in wanted}
        self.sources.keep_only({document for program in wanted for document in program.documents})

    def configuration_of(self, location: Path, path: Path) -> Configuration:
        """The one above the file's location, or else the one above its real path."""
        found = self._configuration(location.parent)
        return found if found.path else self._configuration(path.parent)

    def endings(self) -> set[str]:
        """Those that the configurations read so far add."""
        return {ending for each in self._configurations.values() for ending in each.endings}

    def _configuration(self, folder: Path) -> Configuration:
        if folder not in self._configurations:
            try:
                found = configuration_in(folder)
            except SettingError as error:
                self.errors[error.path or folder] = error
                found = Configuration(path=error.path)
            above = folder.parent != folder
            self._configurations[folder] = found or (self._configuration(folder.parent) if above else Configuration())
        return self._configurations[folder]

    def program_of(self, files: Sequence[SourceFile], *, isolated: bool) -> Program:
        """The files taken together, as `clingo FILE...` takes them, with the rest of their configured program.

        That is the first which has them all. Else it is that of the first file which is no instance, since many
        encodings may share one. A named instance then takes the place of each that gives the same names.
        """
        alone = self._program(_as_roots(files), None, no_rivals)
        entries = [(file, entry) for file in files for entry in self.entries_with(file.location, file.path)]
        configured = [(file, entry, roots) for file, entry in entries if (roots := self._readable(entry.files))]
        for _, entry, roots in () if isolated else configured:
            if set(alone.documents) <= set((program := self._program(roots, entry, no_rivals)).documents):
                return program
        for _, entry, roots in () if isolated else (x for x in configured if not given_by_instance(x[0].document)):
            own = self._program(roots, entry, no_rivals).documents
            new = {name for each in alone.documents if each not in own for name in given_by_instance(each)}
            kept = {each: roots[each] for each in roots if new.isdisjoint(given_by_instance(each.document))}
            return self._program(kept | _as_roots(files), entry, no_rivals)
        return alone

    def _program(
        self,
        roots: Roots,
        entry: ProgramEntry | None,
        rivals: Rivals,
        command: Command | None = None,
        missing: Sequence[str] = (),
    ) -> Program:
        first, location = next(iter(roots.items()))
        configuration = self.configuration_of(location, first.path)
        own = entry.constants if entry else self.unsaved_constants.get(first.path, {})
        options = Options(
            {**configuration.constants, **(command.constants if command else {}), **own, **self.overrides.constants},
            configuration.target or self.overrides.target or "clingo",
            configuration.ignore | self.overrides.ignore,
            entry.parts if entry and entry.parts is not None else configuration.parts,
            entry.arguments if entry else command.arguments if command else {},
        )
        key = tuple((file.path, location) for file, location in roots.items())
        program = self._programs.get(key)
        if program is None or program.options != options:
            program = self._programs[key] = Program([], options)
        known = Surroundings(
            has_companions=len(roots) > 1,
            rivals=rivals,
            defined_beside=self.defined_beside,
            missing=missing,
            is_fragment=first.document.embedding is not None,
        )
        follow_includes(program, self.sources, roots, known, command.written if command else {})
        return program

    def program_for(
        self, file: SourceFile, extra: Sequence[SourceFile] = (), hosts: Sequence[SourceFile] = ()
    ) -> Program:
        """The program in which a file is judged.

        That is the first configured program that has it; else that of one of the `hosts` which includes it; else that
        of any other file which does; else its own.
        """
        if file in self.cells:
            return self._of_command(self.cells[file][0], extra)
        if file.document.embedding:
            return self._program(_as_roots([file, *extra]), None, no_rivals)
        found = next(self._programs_with(file, extra, hosts), None)
        return found or self._program(_as_roots([file, *extra]), None, partial(self._rivals, extra, hosts))

    def _of_command(self, command: Command, extra: Sequence[SourceFile]) -> Program:
        files, missing = [], [each for each in command.inputs if isinstance(each, str)]
        for each in command.inputs:
            if isinstance(each, SourceFile):
                files.append(each)
            elif isinstance(each, Path):
                try:
                    files.append(self.sources.read(each))
                except FileError:
                    missing.append(each.name)

        def rivals(document: Document) -> Iterator[list[Document]]:
            others = (each for each in self.cells.get(self.sources.file_of(document), ()) if each is not command)
            return (self._of_command(each, extra).documents for each in others if each.inputs != command.inputs)

        return self._program(_as_roots([*files, *extra]), None, rivals, command, missing)

    def asp_endings(self, location: Path) -> tuple[str, ...]:
        endings = (*ENDINGS, *self.configuration_of(location, location).endings, *self.overrides.endings)
        return tuple(each for each in endings if each not in (NOTEBOOK, PYTHON))

    def entries_with(self, location: Path, path: Path) -> Iterator[ProgramEntry]:
        """The configured programs that name a file or lead to it, in the order in which they apply."""
        entries = self.configuration_of(location, path).programs
        for entry in sorted(entries, key=lambda each: (not each.active, path not in each.files)):
            if path in entry.files or self.reach.leads_to(entry.files.items(), path):
                yield entry

    def set_includers(self, includers: Includers) -> None:
        self.includers = includers
        self._hosts.clear()

    def hosts_of(self, file: SourceFile) -> dict[Path, Path]:
        """Its outermost includers, the nearest first. Of many instances that include an encoding, the smallest."""

        def rank(host: tuple[Path, Path]) -> tuple[int, int, str]:
            return steps_between(file.location, host[1]), size_of(host[0]), str(host[1])

        if file.path not in self._hosts:
            self._hosts[file.path] = dict(sorted(outermost_includers(self.includers, file.path).items(), key=rank))
        return self._hosts[file.path]

    def _programs_with(
        self, file: SourceFile, extra: Sequence[SourceFile], hosts: Sequence[SourceFile]
    ) -> Iterator[Program]:
        def program(roots: Roots, entry: ProgramEntry | None = None) -> Iterator[Program]:
            found = self._program({**roots, **_as_roots(extra)}, entry, partial(self._rivals, extra, hosts))
            if file.document in found.documents:
                yield found

        for entry in self.entries_with(file.location, file.path):
            if roots := self._readable(entry.files):
                yield from program(roots, entry)
        others = (each for each in hosts if each is not file and each not in self.cells and not each.document.embedding)
        including = {x.path: x.location for x in others if self.reach.leads_to([(x.path, x.location)], file.path)}
        # What the index says of an open file can be out of date.
        closed = {path: location for path, location in self.hosts_of(file).items() if not self.sources.is_held(path)}
        inner = {path for path in including if closed.keys() & outermost_includers(self.includers, path).keys()}
        programs = [
            x for path in including if path not in inner for x in program(self._readable({path: including[path]}))
        ]
        yield from sorted(programs, key=lambda each: -len(each.documents))
        for path, location in closed.items():
            with suppress(FileError):
                yield from program({self.sources.read_at(path, location): location})

    def _readable(self, files: Mapping[Path, Path]) -> Roots:
        roots = {}
        for path, location in files.items():
            try:
                roots[self.sources.read_at(path, location)] = location
            except FileError as error:
                self.errors[location] = SettingError("program.files", f"names this file, which cannot be read: {error}")
        return roots

    def _rivals(
        self, extra: Sequence[SourceFile], hosts: Sequence[SourceFile], document: Document
    ) -> Iterator[list[Document]]:
        if self.errors:
            raise RefusalError("the configuration has a mistake, so the files of the program are not known")
        for rival in self._programs_with(self.sources.file_of(document), extra, hosts):
            yield rival.documents


def outermost_includers(includers: Includers, path: Path) -> dict[Path, Path]:
    """The files that lead to this one through includes and that nothing includes: real paths and locations."""
    found = dict(includers.get(path, {}))
    pending = list(found)
    for each in pending:
        further = includers.get(each, {})
        pending += [other for other in further if other not in found]
        found |= further
    return {each: location for each, location in found.items() if each not in includers}
