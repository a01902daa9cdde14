"""Characters that word processors and web pages put into programs, and that clingo rejects."""

from __future__ import annotations

import re
import unicodedata

from asp_lsp.syntax.problems import Problem, ProblemKind

INVISIBLE = re.compile("[\f\v\x1a\x85\xa0\xad\u1680\u2000-\u200d\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+")
TYPOGRAPHIC_STRING = re.compile('[\u201c\u201d\u201e][^"\n\u201c\u201d]*+(["\u201c\u201d])?')
DASHES = "\u2010\u2011\u2013\u2212"

_ZERO_WIDTH = "\x1a\xad\u200b\u200c\u200d\u2060\ufeff"
_NAMES = {
    "\ufeff": "a byte-order mark",
    "\xa0": "a non-breaking space",
    "\f": "a form feed",
    "\v": "a vertical tab",
    "\x1a": "an end-of-file mark",
}


def describe(character: str) -> str:
    name = _NAMES.get(character) or f"the character {unicodedata.name(character, '').lower()}".rstrip()
    return f"{name} (U+{ord(character):04X})"


def invisible(start: int, found: str) -> Problem:
    replacement = "".join("" if character in _ZERO_WIDTH else " " for character in found)
    message = f"clingo rejects {describe(found[0])} outside strings and comments."
    return Problem(ProblemKind.CHARACTER, start, start + len(found), message, replacement)


def typographic_string(start: int, found: str) -> Problem:
    message = 'clingo rejects typographic quotes: a string needs straight ones (").'
    return Problem(ProblemKind.CHARACTER, start, start + len(found), message, f'"{found[1:-1]}"')


def dash(start: int, found: str) -> Problem:
    return Problem(
        ProblemKind.CHARACTER, start, start + 1, f"clingo rejects {describe(found)}: write a plain `-`.", "-"
    )


def accented_name(start: int, found: str) -> Problem:
    plain = "".join(each for each in unicodedata.normalize("NFKD", found) if not unicodedata.combining(each))
    message = f"clingo rejects the name `{found}`: a name cannot hold an accent or any other non-ASCII letter."
    return Problem(ProblemKind.CHARACTER, start, start + len(found), message, plain if plain.isascii() else None)
