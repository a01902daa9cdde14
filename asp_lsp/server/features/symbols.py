"""Document and workspace symbols: predicates at their first definition, constants and program parts."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from lsprotocol import types as lsp

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.server.rendering import Json, as_range
from asp_lsp.server.session import Session
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.workspace.outline import DEFINED

_MAX_RESULTS = 200
_MIN_FILES_PER_NAME = 10
_MAX_QUERY = 200
_KINDS = {"#const": lsp.SymbolKind.Constant, "#program": lsp.SymbolKind.Module}

_Found = tuple[str, lsp.SymbolKind, str, tuple[int, int], tuple[int, int]]


class _Entry(NamedTuple):
    name: str
    kind: lsp.SymbolKind
    whole: tuple[int, int]
    selection: tuple[int, int]


def _defined_by(statement: Statement) -> list[_Entry]:
    tree, whole = statement.tree, (statement.start, statement.end)
    if isinstance(tree, n.Const):
        return [_Entry(tree.name.name, lsp.SymbolKind.Constant, whole, (tree.name.start, tree.name.end))]
    if isinstance(tree, n.ProgramPart):
        return [_Entry(f"#program {tree.name}", lsp.SymbolKind.Module, whole, whole)]
    atoms = [tree.atom] if isinstance(tree, n.External) else [head.atom for head in summary(statement).heads]
    return [_Entry(str(each.signature), lsp.SymbolKind.Function, whole, (each.start, each.end)) for each in atoms]


def _first_definitions(document: Document) -> dict[str, tuple[Statement, _Entry]]:
    found: dict[str, tuple[Statement, _Entry]] = {}
    for chunk in document.chunks:
        statements = [chunk] if isinstance(chunk, Statement) else []
        if isinstance(chunk, FactRun):
            new = (each for each in chunk.signatures if str(each) not in found)
            statements = [Fact(chunk, next(chunk.facts(each))[0]) for each in new]
        for statement in statements:
            for entry in statement.derived(_defined_by):
                found.setdefault(entry.name, (statement, entry))
    return found


def _symbol(session: Session, chunk: Chunk, entry: _Entry) -> lsp.DocumentSymbol:
    name, kind, *spans = entry
    whole, selection = (session.positions.range(chunk.document, chunk.offset + a, chunk.offset + b) for a, b in spans)
    return lsp.DocumentSymbol(name, kind, whole, selection)


def document_symbols(session: Session, params: lsp.DocumentSymbolParams) -> Sequence[object]:
    uri = params.text_document.uri
    symbols = [_symbol(session, *each) for each in _first_definitions(session.files[uri].document).values()]
    if session.supports("text_document.document_symbol.hierarchical_document_symbol_support"):
        return symbols
    return [lsp.SymbolInformation(lsp.Location(uri, each.selection_range), each.name, each.kind) for each in symbols]


def has_letters_of(word: str) -> Callable[[str], object]:
    """A test for names that have the word's letters in order, in either case."""
    letters = map(re.escape, word.lower()[:_MAX_QUERY])
    return re.compile("".join(f"[^{each}]*+{each}" for each in letters), re.IGNORECASE).match


def workspace_symbols(session: Session, params: lsp.WorkspaceSymbolParams) -> list[Json]:
    """The names that have the query's letters in order, the shortest first. Open files come before the others."""
    matches = has_letters_of(params.query)
    found = chain(_in_open_files(session, matches), _in_other_files(session, matches))
    return [
        {"name": name, "kind": kind.value, "location": {"uri": uri, "range": as_range(start, end)}}
        for name, kind, uri, start, end in islice(found, _MAX_RESULTS)
    ]


def _in_open_files(session: Session, matches: Callable[[str], object]) -> Iterator[_Found]:
    for opened in session.files.values():
        document = opened.document
        definitions = session.until_changed(("definitions", document), partial(_first_definitions, document))
        for name in sorted(filter(matches, definitions), key=len):
            chunk, entry = definitions[name]
            start, end = (session.positions.pair(document, chunk.offset + each) for each in entry.selection)
            yield name, entry.kind, session.uri_of(document), start, end


def _in_other_files(session: Session, matches: Callable[[str], object]) -> Iterator[_Found]:
    index = session.indexer.current() if session.is_told_of_changes else session.indexer.fresh()
    names = [name for name in sorted(filter(matches, index.mentioning), key=len) if matches(_shown(name))]
    # A predicate that every instance defines must not crowd out the other names.
    share = max(_MAX_RESULTS // max(len(names), 1), _MIN_FILES_PER_NAME)
    for name in names:
        kind = _KINDS.get(name.partition(" ")[0], lsp.SymbolKind.Function)
        files = (each for each in index.with_role(name, DEFINED) if not session.workspace.sources.is_held(each.path))
        for file in islice(files, share):
            yield _shown(name), kind, file.location.as_uri(), *file.outline.span(name)


def _shown(name: str) -> str:
    return name.removeprefix("#const ")
