"""The weights of an aggregate's elements, and the arcs that the paper gives them."""

from __future__ import annotations

from typing import NamedTuple

from asp_lsp.analysis.index.aggregate_elements import as_sum, merged_groups
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.argument_ranges import informed_context
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, NATURAL, Range
from asp_lsp.syntax import nodes as n

SUMS = ("", "#count", "#sum", "#sum+")


class Weighted(NamedTuple):
    element: n.Element
    """With its weight first. Its condition is the very tuple that the site's uses hold."""
    weights: Range


def weighted_elements(program: Program, site: Site) -> list[Weighted]:
    return program.memo.get(("weights", site), lambda: weigh(program, site, merge=True), site.statement)


def weigh(program: Program, site: Site, merge: bool) -> list[Weighted]:
    function, rest = site.aggregate.function, site.rest

    def weights_of(element: n.Element) -> Range:
        return informed_context(program, [*rest, *element.condition]).range(element.terms[0])

    elements = as_sum(function, site.elements)
    if function == "#sum" and merge:
        # A merged weight is a number, to which a test such as `k > 0` no longer applies.
        elements = [each for each in elements if isinstance(each.terms[0], n.Number) or not weights_of(each).empty]
        elements = [element for group in merged_groups(elements, program.environment) for element in group]
    found = []
    for element in elements:
        weights = weights_of(element)
        if function == "#sum+":
            weights = weights.meet(NATURAL)
        elif function in ("#min", "#max") and weights.empty:
            weights = ANYTHING
        if not weights.empty and not (function in SUMS and weights.low == weights.high == 0):
            found.append(Weighted(element, weights))
    return found


def bound_range(program: Program, site: Site, guard: n.Guard) -> Range:
    return informed_context(program, site.rest).range(guard.term)


def supporting_conditions(program: Program, site: Site) -> set[frozenset[n.Literal]]:
    """The conditions that can help make the aggregate true. Only their atoms get an arc from it."""
    function = site.aggregate.function
    relations = {guard.operator for guard in site.aggregate.guards}
    rising, falling = bool(relations - {"<", "<="}), bool(relations - {">", ">="})

    def supports(weights: Range) -> bool:
        if function in SUMS:
            return (rising and weights.high > 0) or (falling and weights.low < 0)
        return {"#min": falling, "#max": rising}.get(function, True)

    return {frozenset(each.element.condition) for each in weighted_elements(program, site) if supports(each.weights)}
