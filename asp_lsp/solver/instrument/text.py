"""A program as the one text that clingo gets, and the way back from clingo's positions to the source."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.lints.model import Place
from asp_lsp.solver.instrument.editing import Edits, call, merged
from asp_lsp.solver.instrument.theories import binding_edits
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit, apply_edits
from asp_lsp.syntax.source_map import SourceMap
from asp_lsp.syntax.statement import Chunk, Statement

LOCATION = re.compile(r"<\w+>:(\d+):(\d+)(?:-(?:(\d+):)?(\d+))?: ")


class ClingoText:
    """The text with its edits, and with what is unsaved. It has no `#include`, and no script: the child runs those."""

    def __init__(self, program: Program, edits: Edits | None = None, origin: ClingoText | None = None) -> None:
        """`edits` have offsets within their chunks. `origin` is the text that the program was read from, if any."""
        self._origin = origin
        self._pieces: list[tuple[Chunk, list[Edit]]] = []
        self._starts: list[int] = []
        texts: list[str] = []
        length, changes = 0, merged(edits or {}, binding_edits(program))
        for document in program.documents:
            needs_part = True
            for chunk in document.chunks:
                if isinstance(chunk, Statement) and isinstance(chunk.tree, n.Include | n.Query | n.Script):
                    needs_part = True
                    continue
                part = part_of(program, chunk) if needs_part else None
                header = f"\n#program {call(part.name, [each.name for each in part.parameters])}.\n" if part else ""
                own = _with_mendings(chunk, changes.get(chunk, []))
                texts += (header, apply_edits(chunk.text, own))
                self._pieces.append((chunk, own))
                self._starts.append(length + len(header))
                length, needs_part = self._starts[-1] + len(texts[-1]), False
        # clingo takes a NUL in a file's comment, but text that it is handed ends there.
        self.text = "".join([*texts, "\n"]).replace("\0", " ")

    def place(self, location: re.Match[str]) -> Place:
        """Where a match of `LOCATION` lies in the source. Added text lies where it was added."""
        line, column, end_line, end_column = location.groups()
        return self._place(self._offset(line, column), self._offset(end_line or line, end_column or column))

    def _place(self, start: int, end: int) -> Place:
        index = max(bisect_right(self._starts, start) - 1, 0)
        chunk, edits = self._pieces[index]
        within = SourceMap(edits).to_source(*(max(x - self._starts[index], 0) for x in (start, end)))
        start, end = (min(x, len(chunk.text)) for x in within)
        if self._origin:
            return self._origin._place(chunk.offset + start, chunk.offset + end)
        return Place(chunk, start, end)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    def _offset(self, line: str, column: str) -> int:
        """clingo counts lines and bytes from 1."""
        start, size = self._line_starts[min(int(line), len(self._line_starts)) - 1], int(column) - 1
        return start + len(self.text[start : start + size].encode(errors="replace")[:size].decode(errors="ignore"))


def _with_mendings(chunk: Chunk, edits: list[Edit]) -> list[Edit]:
    """Stray characters and DLV's `v` are put right too: clingo aborts on some of them."""
    mendings = [
        Edit(each.start, each.end, each.replacement)
        for each in (chunk.problems if isinstance(chunk, Statement) else ())
        if each.replacement is not None and not any(edit.start <= each.start < edit.end for edit in edits)
    ]
    return mendings + edits
