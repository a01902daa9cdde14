"""What a run of the grounder adds to the static findings."""

from __future__ import annotations

from dataclasses import dataclass, field

from asp_lsp.analysis.aggregates.convexity import Convexity
from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.catalogue.recursive_aggregate import (
    NON_CONVEX,
    POSSIBLY_NON_CONVEX,
    RECURSIVE,
    finding_for,
    ruled_out_by_target,
)
from asp_lsp.lints.catalogue.recursive_condition import on_the_ground, site_of
from asp_lsp.lints.model import Finding, Place
from asp_lsp.syntax.document import Document

_VERDICTS = {NON_CONVEX.code, POSSIBLY_NON_CONVEX.code, RECURSIVE.code}


@dataclass
class ClingoReport:
    """clingo's messages and the verdicts on the ground program.

    It outlives edits: what it says of a statement holds until that statement changes or the next report comes.
    """

    findings: list[Finding] = field(default_factory=list)
    classes: dict[Site, Convexity | None] = field(default_factory=dict)
    """The class on the ground component, or None where no ground aggregate is recursive."""

    def apply(self, program: Program, document: Document, static: list[Finding]) -> list[Finding]:
        judged = {Place.of(site.statement, site.aggregate): site for site in self.classes}
        decided = (self._decided(program, finding, judged) for finding in static)
        merged = [finding for finding in decided if finding]
        present = (
            each
            for each in self.findings
            if isinstance(each.place.anchor, Document) or program.holds(each.place.anchor)
        )
        return merged + [finding for finding in present if finding.place.document is document]

    def _decided(self, program: Program, finding: Finding, judged: dict[Place, Site]) -> Finding | None:
        if (conditional := site_of(finding)) and conditional in self.classes:
            return on_the_ground(finding, self.classes[conditional])
        site = judged.get(finding.place) if finding.code in _VERDICTS else None
        found = verdict(program, site) if site else None
        if site is None or found is None:
            return finding
        if (convexity := self.classes[site]) is None:
            return ruled_out_by_target(program, site)
        reason = found.convexity.reason if finding.code == NON_CONVEX.code else convexity.reason
        return finding_for(
            program, site, found.recursion, convexity._replace(reason=reason), cleared=found.convexity.flagged
        )
