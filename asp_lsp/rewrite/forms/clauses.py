"""An aggregate as a conjunction of clauses. A clause is a disjunction of monotone rule bodies."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

from asp_lsp.analysis.index.aggregate_elements import is_simple
from asp_lsp.analysis.terms.evaluation import RELATIONS, integer
from asp_lsp.rewrite.draft import Draft
from asp_lsp.rewrite.forms.falsity import Falsity, for_all
from asp_lsp.rewrite.forms.sums import Sum, direction
from asp_lsp.rewrite.forms.weights import ZERO, beyond_numbers, deviations, named_weights, some_weight, sum_elements
from asp_lsp.syntax import nodes as n

Clause: TypeAlias = list[list[n.BodyItem]]

_MAX_SPELLED_OUT = 8


def clauses(draft: Draft, falsity: Falsity) -> list[Clause]:
    aggregate = draft.aggregate
    guards = aggregate.guards
    if aggregate.function in ("#min", "#max"):
        return [clause for guard in guards for clause in _extreme(draft, falsity, guard)]
    if aggregate.function in ("#even", "#odd"):
        return [_parity(draft, falsity)]
    if aggregate.function != "#avg":
        total = Sum(draft, falsity, sum_elements(draft), aggregate)
        return [clause for guard in guards for clause in _comparison(draft, total, guard, len(guards) == 1)]
    found: list[Clause] = []
    for guard in guards:
        elements = deviations(named_weights(draft, draft.site.elements), guard.term)
        total = Sum(draft, falsity, elements, n.Aggregate("#sum", tuple(elements)))
        found += _comparison(draft, total, n.Guard(guard.operator, ZERO), only_guard=False)
    return found + [[[some_weight(draft.site.elements, guard.term)]] for guard in guards or [n.Guard("=", ZERO)]]


def _comparison(draft: Draft, total: Sum, guard: n.Guard, only_guard: bool) -> list[Clause]:
    """The paper's (A) to (D), and its two halves of `!=`."""
    if guard.operator == "=":
        halves = (total.compare(each, guard.term, saturate=total.helps_recursively(each)) for each in (">=", "<="))
        # Where the bound is not a number, one of the two fails as it should.
        return [[half.body] for half in halves]
    relations = "><" if guard.operator == "!=" else [guard.operator]
    saturate, only_one = any(map(total.helps_recursively, relations)), only_guard and len(relations) == 1
    cases = {each: total.compare(each, guard.term, saturate=saturate, only_one=only_one) for each in relations}
    clause = [case.body for case in cases.values()]
    values = draft.values_of(guard.term)
    can_hold = {">": values.below, "<": values.above}
    if uncovered := [relation for relation, case in cases.items() if case.needs_number and can_hold[relation[0]]]:
        clause.append([beyond_numbers(guard.term, uncovered)])
    return [clause]


def remainder_test(function: str, count: n.Term) -> n.Literal:
    return n.compare(n.Binary("\\", count, n.Number(2)), "=", n.Number(int(function == "#odd")))


def _parity(draft: Draft, falsity: Falsity) -> Clause:
    """For the paper's (N) and (O): the count is at least N and at most N, for some N of the right parity."""
    function, elements = draft.aggregate.function, sum_elements(draft)
    total = Sum(draft, falsity, elements, replace(draft.aggregate, function="#count"))

    def at(relation: str, count: n.Term) -> list[n.BodyItem]:
        return total.compare(relation, count, saturate=True).body

    most = len(elements)
    if most <= _MAX_SPELLED_OUT and not draft.locals_of(*elements):
        return [
            [x for side, edge in ((">=", 0), ("<=", most)) if count != edge for x in at(side, n.Number(count))]
            for count in range(function == "#odd", most + 1, 2)
        ]
    namer = draft.local_namer()
    namer.taken.update(draft.locals_of(*elements))
    size, count = namer.fresh("Size"), namer.fresh("N")
    counts = n.compare(count, "=", n.Interval(ZERO, size))
    return [
        [total.size(size, saturate=True), counts, remainder_test(function, count), *at(">=", count), *at("<=", count)]
    ]


def _extreme(draft: Draft, falsity: Falsity, guard: n.Guard) -> list[Clause]:
    """The paper's (F) to (L), built from what is monotone: `#min` under `<` or `<=`, and `#max` under `>` or `>=`."""
    aggregate, bound = draft.aggregate, guard.term
    beyond = "<" if aggregate.function == "#min" else ">"

    def may_be(element: n.Element, relation: str) -> bool:
        weight, limit = integer(element.terms[0]), integer(bound)
        return weight is None or limit is None or RELATIONS[relation](weight, limit)

    def some(relation: str, negations: int = 0) -> n.Aggregate:
        elements = tuple(element for element in draft.site.elements if may_be(element, relation))
        return n.Aggregate(aggregate.function, elements, None, n.Guard(relation, bound), negations)

    if guard.operator == "=":
        return [[[some(beyond + "=")]], [[some(beyond, negations=1)]]]
    if guard.operator != "!=":
        helps = direction(guard.operator) == direction(beyond)
        return [[[some(guard.operator) if helps else some(n.COMPLEMENT[guard.operator], negations=1)]]]
    none = [_none_is(draft, falsity, element, bound) for element in draft.site.elements if may_be(element, "=")]
    if integer(bound) is None:
        # With no element at all the aggregate is `#sup` or `#inf`, and that may be the bound.
        none.append(n.compare(bound, "!=", n.Extreme("#sup" if beyond == "<" else "#inf")))
    return [[[some(beyond)], none] if some(beyond).elements else [none]]


def _none_is(draft: Draft, falsity: Falsity, element: n.Element, bound: n.Term) -> n.BodyItem:
    """Says that no ground element with the weight `bound` counts."""
    weight, *rest = element.terms
    namer = draft.local_namer()
    for term in rest:
        if not is_simple(term):
            # A ground element whose tuple is undefined does not exist.
            namer.define(term)
    tests = [] if integer(weight) is not None and integer(bound) is not None else [n.compare(weight, "=", bound)]
    split = falsity.domains.split(n.Element((), (*element.condition, *tests, *namer.equations)), saturate=True)
    return for_all(falsity.of_element(split), falsity.domains.domain(split))
