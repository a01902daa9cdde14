"""Grounds a program, and lists the ground rules of one statement."""

from __future__ import annotations

from asp_lsp.reasons.findings import GroundRules
from asp_lsp.reasons.ground_rules import ground_rules
from asp_lsp.solver.child.loading import Loader
from asp_lsp.solver.child.reading.atom_sources import of_grounding, rules_of
from asp_lsp.solver.child.solving import without_probes
from asp_lsp.solver.messages import GroundRequest, Report, Setup, Stage


def perform(setup: Setup, request: GroundRequest, report: Report) -> GroundRules:
    setup, source = without_probes(setup, request.source, report)
    loader = Loader(setup)
    loader.discard_rules()
    loader.add(source)
    for _ in loader.steps(report):
        loader.require_functions()
    report(Stage("listing the ground rules"))
    rules = rules_of(request.book, loader)
    return ground_rules([rules[each] for each in request.rules], of_grounding(loader), request.text, request.page)
