"""Lays out one statement: follows its nesting, which gives each token its role and each line its indentation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from asp_lsp.formatting.spacing import ENDS_TERM, is_spaced
from asp_lsp.formatting.style import MAX_INDENT
from asp_lsp.formatting.writer import Writer, has_break
from asp_lsp.syntax.lexer import CLOSING, OPENING, Token

_OPENS = frozenset({*OPENING, "OPEN_BAR"})
_CLOSES = CLOSING | {"CLOSE_BAR"}
_ENDS_CONDITION = frozenset({"SEMICOLON", "COLON", "IF", "DOT", "RBRACE"})
_COLON_STARTS_BODY = frozenset({"SHOW", "PROJECT", "EXTERNAL", "HEURISTIC", "EDGE"})


@dataclass(slots=True)
class _Level:
    kind: str
    """HEAD, BODY, CONDITION, or the role of the opening bracket."""
    indent: int
    """Of the lines within it."""
    outside: int = 0
    """The indentation of a line that starts with its closing bracket."""
    aligns_with_first: bool = False
    """Whether its first token, if that follows on the same line, sets the indentation."""


class _Layout:
    """Takes the tokens of one statement in order, and keeps track of the indentation for a new line."""

    def __init__(self, writer: Writer, first: str) -> None:
        self._writer = writer
        self._first = first
        self._step = writer.style.indent
        self._levels = [_Level("HEAD", self._step)]
        self._previous = ""

    def add(self, token: Token, start: int) -> None:
        writer = self._writer
        gap = writer.text[writer.position : start]
        role, starts_line = self._role(token.type), has_break(gap)
        level = self._levels[-1]
        if self._previous:
            writer.gap(start, is_spaced(self._previous, role, bool(gap)), self._indent(role), level.indent)
        if level.aligns_with_first and not starts_line and writer.column <= MAX_INDENT:
            level.indent, level.outside = writer.column, max(writer.column - 1 - (level.kind == "LBRACE"), 0)
        level.aligns_with_first = False
        writer.write(token.text, start + len(token.text))
        self._nest(role, starts_line)
        self._previous = role

    def _role(self, kind: str) -> str:
        """Leaves a condition that the token ends."""
        levels = self._levels
        if kind == "BAR" and self._previous not in ENDS_TERM | {"BOOLEAN"}:
            return "OPEN_BAR"
        if levels[-1].kind == "CONDITION" and (kind in _ENDS_CONDITION or kind == "BAR"):
            levels.pop()
        within = levels[-1].kind
        if kind == "BAR":
            return "CLOSE_BAR" if within == "OPEN_BAR" else "OR"
        if kind == "SEMICOLON" and within == "HEAD":
            return "OR"
        if kind == "COMMA" and within in _OPENS and self._first != "THEORY":
            return "COMMA" if self._writer.style.spaces_terms else "TERM_COMMA"
        if kind == "THEORY_OPERATOR":
            is_guard = self._previous == "RBRACE" and within not in _OPENS
            return "RELATION" if is_guard or self._first == "THEORY" else kind
        if kind == "COLON" and within == "HEAD" and self._first in _COLON_STARTS_BODY:
            return "IF"
        if self._first == "INCLUDE":
            return {"LESS": "LBRACKET", "GREATER": "RBRACKET"}.get(kind, kind)
        return kind

    def _indent(self, role: str) -> int:
        level = self._levels[-1]
        if role in _CLOSES:
            return level.outside
        if role == "IF" or self._previous == "DOT":
            return self._step
        if level.kind == "LBRACE" and role == "SEMICOLON":
            return level.indent - 2
        within_element = level.kind == "LBRACE" and self._previous not in ("LBRACE", "SEMICOLON")
        return level.indent + self._step * (within_element or role == "COLON")

    def _nest(self, role: str, starts_line: bool) -> None:
        levels, line_indent = self._levels, min(self._writer.line_indent, MAX_INDENT)
        if role in _OPENS:
            levels.append(_Level(role, line_indent + self._step, line_indent, aligns_with_first=True))
        elif role in _CLOSES:
            levels.pop()
        elif role == "COLON":
            levels.append(_Level("CONDITION", levels[-1].indent + self._step, aligns_with_first=True))
        elif role in ("IF", "WEAK_IF"):
            levels[-1] = _Level("BODY", self._step, aligns_with_first=starts_line or self._writer.style.aligns_bodies)


def write_statement(writer: Writer, tokens: Sequence[Token], origin: int) -> None:
    """Writes a well-formed statement from its first token on. The tokens' spans count from `origin`."""
    layout = _Layout(writer, tokens[0].type)
    for token in tokens:
        layout.add(token, origin + token.start)
