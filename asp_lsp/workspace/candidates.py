"""The instances that an encoding may be meant for, and the other way round. These are guesses, only ever offered."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import has_instance, input_predicates
from asp_lsp.command_line.comments import commands_in
from asp_lsp.command_line.options import FOR_US, Arguments, as_words
from asp_lsp.lints.catalogue.not_grounded import NOT_GROUNDED
from asp_lsp.lints.model import Finding, Place
from asp_lsp.phrases import listed
from asp_lsp.syntax.nodes import Signature
from asp_lsp.syntax.statement import Statement
from asp_lsp.workspace.files import FileError
from asp_lsp.workspace.index import IndexedFile, WorkspaceIndex
from asp_lsp.workspace.outline import FACT, FOUNDED, GUESSED, USED
from asp_lsp.workspace.sources import real
from asp_lsp.workspace.walking import ROLE_WORDS, shared_folders, steps_between

MAX_PARSED_BYTES = 300_000
"""How much of the files outside the program one request may parse."""
_MAX_PARSED_FILES = 20
_MAX_FOLDERS_UP = 4
_WORD = re.compile(r"[A-Z]?[^\W\d_A-Z]{2,}|[A-Z]{3,}")


class Candidate(NamedTuple):
    file: IndexedFile
    shared: list[str]
    """The predicates that the encoding takes from the instance."""


@lru_cache(maxsize=8192)
def _words(name: str) -> frozenset[str]:
    return frozenset(word.lower() for word in _WORD.findall(name))


def _own_words(location: Path, other: Path) -> frozenset[str]:
    """Those of the file's name, and of its folders that the other file is not in."""
    folders = location.parts[shared_folders(location, other) : -1]
    return _words(location.stem).union(*map(_words, folders))


def share_a_name(first: Path, second: Path) -> bool:
    """As `queens.lp` does with `queens-8.lp` and with `instances/queens/8.lp`."""
    return any(not ROLE_WORDS.fullmatch(word) for word in _own_words(first, second) & _own_words(second, first))


def is_named_as_instance(location: Path, encoding: Path) -> bool:
    roles = filter(None, map(ROLE_WORDS.fullmatch, _own_words(location, encoding)))
    return any(not role["encoding"] for role in roles)


def _paths(index: WorkspaceIndex, program: Program) -> frozenset[Path]:
    return frozenset(index.workspace.sources.file_of(document).path for document in program.documents)


@lru_cache(maxsize=16384)
def _likeness(location: Path, other: Path) -> tuple[int, int, bool, bool]:
    """A sort key that puts the likelier partner first: by name, by nearness, and by a name such as `data`."""
    named = share_a_name(location, other)
    # A word from the name of the file's own folder is no better a sign than lying in that folder.
    own = _words(location.stem) - _words(location.parent.name)
    by_own_name = any(not ROLE_WORDS.fullmatch(word) for word in own & _own_words(other, location))
    name = 0 if by_own_name else 1 if named or other.is_relative_to(location.parent) else 2
    return name, steps_between(location, other), not named, not is_named_as_instance(other, location)


def guessed_by(statement: Statement) -> set[Signature]:
    return {head.signature for head in summary(statement).heads if head.guessed}


def guessed_predicates(program: Program) -> set[Signature]:
    """An instance may fix some of their atoms, as the clues of a sudoku do."""
    return set().union(*program.table(guessed_by).values())


def commented_programs(index: WorkspaceIndex, program: Program) -> list[tuple[list[Path], list[str]]]:
    """The files and the options of each command in a comment that runs the program's first file with others."""
    first = program.documents[0]
    location = program.surroundings.locations[first]

    def find(names: list[str]) -> list[Path]:
        """The command may be meant for a folder further up."""
        for folder in location.parents[:_MAX_FOLDERS_UP]:
            locations = [Path(os.path.normpath(folder / name)) for name in names]
            if location in locations and all(real(each) in index.files for each in locations):
                return [location, *dict.fromkeys(each for each in locations if each != location)]
        return []

    return [
        (locations, [*(f"--const={each}" for each in line.constants), *as_words(_of_the_search(line.arguments))])
        for line in commands_in(first.text)
        if len(line.files) > 1 and (locations := index.remember((location, *line.files), partial(find, line.files)))
    ]


def _of_the_search(arguments: Arguments) -> Arguments:
    """Those that only shape the output are for the author's terminal."""
    return {name: value for name, value in arguments.items() if name not in FOR_US and name != "stats"}


