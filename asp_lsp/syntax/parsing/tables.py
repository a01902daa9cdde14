"""The LALR parser, from tables that are cached on disk."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import lark
import platformdirs

from asp_lsp.syntax.parsing.builder import Builder


def _build(grammar: str, tables: Path | None) -> lark.Lark:
    # lark checks the file against the grammar and its own version, and rebuilds one that is stale or cut short.
    where = str(tables) if tables else False
    return lark.Lark(grammar, parser="lalr", lexer="basic", transformer=Builder(), cache=where)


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
