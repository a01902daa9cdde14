"""External atoms that clingo 5.8 loses.

To translate a recursive aggregate that has a gap or weights of both signs, clingo puts atoms of the aggregate into rule
heads. An external atom in a head is no longer external, and so is false unless a rule derives it.
"""

from __future__ import annotations

from collections import Counter

from asp_lsp.analysis.fixed import is_fixed
from asp_lsp.analysis.program import Program
from asp_lsp.analysis.summary import Site, Use, summary
from asp_lsp.analysis.verdicts import overall_class
from asp_lsp.analysis.weights import weighted_elements
from asp_lsp.syntax import nodes as n


def lost_externals(program: Program, site: Site) -> list[Use]:
    candidates = [use for use in site.uses if use.positive and program.declaring_external(use.signature)]
    if not candidates or site.aggregate.function in n.NOT_IN_CLINGO or not _is_recursive_by_predicate(program, site):
        return []
    relations = {guard.operator for guard in site.aggregate.guards}
    if "!=" in relations and overall_class(program, site).flagged:
        return candidates
    guessed = {use.condition for use in site.uses if use.positive and not is_fixed(program, use.signature)}
    weighted = [each for each in weighted_elements(program, site) if each.element.condition in guessed]
    rising = {each.element.condition for each in weighted if each.weights.surely_has(1)}
    falling = {each.element.condition for each in weighted if each.weights.surely_has(-1)}
    if site.aggregate.function != "#sum" or not (relations and rising and falling):
        return []
    hindering = (falling if relations - {"<", "<="} else set()) | (rising if relations - {">", ">="} else set())
    copies = Counter(element.terms for element in site.elements)
    exposed = hindering | {element.condition for element in site.elements if copies[element.terms] > 1}

    def has_company(use: Use) -> bool:
        others = (each for each in site.uses if each.element is use.element and each is not use)
        return not all(is_fixed(program, each.signature) for each in others)

    return [use for use in candidates if use.condition in exposed or has_company(use)]


def _is_recursive_by_predicate(program: Program, site: Site) -> bool:
    components = {program.component(head.signature) for head in summary(site.statement).heads}
    return any(use.positive and use.signature in component for component in components for use in site.uses)
