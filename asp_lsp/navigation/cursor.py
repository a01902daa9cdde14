"""What stands around the cursor, in a statement that is being typed and so does not parse."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lexer import CLOSING, ENDS_TERM, OPENING, Lexer, Token
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_WORD_BEFORE = re.compile(r"#?[\w']*\Z")
_WORD_AFTER = re.compile(r"[\w']*")
_MAX_WORD = 200
_MAX_LOOK = 20_000

_LISTS_SIGNATURES = ("SHOW", "DEFINED", "PROJECT")
_DIRECTIVES = frozenset({*_LISTS_SIGNATURES, "EXTERNAL", "HEURISTIC", "EDGE", "CONST", "OPTIMIZE"})
_BEFORE_LITERAL = frozenset({"IF", "WEAK_IF", "COMMA", "SEMICOLON", "COLON", "NOT", "LBRACE"})
_NAMES_NOTHING_KNOWN = frozenset({"PROGRAM", "SCRIPT", "THEORY", "INCLUDE"})


class Slot(Enum):
    """What can stand at the cursor."""

    STATEMENT = auto()
    HEAD = auto()
    LITERAL = auto()
    """Of a body or a condition."""
    SIGNATURE = auto()
    TERM = auto()
    AFTER_TERM = auto()
    NOTHING = auto()


class Argument(NamedTuple):
    """One place in the brackets of an atom or a term. A tuple has an empty name."""

    name: str
    argument: int


Nesting = tuple[Argument, ...]


@dataclass
class _Level:
    """The statement itself, or an open bracket."""

    opener: str
    name: str = ""
    holds: Slot = Slot.TERM
    after_colon: Slot = Slot.LITERAL
    colons: int = 0
    """In the present element."""
    argument: int = 0
    in_theory_atom: bool = False


class Cursor:
    """The tokens of the statement up to a position, and the brackets that are open there."""

    def __init__(self, document: Document, offset: int) -> None:
        chunk = document.chunk_at(max(offset - 1, 0))
        if isinstance(chunk, Statement) and chunk.offset and offset <= chunk.offset + chunk.start:
            # A statement that is cut short ends at its last token, and the space after it still belongs to it.
            previous = document.chunk_at(chunk.offset - 1)
            chunk = previous if isinstance(previous, Statement) and previous.broken else chunk
        start = max(chunk.offset if chunk else offset, offset - _MAX_LOOK)
        text = document.text[start : offset + _MAX_LOOK]
        text = text.replace("\r", "\n") if document.newline == "\r" else text
        before, self.after = text[: offset - start], text[offset - start :]
        word, rest = _WORD_BEFORE.search(before[-_MAX_WORD:]), _WORD_AFTER.match(self.after)
        assert word and rest
        self.word = word.group()
        """Up to the cursor. In a string, it is the string so far, with its quote."""
        self.whole_word = self.word + rest.group()
        self.tokens: list[Token] = []
        """Those of the statement so far, without the word."""
        last = self._read(before)
        unclosed = last.type if last and last.type.startswith("UNCLOSED") and last.end == len(before) else ""
        in_comment = any(
            end == len(before) and not before.endswith("*%") for _, end in comments(before, last.end if last else 0)
        )
        self.in_string = unclosed == "UNCLOSED_STRING"
        self.in_prose = in_comment or (bool(unclosed) and not self.in_string)
        """Whether the cursor is in a comment or a script."""
        first = start + self.tokens[0].start if self.tokens else offset - len(self.word)
        line = document.lines.text(document.lines.line_at(first))
        self._indent = len(line) - len(line.lstrip())
        self._levels = self._open_levels()

    def _read(self, before: str) -> Token | None:
        lexer, last = Lexer(before, 0), None
        while (token := lexer.next()).type != "END":
            if last and last.type == "DOT" and token.type != "LBRACKET":
                self.tokens = []
            if token.type == "UNCLOSED_STRING" and token.end == len(before):
                self.word = token.text
            if token.end <= len(before) - len(self.word):
                self.tokens.append(token)
            last = token
        if last and last.type == "DOT":
            self.tokens = []
        return last

    def _kind(self, index: int) -> str:
        return self.tokens[index].type if -len(self.tokens) <= index < len(self.tokens) else ""

    def _open_levels(self) -> list[_Level]:
        is_directive = self._kind(0) in _DIRECTIVES
        outermost = _Level("", holds=Slot.TERM if is_directive else Slot.HEAD)
        levels, previous, name = [outermost], "", ""
        for token in self.tokens:
            kind, level = token.type, levels[-1]
            if kind == "LBRACE":
                is_set = previous not in ("FUNCTION", "OPTIMIZE") and not level.in_theory_atom
                own = Slot.LITERAL if level.colons else level.holds
                head_aggregate = previous == "FUNCTION" and own is Slot.HEAD
                levels.append(_Level(kind, "", own if is_set else Slot.TERM, own if head_aggregate else Slot.LITERAL))
            elif kind in OPENING:
                levels.append(_Level(kind, name if previous == "ID" else ""))
            elif kind in CLOSING:
                levels = levels[:-1] or levels
            elif kind in ("IF", "WEAK_IF") or (kind == "COLON" and is_directive and level is outermost):
                levels = [_Level("", holds=Slot.LITERAL)]
            elif kind == "COLON":
                level.colons += 1
            elif kind in ("COMMA", "SEMICOLON"):
                level.argument, level.colons = (level.argument + 1, level.colons) if kind == "COMMA" else (0, 0)
                level.in_theory_atom = False
            elif kind == "THEORY_START":
                level.in_theory_atom = True
            name, previous = "-" * (previous == "MINUS") + token.text, kind
        return levels

    @property
    def slot(self) -> Slot:
        level, first = self._levels[-1], self._kind(0)
        # The sign of classical negation belongs to the atom that follows.
        signed = self._kind(-1) == "MINUS" and self._kind(-2) not in ENDS_TERM
        previous = self._kind(-1 - signed)
        if self.in_prose or first in _NAMES_NOTHING_KNOWN or previous in ("CONST", "THEORY_START"):
            return Slot.NOTHING
        if not previous:
            return Slot.HEAD if signed else Slot.STATEMENT
        if previous in _LISTS_SIGNATURES:
            return Slot.SIGNATURE
        if previous == "BAR":
            # After a name or a bracket it is a disjunction, unless an absolute value is open.
            bars = [index for index, token in enumerate(self.tokens) if token.type == "BAR"]
            opened = sum(not index or self._kind(index - 1) not in ENDS_TERM - {"BAR"} for index in bars)
            if 2 * opened < len(bars):
                return Slot.HEAD
            return Slot.TERM if 2 * opened > len(bars) else Slot.AFTER_TERM
        if previous in ENDS_TERM | CLOSING | {"BOOLEAN", "FUNCTION", "OPTIMIZE"}:
            return Slot.AFTER_TERM
        if previous in ("EXTERNAL", "HEURISTIC"):
            return Slot.HEAD
        if previous not in _BEFORE_LITERAL:
            return Slot.TERM
        return level.holds if not level.colons else level.after_colon if level.colons == 1 else Slot.LITERAL

    @property
    def takes_aggregate(self) -> bool:
        """Whether the cursor is in a rule's head or in a body, outside any bracket or condition."""
        level = self._levels[-1]
        return not level.opener and not level.colons and level.holds is not Slot.TERM

    @property
    def square_argument(self) -> int | None:
        """The position within the square brackets after a statement's full stop."""
        return self._levels[-1].argument if self._levels[-1].opener == "LBRACKET" else None

    def path(self) -> Nesting:
        """The argument lists that the cursor is in, outermost first."""
        return tuple(Argument(each.name, each.argument) for each in self._levels if each.opener == "LPAREN")

    def variables(self) -> list[str]:
        """Those of this statement without the word, the nearest before the cursor first."""
        found = [token.text for token in reversed(self.tokens) if token.type == "VARIABLE"]
        rest = self.after[len(self.whole_word) - len(self.word) :]
        # An unfinished statement has no full stop yet. It ends where a line is indented no further than its first.
        lexer = Lexer(re.split(rf"\n[ \t]{{0,{self._indent}}}(?=[^\s%}})])", rest, maxsplit=1)[0], 0)
        while (token := lexer.next()).type not in ("END", "DOT"):
            found += [token.text] * (token.type == "VARIABLE")
        return list(dict.fromkeys(found))