def instances_for(index: WorkspaceIndex, program: Program, wanted: Iterable[Signature]) -> list[Candidate]:
    """The files outside the program that define some of the predicates, the best first."""
    names = frozenset(name for name in map(str, wanted) if name in index.mentioning)
    clues = names & set(map(str, guessed_predicates(program) - input_predicates(program)))
    location, own = program.surroundings.locations[program.documents[0]], _paths(index, program)

    named = tuple(each for locations, _ in commented_programs(index, program) for each in locations)

    def rank(candidate: Candidate) -> tuple[object, ...]:
        file, covered = candidate.file, -len(set(candidate.shared) - clues)
        solves = not file.outline.guessed <= names
        in_comment = named.index(file.location) if file.location in named else len(named)
        return in_comment, covered, solves, _likeness(location, file.location), file.size, str(file.location)

    def find() -> list[Candidate]:
        shared: dict[IndexedFile, list[str]] = {}
        for name in sorted(names):
            for file in index.with_role(name, FACT if name in clues else FOUNDED):
                if not (name in clues and file.outline.guessed):
                    shared.setdefault(file, []).append(name)
        return sorted((Candidate(*each) for each in shared.items() if each[0].path not in own), key=rank)

    return index.remember(("instances", names, clues, location, own, named), find)


def encodings_for(index: WorkspaceIndex, program: Program, given: Iterable[Signature]) -> list[Candidate]:
    """The files outside the program that take some of the predicates as input or as clues, the best first."""
    names = frozenset(map(str, given))
    location, own = program.surroundings.locations[program.documents[0]], _paths(index, program)

    def rank(candidate: Candidate) -> tuple[object, ...]:
        return -len(candidate.shared), _likeness(location, candidate.file.location), candidate.file.location

    def find() -> list[Candidate]:
        users = {file for name in names for file in index.with_role(name, USED | GUESSED) if file.path not in own}
        files = {host for file in users for host in index.hosts(file) if host.path not in own}
        found = [Candidate(x, sorted(names & (index.left_open(x) | index.predicates(x, GUESSED)))) for x in files]
        found, budget = sorted((each for each in found if each.shared), key=rank), MAX_PARSED_BYTES
        # Only a program can tell its inputs for sure, so the best are parsed. The rest keep the index's estimate.
        for number, (file, _) in enumerate(found[:_MAX_PARSED_FILES]):
            parts = index.with_includes([file])
            if (budget := budget - sum(each.size for each in parts)) >= 0:
                with suppress(FileError):
                    parsed = Program([index.workspace.sources.read(each.location).document for each in parts])
                    taken = map(str, input_predicates(parsed) | guessed_predicates(parsed))
                    found[number] = Candidate(file, sorted(names.intersection(taken)))
        return sorted((each for each in found if each.shared), key=rank)

    return index.remember(("encodings", names, location, own), find)


def name_from(folder: Path, location: Path) -> str:
    try:
        return Path(os.path.relpath(location, folder)).as_posix()
    except ValueError:  # It is on another drive.
        return location.as_posix()


class MissingInstance(NamedTuple):
    """The inputs that nothing in a program supplies, and the files that could."""

    inputs: list[Signature]
    candidates: Sequence[Candidate]

    def describe(self, folder: Path) -> str:
        text = f"nothing defines {listed(self.inputs, '`{}`'.format)}."
        if not self.candidates:
            return text
        names = listed(self.candidates, lambda each: name_from(folder, each.file.location))
        return f"{text} Candidate{'s' * (len(self.candidates) > 1)}: {names}."

    def finding(self, program: Program, folder: Path, advice: str) -> Finding:
        """At the first use of an input."""
        users = (each for signature in self.inputs for each in program.using(signature))
        statement = min(users, key=program.position)
        use = min((x for x in summary(statement).all_uses() if x.signature in self.inputs), key=lambda x: x.atom.start)
        message = f"Grounded without an instance, so little was checked: {self.describe(folder)} {advice}"
        return NOT_GROUNDED.at(Place.of(statement, use.atom), message)


def missing_instance(index: WorkspaceIndex, program: Program) -> MissingInstance | None:
    inputs, in_sight = input_predicates(program), has_instance(program)
    if not inputs or (in_sight and program.surroundings.has_companions):
        return None
    candidates = instances_for(index, program, inputs)
    # Without a file that defines them, a few undefined predicates among many facts are slips or optional inputs.
    return (
        None
        if in_sight and not candidates and inputs & program.undefined
        else MissingInstance(sorted(inputs), candidates)
    )
