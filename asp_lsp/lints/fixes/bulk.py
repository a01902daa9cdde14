"""Applies every preferred fix to a document: `check --fix` and the editor's fix-all."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.checking import apply_checked
from asp_lsp.lints.catalogue import recursive_aggregate, unreadable_text, unsupported_aggregate
from asp_lsp.lints.model import Fix, Place
from asp_lsp.lints.suppression import is_reported
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.roles import Style, Variant
from asp_lsp.rewrite.whole import Refused, RewrittenDocument, rewrite_document
from asp_lsp.syntax.document import Document

FIXED_BY_REWRITE = frozenset(
    lint.code
    for lint in (recursive_aggregate.NON_CONVEX, recursive_aggregate.POSSIBLY_NON_CONVEX, unsupported_aggregate.LINT)
)
FIXED_IN_BULK = FIXED_BY_REWRITE | {unreadable_text.INVALID_CHARACTER.code, unreadable_text.OTHER_DIALECT.code}


class Fixed(NamedTuple):
    text: str
    fixes: int
    adds_shows: bool
    refused: list[Refused]


def wants_rewrite(program: Program, site: Site) -> bool:
    """Whether the aggregate has a finding that asks for the rewrite, and the user has not silenced it."""
    if isinstance(site, ConditionalSite):
        return False
    lints = [unsupported_aggregate.LINT] if site.is_unsupported else []
    found = verdict(program, site)
    if found and found.convexity.flagged:
        certain = found.convexity.shape is Shape.NON_CONVEX
        lints.append(recursive_aggregate.NON_CONVEX if certain else recursive_aggregate.POSSIBLY_NON_CONVEX)
    return any(is_reported(program, lint.at(Place.of(site.statement, site.aggregate), "")) for lint in lints)


def rewrite_file(program: Program, document: Document, *, modular: bool, everything: bool) -> RewrittenDocument:
    """What `asp-lsp rewrite` prints. With `everything`, also recursive conditions and all that is not monotone."""
    style = Style(Variant.MODULAR if modular else Variant.REFINED, thorough=everything)
    return rewrite_document(program, document, style, (lambda program, site: True) if everything else wants_rewrite)


def _is_fixed_in_bulk(program: Program, site: Site) -> bool:
    # Keeping an external that clingo loses changes what clingo prints, so the user must ask for it.
    return wants_rewrite(program, site) and not lost_externals(program, site, possibly=True)


def _mendings(program: Program, document: Document) -> list[Fix]:
    findings = (each for each in unreadable_text.check(program, document) if is_reported(program, each))
    return [fix for finding in findings for fix in finding.fixes() if fix.preferred]


def has_bulk_fixes(program: Program, document: Document) -> bool:
    """Not read off the shown diagnostics, which a cap or the last check on save may have thinned out."""
    sites = program.sites(document)
    return bool(_mendings(program, document)) or any(_is_fixed_in_bulk(program, site) for site in sites)


def fix_all(program: Program, document: Document, neighbours: Sequence[str] = ()) -> Fixed:
    """Leaves the program and the document as they are. New names avoid those in the texts of the `neighbours`."""
    if mendings := _mendings(program, document):
        program, document = program.with_copy_of(document)
        try:
            apply_checked(program, document, [edit for fix in mendings for edit in fix.edits])
        except RefusalError as refusal:
            return Fixed(document.text, 0, False, [Refused(0, str(refusal))])
    result = rewrite_document(program, document, Style(neighbours=neighbours), _is_fixed_in_bulk)
    return Fixed(result.text, len(mendings) + result.rewritten, result.adds_shows, result.refused)
