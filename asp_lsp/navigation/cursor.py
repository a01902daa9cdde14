"""What stands before the cursor, in a statement that is being typed and so does not parse."""

from __future__ import annotations

import re
from typing import NamedTuple

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.lexer import CLOSING, OPENING, Lexer, Token
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_WORD_BEFORE = re.compile(r"#?[\w']*\Z")
_MAX_WORD = 200
_MAX_LOOK_BACK = 20_000


class OpenCall(NamedTuple):
    name: str
    argument: int


class Cursor:
    def __init__(self, document: Document, offset: int) -> None:
        chunk = document.chunk_at(max(offset - 1, 0))
        if isinstance(chunk, Statement) and chunk.offset and offset <= chunk.offset + chunk.start:
            # A statement that is cut short ends at its last token, and the space after it still belongs to it.
            previous = document.chunk_at(chunk.offset - 1)
            chunk = previous if isinstance(previous, Statement) and previous.broken else chunk
        start = chunk.offset if chunk else offset
        self.statement_text = chunk.text if chunk and not isinstance(chunk, FactRun) else ""
        before = document.text[max(start, offset - _MAX_LOOK_BACK) : offset]
        before = before.replace("\r", "\n") if document.newline == "\r" else before
        word = _WORD_BEFORE.search(before[-_MAX_WORD:])
        self.word = word.group() if word else ""
        lexer = Lexer(before, 0)
        self.tokens: list[Token] = []
        """Those of the statement so far, without the word under the cursor."""
        last = None
        while (token := lexer.next()).type != "END":
            last = token
            if token.type == "DOT" and not lexer.open_brackets:
                self.tokens = []
            elif token.end <= len(before) - len(self.word):
                self.tokens.append(token)
        in_comment = any(
            end == len(before) and not before.endswith("*%") for _, end in comments(before, last.end if last else 0)
        )
        self.in_text = in_comment or bool(last and last.type.startswith("UNCLOSED") and last.end == len(before))
        """Whether the cursor is in a comment, a string or a script."""

    def open_calls(self) -> list[OpenCall]:
        """The argument lists that the cursor is in, outermost first."""
        stack: list[OpenCall] = []
        for index, token in enumerate(self.tokens):
            if token.type in OPENING:
                kinds = [each.type for each in self.tokens[max(index - 2, 0) : index]]
                named = token.type == "LPAREN" and kinds[-1:] == ["ID"]
                stack.append(
                    OpenCall("-" * (kinds == ["MINUS", "ID"]) + self.tokens[index - 1].text if named else "", 0)
                )
            elif stack and token.type in CLOSING:
                stack.pop()
            elif stack and token.type in ("COMMA", "SEMICOLON"):
                stack[-1] = stack[-1]._replace(argument=stack[-1].argument + 1 if token.type == "COMMA" else 0)
        return [each for each in stack if each.name]
