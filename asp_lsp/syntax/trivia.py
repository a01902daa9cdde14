"""White space and comments."""

from __future__ import annotations

import re
from collections.abc import Iterator

BLANK = r"(?>[ \t\r\n]++|%(?!\*)[^\n]*+|#![^\n]*+)*+"
"""White space and line comments. Block comments nest, so no regular expression covers them."""

_BLANK = re.compile(BLANK)
# As in clingo, a line comment inside a block comment hides the rest of its line, `*%` included.
_BLOCK_MARK = re.compile(r"\*%|%\*|%[^\n]*")
_STRING_OR_COMMENT = re.compile(r'"(?>[^"\\\n]|\\.)*+"|(%\*)|(%[^\n]*|#![^\n]*)')


def block_comment_end(text: str, start: int) -> int | None:
    """Where the block comment opened at `start` ends, or None if it never does."""
    level = 0
    for mark in _BLOCK_MARK.finditer(text, start):
        level += {"%*": 1, "*%": -1}.get(mark.group(), 0)
        if level == 0:
            return mark.end()
    return None


def skip_trivia(text: str, position: int) -> int:
    """The start of the next token, or of a block comment that is never closed."""
    while True:
        blank = _BLANK.match(text, position)
        position = blank.end() if blank else position
        if not text.startswith("%*", position) or (end := block_comment_end(text, position)) is None:
            return position
        position = end


def comments(text: str, start: int = 0, end: int | None = None) -> Iterator[tuple[int, int]]:
    """The spans of the comments in a stretch of text that starts between tokens and holds no script."""
    end = len(text) if end is None else end
    while found := _STRING_OR_COMMENT.search(text, start, end):
        start = found.end()
        if found.group(1):
            start = block_comment_end(text, found.start()) or end
            yield found.start(), start
        elif found.group(2):
            yield found.start(), found.start() + len(found.group().rstrip("\r"))


def without_comments(text: str, start: int = 0, end: int | None = None) -> str:
    """A stretch of text as for `comments`, with a space in the place of each comment."""
    if text.find("%", start, end) < 0 and text.find("#!", start, end) < 0:
        return text[start:end]
    pieces = []
    for first, last in comments(text, start, end):
        pieces.append(text[start:first])
        start = last
    return " ".join([*pieces, text[start:end]])
