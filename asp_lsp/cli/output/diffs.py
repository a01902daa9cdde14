"""The unified diff of a change to a file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import Match, SequenceMatcher
from itertools import groupby

from asp_lsp.cli.output.terminal import emit, printable
from asp_lsp.workspace.files import is_wide

_LINE = re.compile(r"[^\n]*\n|[^\n]+")


class _LineByLine(SequenceMatcher[str]):
    """For a change that moves no line. difflib's search takes quadratic time when many lines change."""

    def __init__(self, old: list[str], new: list[str]) -> None:
        super().__init__()
        self._same = list(map(str.__eq__, old, new))

    def get_matching_blocks(self) -> list[Match]:
        blocks, line = [], 0
        for same, run in groupby(self._same):
            size = sum(1 for _ in run)
            blocks += [Match(line, line, size)] * same
            line += size
        return [*blocks, Match(line, line, 0)]


def _lines(name: str, old: list[str], new: list[str]) -> Iterator[str]:
    matcher = _LineByLine(old, new) if len(old) == len(new) else SequenceMatcher(None, old, new)
    for index, hunk in enumerate(matcher.get_grouped_opcodes()):
        if not index:
            yield from (f"--- {name}\n", f"+++ {name}\n")
        (_, old_start, _, new_start, _), (_, _, old_end, _, new_end) = hunk[0], hunk[-1]
        yield f"@@ -{_span(old_start, old_end)} +{_span(new_start, new_end)} @@\n"
        for tag, old_start, old_end, new_start, new_end in hunk:
            yield from ((" " if tag == "equal" else "-") + line for line in old[old_start:old_end])
            yield from ("+" + line for line in new[new_start:new_end] if tag != "equal")


def _span(start: int, end: int) -> str:
    return str(end) if end == start + 1 else f"{min(start + 1, end)},{end - start}"


def write_diff(name: str, old: str, new: str, encoding: str) -> None:
    """In the file's own encoding, so that `patch` can apply it."""
    lines = _lines(printable(name), _LINE.findall(old), _LINE.findall(new))
    text = "".join(line if line.endswith("\n") else line + "\n\\ No newline at end of file\n" for line in lines)
    emit(text, "utf-8" if is_wide(encoding) else encoding)
