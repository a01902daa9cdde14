"""Keeps the atoms that an edit adds out of what clingo prints."""

from __future__ import annotations

from collections.abc import Sequence

from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.values.inputs import QUERY
from asp_lsp.editing.lines import append_lines, comment
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.printer import LINE_WIDTH


def hides_atoms(program: Program) -> bool:
    """Only `#show.` and `#show p/1.` do. `#show` with a term adds to what is printed."""
    return any(each.keyword == "#show" for each in program.table(signature_directive).values())


def missing_shows(program: Program) -> list[n.Signature] | None:
    """The predicates to name in `#show` so that new ones stay hidden; None if the program hides atoms already."""
    if hides_atoms(program):
        return None
    declared = (each.signature for each in program.table(signature_directive).values() if each.signature)
    signatures = program.signatures().union(declared, [QUERY] * is_incremental(program))
    return sorted(signatures, key=lambda each: (each.name.lstrip("-"), each))


def append_shows(document: Document, signatures: Sequence[n.Signature]) -> Edit:
    lines = [comment(document, "Hide the auxiliary atoms. Add any predicate that only an instance has."), ""]
    for directive in [f"#show {signature}." for signature in signatures] or ["#show."]:
        if len(lines[-1]) + len(directive) >= LINE_WIDTH and lines[-1]:
            lines.append("")
        lines[-1] = f"{lines[-1]} {directive}".lstrip()
    return append_lines(document, lines)
