"""Colours that a grammar cannot give: predicates against other names, and global against local variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.navigation.occurrences import Kind, Occurrence, Symbol, occurrences
from asp_lsp.server.methods import TOKEN_TYPES
from asp_lsp.server.session import Session
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Chunk, Statement

_NUMBERS = {
    Kind.PREDICATE: TOKEN_TYPES.index("function"),
    Kind.CONSTANT: TOKEN_TYPES.index("enumMember"),
    Kind.GLOBAL: TOKEN_TYPES.index("variable"),
    Kind.LOCAL: TOKEN_TYPES.index("parameter"),
}

_MAX_CHARACTERS = 500_000
"""A larger file is coloured by range only."""


def _names(chunk: Chunk, constants: Collection[str]) -> Iterator[Occurrence]:
    if isinstance(chunk, Statement):
        yield from chunk.derived(occurrences)
    elif isinstance(chunk, FactRun):
        for start, name, arguments in chunk.facts():
            if any(constant in arguments for constant in constants):
                yield from (each._replace(start=each.start + start) for each in occurrences(Fact(chunk, start)))
            else:
                yield Occurrence(Symbol(Kind.PREDICATE, name), start + name.startswith("-"), defines=True)


def semantic_tokens(session: Session, params: lsp.SemanticTokensParams | lsp.SemanticTokensRangeParams) -> Any:
    opened = session.files.get(params.text_document.uri)
    if opened is None:
        return None
    document, positions = opened.document, session.positions
    start, end = 0, len(document.text)
    if isinstance(params, lsp.SemanticTokensRangeParams):
        start, end = positions.offset(document, params.range.start), positions.offset(document, params.range.end)
    if end - start > _MAX_CHARACTERS:
        return None
    environment = session.program(opened).environment
    constants = [*environment.constants, *environment.parameters]
    data: list[int] = []
    line = column = 0
    previous = -1
    for chunk in document.chunks_between(start, end):
        base = chunk.offset
        for symbol, within, defines in _names(chunk, constants):
            if base + within == previous or (symbol.kind is Kind.CONSTANT and not environment.is_replaced(symbol.name)):
                continue
            previous = base + within
            new_line, new_column = positions.pair(document, previous)
            moved = new_column - column if new_line == line else new_column
            is_definition = defines and not symbol.is_variable
            data += (
                new_line - line,
                moved,
                positions.length(symbol.written),
                _NUMBERS[symbol.kind],
                int(is_definition),
            )
            line, column = new_line, new_column
    return lsp.SemanticTokens(data)
