"""A program's rules in the form in which they are followed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import Enum
from functools import cached_property
from itertools import count, product
from typing import NamedTuple

from asp_lsp.analysis.terms.unification import is_ground
from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.reasons.aggregates import AggregateGoal, ConditionalGoal, Element
from asp_lsp.reasons.atoms import Predicate, predicate_of
from asp_lsp.reasons.findings import SHOW, Failure, Rulebook
from asp_lsp.reasons.goals import (
    ANONYMOUS,
    AtomGoal,
    ComparisonGoal,
    FalseGoal,
    Goal,
    HeadGoal,
    Obstacle,
    PartGoal,
    ValuesGoal,
)
from asp_lsp.reasons.joins import Join
from asp_lsp.reasons.terms import HIDDEN, AnyNode, Atom, Binding, as_term, show_pattern, value
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.traversal import substitute, transform, unpool, variables

PART = "#program "
"""With the name of a part after it, the predicate of the values with which that part is grounded."""


class Origin(Enum):
    FACT = "fact"
    EXTERNAL = "external"
    RULE = "rule"
    CHOICE = "choice"


class Head(NamedTuple):
    """One atom in the head of a rule."""

    rule: Rule
    origin: Origin
    term: n.Function
    join: Join
    """That the atom is the one in `TARGET`, its condition, and the body."""
    disjunction: Sequence[Element] = ()
    """All elements, if the atom is one of several."""
    shared: frozenset[str] = frozenset()
    """The variables that those elements have in common."""


class Variant(NamedTuple):
    """A rule with one alternative of each pool."""

    front: tuple[n.Node, ...]
    """What stands before the body, ready for `with_values`."""
    body: Join
    heads: list[Head]
    elements: Sequence[Element]
    """Those of a choice or a disjunction."""
    choice: AggregateGoal | None


def _term_of(atom: n.Atom) -> n.Function:
    return replace(atom.functions[0], name=atom.signature.name)


def _outer_alternatives(node: AnyNode) -> list[AnyNode]:
    """A pool in an element makes more elements, and any other makes more rules."""
    if isinstance(node, n.Aggregate):
        guards = product(*(unpool(each) if each else [None] for each in (node.left, node.right)))
        return [replace(node, left=left, right=right) for left, right in guards]
    if isinstance(node, n.Disjunction):
        rows = product(*([each] if each.condition else unpool(each) for each in node.elements))
        return [replace(node, elements=row) for row in rows]
    return [node] if isinstance(node, n.Conditional | n.TheoryAtom) else unpool(node)


def _front(tree: n.Tree) -> list[n.Node]:
    match tree:
        case n.Rule(head):
            return [head] if head else []
        case n.External(atom) | n.Project(atom):
            return [n.Literal(atom, start=atom.start, end=atom.end)]
        case n.Heuristic(atom, _, terms):
            return [n.Literal(atom), *terms]
        case n.Show(term):
            return [term]
        case n.WeakConstraint(_, cost):
            return [cost.weight, cost.priority or n.Number(0), *cost.terms]
    return list(tree.endpoints) if isinstance(tree, n.Edge) else []


class Rule:
    def __init__(self, book: Rulebook, number: int) -> None:
        self.number, self.tree, self._part = number, book.trees[number], book.parts.get(number)
        self._constants, self._fresh = book.constants, count()
        self._parameters = [each.name for each in self._part.parameters] if self._part else []
        self._names = [*self._parameters, *variables(self.tree)]

    def values(self, binding: Binding) -> dict[str, str]:
        """Those of the author's own variables, in the order of the text."""
        return {name: show_pattern(binding[name]) for name in self._names if name in binding}

    def failure(self, binding: Binding, obstacle: Obstacle) -> Failure:
        span = obstacle.written.start, obstacle.written.end
        return Failure(self.number, span, self.values(binding), obstacle.reason, [])

    @cached_property
    def variants(self) -> list[Variant]:
        self._global = global_variables(self.tree).union(self._parameters)
        front = _front(self.tree)
        rows = product(*map(_outer_alternatives, [*front, *n.binding_body(self.tree)]))
        return [self._variant(row[: len(front)], row[len(front) :]) for row in rows]

    def _plain(self, node: AnyNode, goals: list[Goal]) -> AnyNode:
        """Puts in the constants, and a variable for each `_`, interval and call. The goals for those are added."""

        def change(each: n.Node) -> n.Node | None:
            if isinstance(each, n.Atom):
                # A constant replaces terms, and not the name of a predicate.
                function = each.functions[0]
                arguments = tuple([transform(x, change) for x in function.arguments])
                return replace(each, term=replace(function, arguments=arguments))
            if isinstance(each, n.Function) and not each.arguments:
                if each.name in self._parameters:
                    return n.Variable(each.name)
                return None if (known := self._constants.get(each.name)) is None else as_term(known)
            if not (isinstance(each, n.Interval | n.Call) or (isinstance(each, n.Variable) and each.name == "_")):
                return None
            name = f"{show(each)}{HIDDEN}{next(self._fresh)}"
            if not isinstance(each, n.Variable):
                goals.append(ValuesGoal(name, transform(each, lambda x: None if x is each else change(x))))
            return n.Variable(name)

        return transform(node, change)

    def _add(self, written: n.Literal, goals: list[Goal]) -> n.Literal:
        literal = self._plain(written, goals)
        atom, negations = literal.atom, literal.negations
        if isinstance(atom, n.Atom):
            goals.append(AtomGoal(written, _term_of(atom), negations))
        elif isinstance(atom, n.Boolean):
            goals += [FalseGoal(written)] * (atom.value == (negations == 1))
        elif negations == 1:
            goals.append(ComparisonGoal(written, literal))
        else:
            goals += (ComparisonGoal(written, n.compare(*link)) for link in atom.links())
        return literal

    def _join(self, literals: Sequence[n.Literal]) -> Join:
        goals: list[Goal] = []
        for each in literals:
            self._add(each, goals)
        return Join(goals)

    def _element(self, written: n.Element, number: int) -> Element:
        goals: list[Goal] = []
        condition = tuple(self._add(each, goals) for each in written.condition)
        literal = written.literal and self._add(written.literal, goals)
        terms = row = tuple(self._plain(each, goals) for each in written.terms)
        if literal and not terms:
            # A set counts distinct literals.
            if isinstance(literal.atom, n.Atom):
                open_places = {x: n.String("_") for x in variables(literal) if x.startswith(ANONYMOUS)}
                atom = substitute(_term_of(literal.atom), open_places if literal.negations else {})
                row = (n.Number(literal.negations), atom)
            else:
                row = (n.Number(-1 - number), *map(n.Variable, variables(literal)))
        return Element(n.Element(terms, condition, literal), n.Function("", row), Join(goals))

    def _shared(self, *inside: n.Node) -> list[str]:
        return [*self._parameters, *(name for name in variables(*inside) if name in self._global)]

    def _aggregate(self, written: n.Aggregate, goals: list[Goal]) -> AggregateGoal:
        alternatives = (x for each in written.elements for x in unpool(each))
        elements = [self._element(each, number) for number, each in enumerate(alternatives)]
        node = self._plain(replace(written, elements=()), goals)
        return AggregateGoal(written, node, elements, self._shared(*written.elements))

    def _add_item(self, item: n.Node, goals: list[Goal]) -> None:
        if isinstance(item, n.Literal):
            self._add(item, goals)
        elif isinstance(item, n.Aggregate):
            goals.append(self._aggregate(item, goals))
        elif isinstance(item, n.Conditional):
            ways = [self._join([each]) for each in unpool(item.literal)]
            for condition in product(*map(unpool, item.condition)):
                goals.append(ConditionalGoal(item, self._join(condition), ways, self._shared(item)))
        else:
            goals.append(Goal(item))

    def _variant(self, front: Sequence[n.Node], items: Sequence[n.Node]) -> Variant:
        goals: list[Goal] = []
        if self._part:
            parameters = tuple(map(n.Variable, self._parameters))
            goals.append(PartGoal(self.tree, n.Function(PART + self._part.name, parameters)))
        for item in items:
            self._add_item(item, goals)
        head, tree = front[0] if front else None, self.tree
        if isinstance(head, n.Aggregate):
            choice = self._aggregate(head, goals)
            heads = list(self._guesses(choice.elements, goals, is_disjunction=False))
            return Variant((head,), Join(goals), heads, choice.elements, choice)
        if isinstance(head, n.Disjunction):
            # An interval in an element without a condition makes more rules.
            outer = (x if x.condition else self._plain(x, goals) for x in head.elements)
            written = (n.Element((), x.condition, x.literal) for each in outer for x in unpool(each))
            elements = [self._element(each, number) for number, each in enumerate(written)]
            heads = list(self._guesses(elements, goals, is_disjunction=True))
            return Variant((head,), Join(goals), heads, elements, None)
        own: list[Goal] = []
        plain = tuple(each if isinstance(each, n.TheoryAtom) else self._plain(each, own) for each in front)
        term = n.Function(SHOW, plain) if isinstance(tree, n.Show) else None  # type: ignore[arg-type]
        if plain and isinstance(tree, n.Rule | n.External) and (atom := n.positive_atom(plain[0])):
            term = _term_of(atom)
        origin = Origin.EXTERNAL if isinstance(tree, n.External) else Origin.RULE if items else Origin.FACT
        heads = [Head(self, origin, term, Join([HeadGoal(front[0], term), *goals, *own]))] if term else []
        return Variant(plain, Join([*goals, *own]), heads, (), None)

    def _guesses(self, elements: Sequence[Element], body: list[Goal], *, is_disjunction: bool) -> Iterator[Head]:
        shared = frozenset().union(*(each.names for each in body))
        for element in elements:
            if atom := n.positive_atom(literal := element.node.literal):
                term = _term_of(atom)
                own = [x for x in element.join.goals if isinstance(x, AtomGoal)][-1]
                goals = [HeadGoal(literal or atom, term), *body, *(x for x in element.join.goals if x is not own)]
                yield Head(self, Origin.CHOICE, term, Join(goals), elements if is_disjunction else (), shared)


