"""All lints, and running them on a document."""

from __future__ import annotations

from collections.abc import Callable

from asp_lsp.analysis.index.program import Program
from asp_lsp.limits import MAX_DIAGNOSTICS
from asp_lsp.lints.catalogue import (
    accidental_global,
    atom_as_weight,
    clingo_message,
    colliding_tuples,
    compared_assignment,
    conflict,
    empty_min_max,
    endless_grounding,
    grounding_blowup,
    integer_overflow,
    lone_variable,
    lost_external,
    minimized_assignment,
    missing_include,
    negated_pool,
    never_holds,
    not_grounded,
    pairwise_constraint,
    recursive_aggregate,
    recursive_condition,
    redefined_atom,
    repeated_constant,
    show_hides_nothing,
    undefined_predicate,
    unreadable_text,
    unsafe_variable,
    unset_constant,
    unshared_variable,
    unsupported_aggregate,
)
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.lints.fragments import within_the_piece
from asp_lsp.lints.model import Check, Finding, Lint, Place, Severity
from asp_lsp.lints.suppression import is_suppressed, may_suppress
from asp_lsp.syntax.document import Document

_SINGLE_CODE_MODULES = (
    unsupported_aggregate,
    lost_external,
    recursive_condition,
    colliding_tuples,
    compared_assignment,
    minimized_assignment,
    pairwise_constraint,
    empty_min_max,
    atom_as_weight,
    accidental_global,
    unshared_variable,
    unsafe_variable,
    lone_variable,
    undefined_predicate,
    never_holds,
    unset_constant,
    repeated_constant,
    endless_grounding,
    integer_overflow,
    negated_pool,
    show_hides_nothing,
    redefined_atom,
    missing_include,
)
LINTS: dict[str, Lint] = {
    lint.code: lint
    for lint in (
        recursive_aggregate.NON_CONVEX,
        recursive_aggregate.POSSIBLY_NON_CONVEX,
        recursive_aggregate.RECURSIVE,
        *(module.LINT for module in _SINGLE_CODE_MODULES),
        unreadable_text.SYNTAX_ERROR,
        unreadable_text.INVALID_CHARACTER,
        unreadable_text.OTHER_DIALECT,
        unreadable_text.NOT_ASP,
        unreadable_text.LIMIT_EXCEEDED,
        clingo_message.CLINGO,
        not_grounded.NOT_GROUNDED,
        grounding_blowup.GROUNDING_BLOWUP,
        conflict.CONFLICT,
        conflict.CAUSE,
    )
}
CHECKS: list[Check] = [
    unreadable_text.check,
    recursive_aggregate.check,
    *(module.check for module in _SINGLE_CODE_MODULES),
]

_RANK = {severity: rank for rank, severity in enumerate(Severity)}


def diagnose(
    program: Program,
    document: Document,
    report: ClingoReport | None = None,
    on_fault: Callable[[], None] | None = None,
) -> list[Finding]:
    """The findings in one document, in the order of the text. With `on_fault`, a check that fails spares the rest."""
    found: list[Finding] = []
    for check in CHECKS:
        try:
            found += check(program, document)
        except Exception:
            if on_fault is None:
                raise
            on_fault()
    if report:
        found = report.apply(program, document, found)
    found = lone_variable.without_echoes(found)
    found = [each for each in found if each.code not in program.options.ignore]
    if document.embedding:
        found = list(within_the_piece(document.embedding, found))
    if found and may_suppress(document):
        found = [each for each in found if not is_suppressed(each)]
    found.sort(key=lambda each: (each.place.span, _RANK[each.severity], each.code))
    if len(found) <= MAX_DIAGNOSTICS:
        return found
    kept = set(sorted(found, key=lambda each: _RANK[each.severity])[:MAX_DIAGNOSTICS])
    dropped = [each for each in found if each not in kept]
    message = f"Only the {MAX_DIAGNOSTICS} most severe diagnostics are shown; this file has {len(dropped):,} more."
    severity = min((each.severity for each in dropped), key=_RANK.__getitem__)
    notice = unreadable_text.LIMIT_EXCEEDED.at(Place(document, 0, 0), message, severity=severity)
    return [notice, *(each for each in found if each in kept)]
