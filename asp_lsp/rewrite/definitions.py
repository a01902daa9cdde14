"""The variables of a bound that the aggregate's other variables determine. No new atom needs to carry them.

sat :- term(T), N = #count { V : pos(T,V) }, #sum { .. pos(T,V) .. } >= N.      % `sat_holds(T)` will do
"""

from __future__ import annotations

from asp_lsp.analysis.graph.fixed_predicates import is_evaluated
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.variables.binding import assigned_terms, comparisons, is_single_valued
from asp_lsp.rewrite.roles import Roles
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, variables


def bound_definitions(site: Site, roles: Roles, mentioned: list[str]) -> dict[str, n.BodyItem]:
    """`mentioned` are the aggregate's global variables."""
    if site.aggregate.function in ("#min", "#max", "#avg"):
        # Their forms take the bound into the elements.
        return {}
    given = set(variables(*site.elements)).intersection(mentioned)
    found: dict[str, n.BodyItem] = {}
    for item in site.rest:
        variable = _defined_by(site, roles, item, given)
        if isinstance(variable, n.Variable) and variable.name in mentioned and variable.name not in given:
            found.setdefault(variable.name, item)
    return found


def _defined_by(site: Site, roles: Roles, item: n.BodyItem, given: set[str]) -> n.Term | None:
    """The term to which the item gives at most one value for the given variables, the same in every answer set."""
    if isinstance(item, n.Aggregate):
        uses = next(each for each in summary(site.statement).sites if each.aggregate is item).uses
        is_settled = all(roles.is_outer(x.signature) and is_evaluated(roles.program, x.signature) for x in uses)
        is_plain = len(item.guards) == 1 and item.function not in n.NOT_IN_CLINGO and not contains(n.Call, item)
        # gringo can bound a local variable through a comparison of the rule, which a copy would lack.
        is_whole = not any(comparisons(x for element in item.elements for x in element.condition)) or not any(
            comparisons(site.rest)
        )
        if is_settled and is_plain and is_whole and site.scope.intersection(variables(*item.elements)) <= given:
            return next(iter(assigned_terms(item)), None)
    match list(comparisons([item])):
        case [(left, "=", right)]:
            pairs = ((left, right), (right, left))
            return next((a for a, b in pairs if isinstance(a, n.Variable) and is_single_valued(b, given)), None)
    return None
