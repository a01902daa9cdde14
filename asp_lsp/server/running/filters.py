"""The filter on the atoms of an answer set: a piece of text, a predicate, or a pattern such as `colour(1,_)`."""

from __future__ import annotations

import re

from asp_lsp.solver.atom_text import split

_PATTERN = re.compile(r"-?[\w']*\(.+\)")
_VARIABLE = re.compile(r"_|_*[A-Z][\w']*")
_SPACE_OUTSIDE_STRINGS = re.compile(r'("(?>[^"\\]++|\\.)*+")|\s+')


def _matches(pattern: str, text: str, values: dict[str, str]) -> bool:
    if _VARIABLE.fullmatch(pattern):
        return pattern == "_" or values.setdefault(pattern, text) == text
    (name, wanted), (other, given) = split(pattern), split(text)
    if name != other or len(wanted) != len(given):
        return False
    for inner, part in zip(wanted, given, strict=True):  # noqa: SIM110 (no recursion through a generator)
        if not _matches(inner, part, values):
            return False
    return True


def filtered(atoms: list[str], group: str, wanted: str) -> list[str]:
    piece = wanted.lower()
    if not wanted or ("/" in piece and piece in group.lower()):
        return atoms
    pattern = _SPACE_OUTSIDE_STRINGS.sub(r"\1", wanted).removesuffix(".")
    if _PATTERN.fullmatch(pattern):
        return [atom for atom in atoms if piece in atom.lower() or _matches(pattern, atom, {})]
    return [atom for atom in atoms if piece in atom.lower()]
