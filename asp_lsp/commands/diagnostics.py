"""A finding as the command line and the Python functions give it."""

from __future__ import annotations

from dataclasses import dataclass

from asp_lsp.lints.model import Finding


@dataclass(frozen=True)
class Diagnostic:
    """An entry of `asp-lsp check --format json`. Lines and columns count from 1, and the end is exclusive."""

    file: str
    """`<text>`, or the name of an included or added file."""
    line: int
    column: int
    end_line: int
    end_column: int
    code: str
    severity: str
    """`error`, `warning`, `information` or `hint`."""
    message: str

    @property
    def where(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def __str__(self) -> str:
        return f"{self.where}: {self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class CellDiagnostic(Diagnostic):
    """In a notebook. The lines are those of the cell."""

    cell: int
    """From 1, over all cells."""

    @property
    def where(self) -> str:
        return f"{self.file}:cell {self.cell}:{self.line}:{self.column}"


def diagnostic_of(finding: Finding) -> Diagnostic:
    place, cell = finding.place, finding.place.document.cell
    document, *span = place.document.in_host(*place.span)
    # A finding about a whole file stands at its start. Counting the lines of one that was not read could take long.
    start, end = ((0, 0), (0, 0)) if place.anchor is document else map(document.lines.position, span)
    positions = start[0] + 1, start[1] + 1, end[0] + 1, end[1] + 1
    fields = *positions, finding.code, finding.severity.value, finding.message
    if cell:
        return CellDiagnostic(document.name.removesuffix(f":cell {cell}"), *fields, cell)
    return Diagnostic(document.name, *fields)
