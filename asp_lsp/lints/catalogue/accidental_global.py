from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from asp_lsp.analysis.index.aggregate_elements import Namer
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.binding import bound_variables, is_single_valued
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.editing.statements import replaced_statement
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Related, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement, parse_statement
from asp_lsp.syntax.traversal import contains, substitute, variables, walk

LINT = Lint(
    "accidental-global",
    Severity.INFORMATION,
    """A variable that occurs outside the braces is global: it has one value in each ground rule, and does not range
within them. Here that leaves a single element to choose or to count, though the bounds expect several.

```clingo
1 { order(D) : dish(D) } 2 :- menu(D).                     % orders every dish on the menu
1 { order(D) : dish(D), menu(D) } 2.                       % orders one or two
exits(X,N) :- road(X,Y), N = #count { Y : road(X,Y) }.     % always 1
exits(X,N) :- road(X,_), N = #count { Y : road(X,Y) }.
```

The fix makes the variable local. Bounds that make sense for one element, as in `0 { p(X) } 1` or `#count { .. } > 0`,
are not reported.""",
)

_ANY_OR_NONE = {(">=", 1), (">", 0), ("!=", 0), ("<=", 0), ("<", 1), ("=", 0), (">=", 0)}


def _expects_several(aggregate: n.Aggregate, element: n.Element, tree: n.Tree) -> bool:
    limits = {(guard.operator, integer(guard.term)) for guard in aggregate.guards}
    if aggregate.function:
        return not limits <= _ANY_OR_NONE
    if any(limit is not None and limit > 1 and operator != "<" for operator, limit in limits):
        return True
    # `0 { p(X) } 1` is a long way to write a choice.
    if aggregate is not n.head_of(tree) or (">=", 0) in limits:
        return False
    # `1 { p(X) } 1 :- q(X).` is one to write a rule, unlike `1 { color(X,C) } 1 :- node(X), color(C).`
    if element.condition or limits.isdisjoint({(">=", 1), ("=", 1)}):
        return bool(element.condition)
    return not any(set(variables(item)).issuperset(variables(element)) for item in n.body_of(tree))


def _single_elements(statement: Statement) -> list[tuple[n.Aggregate, n.Variable]]:
    """The aggregates that have one ground element at most, each with the variable's place in the body."""
    tree = statement.tree
    head, body = n.head_of(tree), n.body_of(tree)
    aggregates = [x for x in (head, *body) if isinstance(x, n.Aggregate) and len(x.elements) == 1 and x.guards]
    aggregates = [each for each in aggregates if tree and _expects_several(each, each.elements[0], tree)]
    if not aggregates:
        return []
    outside = [node for node in walk(*(x for x in body if isinstance(x, n.Literal))) if isinstance(node, n.Variable)]
    scope, found = {each.name for each in outside} - {"_"}, []
    for aggregate in aggregates:
        [element] = aggregate.elements
        counted: tuple[n.Node, ...] = element.terms or ((element.literal,) if element.literal else ())
        if all(is_single_valued(each, scope) for each in counted):
            # The variable was meant to range if a literal within the braces could give it its values.
            binders = element.condition or ([element.literal] if element.literal else [])
            # One that is also in the head or in a bound is global on purpose.
            needed = variables(*aggregate.guards, *([head] if head and head is not aggregate else []))
            ranging = bound_variables(binders).difference(needed)
            names = [name for name in variables(*counted) if name in ranging]
            found += [(aggregate, next(x for x in outside if x.name == names[-1]))] if names else []
    is_unsafe = bool(found) and bool(statement.derived(unsafe_variables))
    return [] if is_unsafe else found


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    first = {variable: aggregate for aggregate, variable in statement.derived(_single_elements)[::-1]}
    for variable, aggregate in first.items():
        is_head = aggregate is n.head_of(statement.tree)
        effect = "each choice is among one atom only" if is_head else "the aggregate has one element at most"
        message = f"`{variable.name}` gets its value here, so it does not range within the braces, and {effect}."
        inner = next(node for node in walk(*aggregate.elements) if node == variable)
        related = [Related(Place.of(statement, inner), f"The same `{variable.name}`.")]
        yield LINT.at(Place.of(statement, variable), message, partial(_fixes, statement, aggregate, variable), related)


def _candidates(rule: n.Rule, aggregate: n.Aggregate, variable: n.Variable) -> Iterator[n.Rule]:
    """With the variable's literals moved into the braces, or else with a variable of their own for the braces."""
    [element] = aggregate.elements

    def with_element(new: n.Element, body: list[n.BodyItem]) -> n.Rule:
        changed = replace(aggregate, elements=(new,))
        return n.Rule(
            changed if rule.head is aggregate else rule.head, tuple(changed if x is aggregate else x for x in body)
        )

    moved = [item for item in rule.body if isinstance(item, n.Literal) and variable in walk(item)]
    rest = [item for item in rule.body if item not in moved]
    inside = replace(element, condition=tuple(dict.fromkeys([*element.condition, *moved])))
    # Moving a literal must not make a second variable local.
    if bound_variables([x for x in rest if isinstance(x, n.Literal)]) | {variable.name} >= set(variables(*moved)):
        yield with_element(inside, rest)
    if sum(node == variable for node in walk(*moved)) == 1:
        yield with_element(
            inside, [substitute(x, {variable.name: n.Variable("_")}) if x in moved else x for x in rule.body]
        )
    yield with_element(substitute(element, {variable.name: Namer(variables(rule)).fresh(variable.name)}), [*rule.body])


def _fixes(statement: Statement, aggregate: n.Aggregate, variable: n.Variable) -> Iterator[Fix]:
    if isinstance(statement.tree, n.Rule) and not contains(n.TheoryAtom, statement.tree):
        for rule in _candidates(statement.tree, aggregate, variable):
            written = parse_statement(show(rule), 0)
            if not (unsafe_variables(written) or any(each == variable for _, each in _single_elements(written))):
                title = f"Let `{variable.name}` range within the braces"
                yield may_change_meaning(title, [replaced_statement(statement, [rule])])
                return


check = by_statement(_check, among=_single_elements)
