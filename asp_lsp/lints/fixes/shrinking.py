"""The hints whose fix makes the ground program smaller. Hovers preview them, and a profile offers them."""

from __future__ import annotations

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.catalogue import minimized_assignment, pairwise_constraint
from asp_lsp.lints.model import Finding, Fix, Place
from asp_lsp.lints.suppression import is_reported

_MODULES = (pairwise_constraint, minimized_assignment)
SHRINKING = frozenset(module.LINT.code for module in _MODULES)


def way_to_shrink(program: Program, place: Place) -> tuple[Finding, Fix] | None:
    """For the statement of the place."""
    found = (each for module in _MODULES for each in module.check(program, place.document))
    here = (each for each in found if each.place.anchor is place.anchor and is_reported(program, each))
    return next(((finding, fix) for finding in here for fix in finding.fixes() if fix.edits), None)
