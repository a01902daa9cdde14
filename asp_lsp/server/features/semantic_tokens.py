"""Colours that a grammar cannot give: predicates against other names, and global against local variables."""

from __future__ import annotations

from lsprotocol import types as lsp

from asp_lsp.navigation.occurrences import NameKind, named_in
from asp_lsp.server.methods import TOKEN_TYPES
from asp_lsp.server.session import Session

_NUMBERS = {
    NameKind.PREDICATE: TOKEN_TYPES.index("function"),
    NameKind.CONSTANT: TOKEN_TYPES.index("enumMember"),
    NameKind.GLOBAL: TOKEN_TYPES.index("variable"),
    NameKind.LOCAL: TOKEN_TYPES.index("parameter"),
}

_MAX_CHARACTERS = 500_000
"""A larger file is coloured by range only."""


def semantic_tokens(session: Session, params: object) -> lsp.SemanticTokens | None:
    opened, start, end = session.selection(params)
    document, positions = opened.document, session.positions
    if end - start > _MAX_CHARACTERS:
        return None
    environment = session.program(opened).environment
    constants = [*environment.constants, *environment.parameters]
    data: list[int] = []
    line = column = 0
    previous = -1
    for chunk in document.chunks_between(start, end):
        base = chunk.offset
        for symbol, within, defines in named_in(chunk, constants):
            if base + within == previous or (symbol.kind is NameKind.CONSTANT and symbol.name not in constants):
                continue
            previous = base + within
            new_line, new_column = positions.pair(document, previous)
            moved = new_column - column if new_line == line else new_column
            modifiers = int(defines and not symbol.is_variable)
            data += new_line - line, moved, positions.length(symbol.written), _NUMBERS[symbol.kind], modifiers
            line, column = new_line, new_column
    return lsp.SemanticTokens(data)
