"""The atoms of a predicate with two or three arguments as a grid."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from math import isqrt

from asp_lsp.solver.atom_text import in_order, split

_MAX_CELLS = 40_000
_MAX_GAP_FILLED = 100
_INTEGER = re.compile(r"-?\d+")
_LAYOUTS = ((0, 1, 2), (1, 2, 0), (0, 2, 1))
"""The arguments that give the row, the column and the cell."""


def _arguments(atom: str) -> list[str]:
    """A pair, as in `value((1,2),5)`, counts as two."""
    parts = (split(each) if each[0] == "(" else (each, []) for each in split(atom)[1])
    flat = [each for name, inner in parts for each in inner or [name]]
    return flat if len(flat) in (2, 3) else split(atom)[1]


def fits_grid(atoms: Sequence[str]) -> bool:
    return bool(atoms) and len(_arguments(atoms[0])) in (2, 3)


def _axis(values: set[str]) -> list[str]:
    """A row without any atom is still a row of the board."""
    if all(map(_INTEGER.fullmatch, values)):
        low, high = min(map(int, values)), max(map(int, values))
        if high - low < min(_MAX_GAP_FILLED, 3 * len(values)):
            return list(map(str, range(low, high + 1)))
    return in_order(list(values))


def _box_size(cells: list[list[str]]) -> int:
    """3 for a sudoku, and the whole side for what has no boxes with different values."""
    side, size = len(cells), isqrt(len(cells))
    if size > 1 and size * size == side == len(cells[0]) and len({cell for row in cells for cell in row}) <= side + 1:
        corners = [(top, left) for top in range(0, side, size) for left in range(0, side, size)]
        boxes = [[x for row in cells[top:][:size] for x in row[left:][:size] if x != "."] for top, left in corners]
        if all(len(set(box)) == len(box) and "x" not in box for box in boxes):
            return size
    return max(side, len(cells[0]))


def grid_of(atoms: Sequence[str]) -> list[str]:
    """Its lines. The first says which argument is where."""
    rows = list(map(_arguments, atoms))
    if len({len(each) for each in rows}) > 1:
        rows = [split(atom)[1] for atom in atoms]
    if len(rows[0]) not in (2, 3):
        return ["A grid needs two or three arguments."]

    def awkwardness(layout: tuple[int, int, int]) -> tuple[bool, int]:
        shares_cells = len({(each[layout[0]], each[layout[1]]) for each in rows}) < len(rows)
        return shares_cells, sum(not _INTEGER.fullmatch(rows[0][axis]) for axis in layout[:2])

    has_values = len(rows[0]) == 3
    down, across, inside = min(_LAYOUTS, key=awkwardness) if has_values else _LAYOUTS[0]
    left, top = (_axis({each[axis] for each in rows}) for axis in (down, across))
    if len(left) * len(top) > _MAX_CELLS:
        return [f"{len(left):,} by {len(top):,} is too large for a grid. Filter the atoms first."]
    values: dict[tuple[str, str], list[str]] = defaultdict(list)
    for each in rows:
        values[each[down], each[across]].append(each[inside] if has_values else "x")
    cells = [[",".join(values.get((row, column), ".")) for column in top] for row in left]
    legend = [{down: "row", across: "column"}.get(number, "cell") for number in range(len(rows[0]))]
    return [f"{split(atoms[0])[0]}({','.join(legend)})", *_drawn(left, top, cells)]


def _drawn(left: list[str], top: list[str], cells: list[list[str]]) -> list[str]:
    box, margin = _box_size(cells), max(map(len, left))
    widths = [max(map(len, column)) for column in zip(top, *cells, strict=True)]

    def line(label: str, row: list[str]) -> str:
        texts = [text.rjust(width) for text, width in zip(row, widths, strict=True)]
        return " | ".join([label.rjust(margin), *(" ".join(texts[x : x + box]) for x in range(0, len(texts), box))])

    rule = re.sub(r"[^|]", "-", line("", [""] * len(top))).replace("|", "+")
    lines = [line("", top)]
    for number, (label, row) in enumerate(zip(left, cells, strict=True)):
        lines += [rule] * (number % box == 0) + [line(label, row)]
    return lines
