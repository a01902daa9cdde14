"""Offsets to the protocol's positions and back, in the encoding that the client chose."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lsprotocol import types as lsp

from asp_lsp.syntax.document import Document, Edit

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    """Converts between offsets, which count code points, and the lines and columns of the client."""

    def __init__(self, encoding: str, is_open: Callable[[Document], bool]) -> None:
        self._codec, self._unit = _CODECS[encoding]
        self._is_open = is_open

    def length(self, text: str) -> int:
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit

    def pair(self, document: Document, offset: int) -> tuple[int, int]:
        document, offset, _ = document.in_host(offset, offset)
        line, column = document.lines.position(offset)
        if document.text.isascii():
            return line, column
        # An editor does not count the byte-order mark of a file that it has yet to open.
        mark = line == 0 and column > 0 and document.text[0] == "\ufeff" and not self._is_open(document)
        return line, self.length(document.text[offset - column + mark : offset])

    def range(self, document: Document, start: int, end: int) -> lsp.Range:
        document, start, end = document.in_host(start, end)
        return lsp.Range(lsp.Position(*self.pair(document, start)), lsp.Position(*self.pair(document, end)))

    def offset(self, document: Document, position: lsp.Position) -> int:
        """A column past the end of its line means that end, and a line past the last means the end of the text."""
        if embedding := document.embedding:
            offset = self.offset(embedding.host, position)
            return min(embedding.source_map.to_text(offset, offset)[0], len(document.text))
        start, line = document.lines.start(position.line), document.lines.text(position.line)
        if line.isascii():
            return start + min(position.character, len(line))
        low, high = 0, min(position.character, len(line))
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.length(line[:middle]) <= position.character else (low, middle - 1)
        return start + low

    def apply(self, document: Document, changes: Iterable[lsp.TextDocumentContentChangeEvent]) -> None:
        for change in changes:
            if isinstance(change, lsp.TextDocumentContentChangePartial):
                start, end = sorted(self.offset(document, each) for each in (change.range.start, change.range.end))
                document.edit(start, end, change.text)
            else:
                document.set_text(change.text)

    def edits(self, document: Document, edits: Iterable[Edit]) -> list[lsp.TextEdit]:
        converted = []
        for start, end, text in edits:
            # No position lies between CR and LF.
            if start and document.text[start - 1 : start + 1] == "\r\n":
                start, text = start - 1, "\r" + text
            if end and document.text[end - 1 : end + 1] == "\r\n":
                end, text = end + 1, text + "\n"
            converted.append(lsp.TextEdit(self.range(document, start, end), text))
        return converted
