"""What to tell the author of a statement that does not parse."""

from __future__ import annotations

from difflib import get_close_matches
from itertools import takewhile

from asp_lsp.syntax import characters
from asp_lsp.syntax.lexer import CLOSING, KEYWORDS, OPENING, Token
from asp_lsp.syntax.problems import Guess, Problem, ProblemKind

DECIMAL = "clingo has integers only, so this is a full stop. Scale the values: write 25 for 2.5, and count in tenths."

_RELATIONS = frozenset({"RELATION", "EQUALS", "LESS", "GREATER"})
_ENDS_LITERAL = ("COMMA", "SEMICOLON", "COLON", "IF")
_RARE_SPELLINGS = ("#infimum", "#supremum", "#maximise", "#minimise")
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


def _shown(token: Token) -> str:
    return f"`{token.text[:30]}`"


def _bad_token(token: Token) -> str | None:
    if token.text == "#":
        return "A keyword must follow `#`."
    if token.type == "UNKNOWN_KEYWORD":
        if longer := [each for each in KEYWORDS if each.startswith(token.text)]:
            usual = [each for each in longer if each not in _RARE_SPELLINGS] or longer
            return f"{_shown(token)} is unfinished: it may become {' or '.join(f'`{each}`' for each in usual)}."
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


def _aggregate_misuse(before: list[str], kind: str) -> str | None:
    """`before` has the types of the tokens before the unexpected one."""
    if before[-1:] == ["RBRACE"] and kind in ("OPERATOR", "SLASH"):
        return "An aggregate cannot stand in arithmetic. Give its value to a variable first, as in `N = #sum { .. }`."
    between = list(takewhile(lambda each: each not in _ENDS_LITERAL, reversed(before)))
    if kind in ("FUNCTION", "LBRACE") and "RBRACE" in between:
        guard = between[: between.index("RBRACE")]
        if not _RELATIONS.isdisjoint(guard):
            return (
                "clingo cannot compare two aggregates with each other. Give the value of one to a variable, and "
                "compare the other with that, as in `N = #count { .. }, #count { .. } < N`."
            )
    return None


def _at(place: Token, message: str) -> Problem:
    return Problem(ProblemKind.SYNTAX, place.start, place.end, message)


def _decimal(tokens: list[Token]) -> Problem | None:
    is_decimal = [each.type for each in tokens] == ["NUMBER", "DOT", "NUMBER"] and tokens[0].end + 1 == tokens[2].start
    return Problem(ProblemKind.SYNTAX, tokens[0].start, tokens[2].end, DECIMAL) if is_decimal else None


def missing_stop(last: Token) -> Problem:
    message = "Missing full stop at the end of this statement."
    return Problem(ProblemKind.SYNTAX, last.start, last.end, message, guess=Guess("Add the full stop", last.text + "."))


def explain(tokens: list[Token], failed: int, expected: set[str]) -> Problem:
    """The one problem of a statement whose parse failed at the token with the index `failed`, or just past its end."""
    before = [each.type for each in tokens[:failed]]
    token = tokens[failed] if failed < len(tokens) else Token("END", "", tokens[-1].end, tokens[-1].end)
    if token.type == "UNCLOSED_SCRIPT":
        return _at(tokens[0], "Unclosed script: it needs `#end.` after its last line.")
    if message := _bad_token(token):
        end = token.start + 2 if token.type == "UNCLOSED_COMMENT" else token.start + len(token.text.rstrip("\r"))
        return Problem(ProblemKind.SYNTAX, token.start, end, message)
    if decimal := _decimal(tokens[max(failed - 1, 0) : failed + 2]):
        return decimal
    if token.text == "/" and [(each.text, each.start) for each in tokens[failed + 1 : failed + 2]] in (
        [("/", token.end)],
        [("*", token.end)],
    ):
        return _at(token, "A comment starts with `%`, and a longer one stands between `%*` and `*%`.")
    bracket = _unclosed_bracket(tokens)
    if bracket and bracket.start < token.start:
        return _at(bracket, f"Unclosed bracket: this `{bracket.text}` has no matching `{_CLOSER[bracket.text]}`.")
    if token.type in CLOSING and not _unclosed_bracket(tokens[:failed]):
        return _at(token, f"This {_shown(token)} closes no bracket.")
    if before[-1:] == ["DOT"] and "LBRACKET" in expected:
        return _at(tokens[failed - 1], "This statement needs its weight in square brackets after the full stop.")
    if token.type == "IF" and "IF" in before:
        return _at(token, "A second `:-` in one rule: a full stop is missing before this rule's head.")
    expectation = _expectation(expected, before)
    if token.type == "END":
        return _at(tokens[-1], f"The statement stops short after {_shown(tokens[-1])}. {expectation}")
    return _at(token, _aggregate_misuse(before, token.type) or f"Unexpected {_shown(token)}. {expectation}")


def _expectation(expected: set[str], before: list[str]) -> str:
    if "VARIABLE" in expected and "DOT" not in expected:
        return "Expected a literal." if "NOT" in expected else "Expected a term."
    names = [name for kind, name in _EXPECTED.items() if kind in expected]
    if "COMMA" in expected and len(names) > 2:
        # LALR merges contexts, so it expects every closing token at once; the open bracket tells which one fits.
        bracket = _unclosed_bracket([Token(kind, "", 0, 0) for kind in before])
        names = ["`,`", _EXPECTED[OPENING[bracket.type] if bracket else "DOT"]]
    return f"Expected {' or '.join(names[:3])}." if names else "It does not fit here."
