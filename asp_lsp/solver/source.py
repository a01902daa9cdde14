"""A program as the one text that clingo gets, unsaved edits and all."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.values.inputs import is_incremental
from asp_lsp.solver.scripts import scripts
from asp_lsp.solver.steps import steps
from asp_lsp.solver.theories import binding_edits, stand_in_theory
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Chunk, Statement

LOCATION = re.compile(r"<\w+>:(\d+):(\d+)(?:-(?:(\d+):)?(\d+))?: ")


class _Piece(NamedTuple):
    chunks: list[Chunk]
    text: str


def base_request(program: Program, *, run_scripts: bool) -> dict[str, Any]:
    """All that a `Loader` needs besides the text."""
    python = [
        (each, script) for each, script in scripts(program).items() if run_scripts and script.language == "python"
    ]
    # clingo imports from the working directory. An editor has no telling one, so the script's own folder counts too.
    files = (program.surroundings.locations.get(each.document) for each, _ in python)
    folders = [Path.cwd(), *(file.parent for file in files if file)] if python else []
    return {
        "constants": [f"--const={name}={show(value)}" for name, value in program.options.constants.items()],
        "scripts": [
            (each.document.name, _first_line(each, script), script.code.lstrip(" \t")) for each, script in python
        ],
        "folders": list(dict.fromkeys(map(str, folders))),
        "theory": stand_in_theory(program),
        "incremental": is_incremental(program),
        "steps": steps(program),
    }


def _first_line(statement: Statement, script: n.Script) -> int:
    return statement.document.text.count("\n", 0, statement.offset + statement.text.rfind(script.code)) + 1


def without_locations(message: str) -> str:
    """A message of clingo's on one line. Its positions are in a text that the user never sees."""
    return " ".join(LOCATION.sub("", message).split())


class ClingoSource:
    """Includes are followed already, and scripts are left out: the `Loader` runs them."""

    def __init__(self, program: Program, edits: Mapping[Chunk, Sequence[Edit]] | None = None) -> None:
        """`edits` have offsets within their chunks."""
        self._pieces: list[_Piece] = []
        self._first_lines: list[int] = []
        texts, line = [], 1
        changes: dict[Chunk, list[Edit]] = {chunk: list(each) for chunk, each in (edits or {}).items()}
        for statement, binding in binding_edits(program).items():
            changes.setdefault(statement, []).extend(binding)
        for document in program.documents:
            for run in _runs(document):
                part = part_of(program, run[0])
                text = "".join(_mended(chunk, changes.get(chunk, ())) for chunk in run)
                texts.append(f"#program {part.name}({','.join(map(show, part.parameters))}).\n{text}\n")
                self._pieces.append(_Piece(run, text))
                self._first_lines.append(line + 1)
                line += text.count("\n") + 2
        # clingo takes a NUL in a file's comment, but text that it is handed ends there.
        self.text = "".join(texts).replace("\0", " ")

    def locate(self, line: int, column: int) -> tuple[Chunk, int]:
        """The chunk and the offset in it of a position of clingo's, in lines and bytes from 1. Not for edited text."""
        index = max(bisect_right(self._first_lines, line) - 1, 0)
        chunks, text = self._pieces[index]
        *before, rest = text.split("\n", max(line - self._first_lines[index], 0))
        within = len(rest[:column].encode(errors="replace")[: column - 1].decode(errors="ignore"))
        offset = sum(map(len, before)) + len(before) + within
        for chunk in chunks[:-1]:
            if offset < len(chunk.text):
                return chunk, offset
            offset -= len(chunk.text)
        return chunks[-1], min(offset, len(chunks[-1].text))


def _runs(document: Document) -> Iterator[list[Chunk]]:
    run: list[Chunk] = []
    for chunk in document.chunks:
        if not (isinstance(chunk, Statement) and isinstance(chunk.tree, n.Include | n.Query | n.Script)):
            run.append(chunk)
        elif run:
            yield run
            run = []
    if run:
        yield run


def _mended(chunk: Chunk, edits: Sequence[Edit]) -> str:
    """With the stray characters and DLV's `v` put right: clingo aborts on some of them."""
    problems = chunk.problems if isinstance(chunk, Statement) else ()
    mendings = [
        Edit(each.start, each.end, each.replacement)
        for each in problems
        if each.replacement is not None and not any(edit.start <= each.start < edit.end for edit in edits)
    ]
    return apply_edits(chunk.text, [*mendings, *edits])
