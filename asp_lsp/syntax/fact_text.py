"""What regular expressions can tell of facts without variables. The functions take text that `FACT` has accepted."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asp_lsp.limits import MAX_NESTING, MAX_POOL_EXPANSION, MAX_TOKENS
from asp_lsp.syntax.lexer import IDENTIFIER, STRING
from asp_lsp.syntax.trivia import BLANK

_SPACE = r"[ \t\r\n]*+"
_NAME = rf"(?!not\b){IDENTIFIER}"
# A longer number may wrap around, which a lint must see.
_NUMBER = r"[1-9][0-9]{0,8}+|0"
_OPERATOR = r"\.\.|\*\*|[-+*/\\^?&]"
_SIMPLE = rf"{_SPACE}-?(?>{_NUMBER}|{_NAME}){_SPACE}"
_LEAF = rf"{_NAME}|\(\)|#inf|#sup|\|{_SIMPLE}(?>(?>{_OPERATOR}){_SIMPLE})*+\|"


def _arguments(levels: int) -> str:
    compound = rf"(?>{_NAME})?+\({_arguments(levels - 1)}\)|" if levels else ""
    operand = rf"[-~]?+(?>{_NUMBER}|{STRING}|{compound}{_LEAF})"
    # To the syntax, commas, semicolons and operators are all the same: they stand between two operands.
    return rf"(?>{_SPACE}{operand}{_SPACE}(?>(?=\))|(?>[,;]|{_OPERATOR})(?!{_SPACE}\))))++"


FACT = rf"{BLANK}-?{_NAME}(?>\({_arguments(4)}\))?+[ \t]*+\.(?!\.)"
NAME_AND_ARGUMENTS = re.compile(rf'{BLANK}([^(. \t]++)((?>[^."]++|\.\.|{STRING})*+)\.')

_STRING = re.compile(STRING)
_INNERMOST = re.compile(r"\([^()]*+\)")
_ALTERNATIVE = re.compile(rf'(?>[^;"]++|{STRING})++')
_COMPUTES = re.compile(r"[.+*/\\^?&~|#]|-(?!\d)|[\w')]\s*+-")
_NAMED_OPERAND = re.compile(
    rf"(?<![\w'#])({IDENTIFIER})(?=[\s)]*+(?:{_OPERATOR}|\|))|[\w')|]\s*+(?>{_OPERATOR})[-~\s(|]*+({IDENTIFIER})(?!\()"
)
_LARGE = re.compile(r"\*+|\d{9}")
_ALL_BUT_PUNCTUATION = {code: None for code in range(127) if chr(code) not in '(),;"\\n'}
_NINES = str.maketrans("012345678", "9" * 9)
TOO_SHORT_FOR_LIMITS = 64


def _without_strings(text: str) -> str:
    return _STRING.sub("S", text) if '"' in text else text


def _outermost(arguments: str) -> str:
    """What stands between the outer brackets, with a letter in place of each inner pair."""
    inside = _without_strings(arguments).rstrip()[1:-1]
    while "(" in inside:
        inside = _INNERMOST.sub("t", inside)
    return inside


def arities(arguments: str) -> tuple[int, ...]:
    """One for each alternative of `(a;b,c)`."""
    inside = _outermost(arguments)
    if ";" not in inside:
        return (inside.count(",") + 1 if inside else 0,)
    return tuple([alternative.count(",") + 1 for alternative in inside.split(";")])


def punctuation(arguments: str) -> str:
    """What decides their number. `n` stays, since it can follow a backslash in a string."""
    return arguments.translate(_ALL_BUT_PUNCTUATION)


def punctuations(arguments: Sequence[str]) -> Sequence[str]:
    """For many at once, which is several times faster."""
    found = punctuation("\x7f".join(arguments)).split("\x7f")
    return found if len(found) == len(arguments) else arguments


def is_computed(arguments: str) -> bool:
    """Whether they have an interval, arithmetic, `#inf`, `#sup`, or a pool inside an argument."""
    bare = _without_strings(arguments)
    return bool(_COMPUTES.search(bare)) or (";" in bare and bare.count(";") != _outermost(bare).count(";"))


def alternatives(arguments: str) -> list[str]:
    """`(a;b,c)` as `(a)` and `(b,c)`. For arguments that are not computed."""
    if ";" not in arguments:
        return [arguments]
    return [f"({each})" for each in _ALTERNATIVE.findall(arguments.rstrip()[1:-1])]


def is_within_limits(arguments: str) -> bool:
    """Whether the parser is sure to give the fact a tree."""
    if len(arguments) < TOO_SHORT_FOR_LIMITS:
        return True
    if not is_computed(arguments):
        return len(arguments) < MAX_TOKENS - 10
    bare = _without_strings(arguments)
    semicolons = bare.count(";")
    pools = min(bare.count("("), semicolons) or 1
    # A level of nesting takes a character at least, and pools multiply most when they are equally long.
    return len(bare) < MAX_NESTING - 10 and (semicolons / pools + 1) ** pools <= MAX_POOL_EXPANSION


def has_operator(text: str) -> bool:
    """A quick test, which may say yes for a sign in a string or a comment."""
    return any(sign in text for sign in ("..", *"-+*/\\^?&|"))


def blurred(text: str) -> str:
    """With every digit a 9, the facts of an instance come in few forms."""
    return text.translate(_NINES)


def doubtful_operands(arguments: str) -> frozenset[str]:
    """The names in an interval or in arithmetic, and the signs that arithmetic may overflow."""
    bare = _without_strings(arguments)
    if not has_operator(bare):
        return frozenset()
    return frozenset((*map("".join, _NAMED_OPERAND.findall(bare)), *_LARGE.findall(bare)))
