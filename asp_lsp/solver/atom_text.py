"""Atoms as clingo prints them: their parts, and the order in which they are shown. Both processes need it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import repeat

_NUMBER = re.compile(r"([-0-9][0-9]*)")
_WIDTH = 11
_PIECE = re.compile(r'"(?>[^"\\]++|\\.)*+"|[(),]')
_QUOTE = '"'
_COMPLEMENT = str.maketrans("0123456789", "9876543210")
_STARTS_ATOM = frozenset("abcdefghijklmnopqrstuvwxyz_'")


def split(text: str) -> tuple[str, list[str]]:
    """The name and the arguments. A tuple has an empty name, and a number or a string is all name."""
    name, bracket, rest = text.partition("(")
    if not bracket or text[0] == _QUOTE:
        return text, []
    if "(" not in rest and _QUOTE not in rest:
        return name, rest[:-1].removesuffix(",").split(",")
    arguments, start, depth = [], 0, 0
    for piece in _PIECE.finditer(rest):
        depth += (piece[0] == "(") - (piece[0] == ")")
        if (piece[0] == "," and not depth) or depth < 0:
            arguments.append(rest[start : piece.start()])
            start = piece.end()
    return name, [each for each in arguments if each]


def group_of(text: str) -> str:
    """Its predicate. Atoms without arguments form one group, and other terms another."""
    if text[text[0] == "-"] not in _STARTS_ATOM:
        return "terms"
    name, bracket, rest = text.partition("(")
    if not bracket:
        return "atoms"
    return f"{name}/{len(split(text)[1]) if '(' in rest or _QUOTE in rest else rest.count(',') + 1}"


def sort_keys(texts: Sequence[str]) -> list[str]:
    """They put `p(2)` before `p(10)`. One pass over all the texts is several times faster than one for each."""
    whole = "\n".join(texts)
    pieces = _NUMBER.split(whole)
    pieces[1::2] = map(str.zfill, pieces[1::2], repeat(_WIDTH))
    if "-" in whole:
        pieces[1::2] = [each.translate(_COMPLEMENT) if each[0] == "-" else each for each in pieces[1::2]]
    # The mark puts a number before a name or a string in the same place.
    return "\x01".join(pieces).split("\n") if texts else []


def in_order(texts: Sequence[str]) -> list[str]:
    return [texts[index] for index in sorted(range(len(texts)), key=sort_keys(texts).__getitem__)]
