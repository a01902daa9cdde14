"""The choices in which the formatter follows the file. Each goes by what most of the file's code does."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit, Revision, apply_edits
from asp_lsp.syntax.lexer import STRING
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.trivia import comments, skip_trivia

SWITCH = re.compile(r"%[%*\s]*+asp-lsp:\s*+format\s++(on|off)\b")
MAX_INDENT = 80
"""Further right, alignment is no help to a reader, and would let one long line blow up all that follow."""

_USUAL_INDENT = 4
_WIDTHS = (_USUAL_INDENT, 2, 3, 8, 5, 6, 7, 1)
_SAMPLE = 1000
"""Of a run of facts, so many characters are read."""
_STRING = re.compile(STRING)
_ARGUMENTS = re.compile(r"\([^()]*+\)")
_TERM_COMMA = re.compile(r",( ?)[^\s);]")
_LEADING_IF = re.compile(r"^([ \t]*+):-[ \t]*+\Z", re.MULTILINE)


class FileStyle(NamedTuple):
    spaces_terms: bool = False
    """Whether a space follows the comma in `p(X, Y)`."""
    aligns_bodies: bool = False
    """Whether a body goes on under its first literal."""
    indent: int = _USUAL_INDENT


class _Line(NamedTuple):
    """One that starts with a literal of a body."""

    indent: int
    aligned: int | None
    """The column of the first literal, if that follows the head."""


def _commas(text: str) -> int:
    """How many more have a space than have none."""
    code = apply_edits(text, [Edit(start, end, "\n") for start, end in comments(text)])
    found = _TERM_COMMA.findall("".join(_ARGUMENTS.findall(_STRING.sub("s", code))))
    return len(found) - 2 * found.count("")


def _lines(statement: Statement) -> Iterator[_Line]:
    text, body = statement.text, n.body_of(statement.tree)
    if not body or "\n" not in text[statement.start :]:
        return

    def before(offset: int) -> str:
        return text[text.rfind("\n", 0, offset) + 1 : offset].expandtabs(_USUAL_INDENT)

    margin = len(before(statement.start))
    if before(statement.start).strip() or ("\n" not in text[: statement.start] and statement.start):
        # It follows another statement on its line, so its columns are not known.
        return
    first, *others = (before(n.start_of(each)) for each in body)
    if (leading := _LEADING_IF.match(first)) and n.head_of(statement.tree):
        yield _Line(len(leading[1]) - margin, None)
    elif not first.strip():
        yield from (_Line(len(each) - margin, None) for each in (first, *others) if not each.strip())
    elif len(first) <= MAX_INDENT:
        yield from (_Line(len(each) - margin, len(first) - margin) for each in others if not each.strip())


def _votes(statement: Statement) -> tuple[int, list[_Line]]:
    if statement.tree is None or isinstance(statement.tree, n.Script | n.TheoryDefinition):
        return 0, []
    return _commas(statement.text), list(_lines(statement))


def _unprotected(document: Document) -> Iterator[Chunk]:
    is_off, has_switches = False, "asp-lsp:" in document.text
    for chunk in document.chunks:
        is_script = isinstance(chunk, Statement) and isinstance(chunk.tree, n.Script)
        end = chunk.start if isinstance(chunk, Statement) and is_script else None
        found = (SWITCH.match(chunk.text, start) for start, _ in comments(chunk.text, 0, end)) if has_switches else ()
        switches = [each[1] for each in found if each]
        if not (is_off or "off" in switches):
            yield chunk
        is_off = switches[-1] == "off" if switches else is_off


_known: WeakKeyDictionary[Document, tuple[Revision, FileStyle]] = WeakKeyDictionary()


def style_of(document: Document) -> FileStyle:
    if document not in _known or _known[document][0] is not document.revision:
        _known[document] = document.revision, _prevailing(document)
    return _known[document][1]


def _prevailing(document: Document) -> FileStyle:
    """A tie goes to the default, so that a file without any evidence has one style."""
    commas, lines = 0.0, Counter[_Line]()
    for chunk in _unprotected(document):
        if not isinstance(chunk, Statement):
            # Whole lines, so that no string is cut.
            sample = chunk.text[: chunk.text.find("\n", skip_trivia(chunk.text, 0) + _SAMPLE) + 1] or chunk.text
            commas += _commas(sample) * len(chunk.text) / len(sample)
        elif not chunk.problems:
            votes = chunk.derived(_votes)
            commas += votes[0]
            lines.update(votes[1])

    def kept(style: FileStyle) -> int:
        wanted = {line: line.aligned if style.aligns_bodies and line.aligned else style.indent for line in lines}
        return sum(count for line, count in lines.items() if line.indent == wanted[line])

    return max((FileStyle(commas > 0, aligns, width) for width in _WIDTHS for aligns in (False, True)), key=kept)
