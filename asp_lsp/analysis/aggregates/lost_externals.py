"""External atoms that clingo 5.8 loses.

To translate a recursive aggregate that has a gap or weights of both signs, clingo puts atoms of the aggregate into rule
heads. An external atom in a head is no longer external, and so is false unless a rule derives it. clingo goes by the
interval of possible values and by predicates, so this also befalls aggregates that are convex by definition.
"""

from __future__ import annotations

from collections import Counter
from math import inf

from asp_lsp.analysis.aggregates.verdicts import overall_class
from asp_lsp.analysis.graph.element_weights import SUMS, Weighted, bound_range, weigh
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.aggregate_elements import as_sum
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.dependencies import reachable
from asp_lsp.analysis.index.heads_and_uses import Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, NATURAL, Range
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables


def lost_externals(program: Program, site: Site, *, possibly: bool = False) -> list[Use]:
    """Those that it loses with the facts in sight, or with `possibly` those that it loses with some facts."""
    candidates = [use for use in site.uses if use.positive and program.declaring_external(use.signature)]
    if isinstance(site, ConditionalSite):
        return _lost_in_condition(program, site, [use for use in candidates if use.in_condition], possibly)
    if not candidates or site.is_unsupported:
        return []
    if not _is_recursive_by_predicate(program, site, site.uses, possibly):
        return []
    guessed = {use.condition for use in site.uses if not is_fixed(program, use.signature)}
    everything = _as_written(site) if possibly else weigh(program, site, merge=False)
    weighted = [each for each in everything if each.element.condition in guessed]
    copies = Counter(each.element.terms for each in weighted)
    # Where a tuple has several conditions, clingo may reckon with values that the aggregate cannot take.
    has_span = len(weighted) == len(everything) and not (possibly and len(copies) < len(weighted))
    span = _span(site, weighted) if has_span else None
    saturated = _saturated(program, site, weighted, span, possibly)
    if saturated is None:
        return []
    if span and len(copies) == 1:
        saturated = []

    def is_exposed(each: Weighted) -> bool:
        # clingo names a conjunction, or a tuple with several conditions, by an atom that is equivalent to it.
        open_atoms = (use for use in site.uses if use.condition == each.element.condition)
        has_company = sum(not is_fixed(program, use.signature) for use in open_atoms) > 1
        return each in saturated or has_company or copies[each.element.terms] > 1

    mentioned = {use.condition for use in candidates}
    exposed = {each.element.condition for each in weighted if each.element.condition in mentioned and is_exposed(each)}
    return [use for use in candidates if use.condition in exposed]


def _lost_in_condition(program: Program, site: ConditionalSite, candidates: list[Use], possibly: bool) -> list[Use]:
    """clingo names a recursive condition of several atoms by an atom that is equivalent to it, unless facts decide."""
    open_uses = [use for use in site.uses if not is_fixed(program, use.signature)]
    in_condition = [use for use in open_uses if use.in_condition]
    if not candidates or not 1 < len(in_condition) < len(open_uses):
        return []
    return candidates if _is_recursive_by_predicate(program, site, in_condition, possibly) else []


def _as_written(site: Site) -> list[Weighted]:
    """The weights as far as no fact and no constant can change them."""
    function = site.aggregate.function
    limit = NATURAL if function == "#sum+" else ANYTHING
    return [Weighted(each, _literal_range(each.terms[0]).meet(limit)) for each in as_sum(function, site.elements)]


def _literal_range(term: n.Term) -> Range:
    value = integer(term)
    return ANYTHING if value is None else Range(value, value)


def _span(site: Site, weighted: list[Weighted]) -> Range | None:
    """The interval of the aggregate's values, where each element stands for one known weight."""
    weights = {each.element.terms: each.weights.low for each in weighted}.values()
    if any(each.weights.low != each.weights.high or set(variables(each.element)) - site.scope for each in weighted):
        return None
    if site.aggregate.function == "#min":
        return Range(min(weights, default=inf), inf)
    if site.aggregate.function == "#max":
        return Range(-inf, max(weights, default=-inf))
    return Range(sum(min(weight, 0) for weight in weights), sum(max(weight, 0) for weight in weights))


def _saturated(
    program: Program, site: Site, weighted: list[Weighted], span: Range | None, possibly: bool
) -> list[Weighted] | None:
    """The elements that clingo puts into a disjunction, or None if it takes the aggregate for convex."""
    function = site.aggregate.function
    has_lower = has_upper = False
    gaps = []
    for guard in site.aggregate.guards:
        relation, bound = guard.operator, _literal_range(guard.term) if possibly else bound_range(program, site, guard)
        lower, upper = relation not in ("<", "<="), relation not in (">", ">=")
        if span and bound.low == bound.high:
            value = bound.low + (relation == ">") - (relation == "<")
            if relation == "!=":
                lower, upper = span.low <= value < span.high, span.low < value <= span.high
            elif (lower and value > span.high) or (upper and value < span.low):
                return None
            else:
                lower, upper = lower and value > span.low, upper and value < span.high
        elif relation == "!=" and not (possibly or overall_class(program, site).flagged):
            continue
        if relation == "!=" and lower and upper:
            gaps.append(bound)
        has_lower, has_upper = has_lower or lower, has_upper or upper
    if function not in SUMS:
        return [each for each in weighted if any(not each.weights.meet(gap).empty for gap in gaps)] if gaps else None
    positive = {use.condition for use in site.uses if use.positive}
    ranges = [each.weights for each in weighted if each.element.condition in positive]
    mixed = all(any(each.surely_has(sign) or (possibly and each == ANYTHING) for each in ranges) for sign in (1, -1))
    if not gaps and not (mixed and (has_lower or has_upper)):
        return None
    return [each for each in weighted if (has_lower and each.weights.low < 0) or (has_upper and each.weights.high > 0)]


def _is_recursive_by_predicate(program: Program, site: Site, uses: list[Use], possibly: bool) -> bool:
    """To gringo, `not p` is recursive too if it has not finished grounding `p`.

    That is sure where `p` needs the head. On a cycle with further negations, it depends on the order of the rules.
    """
    heads = {head.signature for head in summary(site.statement).heads}
    if any(use.positive and use.signature in program.component(head) for head in heads for use in uses):
        return True
    negated = (use.signature for use in uses if not use.positive)
    return not heads.isdisjoint(reachable(program, negated, lambda arc: possibly or arc.is_positive))
