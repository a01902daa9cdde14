"""Edits to the ASP in a Python string, as edits to the file. The file is read again to be sure of them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import accumulate

from asp_lsp.embedded.pieces import HOLE, Piece
from asp_lsp.embedded.python_strings import pieces_in
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Edit, apply_edits, difference
from asp_lsp.syntax.embedding import Unparsed

_BETWEEN_UNITS = re.compile(rf"(?<=\n)|({HOLE}\d+)")


def line_edits(old: str, new: str) -> list[Edit]:
    """Small ones, so that few reach over a hole or the end of a literal."""
    before, after = ([unit for unit in _BETWEEN_UNITS.split(text) if unit] for text in (old, new))
    starts = list(accumulate(map(len, before), initial=0))
    if len(before) == len(after):
        blocks = [(line, line + 1, line, line + 1) for line in range(len(before)) if before[line] != after[line]]
    else:
        blocks = [each[1:] for each in SequenceMatcher(None, before, after).get_opcodes() if each[0] != "equal"]
    return [difference("".join(before[a:b]), "".join(after[c:d])).moved(starts[a]) for a, b, c, d in blocks]


def _lines(text: str) -> list[str]:
    return [stripped for line in text.split("\n") if (stripped := line.strip())]


def in_host(piece: Piece, edits: Sequence[Edit], *, exactly: bool = False) -> list[Edit]:
    """Raises RefusalError unless the string then holds the edited text: `exactly`, or but for its indentation."""
    found, wanted = piece.host_edits(edits), apply_edits(piece.text, edits)
    pieces = pieces_in(Unparsed(apply_edits(piece.host.text, found)))
    text = next((each.text for each in pieces if each.literals[0].start == piece.literals[0].start), None)
    if text is None or (text != wanted if exactly else _lines(text) != _lines(wanted)):
        raise RefusalError("the Python string cannot hold the new text as it is")
    return found
