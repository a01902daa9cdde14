"""The ASP text of one Python string, with a name in the place of each hole, and the way back for edits."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from asp_lsp.embedded.literals import Literal
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.syntax.embedding import TEMPLATE, Embedding, Hole
from asp_lsp.syntax.source_map import SourceMap, Span
from asp_lsp.syntax.trivia import without_comments

HOLE = "_hole"
_UNKNOWN = "\0"
"""Stands for a hole until it is known what kind it is."""
_ENDS_STATEMENT = re.compile(r"(?:\A|(?<!\.)\.|\])[\s\0]*+\Z")
_STARTS_STATEMENT = re.compile(r"[ \t\0]*+(?:\n|\Z|%|#[a-z])|[ \t]++[a-z]")
_BEFORE_TERM = re.compile(r"(?:[(=<>+*/\\@}]|(?<!:)-|\.\.)\s*+\Z")
_GLUED = re.compile(r"[\w'\0(]")
_CONTEXT = 300


@dataclass
class Piece(Embedding):
    text: str
    literals: list[Literal]
    gaps: list[Span]
    """The holes, where they stand in the host."""
    is_marked: bool = False
    """Whether a comment says that it is ASP."""

    def host_edits(self, edits: Iterable[Edit]) -> list[Edit]:
        """Raises RefusalError unless each maps back exactly."""
        if not (self.is_whole or all(each.doubled for each in self.literals)) and TEMPLATE.search(self.text):
            raise RefusalError("the string looks like a template that Python fills in elsewhere")
        found = []
        for start, end, text in edits:
            first, last = self.source_map.to_source(start, end)
            if end > start and self.text[end - 1] == "\n":
                # The next line's margin goes too. The new text brings its own.
                last = self.source_map.to_source(end, end)[0]
            literal = next((each for each in self.literals if each.start <= first and last <= each.end), None)
            if HOLE in text or any(low < last and first < high for low, high in self.gaps):
                raise RefusalError("it would move or copy a value that Python fills in")
            if literal is None:
                raise RefusalError("the text runs over several Python literals")
            found.append(Edit(first, last, literal.encoded(text, self.host.newline)))
        return found


def piece_of(host: Document, parts: Sequence[Literal | Span], *, is_whole: bool) -> Piece:
    """The parts are literals, and the spans of the other expressions that are added to them."""
    literals = [each for each in parts if isinstance(each, Literal)]
    gaps = sorted(x for each in parts for x in (each.holes if isinstance(each, Literal) else [each]))
    edits = [edit for each in literals for edit in each.decodings]
    edits += (Edit(before[1], after[0], "") for before, after in zip([(0, 0), *parts], parts, strict=False))
    end = parts[-1][1]
    outline = [*edits, *(Edit(*gap, _UNKNOWN) for gap in gaps)]
    text, positions = apply_edits(host.text[:end], outline), SourceMap(outline)
    kinds = [_is_term(text, positions.to_text(*gap)[0], is_added=gap in parts) for gap in gaps]
    edits += (
        Edit(*gap, "" if kind is None else f"{HOLE}{number}")
        for number, (gap, kind) in enumerate(zip(gaps, kinds, strict=True), 1)
    )
    source_map = SourceMap(edits)
    holes = [Hole(*source_map.to_text(*gap), kind) for gap, kind in zip(gaps, kinds, strict=True) if kind is not None]
    return Piece(host, source_map, holes, is_whole, apply_edits(host.text[:end], edits), literals, gaps)


def _is_term(text: str, position: int, *, is_added: bool) -> bool | None:
    """None for a hole that stands alone, in the place of whole statements."""
    line_start = text.rfind("\n", 0, max(position - _CONTEXT, 0)) + 1
    before, after = without_comments(text[line_start : position + 1])[-_CONTEXT:], text[position + 1 :][:_CONTEXT]
    if not before.endswith(_UNKNOWN) or before.rpartition("\n")[2].count('"') % 2:
        # It is in a comment or a string.
        return True
    before = before[:-1]
    if _ENDS_STATEMENT.search(before) and (_STARTS_STATEMENT.match(after) or (is_added and after[:1].isalpha())):
        return None
    if _GLUED.match(after) or before.endswith(("#", "&")) or _GLUED.match(before[-1:].strip("(")):
        return False
    is_argument = before.rstrip().endswith((",", ";")) and before.count("(") > before.count(")")
    return is_argument or bool(_BEFORE_TERM.search(before)) or after.lstrip().startswith(("{", ".."))
