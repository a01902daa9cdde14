"""Variables that nothing binds, which clingo rejects."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

from asp_lsp.analysis.terms.evaluation import Environment, single_value
from asp_lsp.analysis.terms.linear_forms import linear_form, subtract
from asp_lsp.analysis.variables.binding import (
    LocalScope,
    assigned_terms,
    bound_variables,
    comparisons,
    implied_comparisons,
    matched_variables,
    split_scopes,
    unconditional_literals,
)
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import STRING
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import children, contains, transform, unpool, variables, walk

_MAX_VARIANTS = 64
_VARIABLE = re.compile(rf"(?<![A-Za-z_'])([_']*+[A-Z][\w']*+|_(?![\w']))|{STRING}")


def unsafe_variables(statement: Statement, environment: Environment | None = None) -> list[n.Variable]:
    """The first occurrence of each unsafe variable.

    With an environment, as clingo judges it with just those constants. Without, a name is whichever number helps.
    """
    tree = statement.tree
    if tree is None or statement.broken or isinstance(tree, n.Query):
        return []
    if environment:
        tree = _with_constants(tree, environment)
    elif _is_plainly_safe(statement):
        return []
    found: dict[int, n.Variable] = {}
    for variant in _variants(tree) if ";" in statement.text else [tree]:
        found.update((variable.start, variable) for variable in _unsafe(variant))
    return [found[start] for start in sorted(found)] if found and not _may_be_simplified_away(tree) else []


def _with_constants(tree: n.Tree, environment: Environment) -> n.Tree:
    """Put in the numbers, and a string for what is surely no number where one is needed."""

    def operand(term: n.Node) -> n.Node | None:
        if isinstance(term, n.Function) and not term.arguments:
            value = single_value(term, environment)
            return term if value is None else n.Number(value) if isinstance(value, int) else n.String('""')
        return None

    def side(term: n.Term) -> n.Term:
        is_parameter = isinstance(term, n.Function) and term.name in environment.parameters
        return n.String('""') if is_parameter else transform(term, operand)

    def change(node: n.Node) -> n.Node | None:
        if isinstance(node, n.Comparison):
            return n.Comparison(side(node.left), tuple(n.Guard(x.operator, side(x.term)) for x in node.guards))
        return transform(node, operand) if isinstance(node, n.Binary | n.Interval) else None

    return transform(tree, change)


def _is_plainly_safe(statement: Statement) -> bool:
    """A quick answer for most rules: every variable in the text is matched by a positive atom of the body."""
    atoms = filter(None, map(n.positive_atom, n.body_of(statement.tree)))
    matched = [variable.name for atom in atoms for variable in matched_variables(atom.term)]
    written = list(filter(None, _VARIABLE.findall(statement.code)))
    return statement.text.isascii() and set(written) <= set(matched) and written.count("_") == matched.count("_")


def _may_be_simplified_away(tree: n.Tree) -> bool:
    """Before it checks variables, gringo drops what is undefined, and what a comparison or no bound decides."""
    if any(map(_is_undefined, walk(tree))) or any(
        isinstance(item, n.Aggregate) and not item.guards and item.function not in n.NOT_IN_CLINGO
        for item in n.body_of(tree)
    ):
        return True
    for left, _, right in (link for node in walk(tree) if isinstance(node, n.Comparison) for link in node.links()):
        forms = linear_form(left), linear_form(right)
        cancels = (
            forms[0] is not None
            and forms[1] is not None
            and not any(name.lstrip("_'")[0].isupper() for name in subtract(forms[0], forms[1]).factors)
        )
        if cancels or not contains(n.Variable, left, right):
            return True
    return False


def _is_undefined(node: n.Node) -> bool:
    """Whether it is arithmetic that has no value whatever the variables are."""
    if isinstance(node, n.Binary) and node.operator in ("/", "\\") and node.right == n.Number(0):
        return True
    computes = isinstance(node, n.Binary | n.Interval) or (isinstance(node, n.Unary) and node.operator != "-")
    return computes and any(
        isinstance(each, n.String | n.Extreme) or (isinstance(each, n.Function) and (each.arguments or not each.name))
        for each in children(node)
    )


def _variants(tree: n.Tree) -> Iterator[n.Tree]:
    """gringo checks a rule after it has expanded the pools in its plain literals."""
    if not isinstance(tree, n.WithBody) or not contains(n.Pool, tree):
        return iter([tree])
    fronts: list[n.WithBody] = [tree]
    if not isinstance(tree, n.Rule) or isinstance(tree.head, n.Literal):
        fronts = unpool(replace(tree, body=()))
    items = [unpool(item) if isinstance(item, n.Literal) else [item] for item in tree.body]
    return islice((replace(front, body=body) for front in fronts for body in product(*items)), _MAX_VARIANTS)


def _unsafe(tree: n.Tree) -> Iterator[n.Variable]:
    outside, scopes = split_scopes(tree)
    known = _known_variables(tree)
    body = [*n.binding_body(tree), *implied_comparisons(tree), n.atom_literal("k", tuple(known))]
    names = {variable.name for variable in (*outside, *known)} - {"_"}
    head = n.head_of(tree)
    disjuncts = unconditional_literals(head) if isinstance(head, n.Disjunction) else []
    # gringo moves the condition of a lone choice into the body.
    is_lone_choice = isinstance(head, n.Aggregate) and len(head.elements) == 1 and not head.guards
    moved = head.elements[0].condition if isinstance(head, n.Aggregate) and is_lone_choice else ()
    yield from _unbound(outside, bound_variables([*body, *moved], scope=names) if outside else set(), body + disjuncts)
    in_head = set(map(id, head.elements)) if isinstance(head, n.Aggregate | n.Disjunction) else set()
    # Bounds on a global variable carry over to a local one that is compared with it.
    bounds = [item for item in body if isinstance(item, n.Literal) and isinstance(item.atom, n.Comparison)]
    for scope in scopes:
        for variant in islice(unpool(scope), _MAX_VARIANTS):
            yield from _unsafe_locally(variant, names, bounds, id(scope) in in_head)


def _known_variables(tree: n.Tree) -> list[n.Variable]:
    """For eclingo, `&k{ p(X) }` in a body binds as `p(X)` does."""
    atoms = (item for item in n.body_of(tree) if isinstance(item, n.TheoryAtom) and not item.negations)
    return [n.Variable(name) for atom in atoms if atom.name == n.Function("k") for name in variables(atom)]


def _unsafe_locally(scope: LocalScope, outer: set[str], bounds: list[n.Literal], in_head: bool) -> Iterator[n.Variable]:
    occurrences = [node for node in walk(scope) if isinstance(node, n.Variable) and node.name not in outer]
    if not occurrences:
        return
    items = [*scope.condition, *bounds]
    literal = scope.literal if isinstance(scope, n.Element | n.Conditional) else None
    with_literal = [*items, literal] if literal else items
    binds = not in_head or (literal and isinstance(literal.atom, n.Comparison))
    bound = bound_variables(with_literal if binds else items, outer)
    if isinstance(scope, n.Conditional):
        # The literal can bind variables of its own, but none of its condition.
        bound -= set(variables(*scope.condition)) - bound_variables(items, outer)
    yield from _unbound(occurrences, bound, with_literal if binds or isinstance(scope, n.Conditional) else items)


def _unbound(occurrences: Iterable[n.Variable], bound: set[str], items: Sequence[n.BodyItem]) -> Iterator[n.Variable]:
    seen = set(bound)
    harmless = set(map(id, _harmless_anonymous(items)))
    for variable in occurrences:
        if variable.name == "_":
            if id(variable) not in harmless:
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
        elif isinstance(item, n.Literal) and isinstance(item.atom, n.Comparison):
            yield from (variable for guard in item.atom.guards[:-1] for variable in matched_variables(guard.term))
    for left, relation, right in comparisons(items):
        if relation == "=":
            yield from (*matched_variables(left), *matched_variables(right))
