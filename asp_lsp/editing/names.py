"""Names for the predicates that an edit adds."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence
from itertools import chain, count

from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax.document import Document


class FreshNames:
    """Hands out names that stand nowhere in the program's text, nor in that of the `neighbours`, each only once."""

    def __init__(self, program: Program, neighbours: Sequence[str] = (), ending: str = "") -> None:
        self._texts = [*(each.text for each in program.documents), *neighbours]
        self._ending = ending
        self._candidates: dict[str, Iterator[str]] = {}

    def take(self, wanted: str) -> str:
        numbered = (f"{wanted}{number}{self._ending}" for number in count(2))
        candidates = self._candidates.setdefault(wanted, chain([wanted + self._ending], numbered))
        return next(name for name in candidates if not any(name in text for text in self._texts))


def own_ending(document: Document) -> str:
    """Keeps names apart from those that other files get, whichever they are. Layout and line ends do not change it."""
    text = "".join(document.text.split())
    return f"_{zlib.crc32(text.encode(errors='replace')) >> 8:06x}"
