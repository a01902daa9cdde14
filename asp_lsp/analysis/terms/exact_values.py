"""Arithmetic as its author means it, without clingo's wrapping at 32 bits."""

from __future__ import annotations

import re
from collections.abc import Callable

from asp_lsp.analysis.terms.evaluation import ARITHMETIC, Environment, integer
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import without_comments

HUGE = 2**256
"""Stands for any larger value, which is not worked out."""

_DIGITS = re.compile(r"0[xob]\w+|\d+")
_BITS = HUGE.bit_length()
_EXACT: dict[str, Callable[[int, int], int | None]] = {
    **{sign: ARITHMETIC[sign] for sign in "+-*/"},
    "**": lambda left, right: None if right < 0 else HUGE if abs(left) > 1 and right > _BITS else left**right,
}


def _written(statement: Statement, number: n.Number) -> int | None:
    text = without_comments(statement.source(number))
    digits = _DIGITS.search(text)
    if digits is None:
        return None
    value = HUGE if len(digits.group()) > _BITS else int(digits.group(), 0)
    # Eight hexadecimal digits are a bit mask.
    if not digits.group().isdigit() and value < 2**32:
        return number.value
    return -value if text.count("-") % 2 else value


def exact_value(statement: Statement, term: n.Term, environment: Environment) -> int | None:
    """None unless the term is made of known numbers by sums, products, quotients and powers."""
    match term:
        case n.Number():
            value = _written(statement, term)
        case n.Function(_, ()):
            value = integer(term, environment)
        case n.Pool((only,)):
            value = exact_value(statement, only, environment)
        case n.Unary("-", operand):
            value = exact_value(statement, operand, environment)
            value = value and -value
        case n.Binary(sign, left, right) if sign in _EXACT:
            second = exact_value(statement, right, environment)
            first = None if second is None else exact_value(statement, left, environment)
            value = None if first is None or second is None else _EXACT[sign](first, second)
        case _:
            value = None
    return value and max(-HUGE, min(value, HUGE))