class Rules:
    """A rule is prepared when it is first asked for."""

    def __init__(self, book: Rulebook) -> None:
        self.book = book
        self._rules: dict[int, Rule] = {}
        self._heads: dict[Predicate, dict[Atom | None, list[Head]]] = {}

    def __getitem__(self, number: int) -> Rule:
        if number not in self._rules:
            self._rules[number] = Rule(self.book, number)
        return self._rules[number]

    def heads(self, atom: Atom) -> list[Head]:
        """Those that may fit the atom or pattern."""
        if (index := self._heads.get(predicate := predicate_of(atom))) is None:
            # A head without variables is filed under its atom, since a ground program has thousands for one predicate.
            index = self._heads[predicate] = defaultdict(list)
            variants = (each for number in self.book.giving.get(predicate, ()) for each in self[number].variants)
            for head in (
                x for each in variants for x in each.heads if (x.term.name, len(x.term.arguments)) == predicate
            ):
                index[value(head.term, {})].append(head)  # type: ignore[index]
        if len(index) > (None in index) and (atom in index or not is_ground(atom)):
            keys = [None, atom] if atom in index else list(index)
            return sorted((each for key in keys for each in index.get(key, ())), key=lambda each: each.rule.number)
        return index.get(None, [])

    def is_recursive(self, head: Head, *goals: Goal) -> bool:
        cycles = self.book.cycles
        own = cycles.get((head.term.name, len(head.term.arguments)))
        terms = (each.term for each in goals if isinstance(each, AtomGoal) and not each.negations)
        return own is not None and any(cycles.get((each.name, len(each.arguments))) == own for each in terms)

    def is_stated(self, atom: Atom) -> bool:
        """For an atom that holds: whether a plain fact gives it."""
        stated = self.book.facts.get(predicate_of(atom), ())
        return stated is None or atom in stated
