"""Reads Python's string literals, and writes text into them. `ast` tells where they are, but not their characters."""

from __future__ import annotations

import codecs
import re
from os.path import commonprefix
from typing import NamedTuple

from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.source_map import Span

BRACES, PERCENT = "{}", "%"
"""The signs of the two kinds of template, in which they must be doubled to stand for themselves."""

_OPENING = re.compile(r"""(?>\s++|\\\r?\n|#[^\r\n]*+)*+([A-Za-z]{0,2})('''|\"\"\"|'|")""")
_SPECIAL = re.compile(r"""[\\'"{}%\r\n]""")
_ESCAPE = re.compile(r"""\\(?:\r\n|[\r\n\\'"abfnrtv]|N\{[^}]*\}|[0-7]{1,3}|x..|u.{4}|U.{8})""")
_IN_HOLE = re.compile(r"""[][{}()]|'[^'\r\n]*'|"[^"\r\n]*\"""")
_CONVERSION = re.compile(r"%(?:\([^)]*\))?[-#0 +]*[\d*]*(?:\.[\d*]+)?[a-zA-Z]")
_LINE_START = re.compile(r"(?<=[\r\n])[ \t]*+(?=(\r|\n|\Z)?)")


class Literal(NamedTuple):
    """The span is that between the quotes."""

    start: int
    end: int
    quote: str
    is_raw: bool
    doubled: str
    margin: str
    """The indentation that its lines share. It is no part of the ASP text."""
    decodings: list[Edit]
    """They turn its source into its value, but for the holes."""
    holes: list[Span]

    def encoded(self, text: str, newline: str) -> str:
        is_long = len(self.quote) == 3
        if self.is_raw and not is_long and ("\n" in text or self.quote in text):
            raise RefusalError("a raw string on one line cannot hold the new text")
        for sign in self.doubled + "\\" * (not self.is_raw):
            text = text.replace(sign, sign * 2)
        if is_long:
            return re.sub(r"\n(?!\n)", lambda _: "\n" + self.margin, text).replace("\n", newline)
        return text.replace(self.quote, "\\" + self.quote).replace("\n", "\\n")


def literals_in(source: str, start: int, end: int, doubled: str) -> list[Literal]:
    """Those of one string, which may be several side by side. Raises ValueError for what it cannot follow."""
    found: list[Literal] = []
    while start < end:
        if not (opening := _OPENING.match(source, start)):
            raise ValueError("no literal")
        prefix = opening[1].lower()
        found.append(_read(source, opening.end(), opening[2], "r" in prefix, BRACES if "f" in prefix else doubled))
        start = found[-1].end + len(opening[2])
    return found


def _read(source: str, start: int, quote: str, is_raw: bool, doubled: str) -> Literal:
    decodings: list[Edit] = []
    holes: list[Span] = []
    position = start
    while (special := _SPECIAL.search(source, position)) and not source.startswith(quote, at := special.start()):
        sign, position = special[0], at + 1
        if sign == "\\" and (escape := _ESCAPE.match(source, at)):
            # In a raw string it only keeps a quote or a backslash from counting.
            position = at + 1 + (escape[0][1] in "\\'\"") if is_raw else escape.end()
            decodings += [] if is_raw else [Edit(at, position, _unescaped(escape[0]))]
        elif sign == "\r":
            position += source.startswith("\n", position)
            decodings.append(Edit(at, position, "\n"))
        elif sign in doubled and source.startswith(sign, position):
            decodings.append(Edit(at, position := at + 2, sign))
        elif sign in doubled:
            holes.append((at, position := _end_of_hole(source, at)))
    if not special:
        raise ValueError("no closing quote")
    margin, indents = _margin(source, start, at, holes) if len(quote) == 3 else ("", [])
    return Literal(start, at, quote, is_raw, doubled, margin, decodings + indents, holes)


def _unescaped(escape: str) -> str:
    value = "" if escape[1] in "\r\n" else codecs.decode(escape, "unicode_escape")
    return "\ufffd" if "\ud800" <= value <= "\udfff" else value


def _end_of_hole(source: str, start: int) -> int:
    if conversion := _CONVERSION.match(source, start):
        return conversion.end()
    depth = 0
    for token in _IN_HOLE.finditer(source, start) if source[start] == "{" else ():
        depth += (token[0] in "[{(") - (token[0] in "]})")
        if not depth:
            return token.end()
    raise ValueError("no end of the hole")


def _margin(source: str, start: int, end: int, holes: list[Span]) -> tuple[str, list[Edit]]:
    """With the edits that take it away."""
    lines = _LINE_START.finditer(source, start, end)
    starts = [each for each in lines if not any(low < each.start() < high for low, high in holes)]
    margin = commonprefix([each[0] for each in starts if each[1] is None])  # noqa: RUF071 (these are no paths)
    ends = (each.start() + len(margin) if each[1] is None else each.end() for each in starts)
    return margin, [
        Edit(each.start(), last, "") for each, last in zip(starts, ends, strict=True) if last > each.start()
    ]
