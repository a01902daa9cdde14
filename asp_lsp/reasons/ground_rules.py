"""What a statement grounds to, in the words of its author. Unlike gringo, this leaves the facts in the bodies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from asp_lsp.reasons.aggregates import AggregateGoal, ConditionalGoal, Element
from asp_lsp.reasons.atoms import Atoms, TooMuchWorkError
from asp_lsp.reasons.findings import Failure, GroundRules
from asp_lsp.reasons.goals import AtomGoal, Goal, ground_text
from asp_lsp.reasons.joins import Join, Stop
from asp_lsp.reasons.rules import Rule, Variant
from asp_lsp.reasons.terms import Binding, with_values
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.traversal import walk

_MAX_ELEMENTS = 30
_WORK_FOR_COUNTING = 100_000


def _joined(texts: Iterable[str], separator: str) -> str:
    shown = list(islice(texts, _MAX_ELEMENTS + 1))
    return separator.join(shown[:_MAX_ELEMENTS] + ["..."] * (len(shown) > _MAX_ELEMENTS))


def _conditioned(front: str, literals: Iterable[object]) -> str:
    return " : ".join(filter(None, [front, ", ".join(map(str, literals))]))


def _elements(elements: Sequence[Element], given: Binding, atoms: Atoms) -> Iterator[str]:
    for element in elements:
        for binding in element.join.solutions(given, atoms):
            # A comparison is settled by now.
            condition = tuple(each for each in element.node.condition if isinstance(each.atom, n.Atom))
            yield ground_text(replace(element.node, condition=condition), binding)


def _aggregate(goal: AggregateGoal, binding: Binding, atoms: Atoms) -> str:
    opening, _, closing = show(with_values(goal.node, binding)).rpartition("{ }")
    inside = _joined(_elements(goal.elements, goal.inside(binding), atoms), "; ")
    return f"{opening}{{ {inside + ' ' * bool(inside)}}}{closing}"


def _item(goal: Goal, binding: Binding, atoms: Atoms, source: str) -> str:
    if isinstance(goal, AtomGoal):
        return "".join("not not " * (goal.negations == 2) + str(each) for each in goal.literals(binding))
    if isinstance(goal, AggregateGoal):
        return _aggregate(goal, binding, atoms)
    if isinstance(goal, ConditionalGoal):
        cases = goal.condition.solutions(goal.inside(binding), atoms)
        texts = (_conditioned(ground_text(goal.node.literal, x), goal.condition.literals(x)) for x in cases)
        return _joined(texts, "; ")
    return "" if goal.is_cheap else _theory_atom(goal.written, binding, source)


def _theory_atom(atom: n.Node, binding: Binding, source: str) -> str:
    """Only its solver knows its structure, so the values go into its text."""
    text, end = "", atom.start
    for each in sorted((x for x in walk(atom) if isinstance(x, n.Variable)), key=lambda x: x.start):
        text, end = text + source[end : each.start] + ground_text(each, binding), each.end
    return " ".join((text + source[end : atom.end]).split())


def _text(rule: Rule, variant: Variant, binding: Binding, atoms: Atoms, source: str) -> str:
    # The atom of `#heuristic` and `#project` binds like a literal, but does not stand in the body.
    goals = (
        each for each in variant.body.goals if each.written.end or not isinstance(rule.tree, n.Heuristic | n.Project)
    )
    items = [(x, text) for x in goals if (text := _item(x, binding, atoms, source))]
    body = ("; " if any(isinstance(goal, ConditionalGoal) for goal, _ in items) else ", ").join(x for _, x in items)
    tree, head = rule.tree, variant.front[0] if variant.front else None
    if variant.choice:
        front = [_aggregate(variant.choice, binding, atoms)]
    elif isinstance(head, n.Disjunction):
        front = [_joined(_elements(variant.elements, binding, atoms), "; ")]
    elif isinstance(head, n.TheoryAtom):
        front = [_theory_atom(head, binding, source)]
    else:
        front = [ground_text(each, binding) for each in variant.front]
    if isinstance(tree, n.Rule):
        return "".join([*front, f" :- {body}" if body or not any(front) else "", "."]).strip()
    if isinstance(tree, n.WeakConstraint):
        return f":~ {body}. [{front[0]}@{','.join(front[1:])}]"
    if isinstance(tree, n.Edge):
        return _conditioned(f"#edge ({','.join(front)})", [body]) + "."
    modifiers = f" [{','.join(front[1:])}]" if front[1:] else ""
    return _conditioned(f"#{type(tree).__name__.lower()} {front[0]}", [body]) + f".{modifiers}"


def _failure(rule: Rule, body: Join, atoms: Atoms) -> Failure | None:
    stop = body.attempt({}, atoms)
    return rule.failure(stop.binding, stop.obstacle(atoms)) if isinstance(stop, Stop) else None


def ground_rules(rules: Sequence[Rule], atoms: Atoms, source: str, page: slice) -> GroundRules:
    """Those of one statement, which has several rules if it is a `#minimize`."""
    variants = [(rule, variant) for rule in rules for variant in rule.variants]
    found = ((rule, each, x) for rule, each in variants for x in each.body.solutions({}, atoms))
    texts, count = [], 0
    try:
        for rule, variant, binding in found:
            if page.start <= count < page.stop:
                texts.append(_text(rule, variant, binding, atoms, source))
            count += 1
            if count == page.stop:
                atoms.work = _WORK_FOR_COUNTING
    except TooMuchWorkError:
        return GroundRules(texts, count, False, None)
    failure = _failure(variants[0][0], variants[0][1].body, atoms) if variants and not count else None
    return GroundRules(texts, count, True, failure)
