"""Definition, references and highlights."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, islice

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program, include_of
from asp_lsp.analysis.index.surroundings import Inclusion
from asp_lsp.navigation.occurrences import Located, all_occurrences, in_chunk, in_documents, occurrence_at
from asp_lsp.server.features import outside
from asp_lsp.server.session import Session
from asp_lsp.syntax.statement import Statement

_MAX_LOCATIONS = 5000

_AtPosition = (
    lsp.DefinitionParams
    | lsp.ReferenceParams
    | lsp.DocumentHighlightParams
    | lsp.RenameParams
    | lsp.PrepareRenameParams
)


def name_at(session: Session, params: _AtPosition) -> tuple[Program, Located] | None:
    found = session.locate(params.text_document.uri, params.position)
    located = occurrence_at(*found[1:]) if found else None
    return (found[0], located) if found and located else None


def _locations(session: Session, places: Iterable[Located | lsp.Location]) -> list[lsp.Location]:
    return [
        session.location(each.chunk.document, *each.span) if isinstance(each, Located) else each
        for each in islice(places, _MAX_LOCATIONS)
    ]


def definition(session: Session, params: lsp.DefinitionParams) -> list[lsp.Location]:
    if name := name_at(session, params):
        own = _locations(session, (each for each in all_occurrences(*name) if each.occurrence.defines))
        return outside.definitions(session, name[0], name[1].occurrence.symbol) + own
    if not (found := session.locate(params.text_document.uri, params.position)):
        return []
    program, document, offset = found
    statement = document.chunk_at(offset)
    include = include_of(statement) if isinstance(statement, Statement) else None
    included = (
        each for each, by in program.surroundings.inclusions.items() if include and by == Inclusion(document, include)
    )
    return [session.location(each, 0, 0) for each in included]


def references(session: Session, params: lsp.ReferenceParams) -> list[lsp.Location]:
    if not (name := name_at(session, params)):
        return []
    everything = params.context.include_declaration
    places = chain(all_occurrences(*name), outside.occurrences(session, name[0], name[1].occurrence.symbol))
    return _locations(
        session, (x for x in places if everything or not (isinstance(x, Located) and x.occurrence.defines))
    )


def highlights(session: Session, params: lsp.DocumentHighlightParams) -> list[lsp.DocumentHighlight]:
    if not (name := name_at(session, params)):
        return []
    chunk, (symbol, *_) = name[1]
    places = in_chunk(chunk, symbol) if symbol.is_variable else in_documents([chunk.document], symbol)
    kinds = {True: lsp.DocumentHighlightKind.Write, False: lsp.DocumentHighlightKind.Read}
    return [
        lsp.DocumentHighlight(session.positions.range(chunk.document, *each.span), kinds[each.occurrence.defines])
        for each in islice(places, _MAX_LOCATIONS)
    ]
