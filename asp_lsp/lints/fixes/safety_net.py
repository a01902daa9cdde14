"""Tries a fix on a copy of the program before it is applied, if it claims to keep the answer sets."""

from __future__ import annotations

from collections.abc import Sequence

from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.checking import apply_checked, failed
from asp_lsp.lints.model import Finding, Fix
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.source_map import SourceMap


def checked_edits(program: Program, document: Document, fix: Fix, fixed: Sequence[Finding] = ()) -> Sequence[Edit]:
    """Raises RefusalError unless the result parses, is safe, and is rid of the findings that the fix is for."""
    if fix.keeps_meaning and fix.edits:
        program, document = program.with_copy_of(document)
        apply_checked(program, document, fix.edits, fix.rewrites)
        remaining = diagnose(program, document) if fixed and not fix.rewrites else []
        for finding in fixed:
            start, end = SourceMap(fix.edits).to_text(*finding.place.span)
            alike = (
                each.place.span for each in remaining if (each.code, each.message) == (finding.code, finding.message)
            )
            if any(first <= end and start <= last for first, last in alike):
                raise failed("the result is flagged again")
    return fix.edits
