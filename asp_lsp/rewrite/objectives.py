"""An objective on the assigned value of a sum, as one on the sum's elements.

bill(B) :- B = #sum { C,P : buy(P), price(P,C) }.      becomes      #minimize { C,P : buy(P), price(P,C) }.
#minimize { B : bill(B) }.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from asp_lsp.analysis.index.aggregate_elements import Namer, as_sum, collision_groups, is_simple
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program, costs_of
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.terms.evaluation import Environment
from asp_lsp.analysis.variables.binding import determined_variables, is_single_valued, plain_variables
from asp_lsp.rewrite.forms.weights import ZERO, negative, sign_test
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, substitute, unpool, variables, walk


class Objective(NamedTuple):
    """A cost whose weight is the value of an aggregate."""

    site: Site
    statement: Statement
    written: n.Cost
    cost: n.Cost
    """In the variables of the aggregate's rule, and with the rest of that rule in its condition."""
    value: n.Variable
    carrier: n.Signature | None
    """The predicate that takes the value from the rule to the cost. None where the aggregate is in the cost."""


def objective_on(program: Program, site: Site, value: n.Variable) -> Objective | None:
    """None unless the value goes into one cost and nowhere else."""
    tree, rest = site.statement.tree, tuple(each for each in site.rest if isinstance(each, n.Literal))
    if tree is None or len(rest) < len(site.rest) or contains(n.Call, tree) or contains(n.Pool, *rest):
        return None
    weights = [each.terms[0] for each in as_sum(site.aggregate.function, site.elements)]
    if value in walk(*rest, *site.elements) or not all(is_single_valued(x, set(variables(x))) for x in weights):
        return None
    if isinstance(tree, n.WeakConstraint):
        found = Objective(site, site.statement, tree.cost, replace(tree.cost, condition=rest), value, None)
    elif (head := n.positive_atom(n.head_of(tree))) and (carried := _through_atom(program, site, head, value)):
        found = carried._replace(cost=replace(carried.cost, condition=(*rest, *carried.cost.condition)))
    else:
        return None
    cost = replace(found.cost, terms=tuple(term for term in found.cost.terms if term != value))
    is_weight_only = cost.weight in (value, n.Unary("-", value)) and list(walk(cost)).count(value) == 1
    return found._replace(cost=cost) if is_weight_only and not contains((n.Pool, n.Call), cost) else None


def _through_atom(program: Program, site: Site, head: n.Atom, value: n.Variable) -> Objective | None:
    if not is_simple(head.term) or list(walk(head)).count(value) != 1:
        return None
    signature, rule = head.signature, site.statement
    opposite = n.Atom(head.term, not head.negated).signature
    users = list(program.using(signature))
    if len(users) != 1 or program.defining(signature) != [rule] or program.declaring_external(signature):
        return None
    [user], uses = users, [use for use in summary(users[0]).uses if use.signature == signature]
    if len(uses) != 1 or program.is_defined(opposite) or part_of(program, user) != part_of(program, rule):
        return None
    literal = n.Literal(uses[0].atom)
    for written in costs_of(user):
        items = (*written.condition, *n.body_of(user.tree))
        others = tuple(each for each in items if isinstance(each, n.Literal) and each != literal)
        if literal in items and len(others) == len(items) - 1:
            cost = _in_terms_of(head, uses[0].atom, replace(written, condition=others), rule)
            return Objective(site, user, written, cost, value, signature) if cost else None
    return None


def _in_terms_of(head: n.Atom, used: n.Atom, cost: n.Cost, rule: Statement) -> n.Cost | None:
    """None if the cost's atom picks some of the head's atoms only."""
    renamed: dict[str, n.Term] = {}
    for own, given in zip(used.functions[0].arguments, head.functions[0].arguments, strict=True):
        if isinstance(own, n.Variable) and own.name not in renamed:
            renamed |= {own.name: given} if own.name != "_" else {}
        elif own != given or variables(own):
            return None
    namer = Namer(variables(*filter(None, [rule.tree])))
    return substitute(cost, renamed | {name: namer.fresh(name) for name in variables(cost) if name not in renamed})


def elementwise(objective: Objective, tag: n.Term | None = None) -> Iterator[n.Cost]:
    cost, function = objective.cost, objective.site.aggregate.function
    for element in as_sum(function, objective.site.elements):
        weight, *terms = element.terms
        condition = [*element.condition, *[sign_test(weight, 1)] * (function == "#sum+"), *cost.condition]
        yield n.Cost(
            weight if cost.weight == objective.value else negative(weight),
            cost.priority,
            (*terms, *cost.terms, *filter(None, [tag])),
            tuple(dict.fromkeys(condition)),
        )


def keeps_sums_apart(objective: Objective) -> bool:
    """Whether each instance of the aggregate has a tuple of its own. Otherwise equal sums count once."""
    cost = objective.cost
    named = determined_variables(cost.condition, plain_variables(cost.priority or ZERO, *cost.terms))
    return named.issuperset(set(objective.site.globals) - {objective.value.name})


def may_meet_others(program: Program, objective: Objective, costs: list[n.Cost], environment: Environment) -> bool:
    """Whether one of the costs can have the tuple of another cost of the program, and so count once with it."""
    others = (cost for each in program.table(costs_of).values() for cost in each if cost is not objective.written)
    tuples = [(cost.priority or ZERO, *cost.terms) for cost in (*costs, *(x for each in others for x in unpool(each)))]
    return any(min(group) < len(costs) <= max(group) for group in collision_groups(tuples, environment))
