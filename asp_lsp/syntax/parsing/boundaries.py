"""Where a broken statement ends. That only places errors: a statement that parses is never cut."""

from __future__ import annotations

import re
from itertools import islice, takewhile

from asp_lsp.syntax.lexer import CLOSING, ENDS_TERM, Lexer, Token
from asp_lsp.syntax.parsing.engine import UnexpectedTokenError, parse_tokens
from asp_lsp.syntax.problems import ProblemError

CAN_END = ENDS_TERM | CLOSING | {"BOOLEAN", "UNCLOSED_STRING", "BAD_ESCAPE"}
_CANNOT_START = CLOSING | {"COMMA", "SEMICOLON", "COLON", "DOT", "OPERATOR", "RELATION", "EQUALS", "LESS", "GREATER"}
_RUNS_TO_THE_END = ("END", "UNCLOSED_COMMENT", "UNCLOSED_SCRIPT")
_HAS_TAIL = ("WEAK_IF", "HEURISTIC", "EXTERNAL", "CONST")
_IN_A_BODY = ("FUNCTION", "BOOLEAN", "EXTREME")
_STOP_IN_STRING = re.compile(r"\.\s*(?:%.*)?$")
_BLANK_LINE = re.compile(r"\n[ \t\r]*+\n")
# These two keep the work for a broken statement linear.
_MAX_TRIES = 4
_MAX_TOKENS_AHEAD = 200


def own_tokens(lexer: Lexer) -> list[Token]:
    """The tokens of a statement whose parse failed at the lexer's last token. They may end before it, or after."""
    failed = len(lexer.tokens) - 1
    complete = _follows_complete_line(lexer, failed)
    # A full stop before the failure may be that of a fact below a half-typed `:~`.
    if complete and lexer.tokens[failed - 1].type != "DOT":
        return lexer.tokens[:failed]
    # The parser may have taken the start of the next statement for the rest of an unfinished one.
    for index in _likely_starts(lexer, failed - complete):
        if _stands_alone(lexer, index):
            return lexer.tokens[:index]
    if complete:
        return lexer.tokens[:failed]
    tries = 0
    while lexer.tokens[-1].type not in _RUNS_TO_THE_END and not _ends_statement(lexer):
        lexer.next()
        index = len(lexer.tokens) - 1
        if _follows_complete_line(lexer, index):
            return lexer.tokens[:index]
        if tries < _MAX_TRIES and _may_start(lexer, index):
            tries += 1
            if _stands_alone(lexer, index):
                return lexer.tokens[:index]
    return lexer.tokens


def _likely_starts(lexer: Lexer, last: int) -> list[int]:
    """The nearest line first, except that a line after `;` or `|` is more likely the rest of a disjunction."""
    starts = list(islice((index for index in range(last, 0, -1) if _may_start(lexer, index)), _MAX_TRIES))
    continuing = [index for index in starts if lexer.tokens[index - 1].type in ("SEMICOLON", "BAR")]
    return [index for index in starts if index not in continuing] + continuing[::-1]


def _gap(lexer: Lexer, index: int) -> str:
    return lexer.text[lexer.origin + lexer.tokens[index - 1].end : lexer.origin + lexer.tokens[index].start]


def _column(lexer: Lexer, token: Token) -> int:
    """0 unless a line starts within this statement's text before the token."""
    newline = lexer.text.rfind("\n", lexer.origin, lexer.origin + token.start)
    return 0 if newline < 0 else lexer.origin + token.start - newline - 1


def _is_outdented(lexer: Lexer, index: int) -> bool:
    return _column(lexer, lexer.tokens[index]) <= _column(lexer, lexer.tokens[0])


def _may_start(lexer: Lexer, index: int) -> bool:
    token = lexer.tokens[index]
    # After a term, the `&` of a theory atom is read as an operator.
    fits = token.text == "&" or (token.type not in _CANNOT_START and token.type not in _RUNS_TO_THE_END)
    return index > 0 and fits and "\n" in _gap(lexer, index)


def _follows_complete_line(lexer: Lexer, index: int) -> bool:
    """Whether a token looks like the next statement: first on its line, not indented, and after something complete."""
    if lexer.tokens[index].type == "END":
        return True
    if not _may_start(lexer, index):
        return False
    previous = lexer.tokens[index - 1].type
    return (previous in CAN_END or previous == "DOT") and _is_outdented(lexer, index)


def _stands_alone(lexer: Lexer, index: int) -> bool:
    """Whether a whole statement starts at this token, and not just the last lines of the broken one."""
    ahead = Lexer(lexer.text, lexer.origin + lexer.tokens[index].start)
    tokens = list(takewhile(lambda token: token.type != "END", islice(ahead.statement(), _MAX_TOKENS_AHEAD)))
    lexer.look_to(ahead.reach)
    # Parsing costs the most, so it comes last.
    return _looks_separate(lexer, index, tokens) and parses(tokens)


def _looks_separate(lexer: Lexer, index: int, tokens: list[Token]) -> bool:
    kinds = {token.type for token in tokens}
    if tokens[0].type == "WEAK_IF" or (tokens[0].text.startswith("#") and tokens[0].type not in _IN_A_BODY):
        return True
    if "IF" in kinds and any(token.type in ("IF", "WEAK_IF") for token in lexer.tokens[:index]):
        return True
    if not _is_outdented(lexer, index) and not _BLANK_LINE.search(_gap(lexer, index)):
        return False
    # `p(X).` is rather the end of a body than a fact.
    return not kinds.isdisjoint(("IF", "LBRACE")) or kinds.isdisjoint(("VARIABLE", "ANONYMOUS"))


def parses(tokens: list[Token]) -> bool:
    """Whether they are a statement, or so many that parse that they must start one."""
    pending = iter(tokens)
    try:
        parse_tokens(pending)
    except (UnexpectedTokenError, ProblemError):
        return len(tokens) == _MAX_TOKENS_AHEAD and next(pending, None) is None
    return True


def _ends_statement(lexer: Lexer) -> bool:
    token = lexer.tokens[-1]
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
