"""Follows an atom through the rules that consume it, to see whether it comes back larger with nothing to stop it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from math import inf
from typing import NamedTuple

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.graph.growth import places, slopes
from asp_lsp.analysis.index.heads_and_uses import Head, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.linear_forms import linear_form
from asp_lsp.analysis.terms.matching import match, specialisation
from asp_lsp.analysis.values.visible_facts import few_facts
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, substitute, variables, walk

_MAX_RULES = 4
_MAX_STEPS = 20
_MAX_PATHS = 16
_MAX_USERS = 30
_MAX_NODES = 60
_MAX_TEXT = 1000
_NESTING = re.compile(r"\([^()]*+\(")
_SUM_OR_EQUATION = re.compile(r"[+=]|(?<!:)-")


class Hop(NamedTuple):
    """A rule, seen as the way from one atom of its body to a head."""

    statement: Statement
    source: n.Atom
    target: n.Atom
    rest: n.Body


class _Walk(NamedTuple):
    steps: list[Hop]
    atom: n.Atom
    """The last head, in the variables of the first step."""
    conditions: list[n.BodyItem]


class Growth(NamedTuple):
    """A cycle of rules that does not end once it is entered."""

    variable: str
    """Of the first step."""
    becomes: n.Term
    steps: list[Hop]
    unconditional: bool
    """Whether nothing but the cycle's own atoms stands in its bodies."""


def steps_of(statement: Statement) -> list[Hop]:
    if not isinstance(statement.tree, n.Rule) or statement.end - statement.start > _MAX_TEXT:
        return []
    steps = (step for head in summary(statement).heads for step in _steps_to(statement, head))
    return list(islice(steps, _MAX_STEPS))


def _steps_to(statement: Statement, head: Head) -> Iterator[Hop]:
    items = (*n.body_of(statement.tree), *head.condition)
    for item in items:
        if (atom := n.positive_atom(item)) and isinstance(atom.term, n.Function) and atom.term.arguments:
            yield Hop(statement, atom, head.atom, tuple(each for each in items if each is not item))


def _without_equations(step: Hop) -> Hop:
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
    found = list(slopes([item]))
    return bool(found) and all(
        slope is not None and slope.get(name, 0) * (moving[name] or 0) > 0 for slope in found for name in names
    )


def _growing(program: Program, start: n.Atom, end: n.Atom, conditions: list[n.BodyItem]) -> tuple[str, n.Term] | None:
    """A variable that moves on each time round, and the term that it becomes."""
    after = specialisation([start.term], [end.term])
    if after is None or contains((n.Call, n.Interval), end):
        return None
    moving = {name: _direction(name, term) for name, term in after.items() if term != n.Variable(name)}
    # An amount that changes each time round may lead back, as in `p(-D,X+D) :- p(D,X)`.
    moving.update((name, None) for name in list(moving) if moving.keys() & variables(after[name]) != {name})
    growing = {name for name, direction in moving.items() if direction is not None}
    if not growing or not all(_is_total(after[name]) for name in moving.keys() - growing):
        return None
    if not all(_cannot_stop(program, item, moving) for item in conditions):
        return None
    return min(growing), after[min(growing)]


def _is_total(term: n.Term) -> bool:
    """Whether the term has a value each time round."""
    return not any(isinstance(node, n.Binary) and node.operator in ("/", "\\", "**") for node in walk(term))


def endless_growth(program: Program, first: Hop) -> Growth | None:
    """A short cycle that starts with this step and does not end."""
    component = program.component(first.target.signature)
    if first.source.signature not in component:
        return None
    plain = _without_equations(first)
    pending = [_Walk([first], plain.target, list(plain.rest))]
    for path in pending:
        if len(list(islice(walk(path.atom), _MAX_NODES))) == _MAX_NODES:
            continue
        if path.atom.signature == first.source.signature:
            if found := _growing(program, first.source, path.atom, path.conditions):
                return Growth(*found, path.steps, not path.conditions)
        elif len(path.steps) < _MAX_RULES:
            pending += islice(_continuations(program, path, component), _MAX_PATHS - len(pending))
    return None


def _continuations(program: Program, path: _Walk, component: frozenset[n.Signature]) -> Iterator[_Walk]:
    users = program.using(path.atom.signature)
    for user in sorted(users, key=program.position) if len(users) <= _MAX_USERS else ():
        for step in user.derived(steps_of):
            fits = step.source.signature == path.atom.signature and step.target.signature in component
            if fits and (found := specialisation([step.source.term], [path.atom.term])) is not None:
                plain = _without_equations(step)
                for name in variables(plain.target, *plain.rest):
                    found.setdefault(name, n.Variable(f"{name}'{len(path.steps)}"))
                rest = [substitute(each, found) for each in plain.rest]
                yield _Walk([*path.steps, step], substitute(plain.target, found), path.conditions + rest)


def may_grow(statement: Statement) -> bool:
    """A quick test of the text: whether a rule computes, or nests a term in its head."""
    tree = statement.tree
    if not isinstance(tree, n.Rule) or not tree.head or (not tree.body and isinstance(tree.head, n.Literal)):
        return False
    text = statement.text
    return bool(_NESTING.search(text, tree.head.start, tree.head.end) or _SUM_OR_EQUATION.search(text, tree.start))


def moving_steps(statement: Statement) -> list[Hop]:
    """The steps that compute with a variable of their atom, or nest it, while no other atom limits it."""
    steps = statement.derived(steps_of)
    sources = [_depths(step.source) for step in steps]
    heads = {id(step.target): step.target for step in steps}
    targets = {key: _depths(atom) for key, atom in heads.items()}
    found = []
    for step, before in zip(steps, sources, strict=True):
        plain = _without_equations(step)
        after = targets.get(id(plain.target)) or _depths(plain.target)
        moved = {name for name in before if name in after and (after[name] > before[name] or before[name] == inf)}
        if moved and not moved <= set(variables(*filter(n.positive_atom, step.rest))):
            found.append(step)
    return found


def _depths(atom: n.Atom) -> dict[str, float]:
    """How deep each variable stands at most, where arithmetic counts as endless."""
    parts = places(atom.term)
    return dict(
        sorted((x, depth if isinstance(part, n.Variable) else inf) for part, depth in parts for x in variables(part))
    )


def first_moves(program: Program, growth: Growth) -> list[bool | None]:
    """For each fact in sight that enters the cycle, whether the variable then moves; None where that is unknown."""
    source = growth.steps[0].source
    moves: list[bool | None] = []
    for fact in few_facts(program, source.signature)[0]:
        found = match([source.term], [fact])
        if found is None or found.rest:
            continue
        form = linear_form(growth.becomes, program.environment)
        if form is None:
            moves.append(isinstance(growth.becomes, n.Function) or None)
        elif all(isinstance(found.binding.get(name), int) for name in form.factors):
            value = form.constant + sum(factor * found.binding[name] for name, factor in form.factors.items())
            moves.append(value != found.binding[growth.variable])
        else:
            moves.append(None)
    return moves
