"""After a syntax error: where the broken statement ends, and what to tell its author."""

from __future__ import annotations

import re
from difflib import get_close_matches

from asp_lsp.syntax import characters
from asp_lsp.syntax.lexer import CLOSING, ENDS_TERM, KEYWORDS, OPENING, Lexer, Token
from asp_lsp.syntax.problems import Kind, Problem

_CAN_END = ENDS_TERM | CLOSING | {"BOOLEAN", "UNCLOSED_STRING", "BAD_ESCAPE"}
_CANNOT_START = CLOSING | {"COMMA", "SEMICOLON", "COLON", "DOT", "OPERATOR", "RELATION", "EQUALS", "LESS", "GREATER"}
_RUNS_TO_THE_END = ("END", "UNCLOSED_COMMENT", "UNCLOSED_SCRIPT")
_HAS_TAIL = ("WEAK_IF", "HEURISTIC", "EXTERNAL", "CONST")
_STOP_IN_STRING = re.compile(r"\.\s*(?:%.*)?$")
_CLOSER = {"(": ")", "{": "}", "[": "]"}
_EXPECTED = {
    "DOT": "a full stop",
    "COMMA": "`,`",
    "RPAREN": "`)`",
    "RBRACE": "`}`",
    "RBRACKET": "`]`",
    "LBRACE": "`{`",
    "LBRACKET": "`[`",
    "LPAREN": "`(`",
    "EQUALS": "`=`",
    "SLASH": "`/`",
    "COLON": "`:`",
    "ID": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
}


def _column(lexer: Lexer, token: Token) -> int | None:
    """The token's column, if a line starts within this statement's text before it."""
    newline = lexer.text.rfind("\n", lexer.origin, lexer.origin + token.start)
    return None if newline < 0 else lexer.origin + token.start - newline - 1


def starts_statement(lexer: Lexer, index: int) -> bool:
    """Whether a token looks like the next statement: first on its line, not indented, and after something complete."""
    if index == 0:
        return False
    previous, token = lexer.tokens[index - 1], lexer.tokens[index]
    if token.type in _RUNS_TO_THE_END:
        return token.type == "END"
    if lexer.text.find("\n", lexer.origin + previous.end, lexer.origin + token.start) < 0:
        return False
    complete = previous.type in _CAN_END or previous.type == "DOT"
    outdented = (_column(lexer, token) or 0) <= (_column(lexer, lexer.tokens[0]) or 0)
    return complete and outdented and token.type not in _CANNOT_START


def skip_statement(lexer: Lexer) -> list[Token]:
    """Read on from the error to the end of the broken statement, and return all its tokens."""
    while True:
        token = lexer.tokens[-1]
        if starts_statement(lexer, len(lexer.tokens) - 1):
            return lexer.tokens[:-1]
        if token.type in _RUNS_TO_THE_END or _ends_statement(lexer, token):
            return lexer.tokens
        lexer.next()


def _ends_statement(lexer: Lexer, token: Token) -> bool:
    if token.type == "UNCLOSED_STRING":
        return bool(_STOP_IN_STRING.search(token.text[-200:]))
    if token.type == "RBRACKET":
        return lexer.tokens[0].type in _HAS_TAIL and not lexer.open_brackets and not lexer.follows(".")
    if token.type != "DOT":
        return token.type == "QUERY"
    following = lexer.text[lexer.position : lexer.position + 1]
    if following not in ("", " ", "\t", "\r", "\n", "%") and (lexer.open_brackets or following.isdigit()):
        return False
    lexer.open_brackets.clear()
    return not lexer.follows("[")


def _shown(token: Token) -> str:
    return "the end of the file" if token.type == "END" else f"`{token.text[:30]}`"


def _bad_token(token: Token) -> str | None:
    if token.text == "#":
        return "A keyword must follow `#`."
    if token.type == "UNKNOWN_KEYWORD":
        close = get_close_matches(token.text[:30], KEYWORDS, n=1)
        return f"clingo has no {_shown(token)}." + (f" Did you mean `{close[0]}`?" if close else "")
    if token.type == "UNKNOWN":
        printable = token.text.isascii() and token.text.isprintable() and token.text != "`"
        return f"Unexpected {_shown(token) if printable else characters.describe(token.text[0])}."
    return {
        "UNCLOSED_STRING": 'Unclosed string: it needs a `"` before the end of the line.',
        "BAD_ESCAPE": 'Unknown escape in this string: clingo knows only `\\"`, `\\\\` and `\\n`.',
        "UNCLOSED_COMMENT": "Unclosed comment: this `%*` has no matching `*%`.",
    }.get(token.type)


def _unclosed_bracket(tokens: list[Token]) -> Token | None:
    pending: list[Token] = []
    for token in tokens:
        if token.type in OPENING:
            pending.append(token)
        elif token.type in CLOSING and pending:
            if OPENING[pending[-1].type] != token.type:
                break
            pending.pop()
    return pending[-1] if pending else None


def explain(lexer: Lexer, failed: int, tokens: list[Token], expected: set[str]) -> Problem:
    """The one problem of a statement whose parse failed at the token with the index `failed`."""
    token = lexer.tokens[failed]

    def at(place: Token, message: str) -> Problem:
        return Problem(Kind.SYNTAX, place.start, place.end, message)

    if token.type == "UNCLOSED_SCRIPT":
        return at(tokens[0], "Unclosed script: it needs `#end.` after its last line.")
    if failed < len(tokens) and (message := _bad_token(token)):
        end = token.start + 2 if token.type == "UNCLOSED_COMMENT" else token.start + len(token.text.rstrip("\r"))
        return Problem(Kind.SYNTAX, token.start, end, message)
    bracket = _unclosed_bracket(tokens)
    if bracket and bracket.start < token.start:
        return at(bracket, f"Unclosed bracket: this `{bracket.text}` has no matching `{_CLOSER[bracket.text]}`.")
    kinds = [each.type for each in lexer.tokens[: failed + 1]]
    if token.type in CLOSING and not _unclosed_bracket(tokens[:failed]):
        return at(token, f"This {_shown(token)} closes no bracket.")
    if kinds[-2:-1] == ["DOT"] and "LBRACKET" in expected:
        return at(tokens[failed - 1], "This statement needs its weight in square brackets after the full stop.")
    if token.type == "IF" and "IF" in kinds[:-1]:
        return at(token, "A second `:-` in one rule: a full stop is missing before this rule's head.")
    if failed >= len(tokens):
        return at(tokens[-1], f"The statement stops short after {_shown(tokens[-1])}. {_expectation(expected)}")
    return at(token, f"Unexpected {_shown(token)}. {_expectation(expected, kinds)}")


def _expectation(expected: set[str], seen: list[str] | None = None) -> str:
    if "VARIABLE" in expected and "DOT" not in expected:
        return "Expected a literal." if "NOT" in expected else "Expected a term."
    names = [name for kind, name in _EXPECTED.items() if kind in expected]
    if "COMMA" in expected and len(names) > 2:
        # LALR merges contexts, so it expects every closing token at once; the open bracket tells which one fits.
        bracket = _unclosed_bracket([Token(kind, "", 0, 0) for kind in (seen or [])[:-1]])
        names = ["`,`", _EXPECTED[OPENING[bracket.type] if bracket else "DOT"]]
    return f"Expected {' or '.join(names[:3])}." if names else "It does not fit here."
