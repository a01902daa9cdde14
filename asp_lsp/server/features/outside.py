"""Where a name stands outside the program: in the instances of an encoding, or in the encodings of an instance."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import input_predicates
from asp_lsp.navigation.occurrences import Located, NameKind, Symbol, in_documents
from asp_lsp.server.features.markup import Markup
from asp_lsp.server.session import Session
from asp_lsp.workspace.candidates import MAX_PARSED_BYTES, encodings_for, instances_for, name_from
from asp_lsp.workspace.files import FileError
from asp_lsp.workspace.index import IndexedFile, WorkspaceIndex
from asp_lsp.workspace.outline import DEFINED

_MAX_FILES = 10
_MAX_IN_HOVER = 3


def _index_name(symbol: Symbol) -> str:
    return str(symbol.signature) if symbol.kind is NameKind.PREDICATE else f"#const {symbol.name}"


def _first_place(session: Session, file: IndexedFile, name: str) -> lsp.Location:
    start, end = (lsp.Position(*each) for each in file.outline.span(name))
    return lsp.Location(session.uri_at(file.path, file.location), lsp.Range(start, end))


def _suppliers(index: Callable[[], WorkspaceIndex], program: Program, symbol: Symbol) -> list[IndexedFile]:
    """The best candidates that define an input predicate, or a constant that the program leaves open."""
    inputs, name = input_predicates(program), _index_name(symbol)
    is_open = symbol.kind is NameKind.CONSTANT and symbol.name not in program.environment.constants
    if not (is_open or (symbol.kind is NameKind.PREDICATE and symbol.signature in inputs)):
        return []
    files = (each.file for each in instances_for(index(), program, inputs))
    return list(islice((file for file in files if file.outline.has(name, DEFINED)), _MAX_FILES))


def definitions(session: Session, program: Program, symbol: Symbol) -> list[lsp.Location]:
    files = _suppliers(session.indexer.fresh, program, symbol)
    return [_first_place(session, file, _index_name(symbol)) for file in files]


def occurrences(session: Session, program: Program, symbol: Symbol) -> Iterator[Located | lsp.Location]:
    """Of a large file, only the first place."""
    name, budget = _index_name(symbol), MAX_PARSED_BYTES
    files = _suppliers(session.indexer.fresh, program, symbol)
    is_only_stated = program.stating_facts(symbol.signature) and not program.using(symbol.signature)
    if symbol.kind is NameKind.PREDICATE and is_only_stated:
        index = session.indexer.fresh()
        files = [each.file for each in encodings_for(index, program, program.with_facts) if name in each.shared]
        files = [each for each in index.with_includes(files[:_MAX_FILES]) if name in each.outline.names]
    for file in files:
        if file.size > budget:
            yield _first_place(session, file, name)
            continue
        budget -= file.size
        with suppress(FileError):
            yield from in_documents([session.workspace.sources.read(file.location).document], symbol)


def describe_suppliers(markup: Markup, session: Session, program: Program, symbol: Symbol) -> None:
    if files := _suppliers(session.indexer.current, program, symbol):
        folder = session.base_of(program.surroundings.locations[program.documents[0]])
        lines = {file: file.outline.span(_index_name(symbol))[0][0] + 1 for file in files[:_MAX_IN_HOVER]}
        links = [
            (f"{name_from(folder, file.location)}:{line}", f"{session.uri_at(file.path, file.location)}#L{line}")
            for file, line in lines.items()
        ]
        more = " and more" * (len(files) > _MAX_IN_HOVER)
        markup.links("Defined outside the program, in ", links, f"{more}.")
