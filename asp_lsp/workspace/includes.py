"""Follows `#include` as clingo does."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from asp_lsp.analysis.index.program import Program, include_of
from asp_lsp.analysis.index.surroundings import Inclusion, Surroundings
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.nodes import Include
from asp_lsp.syntax.statement import Statement, parse_statement
from asp_lsp.syntax.trivia import without_comments
from asp_lsp.workspace.files import FileError
from asp_lsp.workspace.sources import SourceFile, Sources, located, real

Roots = Mapping[SourceFile, Path]
"""The files that clingo is given, each with the location by which it is named, where its includes are looked for."""

_MAX_DIRECTIVE = 5000


def find_include(sources: Sources, target: str, including: Path, root: Path) -> Path | None:
    search_path = [Path(each) for each in os.environ.get("CLINGOPATH", "").split(os.pathsep) if each]
    for folder in (sources.base_of(root), including.parent, *search_path, root.parent) if "\0" not in target else ():
        if os.path.lexists(path := real(folder / target)) or sources.is_held(path):
            return located(folder / target)
    return None


def included_by(sources: Sources, targets: Iterable[str], location: Path) -> dict[Path, Path]:
    """The real path and the location of each file that is found when the one at `location` is run by itself."""
    found = (find_include(sources, target, location, location) for target in targets)
    return {real(each): each for each in found if each}


def targets_in(text: str) -> list[str]:
    """What a text includes, found by parsing only those statements."""
    if "#include" not in text:
        return []
    code = without_comments(text if "\n" in text else text.replace("\r", "\n"))
    starts = (found.start() for found in re.finditer("#include", code))
    trees = (parse_statement(code[start : start + _MAX_DIRECTIVE], 0).tree for start in starts)
    return [tree.target for tree in trees if isinstance(tree, Include) and not tree.builtin]


class Reach:
    """Tells which files may lead to another through includes, so that no other program is built in vain."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._targets: dict[Path, tuple[object, list[str]]] = {}

    def targets(self, path: Path) -> list[str]:
        with suppress(FileError):
            version = self._sources.version(path)
            if self._targets.get(path, (None,))[0] != version:
                self._targets[path] = version, targets_in(self._sources.text(path))
            return self._targets[path][1]
        return []

    def leads_to(self, roots: Iterable[tuple[Path, Path]], wanted: Path) -> bool:
        """`roots` has each file's real path and its location."""
        pending = list(roots)
        seen = {path for path, _ in pending}
        for path, location in pending:
            for target in self.targets(path):
                found = find_include(self._sources, target, location, pending[0][1])
                if found and (included := real(found)) not in seen:
                    seen.add(included)
                    pending.append((included, found))
        return wanted in seen


def follow_includes(
    program: Program,
    sources: Sources,
    roots: Roots,
    known: Surroundings,
    written: Mapping[Path, Sequence[SourceFile]],
) -> None:
    """Brings the program up to date with its roots and all that they include. Each file is taken once.

    `known` is completed by the includes. The cells of a notebook that have `written` a file stand for that file.
    """
    program.update()
    includes: dict[Document, list[Include]] = {}
    table = program.table(include_of)
    for statement in sorted(table, key=program.position):
        includes.setdefault(statement.document, []).append(table[statement])

    def inclusions_in(document: Document) -> list[Inclusion]:
        if program.is_up_to_date_with(document):
            found = includes.get(document, [])
        else:
            trees = (chunk.tree for chunk in document.chunks if isinstance(chunk, Statement))
            found = [tree for tree in trees if isinstance(tree, Include)]
        return [Inclusion(document, each) for each in reversed(found) if each != Include("incmode", builtin=True)]

    locations = {file.document: location for file, location in roots.items()}
    first = next(iter(roots.values()))
    inclusions: dict[Document, Inclusion] = {}
    unreadable: dict[Inclusion, str] = {}
    pending = [each for document in reversed(locations) for each in inclusions_in(document)]
    while pending:
        including, include = inclusion = pending.pop()
        try:
            if include.builtin:
                raise FileError("the only built-in include is `<incmode>`")
            cells = (
                written.get(located(first.parent / include.target), ())
                if written and "\0" not in include.target
                else ()
            )
            found = {each.document: each.location for each in cells}
            if not found:
                if not (location := find_include(sources, include.target, locations[including], first)):
                    raise FileError("there is no such file")
                found = {sources.read(location).document: location}
        except FileError as error:
            unreadable[inclusion] = str(error)
            continue
        for document in (each for each in found if each not in locations):
            locations[document], inclusions[document] = found[document], inclusion
            pending += inclusions_in(document)
    program.update(list(locations), replace(known, inclusions=inclusions, unreadable=unreadable, locations=locations))
