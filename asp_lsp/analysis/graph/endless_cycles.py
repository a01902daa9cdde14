"""Follows an atom through the rules that consume it, to see whether it comes back larger with nothing to stop it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.heads_and_uses import Head, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.analysis.terms.evaluation import Value
from asp_lsp.analysis.terms.linear_forms import linear_form, subtract
from asp_lsp.analysis.values.visible_facts import few_facts
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, substitute, variables, walk

Terms = dict[str, n.Term]

_MAX_RULES = 4
_MAX_STEPS = 20
_MAX_PATHS = 16
_MAX_USERS = 30
_MAX_NODES = 60
_MAX_TEXT = 1000
_COMPUTED = 10_000
"""The depth of a variable in arithmetic."""
_NESTING = re.compile(r"\([^()]*+\(")
_SUM_OR_EQUATION = re.compile(r"[+=]|(?<!:)-")


class Step(NamedTuple):
    """A rule, seen as the way from one atom of its body to a head."""

    statement: Statement
    source: n.Atom
    target: n.Atom
    rest: n.Body


class _Path(NamedTuple):
    steps: list[Step]
    atom: n.Atom
    """The last head, in the variables of the first step."""
    conditions: list[n.BodyItem]


class Growth(NamedTuple):
    variable: str
    """Of the first step."""
    steps: list[Step]
    unconditional: bool
    """Whether nothing but the cycle's own atoms stands in its bodies."""


def steps_of(statement: Statement) -> list[Step]:
    if not isinstance(statement.tree, n.Rule) or statement.end - statement.start > _MAX_TEXT:
        return []
    steps = (step for head in summary(statement).heads for step in _steps_to(statement, head))
    return list(islice(steps, _MAX_STEPS))


def _steps_to(statement: Statement, head: Head) -> Iterator[Step]:
    items = (*n.body_of(statement.tree), *head.condition)
    for item in items:
        if (atom := n.positive_atom(item)) and isinstance(atom.term, n.Function) and atom.term.arguments:
            yield Step(statement, atom, head.atom, tuple(each for each in items if each is not item))


def _without_equations(step: Step) -> Step:
    """`p(Y) :- p(X), Y = X+1` as `p(X+1) :- p(X)`."""
    if not any(relation == "=" for _, relation, _ in comparisons(step.rest)):
        return step
    target, rest, taken = step.target, list(step.rest), set(variables(step.source))
    for item in step.rest:
        for left, relation, right in comparisons([item]):
            name, term = (left, right) if isinstance(left, n.Variable) and left.name not in taken else (right, left)
            is_new = isinstance(name, n.Variable) and name.name not in taken and taken.issuperset(variables(term))
            if relation == "=" and is_new and item in rest and len(list(comparisons([item]))) == 1:
                assert isinstance(name, n.Variable)
                rest = [substitute(each, {name.name: term}) for each in rest if each != item]
                target = substitute(target, {name.name: term})
    return step._replace(target=target, rest=tuple(rest))


def _match(pattern: n.Term, term: n.Term, found: Terms) -> bool:
    """Whether every value of the term matches the pattern."""
    if isinstance(pattern, n.Variable):
        return pattern.name == "_" or found.setdefault(pattern.name, term) == term
    if isinstance(pattern, n.Function) and isinstance(term, n.Function):
        same = (pattern.name, len(pattern.arguments)) == (term.name, len(term.arguments))
        pairs = zip(pattern.arguments, term.arguments, strict=False)
        return same and False not in [_match(a, b, found) for a, b in pairs]
    if isinstance(pattern, n.Binary) and pattern.operator in "+-" and isinstance(pattern.right, n.Number):
        return _match(pattern.left, n.Binary("-" if pattern.operator == "+" else "+", term, pattern.right), found)
    return pattern == term and not contains(n.Variable, pattern)


def _direction(name: str, term: n.Term) -> int | None:
    """1 if the term exceeds the variable, -1 if it is below, 0 if it differs either way, None if it need not grow."""
    if isinstance(term, n.Function):
        return 0 if name in variables(term) and not contains((n.Binary, n.Call), term) else None
    form = linear_form(term)
    if form is None or form.factors.get(name) != 1 or form == ({name: 1}, 0):
        return None
    return 0 if len(form.factors) > 1 else 1 if form.constant > 0 else -1


def _cannot_stop(program: Program, item: n.BodyItem, moving: dict[str, int | None]) -> bool:
    names = moving.keys() & variables(item)
    if not names:
        return True
    if not isinstance(item, n.Literal):
        return False
    if isinstance(item.atom, n.Atom):
        # The grounder does not know that a guessed atom holds, so it goes on.
        return item.negations == 1 and not is_fixed(program, item.atom.signature) and None not in map(moving.get, names)
    links = list(comparisons([item]))
    for left, relation, right in links:
        first, second = linear_form(left), linear_form(right)
        if first is None or second is None or relation[0] not in "<>":
            return False
        factors = subtract(first, second).factors if relation[0] == ">" else subtract(second, first).factors
        if not all(factors.get(name, 0) * (moving[name] or 0) > 0 for name in names):
            return False
    return bool(links)


def _walks_round(program: Program, item: n.BodyItem, after: Terms, growing: set[str]) -> set[str]:
    """The variable that the item moves along edges, as in `edge(X,Y)`, if the facts in sight have a cycle."""
    atom = n.positive_atom(item)
    if atom is None or not isinstance(atom.term, n.Function) or not growing.isdisjoint(variables(atom)):
        return set()
    arguments = atom.term.arguments
    if len(variables(atom)) + arguments.count(n.Variable("_")) != len(arguments):
        return set()
    for name, term in after.items():
        if term != n.Variable(name) and n.Variable(name) in arguments and term in arguments:
            edges = [
                (fact[arguments.index(n.Variable(name)) + 1], fact[arguments.index(term) + 1])
                for fact in _facts(program, atom)
            ]
            if _has_cycle(edges):
                return {name, *variables(term)}
    return set()


