"""The way from a source to the text that edits make of it, and back."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from asp_lsp.syntax.document import Edit

Span = tuple[int, int]


class SourceMap:
    """Which span of the edited text corresponds to which span of the source.

    Text that no edit touches maps character by character. A span that reaches into an edit grows to hold all of that
    edit, while text that is inserted or deleted at a span's edge stays outside it.
    """

    def __init__(self, edits: Iterable[Edit]) -> None:
        """The edits must not overlap. To cut a part out of a larger text, delete what stands around it."""
        # Each list has the span of every edit in one of the texts, after an empty edit at the start.
        self._in_source: list[Span] = [(0, 0)]
        self._in_text: list[Span] = [(0, 0)]
        for start, end, text in sorted(edits, key=lambda edit: edit[:2]):
            moved = start - self._in_source[-1][1] + self._in_text[-1][1]
            self._in_source.append((start, end))
            self._in_text.append((moved, moved + len(text)))

    @property
    def written(self) -> list[Span]:
        """Where the edits' new texts stand."""
        return self._in_text[1:]

    def to_source(self, start: int, end: int) -> Span:
        return _carry(start, end, self._in_text, self._in_source)

    def to_text(self, start: int, end: int) -> Span:
        return _carry(start, end, self._in_source, self._in_text)


def _carry(start: int, end: int, here: list[Span], there: list[Span]) -> Span:
    def beyond(index: int, offset: int) -> int:
        return there[index][1] + max(offset - here[index][1], 0)

    first = bisect_right(here, start, key=lambda span: span[0]) - 1
    new_start = there[first][0] if start < here[first][1] else beyond(first, start)
    if end <= start:
        return new_start, new_start
    return new_start, beyond(bisect_left(here, end, key=lambda span: span[0]) - 1, end)
