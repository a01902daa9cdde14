from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program, costs_of
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.binding import determined_variables, global_variables
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Related, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables

LINT = Lint(
    "colliding-tuples",
    Severity.INFORMATION,
    """An aggregate ranges over a set of tuples, so equal tuples count once. So do `#minimize`, `#maximize` and weak
constraints, which share one set for each priority. When the tuple is the weight alone, equal weights collapse.

```clingo
#sum { 3 : tea; 3 : cake }                % 3 when both hold, not 6
#sum { P : buy(I), price(I,P) }           % counts equal prices once
#sum { P,I : buy(I), price(I,P) }         % what was meant
:~ late(T). [1@1]                         % any number of late tasks costs 1
:~ late(T). [1@1,T]                       % each costs 1
```

The fix adds what tells the tuples apart. That changes the sum, which is its purpose. Where counting once is meant,
write `_` for the variable.""",
)


class _Weighted(NamedTuple):
    """An element or a cost whose tuple holds nothing but the weight."""

    place: Place
    """The weight, with its priority."""
    weight: n.Term
    priority: n.Term | None
    condition: n.Body


def _sums(statement: Statement) -> list[n.Aggregate]:
    items = (n.head_of(statement.tree), *n.body_of(statement.tree))
    return [each for each in items if isinstance(each, n.Aggregate) and each.function in ("#sum", "#sum+", "#avg")]


def _check_sums(program: Program, statement: Statement) -> Iterator[Finding]:
    scope = global_variables(statement.tree)
    for aggregate in statement.derived(_sums):
        by_weight: dict[n.Term, list[_Weighted]] = defaultdict(list)
        deciding = _deciding_weight(aggregate)
        for element in (each for each in aggregate.elements if len(each.terms) == 1):
            weight, condition = element.terms[0], (*filter(None, [element.literal]), *element.condition)
            item = _Weighted(Place.of(statement, weight), weight, None, condition)
            is_shared = scope.issuperset(variables(weight))
            if is_shared and weight != n.Number(0):
                by_weight[weight].append(item)
            # In a body, `1 : p(X)` asks whether there is any. A head would hardly bound that.
            if not is_shared or (element.literal and (integer(weight) or 0) < deciding):
                yield from _hidden_variables(item, scope, condition)
        for weight, equal in by_weight.items():
            if _differ(equal) and (integer(weight) or 0) < deciding:
                yield _equal_weights(equal, "elements")


def _deciding_weight(aggregate: n.Aggregate) -> float:
    """From this weight on, counting it twice makes no difference, as in the idiom `1 #sum { 1 : a; 1 : b }`."""
    weights = (integer(element.terms[0]) for element in aggregate.elements if element.terms)
    if aggregate.function == "#avg" or any(each is None or each < 0 for each in weights):
        return inf
    bounds = [(guard.operator, integer(guard.term)) for guard in aggregate.guards]
    return max(
        (inf if bound is None else bound + (relation not in (">=", "<")) for relation, bound in bounds), default=0
    )


def _costs(statement: Statement) -> list[_Weighted]:
    tree = statement.tree
    if statement.broken:
        return []
    negated = isinstance(tree, n.Optimize) and tree.maximize
    return [
        _Weighted(
            Place(statement, cost.weight.start, (cost.priority or cost.weight).end),
            n.Unary("-", cost.weight) if negated else cost.weight,
            cost.priority,
            n.body_of(tree) or cost.condition,
        )
        for cost in costs_of(statement)
        if not cost.terms and cost.weight != n.Number(0)
    ]


def _check_costs(program: Program, statement: Statement) -> Iterator[Finding]:
    negated = any(not use.positive and not is_fixed(program, use.signature) for use in summary(statement).uses)
    for cost in statement.derived(_costs):
        # A variable of the input alone is mostly a parameter, as in `total(S), bound(B), S > B`.
        atoms = ((item, n.positive_atom(item)) for item in cost.condition)
        guessed = [item for item, atom in atoms if atom and not is_fixed(program, atom.signature)]
        yield from _hidden_variables(cost, frozenset(), cost.condition if negated else guessed)


def _equal_costs(program: Program) -> list[Finding]:
    table = program.table(_costs)
    groups: dict[object, list[_Weighted]] = defaultdict(list)
    for statement in sorted(table, key=program.position):
        for cost in table[statement]:
            if not variables(cost.weight, cost.priority or cost.weight):
                value = integer(cost.weight)
                groups[cost.weight if value is None else value, cost.priority or n.Number(0)].append(cost)
    return [_equal_weights(equal, "costs") for equal in groups.values() if _differ(equal)]


def _differ(equal: list[_Weighted]) -> bool:
    return len({each.condition for each in equal}) > 1


def _equal_weights(equal: list[_Weighted], what: str) -> Finding:
    places = [each.place for each in equal]
    message = f"{len(equal)} {what} have the tuple `{places[1].one_line}`, so it counts once however many of them hold."
    numbered = {place: str(number) for number, place in enumerate(places, 1) if place.document is places[1].document}
    return LINT.at(
        places[1], message, partial(_extend, "Tell the tuples apart", numbered), [Related(places[0], "The same tuple.")]
    )


def _hidden_variables(item: _Weighted, scope: frozenset[str], varying: Sequence[n.BodyItem]) -> Iterator[Finding]:
    literals = [each for each in item.condition if isinstance(each, n.Literal)]
    known = determined_variables(literals, [*scope, *variables(item.weight, item.priority or item.weight)])
    hidden = ",".join(name for name in variables(*filter(n.positive_atom, varying)) if name not in known)
    if hidden:
        written = item.place.one_line
        subject = f"Equal values of `{written}` count" if variables(item.weight) else f"`{written}` counts"
        message = f"{subject} once, since the tuple leaves out `{hidden}`."
        yield LINT.at(
            item.place, message, partial(_extend, f"Count each: write `{written},{hidden}`", {item.place: hidden})
        )


def _extend(title: str, additions: Mapping[Place, str]) -> list[Fix]:
    edits = [place._replace(start=place.end).replaced_by("," + text) for place, text in additions.items()]
    return [may_change_meaning(title, edits)]


_IN_SUMS = by_statement(_check_sums, among=_sums)
_IN_COSTS = by_statement(_check_costs, among=_costs)


def check(program: Program, document: Document) -> Iterator[Finding]:
    yield from _IN_SUMS(program, document)
    hidden = {finding.place: finding for finding in _IN_COSTS(program, document)}
    yield from hidden.values()
    equal = program.memo.get("equal costs", partial(_equal_costs, program))
    yield from (each for each in equal if each.place.document is document and each.place not in hidden)