def _facts(program: Program, atom: n.Atom) -> list[tuple[Value, ...]]:
    return [fact for fact in few_facts(program, atom.signature)[0] if isinstance(fact, tuple)]


def _has_cycle(edges: list[tuple[Value, Value]]) -> bool:
    successors = defaultdict(list)
    for source, target in edges:
        successors[source].append(target)
    components = strong_components(list(successors), successors.__getitem__)
    return any(len(each) > 1 or each[0] in successors[each[0]] for each in components)


def _growing(program: Program, start: n.Atom, end: n.Atom, conditions: list[n.BodyItem]) -> str | None:
    after: Terms = {}
    if not _match(start.term, end.term, after) or contains((n.Call, n.Interval), end):
        return None
    moving = {name: _direction(name, term) for name, term in after.items() if term != n.Variable(name)}
    # An amount that changes each time round may lead back, as in `p(-D,X+D) :- p(D,X)`.
    moving.update((name, None) for name in list(moving) if moving.keys() & variables(after[name]) != {name})
    growing = {name for name, direction in moving.items() if direction is not None}
    if not growing or not all(_is_total(after[name]) for name in moving.keys() - growing):
        return None
    stoppers = [item for item in conditions if not _cannot_stop(program, item, moving)]
    if len(stoppers) == 1 and (walked := _walks_round(program, stoppers[0], after, growing)):
        others = (item for item in conditions if item is not stoppers[0])
        return min(growing) if walked.isdisjoint(variables(*others)) else None
    return None if stoppers else min(growing)


def _is_total(term: n.Term) -> bool:
    """Whether the term has a value each time round."""
    return not any(isinstance(node, n.Binary) and node.operator in ("/", "\\", "**") for node in walk(term))


def endless_growth(program: Program, first: Step) -> Growth | None:
    """A short cycle that starts with this step and does not end."""
    component = program.component(first.target.signature)
    if first.source.signature not in component:
        return None
    plain = _without_equations(first)
    pending = [_Path([first], plain.target, list(plain.rest))]
    for path in pending:
        if len(list(islice(walk(path.atom), _MAX_NODES))) == _MAX_NODES:
            continue
        if path.atom.signature == first.source.signature:
            if name := _growing(program, first.source, path.atom, path.conditions):
                return Growth(name, path.steps, not path.conditions)
        elif len(path.steps) < _MAX_RULES:
            pending += islice(_continuations(program, path, component), _MAX_PATHS - len(pending))
    return None


def _continuations(program: Program, path: _Path, component: frozenset[n.Signature]) -> Iterator[_Path]:
    users = program.using(path.atom.signature)
    for user in sorted(users, key=program.position) if len(users) <= _MAX_USERS else ():
        for step in user.derived(steps_of) if isinstance(user, Statement) else ():
            found: Terms = {}
            fits = step.source.signature == path.atom.signature and step.target.signature in component
            if fits and _match(step.source.term, path.atom.term, found):
                plain = _without_equations(step)
                for name in variables(plain.target, *plain.rest):
                    found.setdefault(name, n.Variable(f"{name}'{len(path.steps)}"))
                rest = [substitute(each, found) for each in plain.rest]
                yield _Path([*path.steps, step], substitute(plain.target, found), path.conditions + rest)


def may_grow(statement: Statement) -> bool:
    """A quick test of the text: whether a rule computes, or nests a term in its head."""
    tree = statement.tree
    if not isinstance(tree, n.Rule) or not tree.head or (not tree.body and isinstance(tree.head, n.Literal)):
        return False
    text = statement.text
    return bool(_NESTING.search(text, tree.head.start, tree.head.end) or _SUM_OR_EQUATION.search(text, tree.start))


def moving_steps(statement: Statement) -> list[Step]:
    """The steps that compute with a variable of their atom, or nest it, while no other atom limits it."""
    steps = statement.derived(steps_of)
    sources = [_depths(step.source) for step in steps]
    heads = {id(step.target): step.target for step in steps}
    targets = {key: _depths(atom) for key, atom in heads.items()}
    found = []
    for step, before in zip(steps, sources, strict=True):
        plain = _without_equations(step)
        after = targets.get(id(plain.target)) or _depths(plain.target)
        moved = {name for name in before if name in after and (after[name] > before[name] or before[name] >= _COMPUTED)}
        if moved and not moved <= set(variables(*filter(n.positive_atom, step.rest))):
            found.append(step)
    return found


def _depths(atom: n.Atom) -> dict[str, int]:
    depths: dict[str, int] = {}
    pending: list[tuple[n.Node, int]] = [(atom.term, 0)]
    while pending:
        node, depth = pending.pop()
        if isinstance(node, n.Function):
            pending += [(each, depth + 1) for each in node.arguments]
        elif isinstance(node, n.Variable):
            depths[node.name] = max(depth, depths.get(node.name, 0))
        else:
            depths.update(dict.fromkeys(variables(node), _COMPUTED))
    return depths


def is_started(program: Program, growth: Growth) -> bool:
    """Whether a fact is sure to set the cycle going."""
    source = growth.steps[0].source
    arguments = source.functions[0].arguments
    position = next(index for index, each in enumerate(arguments, 1) if growth.variable in variables(each))
    matches_all = (
        isinstance(each, n.Variable | n.Binary if index == position else n.Variable)
        for index, each in enumerate(arguments, 1)
    )
    if len(variables(source)) != len(arguments) or not all(matches_all):
        return False
    return any(isinstance(fact[position], int) for fact in _facts(program, source))
