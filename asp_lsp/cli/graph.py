"""`asp-lsp graph`."""

from __future__ import annotations

import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from enum import Enum
from itertools import pairwise

from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.reports import row_of, write_text
from asp_lsp.cli.terminal import emit
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.catalogue import unreadable_text
from asp_lsp.syntax.nodes import Signature
from asp_lsp.syntax.printer import show

_LABEL_WIDTH = 48
_RED = "#d1242f"

Vertex = Signature | Site


class Arrow(Enum):
    NEGATIVE = 0
    POSITIVE = 1
    OFFENDING = 2


class Drawing:
    """An arrow leads from a head to what its rule depends on."""

    def __init__(self, program: Program) -> None:
        self.vertices: dict[Vertex, int] = {each: number for number, each in enumerate(sorted(program.signatures()))}
        self.arrows: dict[tuple[int, int], Arrow] = {}
        self.offending: set[int] = set()
        for statement in sorted(program.statements, key=program.position):
            for head in summary(statement).heads:
                for use in (*summary(statement).uses, *head.uses):
                    if isinstance(use.owner, Site):
                        self._add(head.signature, use.owner, Arrow(not use.owner.aggregate.negations))
                    self._add(
                        use.owner if isinstance(use.owner, Site) else head.signature, use.signature, Arrow(use.positive)
                    )
        for site in program.sites():
            found = verdict(program, site)
            if found and found.convexity.flagged:
                for arc in (arc for loop in {loop for _, loop in found.recursion.arcs} for arc in loop.arcs):
                    via = [arc.use.owner] if isinstance(arc.use.owner, Site) else []
                    path: list[Vertex] = [arc.head.signature, *via, arc.use.signature]
                    for source, target in pairwise(path):
                        self._add(source, target, Arrow.OFFENDING)
                self.offending.add(self.vertices[site])

    def _add(self, source: Vertex, target: Vertex, arrow: Arrow) -> None:
        first, second = (self.vertices.setdefault(each, len(self.vertices)) for each in (source, target))
        self.arrows[first, second] = max(arrow, self.arrows.get((first, second), arrow), key=lambda each: each.value)


def _label(vertex: Vertex) -> str:
    if isinstance(vertex, Signature):
        return str(vertex)
    text = show(vertex.aggregate)
    return text if len(text) <= _LABEL_WIDTH else f"{text[: _LABEL_WIDTH - 16]} … {text[-13:]}"


def _entities(text: str, prefix: str) -> str:
    """Both languages give signs in a label a meaning, and both take any character as a numbered entity."""
    return re.sub(r"[^\w /,(){}=!.…+-]", lambda found: f"{prefix}#{ord(found.group())};", text)


def _dot(drawing: Drawing) -> Iterator[str]:
    yield "digraph dependencies {"
    for vertex, number in drawing.vertices.items():
        label = _entities(_label(vertex).replace("\\", "\\\\"), "&")
        marks = ", shape=box" * isinstance(vertex, Site) + f', color="{_RED}", penwidth=2' * (
            number in drawing.offending
        )
        yield f'  n{number} [label="{label}"{marks}];'
    styles = {Arrow.NEGATIVE: " [style=dashed]", Arrow.POSITIVE: "", Arrow.OFFENDING: f' [color="{_RED}", penwidth=2]'}
    yield from (f"  n{source} -> n{target}{styles[arrow]};" for (source, target), arrow in drawing.arrows.items())
    yield "}"


def _mermaid(drawing: Drawing) -> Iterator[str]:
    yield "flowchart TD"
    for vertex, number in drawing.vertices.items():
        label = _entities(_label(vertex), "")
        yield f'  n{number}["{label}"]' if isinstance(vertex, Site) else f'  n{number}(["{label}"])'
    styles = {Arrow.NEGATIVE: "-.->", Arrow.POSITIVE: "-->", Arrow.OFFENDING: "==>"}
    yield from (f"  n{source} {styles[arrow]} n{target}" for (source, target), arrow in drawing.arrows.items())
    yield from (f"  style n{number} stroke:{_RED},stroke-width:3px" for number in sorted(drawing.offending))
    if marked := [str(index) for index, arrow in enumerate(drawing.arrows.values()) if arrow is Arrow.OFFENDING]:
        yield f"  linkStyle {','.join(marked)} stroke:{_RED}"


def run(options: Namespace) -> int:
    inputs = Inputs(options.constants, options.companions)
    program = inputs.program_for(inputs.read(options.file))
    emit("\n".join({"dot": _dot, "mermaid": _mermaid}[options.format](Drawing(program))) + "\n")
    left_out = [row_of(each) for document in program.documents for each in unreadable_text.left_out(program, document)]
    write_text(left_out, sys.stderr)
    return FOUND if left_out else SUCCESS
