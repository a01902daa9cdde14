"""Definition, references and highlights."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, islice

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program, include_of
from asp_lsp.navigation.occurrences import Located, all_occurrences, in_chunk, in_documents, occurrence_at
from asp_lsp.server.features import outside
from asp_lsp.server.session import Session
from asp_lsp.syntax.statement import Statement

_MAX_LOCATIONS = 5000


def name_at(session: Session, params: object) -> tuple[Program, Located] | None:
    program, document, offset = session.locate(params)
    return (program, located) if (located := occurrence_at(document, offset)) else None


def _locations(session: Session, places: Iterable[Located | lsp.Location]) -> list[lsp.Location]:
    return [
        session.location(each.chunk.document, *each.span) if isinstance(each, Located) else each
        for each in islice(places, _MAX_LOCATIONS)
    ]


def definition(session: Session, params: lsp.DefinitionParams) -> list[lsp.Location]:
    if name := name_at(session, params):
        own = _locations(session, (each for each in all_occurrences(*name) if each.occurrence.defines))
        return outside.definitions(session, name[0], name[1].occurrence.symbol) + own
    program, document, offset = session.locate(params)
    statement = document.chunk_at(offset)
    include = include_of(statement) if isinstance(statement, Statement) else None
    return [session.location(x, 0, 0) for x, by in program.surroundings.inclusions.items() if by == (document, include)]


def references(session: Session, params: lsp.ReferenceParams) -> list[lsp.Location]:
    if not (name := name_at(session, params)):
        return []
    everything = params.context.include_declaration
    places = chain(all_occurrences(*name), outside.occurrences(session, name[0], name[1].occurrence.symbol))
    wanted = (each for each in places if everything or not (isinstance(each, Located) and each.occurrence.defines))
    return _locations(session, wanted)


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
