"""gringo 3 put a comma between the elements of a set, and a colon before each condition."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from asp_lsp.syntax.lexer import CLOSING, OPENING, Token
from asp_lsp.syntax.parsing.boundaries import parses
from asp_lsp.syntax.problems import Guess, Problem, ProblemKind

_COMMAS = "A comma between the elements of a set is gringo 3 syntax. clingo writes `{ a; b }`."
_COLONS = "A colon before each condition is gringo 3 syntax. clingo writes `p(X) : q(X), r(X)`."


@dataclass
class _Piece:
    """The text between two commas or semicolons."""

    comma: Token | None
    """The one before it."""
    colons: list[Token] = field(default_factory=list)


def _lists(tokens: list[Token]) -> list[tuple[str, list[_Piece]]]:
    """The head, the body and each pair of braces, with what opens it and its pieces."""
    found = [("", [_Piece(None)])]
    nesting, previous = found[:], ""
    for token in tokens:
        if token.type in OPENING or token.type in ("IF", "WEAK_IF"):
            kind = "tuples" if previous in ("FUNCTION", "OPTIMIZE") else token.type
            nesting.append((kind, [_Piece(None)]))
            found += nesting[-1:] * (token.type not in ("LPAREN", "LBRACKET"))
        elif token.type in CLOSING and len(nesting) > 1:
            nesting.pop()
        elif token.type == "COLON":
            nesting[-1][1][-1].colons.append(token)
        elif token.type in ("COMMA", "SEMICOLON"):
            nesting[-1][1].append(_Piece(token if token.type == "COMMA" else None))
        previous = token.type
    return found


def _changes(tokens: list[Token]) -> dict[Token, Token]:
    changes: dict[Token, Token] = {}
    for kind, pieces in _lists(tokens):
        has_chain = any(len(piece.colons) > 1 for piece in pieces)
        changes |= {x: Token("COMMA", ",", x.start, x.end) for piece in pieces for x in piece.colons[1:]}
        in_condition = False
        for before, piece in pairwise(pieces):
            in_condition |= bool(before.colons)
            # Without a chain of colons, a comma after a condition is rather clingo's own.
            ends_element = (has_chain or bool(piece.colons)) if in_condition else kind == "LBRACE"
            if (comma := piece.comma) and ends_element and kind != "tuples":
                changes[comma] = Token("SEMICOLON", ";", comma.start, comma.end)
            in_condition &= comma is not None and comma not in changes
    return changes


def gringo3_separators(text: str, tokens: list[Token]) -> Problem | None:
    """For a statement that does not parse, and would with clingo's separators. The spans count in `text`."""
    changes = _changes(tokens)
    if not changes or any(x.type == "THEORY_START" for x in tokens) or not parses([changes.get(x, x) for x in tokens]):
        return None
    changed = [each for each in tokens if each in changes]
    start = position = len(text[: changed[0].start].rstrip(" "))
    mended = ""
    for token in changed:
        space = " " * (not text[token.end].isspace())
        mended, position = mended + text[position : token.start].rstrip(" ") + changes[token].text + space, token.end
    message = _COLONS if any(each.type == "COLON" for each in changed) else _COMMAS
    return Problem(ProblemKind.DIALECT, start, position, message, guess=Guess("Write clingo's separators", mended))
