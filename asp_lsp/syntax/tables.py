"""The LALR parser, from tables that are cached on disk."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import lark
import platformdirs
from lark.lexer import Lexer as LarkLexer

from asp_lsp.syntax.builder import Builder
from asp_lsp.syntax.lexer import Token


class _ReadyTokens(LarkLexer):
    """Hands lark the tokens that it is given in place of text."""

    __future_interface__ = 2

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, lexer_state: Any, parser_state: Any) -> Iterator[Any]:
        return iter(cast("Iterable[Token]", lexer_state.text))


def _build(grammar: str, tables: Path | None) -> lark.Lark:
    # lark checks the file against the grammar and its own version, and rebuilds one that is stale or cut short.
    where = str(tables) if tables else False
    return lark.Lark(grammar, parser="lalr", lexer=_ReadyTokens, transformer=Builder(), cache=where)


def parser() -> lark.Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    # Not lark's default place: the tables are a pickle, and the temporary folder is shared between users.
    folder = platformdirs.user_cache_path("asp-lsp")
    digest = hashlib.sha256(grammar.encode()).hexdigest()[:16]
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return _build(grammar, folder / f"grammar-{digest}.tables")
    return _build(grammar, None)
