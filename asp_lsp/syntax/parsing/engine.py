"""Runs the LALR parser. lark is imported on first use, so that the server answers `initialize` without it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, cast

from asp_lsp.syntax.lexer import Token
from asp_lsp.syntax.nodes import Tree

if TYPE_CHECKING:
    import lark

_END = Token("$END", "", 0, 0)


class UnexpectedTokenError(Exception):
    def __init__(self, expected: set[str]) -> None:
        super().__init__(expected)
        self.expected = expected


@cache
def load() -> tuple[lark.Lark, type[lark.UnexpectedToken]]:
    """The parser, and the error that it raises."""
    import lark

    from asp_lsp.syntax.parsing import tables

    return tables.parser(), lark.UnexpectedToken


def parse_tokens(tokens: Iterable[Token]) -> Tree:
    parser, unexpected = load()
    state = parser.parse_interactive()
    try:
        for token in tokens:
            state.feed_token(cast("lark.Token", token))
        return cast("Tree", state.feed_token(cast("lark.Token", _END)))
    except unexpected as error:
        raise UnexpectedTokenError(error.expected) from None
