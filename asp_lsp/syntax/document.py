"""A text and its statements, kept in step through edits."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import TYPE_CHECKING, NamedTuple

from asp_lsp.limits import MAX_BROKEN_STATEMENTS, MAX_FILE_BYTES, MAX_STATEMENTS
from asp_lsp.syntax.dialects import foreign_format
from asp_lsp.syntax.facts import FactRun, match_facts
from asp_lsp.syntax.lines import Lines
from asp_lsp.syntax.offsets import Offsets
from asp_lsp.syntax.problems import Problem, ProblemKind, UnreadError
from asp_lsp.syntax.statement import Chunk, Statement, parse_statement

if TYPE_CHECKING:
    from asp_lsp.syntax.embedding import Embedding


class Edit(NamedTuple):
    """Replaces a span of a text."""

    start: int
    end: int
    text: str

    def moved(self, distance: int) -> Edit:
        return Edit(self.start + distance, self.end + distance, self.text)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one offset keep their order."""
    pieces: list[str] = []
    position = 0
    for edit in sorted(edits, key=lambda edit: edit[:2]):
        pieces += (text[position : edit.start], edit.text)
        position = edit.end
    return "".join(pieces) + text[position:]


def difference(old: str, new: str) -> Edit:
    """One edit that turns `old` into `new` and leaves their common start and end alone."""

    def common(limit: int, from_end: bool) -> int:
        low, high = 0, limit
        while low < high:
            middle = (low + high + 1) // 2
            if from_end:
                same = old[len(old) - middle : len(old) - low] == new[len(new) - middle : len(new) - low]
            else:
                same = old[low:middle] == new[low:middle]
            low, high = (middle, high) if same else (low, middle - 1)
        return low

    shorter = min(len(old), len(new))
    prefix = common(shorter, False)
    suffix = common(shorter - prefix, True)
    return Edit(prefix, len(old) - suffix, new[prefix : len(new) - suffix])


class Revision:
    """What one edit did. Revisions link forwards, so those that every reader has seen are freed."""

    __slots__ = ("added", "next", "removed")

    def __init__(self, removed: list[Chunk], added: list[Chunk]) -> None:
        self.removed = removed
        self.added = added
        self.next: Revision | None = None


