"""Formats a document, chunk by chunk."""

from __future__ import annotations

import re
from itertools import pairwise

from asp_lsp.formatting.layout import write_statement
from asp_lsp.formatting.spacing import spaced_fact
from asp_lsp.formatting.style import FileStyle, style_of
from asp_lsp.formatting.tokens import same_tokens
from asp_lsp.formatting.writer import Writer
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.lexer import STRING, Lexer
from asp_lsp.syntax.nodes import Script
from asp_lsp.syntax.problems import UnreadError
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import BLANK, skip_trivia

_MARK = "\ufeff"
_FACT = re.compile(rf'{BLANK}((?>[^."%#\r\n]++|\.\.|{STRING})++\.)')


def is_left_out(statement: Statement) -> bool:
    """Whether a problem makes its tokens uncertain. A file's byte-order mark does not."""
    return any(each.end > 1 or statement.offset or statement.text[0] != _MARK for each in statement.problems)


def format_document(document: Document, style: FileStyle | None = None) -> str:
    """The text with the same tokens, comments and line ends, by default in its own style.

    One that is not read as ASP stays as it is. Raises RefusalError rather than return a text with other tokens.
    """
    if document.unread:
        return document.text
    try:
        return _formatted(document, style or style_of(document))
    except UnreadError as error:
        # The parser takes `p(X,1)` as one token, so a statement can be within the limit there and past it here.
        raise RefusalError(str(error)) from None


def _formatted(document: Document, style: FileStyle) -> str:
    # The chunks of a file with only CR for line ends hold LF instead.
    writer = Writer(document.text.replace("\r", "\n") if document.newline == "\r" else document.text, style)
    if document.text.startswith(_MARK):
        writer.copy(1)
        writer.column = 0
    origin, boundaries = 0, [0]
    for chunk in document.chunks:
        end = origin + len(chunk.text)
        if isinstance(chunk, Statement):
            _write(writer, chunk, origin)
        while writer.position < end:
            _write_fact(writer, end)
        origin = end
        boundaries.append(len(writer.pieces))
    writer.align_comments()
    texts = ["".join(writer.pieces[first:last]) for first, last in pairwise(boundaries)]
    for chunk, text in zip(document.chunks, texts, strict=True):
        if not same_tokens(chunk.text, text, only_facts=isinstance(chunk, FactRun)):
            line = document.lines.line_at(chunk.offset + len(chunk.text)) + 1
            raise RefusalError(f"formatting would change a token at or before line {line}")
    return "".join(texts).replace("\n", "\r") if document.newline == "\r" else "".join(texts)


def _write(writer: Writer, statement: Statement, origin: int) -> None:
    end = origin + len(statement.text)
    start = min(skip_trivia(writer.text, writer.position), end)
    if isinstance(statement.tree, Script):
        writer.gap(start, True, None)
        writer.copy(end)
    elif is_left_out(statement):
        writer.gap(start, True, None)
        writer.keep(end)
    elif statement.tree is None:
        writer.gap(end, False, 0)
    else:
        _write_tokens(writer, start)


def _write_tokens(writer: Writer, start: int) -> None:
    writer.gap(start, True, 0)
    write_statement(writer, list(Lexer(writer.text, start).statement()), start)


def _write_fact(writer: Writer, limit: int) -> None:
    if fact := _FACT.match(writer.text, writer.position, limit):
        writer.gap(fact.start(1), True, 0)
        text = fact[1] if writer.protected else spaced_fact(fact[1], spaces_terms=writer.style.spaces_terms)
        writer.write(text, fact.end())
    else:
        _write_tokens(writer, skip_trivia(writer.text, writer.position))
