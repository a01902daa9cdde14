"""A sorted list of offsets that is cheap to shift."""

from __future__ import annotations

from bisect import bisect_right


class Offsets:
    """Entries from `_gap` on are stored `_shift` too low, so an edit costs only the distance from the last one."""

    def __init__(self, values: list[int]) -> None:
        self._values = values
        self._gap = len(values)
        self._shift = 0

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: int) -> int:
        return self._values[index] + (self._shift if index >= self._gap else 0)

    def index_at(self, offset: int) -> int:
        """The index of the last entry that is at most `offset`."""
        values, gap = self._values, self._gap
        if gap < len(values) and offset >= values[gap] + self._shift:
            return bisect_right(values, offset - self._shift, gap) - 1
        return bisect_right(values, offset, 0, gap) - 1

    def splice(self, first: int, last: int, entries: list[int], shift: int) -> None:
        """Replace the entries from `first` up to `last`, and move all later ones by `shift`."""
        values, gap, pending = self._values, self._gap, self._shift
        if pending and gap < first:
            values[gap:first] = [value + pending for value in values[gap:first]]
        elif pending and gap > last:
            values[last:gap] = [value - pending for value in values[last:gap]]
        values[first:last] = entries
        self._gap = first + len(entries)
        self._shift = pending + shift