class Document:
    """One text, as the chunks that tile it. An edit parses again only the chunks that it can affect."""

    def __init__(self, text: str, name: str = "<text>") -> None:
        self.name = name
        self.text = text
        self.cell: int | None = None
        """For a cell of a notebook, its number."""
        self.embedding: Embedding | None = None
        """For a Python string."""
        self.chunks: list[Chunk] = []
        self.unread: Problem | None = None
        """Why the text was not parsed: it is not ASP, or it is past a limit. Such a document has no chunks."""
        self.revision = Revision([], [])
        self._starts = Offsets([])
        self._lines: Lines | None = None
        self._cr_only = False
        self._reparse(0, 0, len(text))

    @property
    def lines(self) -> Lines:
        if self._lines is None:
            self._lines = Lines(self.text)
        return self._lines

    @property
    def newline(self) -> str:
        """For new lines. A lone CR counts only in a file without LF, since clingo does not end a comment at it."""
        first = self.text.find("\n")
        return "\r" if self._cr_only else "\r\n" if first > 0 and self.text[first - 1] == "\r" else "\n"

    def in_host(self, start: int, end: int) -> tuple[Document, int, int]:
        """The span in the text that the user sees."""
        if not self.embedding:
            return self, start, end
        return self.embedding.host, *self.embedding.source_map.to_source(start, end)

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column in the text that the user sees."""
        host, start, _ = self.in_host(offset, offset)
        return host.lines.position(start)

    def offset_of(self, chunk: Chunk) -> int:
        if chunk.slot >= len(self.chunks) or self.chunks[chunk.slot] is not chunk:
            for slot, each in enumerate(self.chunks):
                each.slot = slot
        return self._starts[chunk.slot]

    def chunk_at(self, offset: int) -> Chunk | None:
        return self.chunks[self._starts.index_at(offset)] if self.chunks else None

    def chunks_between(self, start: int, end: int) -> list[Chunk]:
        """The chunks that touch a span, its edges included."""
        return self.chunks[max(self._starts.index_at(start - 1), 0) : self._starts.index_at(end) + 1]

    def statements(self) -> Iterator[tuple[int, Statement]]:
        """Every statement with its offset. This parses the plain facts too, so it is slow on an instance."""
        offset = 0
        for chunk in self.chunks:
            if isinstance(chunk, FactRun):
                yield from ((offset + inner, statement) for inner, statement in chunk.statements())
            elif isinstance(chunk, Statement):
                yield offset, chunk
            offset += len(chunk.text)

    def edit(self, start: int, end: int, replacement: str) -> None:
        self.text = self.text[:start] + replacement + self.text[end:]
        if self._lines is not None:
            self._lines.update(self.text, start, end, start + len(replacement))
        self._reparse(start, end, start + len(replacement))

    def set_text(self, text: str) -> None:
        if text != self.text:
            self.edit(*difference(self.text, text))

    def _reparse(self, start: int, old_end: int, new_end: int) -> None:
        cr_only = "\n" not in self.text and "\r" in self.text
        # With only CR for line ends, the statements are read as the editor shows them.
        text = self.text.replace("\r", "\n") if cr_only else self.text
        shift = new_end - old_end
        if cr_only != self._cr_only or not self.chunks:
            first, kept, start, new_end = 0, len(self.chunks), 0, len(text)
        else:
            first, kept = self._first_affected(start), self._starts.index_at(old_end - 1) + 1
        self._cr_only, self.unread = cr_only, None
        origin = self._starts[first] if first else 0
        try:
            _screen(text, start, new_end)
            added, kept = self._parse_until_in_step(text, origin, kept, shift)
        except UnreadError as error:
            self.unread = error.problem
            first, kept, added = 0, len(self.chunks), []
        self._splice(first, kept, added, origin, shift)

    def _parse_until_in_step(self, text: str, position: int, kept: int, shift: int) -> tuple[list[Chunk], int]:
        """Parses up to the start of an old chunk from `kept` on. Returns the new chunks and that chunk's index."""
        added: list[Chunk] = []
        statements = broken = 0
        while True:
            while kept < len(self.chunks) and self._starts[kept] + shift < position:
                kept += 1
            boundary = self._starts[kept] + shift if kept < len(self.chunks) else len(text)
            if position == boundary:
                return added, kept
            chunk = match_facts(text, position, boundary) or parse_statement(text, position)
            added.append(chunk)
            position += len(chunk.text)
            if isinstance(chunk, Statement):
                statements, broken = statements + 1, broken + chunk.broken
                if statements > MAX_STATEMENTS:
                    raise UnreadError(f"it has more than {MAX_STATEMENTS:,} statements besides plain facts")
                if broken > MAX_BROKEN_STATEMENTS:
                    raise UnreadError(
                        f"more than {MAX_BROKEN_STATEMENTS:,} of its statements are not in clingo's language"
                    )

    def _first_affected(self, offset: int) -> int:
        """The first chunk that looked at the character at `offset`. None looks past the next sound statement or two."""
        first = index = self._starts.index_at(offset)
        sound = 0
        while index > 0 and sound < 3:
            index -= 1
            chunk = self.chunks[index]
            if self._starts[index + 1] + chunk.lookahead > offset:
                first = index
            sound += not (isinstance(chunk, Statement) and chunk.broken)
        return first

    def _splice(self, first: int, last: int, added: list[Chunk], origin: int, shift: int) -> None:
        starts = list(accumulate((len(chunk.text) for chunk in added), initial=origin))[:-1]
        removed = self.chunks[first:last]
        # A neighbour that was read again and came out the same keeps its identity, and what was derived from it.
        same = 0
        while same < min(len(removed), len(added)) and _same(removed[same], added[same]):
            removed[same].lookahead = added[same].lookahead
            added[same] = removed[same]
            same += 1
        for slot, chunk in enumerate(added, first):
            chunk.document, chunk.slot = self, slot
        self.chunks[first:last] = added
        self._starts.splice(first, last, starts, shift)
        self.revision.next = Revision(removed[same:], added[same:])
        self.revision = self.revision.next


def _screen(text: str, start: int, end: int) -> None:
    """Refuses at once what would take long to refuse statement by statement. The span is the new part of the text."""
    if foreign := foreign_format(text):
        raise UnreadError(f"it looks like {foreign}", ProblemKind.DIALECT)
    if len(text) > MAX_FILE_BYTES:
        raise UnreadError(f"it is larger than {MAX_FILE_BYTES // 2**20} MB")
    if text.count(":-", start, end) > MAX_STATEMENTS:
        raise UnreadError(f"it has more than {MAX_STATEMENTS:,} statements besides plain facts")


def _same(old: Chunk, new: Chunk) -> bool:
    if isinstance(old, Statement) and isinstance(new, Statement):
        return old.text == new.text and old.problems == new.problems
    return type(old) is type(new) and old.text == new.text
