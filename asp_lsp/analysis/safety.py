"""Variables that nothing binds, which clingo rejects."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

from asp_lsp.analysis.binding import (
    LocalScope,
    assigned_terms,
    bound_variables,
    comparisons,
    matched_variables,
    split_scopes,
)
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, unpool, walk

_MAX_VARIANTS = 64


def unsafe_variables(statement: Statement) -> list[n.Variable]:
    """The first occurrence of each unsafe variable."""
    tree = statement.tree
    if tree is None or statement.broken or isinstance(tree, n.Query):
        return []
    found: dict[int, n.Variable] = {}
    for variant in _variants(tree) if ";" in statement.text else [tree]:
        found.update((variable.start, variable) for variable in _unsafe(variant))
    return [found[start] for start in sorted(found)]


def _variants(tree: n.Tree) -> Iterator[n.Tree]:
    """gringo checks a rule after it has expanded the pools in its plain literals."""
    if not isinstance(tree, n.Rule) or not contains(n.Pool, tree):
        return iter([tree])
    heads = unpool(tree.head) if isinstance(tree.head, n.Literal) else [tree.head]
    items = [unpool(item) if isinstance(item, n.Literal) else [item] for item in tree.body]
    return islice((n.Rule(head, body) for head in heads for body in product(*items)), _MAX_VARIANTS)


def _unsafe(tree: n.Tree) -> Iterator[n.Variable]:
    outside, scopes = split_scopes(tree)
    body = n.body_of(tree)
    names = {variable.name for variable in outside}
    bound = bound_variables(body, scope=names) if outside else set()
    head = tree.head if isinstance(tree, n.Rule) else None
    # A head literal under `not` moves into the body, where `_` in it is projected away.
    projected = [head] if isinstance(head, n.Literal) and head.negations else []
    if isinstance(head, n.Literal) and isinstance(head.atom, n.Comparison):
        bound = bound_variables([*body, n.Literal(head.atom, 0 if head.negations == 1 else 1)], scope=names)
    yield from _unbound(outside, bound, [*body, *projected])
    in_head = set(map(id, head.elements)) if isinstance(head, n.Aggregate | n.Disjunction) else set()
    for scope in scopes:
        for variant in islice(unpool(scope), _MAX_VARIANTS):
            yield from _unsafe_locally(variant, names - {"_"}, body, id(scope) in in_head)


def _unsafe_locally(scope: LocalScope, outer: set[str], body: n.Body, in_head: bool) -> Iterator[n.Variable]:
    occurrences = [node for node in walk(scope) if isinstance(node, n.Variable) and node.name not in outer]
    if not occurrences:
        return
    items: list[n.BodyItem] = list(scope.condition)
    literal = scope.literal if isinstance(scope, n.Element | n.Conditional) else None
    if literal and (not in_head or literal.negations or isinstance(literal.atom, n.Comparison)):
        items.append(literal)
    # Bounds on a global variable carry over to a local one that is compared with it.
    items += [item for item in body if isinstance(item, n.Literal) and isinstance(item.atom, n.Comparison)]
    yield from _unbound(occurrences, bound_variables(items, outer), items)


def _unbound(occurrences: Iterable[n.Variable], bound: set[str], items: Sequence[n.BodyItem]) -> Iterator[n.Variable]:
    seen = set(bound)
    for variable in occurrences:
        if variable.name == "_":
            if not any(variable is each for each in _harmless_anonymous(items)):
                yield variable
        elif variable.name not in seen:
            seen.add(variable.name)
            yield variable


def _harmless_anonymous(items: Sequence[n.BodyItem]) -> Iterator[n.Variable]:
    for item in items:
        if isinstance(item, n.Aggregate):
            yield from (variable for term in assigned_terms(item) for variable in matched_variables(term))
        elif (
            isinstance(item, n.Literal) and isinstance(item.atom, n.Atom) and not (item.negations and item.atom.negated)
        ):
            yield from matched_variables(item.atom.term)
    for left, relation, right in comparisons(items):
        if relation == "=":
            yield from (*matched_variables(left), *matched_variables(right))
