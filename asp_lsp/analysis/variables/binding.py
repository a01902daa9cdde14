"""The scopes of variables, and which literals bind them, as gringo sees it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.inequalities import Link, enclosed_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import children, contains, variables, walk

LocalScope = n.Element | n.Conditional | n.TheoryElement | n.Cost


def _is_local_scope(node: n.Node, parent: n.Node) -> bool:
    if isinstance(parent, n.Disjunction):
        return isinstance(node, n.Conditional) and bool(node.condition)
    return not (isinstance(node, n.Cost) and isinstance(parent, n.WeakConstraint))


def split_scopes(tree: n.Node) -> tuple[list[n.Variable], list[LocalScope]]:
    """The variables that stand outside every element and conditional literal, and those elements and literals."""
    outside: list[n.Variable] = []
    scopes: list[LocalScope] = []
    pending = [tree]
    while pending:
        parent = pending.pop()
        if isinstance(parent, n.Variable):
            outside.append(parent)
        for child in reversed(children(parent)):
            if isinstance(child, LocalScope) and _is_local_scope(child, parent):
                scopes.append(child)
            else:
                pending.append(child)
    return outside, sorted(scopes, key=lambda scope: scope.start)


def global_variables(tree: n.Node | None) -> frozenset[str]:
    return frozenset(variable.name for variable in (split_scopes(tree)[0] if tree else ())) - {"_"}


def matched_variables(term: n.Term, *, cautious: bool = False) -> list[n.Variable]:
    """The variables that get a value when the term is matched against a ground term.

    `cautious` does not take a name for a constant that will be a number.
    """
    match term:
        case n.Variable():
            return [term]
        case n.Function(_, arguments):
            return [variable for each in arguments for variable in matched_variables(each, cautious=cautious)]
        case n.Unary("-", operand):
            return matched_variables(operand, cautious=cautious)
        case n.Pool(alternatives):
            each_binds = [matched_variables(each, cautious=cautious) for each in alternatives]
            common = set.intersection(*({variable.name for variable in found} for found in each_binds)) | {"_"}
            return [variable for found in each_binds for variable in found if variable.name in common]
        case n.Binary("+" | "-" | "*" as sign, left, right):
            for unknown, known in ((left, right), (right, left)):
                if _is_constant(known, cautious) and not (sign == "*" and integer(known) == 0):
                    return [] if isinstance(unknown, n.Function) else matched_variables(unknown, cautious=cautious)
    return []


def _is_constant(term: n.Term, cautious: bool) -> bool:
    if cautious:
        return integer(term) is not None and not any(isinstance(node, n.Interval) for node in walk(term))
    return not any(isinstance(node, n.Variable | n.Interval | n.Call) for node in walk(term))


def comparisons(items: Iterable[n.Node]) -> Iterator[Link]:
    """The comparisons that hold wherever all the items do."""
    for item in items:
        if isinstance(item, n.Literal) and isinstance(item.atom, n.Comparison):
            links = item.atom.links()
            if item.negations != 1:
                yield from links
            elif len(links) == 1:
                left, relation, right = links[0]
                yield left, n.COMPLEMENT[relation], right


def assigned_terms(aggregate: n.Aggregate) -> list[n.Term]:
    """The guards to which the aggregate can give its value."""
    return [] if aggregate.negations else [guard.term for guard in aggregate.guards if guard.operator == "="]


def bound_variables(
    items: Sequence[n.BodyItem], given: Iterable[str] = (), scope: Iterable[str] = (), *, cautious: bool = False
) -> set[str]:
    """The variables that the items bind, with `given` bound already. `scope` names the statement's global ones.

    With `cautious` they are bound whatever the constants are. Without, they are bound if the names in bounds and
    factors are suitable numbers. `ub` in `0 <= S <= ub` may be `#sup`, so what lies between the two is undecided.
    """

    def names(term: n.Term) -> set[str]:
        return {variable.name for variable in matched_variables(term, cautious=cautious)}

    bound = set(given)
    steps: list[tuple[set[str], set[str]]] = []
    for item in items:
        if atom := n.positive_atom(item):
            bound |= names(atom.term)
        elif isinstance(item, n.Aggregate) and (assigned := assigned_terms(item)):
            needed = set(variables(*item.elements)).intersection(scope)
            steps += [(needed, names(term)) for term in assigned]
    links = list(comparisons(items))
    for left, relation, right in links:
        if relation == "=":
            steps += [(_all_names(right), names(left)), (_all_names(left), names(right))]
    bound |= enclosed_variables(links, cautious=cautious)
    bound.discard("_")
    while ready := [gives for needs, gives in steps if needs <= bound and not gives - {"_"} <= bound]:
        bound = bound.union(*ready) - {"_"}
    return bound


def _all_names(term: n.Node) -> set[str]:
    return {node.name for node in walk(term) if isinstance(node, n.Variable)}


def implied_comparisons(tree: n.Tree) -> list[n.Literal]:
    """The comparisons that gringo adds to the body: they hold in every ground rule that matters."""
    head = n.head_of(tree)
    found = [
        n.Literal(literal.atom, 0 if literal.negations == 1 else 1)
        for literal in unconditional_literals(head)
        if isinstance(literal.atom, n.Comparison)
    ]
    # An interval with no value drops its rule, so its ends bound each other.
    outside: list[n.Node] = [*unconditional_literals(head)]
    for item in n.binding_body(tree):
        outside += item.guards if isinstance(item, n.Aggregate) else [item] if isinstance(item, n.Literal) else []
    return found + [n.compare(each.low, "<=", each.high) for each in walk(*outside) if isinstance(each, n.Interval)]


def unconditional_literals(head: n.Head | None) -> list[n.Literal]:
    if isinstance(head, n.Disjunction):
        return [each.literal for each in head.elements if not each.condition]
    return [head] if isinstance(head, n.Literal) else []


def inherited_bounds(condition: Sequence[n.Literal], tree: n.Tree, owner: n.BodyItem) -> list[n.Literal]:
    """The statement's comparisons that a condition in `owner` may need to be safe, and that a copy must take along.

    In `X = 1..3, #count { Y : 0 < Y < X } > 0`, gringo bounds `Y` through the bounds of `X`.
    """
    related = {name for left, relation, right in comparisons(condition) for name in variables(left, right)}
    if not related:
        return []
    scope = global_variables(tree)
    if bound_variables(condition, scope, cautious=True) >= related:
        return []
    rest = [*(item for item in n.binding_body(tree) if item is not owner), *implied_comparisons(tree)]
    available = bound_variables(rest, scope=scope)
    bounds = {
        item: names
        for item in rest
        if isinstance(item, n.Literal) and any(relation != "!=" for _, relation, _ in comparisons([item]))
        if (names := _all_names(item)) <= available and not contains(n.Call, item)
    }
    while wider := [names for names in bounds.values() if names & related and not names <= related]:
        related = related.union(*wider)
    return [item for item, names in bounds.items() if names & related and item not in condition]


def plain_variables(*terms: n.Term) -> set[str]:
    """The variables whose values can be read back from the values of the terms."""
    found: set[str] = set()
    for term in terms:
        if isinstance(term, n.Function):
            found |= plain_variables(*term.arguments)
        elif not isinstance(term, n.Pool):
            found.update(variable.name for variable in matched_variables(term, cautious=True))
    return found - {"_"}


def determined_variables(condition: Sequence[n.Literal], given: Iterable[str]) -> set[str]:
    """The variables that have at most one value once those in `given` have theirs."""
    known = set(given)
    equations = [(left, right) for left, relation, right in comparisons(condition) if relation == "="]
    while True:
        found = {
            name
            for pair in equations
            for unknown, source in (pair, pair[::-1])
            if is_single_valued(source, known)
            for name in plain_variables(unknown)
        }
        if found <= known:
            return known
        known |= found


def is_single_valued(node: n.Node, known: set[str] | frozenset[str]) -> bool:
    return not any(
        isinstance(each, n.Interval | n.Call)
        or (isinstance(each, n.Pool) and len(each.alternatives) > 1)
        or (isinstance(each, n.Variable) and each.name not in known)
        for each in walk(node)
    )
