"""`asp-lsp graph`."""

from __future__ import annotations

import sys
from argparse import Namespace
from itertools import pairwise

from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.pictures import Line, Picture, Shape, draw
from asp_lsp.cli.output.reports import row_of, write_text
from asp_lsp.cli.output.terminal import emit
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.catalogue import unreadable_text
from asp_lsp.syntax.nodes import Signature
from asp_lsp.syntax.printer import show

_LABEL_WIDTH = 48

Vertex = Signature | Site


class Drawing:
    """An arrow leads from a head to what its rule depends on."""

    def __init__(self, program: Program) -> None:
        self.vertices: dict[Vertex, int] = {each: number for number, each in enumerate(sorted(program.signatures()))}
        self.arrows: dict[tuple[int, int], Line] = {}
        self.offending: set[int] = set()
        for statement in sorted(program.statements, key=program.position):
            for head in summary(statement).heads:
                for use in (*summary(statement).uses, *head.uses):
                    if isinstance(use.owner, Site):
                        self._add(head.signature, use.owner, Line(not use.owner.aggregate.negations))
                    self._add(
                        use.owner if isinstance(use.owner, Site) else head.signature, use.signature, Line(use.positive)
                    )
        for site in program.sites():
            found = verdict(program, site)
            if found and found.convexity.flagged:
                for arc in (arc for loop in {loop for _, loop in found.recursion.arcs} for arc in loop.arcs):
                    via = [arc.use.owner] if isinstance(arc.use.owner, Site) else []
                    path: list[Vertex] = [arc.head.signature, *via, arc.use.signature]
                    for source, target in pairwise(path):
                        self._add(source, target, Line.MARKED)
                self.offending.add(self.vertices[site])

    def _add(self, source: Vertex, target: Vertex, arrow: Line) -> None:
        first, second = (self.vertices.setdefault(each, len(self.vertices)) for each in (source, target))
        self.arrows[first, second] = max(arrow, self.arrows.get((first, second), arrow), key=lambda each: each.value)


def _label(vertex: Vertex) -> str:
    if isinstance(vertex, Signature):
        return str(vertex)
    text = show(vertex.aggregate)
    return text if len(text) <= _LABEL_WIDTH else f"{text[: _LABEL_WIDTH - 16]} … {text[-13:]}"


def _picture(drawing: Drawing) -> Picture:
    picture = Picture("dependencies")
    for vertex, number in drawing.vertices.items():
        shape = Shape.BOX if isinstance(vertex, Site) else Shape.ROUND
        picture.add(_label(vertex), shape, is_marked=number in drawing.offending)
    picture.lines = drawing.arrows
    return picture


def run(options: Namespace) -> int:
    inputs = Inputs(options.constants, options.companions)
    program = inputs.program_for(inputs.read(options.file))
    emit(draw(_picture(Drawing(program)), options.format))
    left_out = [row_of(each) for document in program.documents for each in unreadable_text.left_out(program, document)]
    write_text(left_out, sys.stderr)
    return FOUND if left_out else SUCCESS
