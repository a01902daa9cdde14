"""Whether a space stands between two tokens on one line.

A token's role is its type, or one of these where the type does not tell enough:
TERM_COMMA between terms, OR between the atoms of a disjunction, OPEN_BAR and CLOSE_BAR for `|X|`.
"""

from __future__ import annotations

import re

from asp_lsp.syntax import lexer

ENDS_TERM = lexer.ENDS_TERM | {"CLOSE_BAR"}

_SPACE_AFTER = frozenset({"IF", "WEAK_IF", "COLON", "LBRACE", "OR"})
_SPACE_BEFORE = frozenset({"IF", "COLON", "RBRACE", "OR"})
_INFIX = frozenset({"OPERATOR", "MINUS", "SLASH", "AT"})
_NONE_AFTER = _INFIX | {"LPAREN", "LBRACKET", "OPEN_BAR", "TERM_COMMA", "TILDE", "THEORY_START"}
_NONE_BEFORE = frozenset({"COMMA", "TERM_COMMA", "SEMICOLON", "DOT", "QUERY", "RPAREN", "RBRACKET", "CLOSE_BAR"})
_STRING = re.compile(f"({lexer.STRING})")


def is_spaced(left: str, right: str, as_written: bool) -> bool:
    if left in _SPACE_AFTER or right in _SPACE_BEFORE:
        return True
    if left in _NONE_AFTER or right in _NONE_BEFORE:
        return False
    if left == "THEORY_OPERATOR" or (right == "THEORY_OPERATOR" and left not in ("SEMICOLON", "RELATION", "NOT")):
        # Only the theory knows how tightly its operators bind, and `- -` is not `--`.
        return as_written
    return not ((right in _INFIX and left in ENDS_TERM) or (left, right) == ("ID", "LPAREN"))


def spaced_fact(fact: str, *, spaces_terms: bool) -> str:
    """What `is_spaced` gives for a plain fact on one line, without reading its tokens."""
    if '"' in fact:
        parts = enumerate(_STRING.split(fact))
        return "".join([part if index % 2 else spaced_fact(part, spaces_terms=spaces_terms) for index, part in parts])
    fact = fact.replace(" ", "").replace("\t", "")
    if ";" in fact or (spaces_terms and ",)" in fact):
        return re.sub(r"[,;](?![;,)])" if spaces_terms else r";(?![;,)])", r"\g<0> ", fact)
    return fact.replace(",", ", ") if spaces_terms else fact
