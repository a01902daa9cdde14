"""External atoms that clingo 5.8 loses when it translates a recursive sum."""

from __future__ import annotations

from asp_lsp.analysis.fixed import is_fixed
from asp_lsp.analysis.program import Program
from asp_lsp.analysis.summary import Site, Use, summary
from asp_lsp.analysis.weights import SUMS, weighted_elements


def loses_external(program: Program, site: Site) -> list[Use]:
    """clingo saturates an atom whose weight works against a bound. In a rule head, the atom is no longer external."""
    candidates = [use for use in site.uses if use.positive and program.declaring_external(use.signature)]
    if not candidates or site.aggregate.function not in SUMS:
        return []
    # clingo judges recursion by predicates.
    components = {program.component(head.signature) for head in summary(site.statement).heads}
    if not any(use.positive and use.signature in component for component in components for use in site.uses):
        return []
    relations = {guard.operator for guard in site.aggregate.guards}
    rising, falling = bool(relations - {"<", "<="}), bool(relations - {">", ">="})
    hindering = {
        frozenset(each.element.condition)
        for each in weighted_elements(program, site)
        if (rising and each.weights.low < 0) or (falling and each.weights.high > 0)
    }

    def stands_alone(use: Use) -> bool:
        others = (each for each in site.uses if each.element is use.element and each is not use)
        return all(is_fixed(program, each.signature) for each in others)

    return [use for use in candidates if frozenset(use.condition) in hindering and stands_alone(use)]
