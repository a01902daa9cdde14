"""The variables and constants that statements spell, read off their text, which is quicker than walking their trees."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Set

from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax.facts import Fact
from asp_lsp.syntax.lexer import STRING
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.trivia import without_comments

_WORD = re.compile(rf"(?<![#\w'])[A-Za-z_'][\w']*+(?!\()|{STRING}")


def is_variable(word: str) -> bool:
    return word.lstrip("_'")[:1].isupper()


def _count_words(statement: Statement) -> Counter[str]:
    return Counter(_WORD.findall(statement.code))


def words(statement: Statement) -> Counter[str]:
    """Variables, strings and names without arguments. `not` counts as a name."""
    return statement.derived(_count_words)


def _distinct_words(chunk: Chunk) -> Set[str]:
    if isinstance(chunk, Fact):
        # Its run is counted.
        return set()
    if isinstance(chunk, Statement):
        return words(chunk).keys()
    # An instance can hold millions of strings, and no caller asks for them.
    return {word for word in _WORD.findall(without_comments(chunk.text)) if word[0] != '"'}


def spelling_count(program: Program, word: str) -> int:
    """In how many statements the word stands, up to a few."""
    return program.count(_distinct_words, word)
