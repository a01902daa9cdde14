"""The class of an aggregate as a function of some of its atoms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import islice
from math import inf
from typing import NamedTuple

from asp_lsp.analysis.aggregates.instantiation import Instantiator
from asp_lsp.analysis.aggregates.truth_table import GroundElement, Shape, TruthTable, Witness, can_help, meet
from asp_lsp.analysis.graph.element_weights import Weighted, bound_range, weighted_elements
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.graph.recursion import Recursion
from asp_lsp.analysis.index.aggregate_elements import COUNTING
from asp_lsp.analysis.index.heads_and_uses import Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import (
    Binding,
    UnknownError,
    Value,
    combinations,
    evaluate,
    show_value,
    single_value,
)
from asp_lsp.analysis.terms.matching import specialisation
from asp_lsp.analysis.variables.binding import assigned_terms, determined_variables, is_single_valued
from asp_lsp.analysis.variables.integer_ranges import NOTHING, Range
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.traversal import substitute

_MAX_GROUND_AGGREGATES = 40
_GroundAggregate = tuple[Binding, list[GroundElement], list[tuple[str, Value]]]
"""The values of the global variables, the elements and the guards."""


class Convexity(NamedTuple):
    """The class of an aggregate, with what a message needs to explain it."""

    shape: Shape
    reason: str = ""
    """Why it is non-convex, or may be."""
    witness: Witness | None = None

    @property
    def flagged(self) -> bool:
        return self.shape in (Shape.NON_CONVEX, Shape.POSSIBLY_NON_CONVEX)


def classify(
    program: Program, site: Site, varying: frozenset[Use], recursion: Recursion | None = None, use_facts: bool = True
) -> Convexity:
    """With a recursion, only the atoms of its component vary."""
    by_form = _ByForm(program, site, varying).classify()
    try:
        exact = _Exact(program, site, varying, recursion, use_facts and by_form.flagged)
        shape, witness = exact.decide()
    except UnknownError:
        return by_form
    if shape is not Shape.NON_CONVEX:
        return Convexity(shape)
    if exact.grounder.abstracted:
        return by_form
    certain = by_form.shape is Shape.NON_CONVEX
    return Convexity(shape, by_form.reason if certain else "its weights pull in both directions", witness)


class _Exact:
    """The verdict from the ground aggregates. Raises UnknownError unless they are few and in sight."""

    def __init__(
        self, program: Program, site: Site, varying: frozenset[Use], recursion: Recursion | None, use_facts: bool
    ) -> None:
        self._program = program
        self._site = site
        self._function = site.aggregate.function
        self._varying = varying
        self._recursion = recursion
        self.grounder = Instantiator(program, use_facts)

    def decide(self) -> tuple[Shape, Witness | None]:
        aggregates = list(islice(self._ground(), _MAX_GROUND_AGGREGATES + 1))
        is_whole = len(aggregates) <= _MAX_GROUND_AGGREGATES
        inner = self._inner_atoms(aggregates, is_whole)
        shapes: list[Shape] = []
        for binding, elements, guards in aggregates:
            shape, witness = self._shape(elements, guards, inner)
            if witness:
                values = tuple(f"{name} = {show_value(value)}" for name, value in binding.items())
                return shape, witness._replace(given=values + witness.given)
            shapes.append(shape)
        if not is_whole:
            raise UnknownError
        return reduce(meet, shapes or [Shape.MONOTONE]), None

    def _ground(self) -> Iterator[_GroundAggregate]:
        program, guards = self._program, self._site.aggregate.guards
        for binding in self.grounder.global_bindings(self._site):
            elements = self.grounder.elements(self._site, binding, self._varying)
            weights = [] if self._function in COUNTING else [element.terms[0] for element in elements]
            for bounds in combinations([evaluate(guard.term, program.environment, binding) for guard in guards]):
                if any(_may_be_constant(program, x) for x in (*bounds, *weights)):
                    raise UnknownError
                yield binding, elements, [(guard.operator, bound) for guard, bound in zip(guards, bounds, strict=True)]

    def _inner_atoms(self, aggregates: list[_GroundAggregate], is_whole: bool) -> set[Value]:
        """The graph of rules has one arc for `W,I : p(I), w(I,W)`. On the ground, only helpful weights get one."""
        helps: dict[Value, bool] = defaultdict(bool)
        for _, elements, guards in aggregates:
            for terms, condition in elements:
                can = not (guards and is_whole) or any(can_help(self._function, terms, *guard) for guard in guards)
                for atom in (each.atom for each in condition if each.varies):
                    helps[atom] |= can
        recursion = self._recursion
        return {
            atom
            for atom, can in helps.items()
            if recursion is None or not isinstance(atom, tuple) or recursion.includes(atom, None if can else self._site)
        }

    def _shape(
        self, elements: list[GroundElement], guards: list[tuple[str, Value]], inner: set[Value]
    ) -> tuple[Shape, Witness | None]:
        tuples = [each.terms for each in elements if any(literal.atom in inner for literal in each.condition)]
        hindering = (can_help(self._function, x, n.COMPLEMENT[relation], b) for x in tuples for relation, b in guards)
        if guards and not any(hindering):
            return Shape.MONOTONE, None
        return TruthTable(self._function, elements, guards, inner.__contains__).decide()


def _may_be_constant(program: Program, value: Value) -> bool:
    """Whether a weight or bound is a bare name, which `-c` is likely to replace."""
    return isinstance(value, tuple) and len(value) == 1 and value not in program.environment.constants.values()


class _ByForm:
    """The verdict from signs and guards alone."""

    def __init__(self, program: Program, site: Site, varying: frozenset[Use]) -> None:
        self._program = program
        self._site = site
        self._function = site.aggregate.function
        self._all = weighted_elements(program, site)
        conditions = {frozenset(use.condition) for use in varying}
        self._inner = [each for each in self._all if frozenset(each.element.condition) in conditions]
        self._varying = varying
        self._weights = _union(self._inner)

    def classify(self) -> Convexity:
        if self._function in ("#even", "#odd"):
            verdicts = [Convexity(Shape.NON_CONVEX, "parity flips with every atom")]
        else:
            verdicts = [self._guard(guard) for guard in self._site.aggregate.guards]
        if self._function == "#avg" or not verdicts:
            verdicts.append(Convexity(Shape.MONOTONE))
        if not self._inner:
            return Convexity(Shape.MONOTONE)
        shape = reduce(meet, (verdict.shape for verdict in verdicts))
        verdict = next((verdict for verdict in verdicts if verdict.shape is shape), Convexity(shape))
        return Convexity(Shape.CONVEX) if verdict.flagged and self._has_one_switch() else verdict

    def _is_fixed(self, node: n.Node, condition: tuple[n.Literal, ...]) -> bool:
        return is_single_valued(node, determined_variables(condition, self._site.scope))

    def _has_one_switch(self) -> bool:
        """Whether only one tuple can come and go, or all come and go with one atom."""
        tuples = {each.element.terms for each in self._inner}
        elements = (each.element for each in self._inner)
        if len(tuples) == 1 and all(self._is_fixed(term, each.condition) for each in elements for term in each.terms):
            return len(self._inner) == 1 or all(is_single_valued(x, self._site.scope) for x in next(iter(tuples)))
        if len({use.atom for use in self._varying}) > 1:
            return False
        return all(self._is_fixed(use.atom, use.condition if len(self._varying) == 1 else ()) for use in self._varying)

    def _guard(self, guard: n.Guard) -> Convexity:
        bound = bound_range(self._program, self._site, guard)
        if self._function in ("#min", "#max"):
            return self._extreme(guard, bound)
        if bound.empty:
            return Convexity(Shape.MONOTONE)
        average = self._function == "#avg"
        ranges = [each.weights.plus(-bound) if average else each.weights for each in self._inner]
        rising, falling = any(each.high > 0 for each in ranges), any(each.low < 0 for each in ranges)
        if guard.operator == "!=":
            if not average and (edge := self._at_edge(bound)):
                return Convexity(edge)
            if self._counts_part_of(guard.term):
                return Convexity(Shape.ANTIMONOTONE)
            return Convexity(
                Shape.NON_CONVEX, f"`!= {show(guard.term)}` leaves a gap between the values that satisfy it"
            )
        if rising and falling and not self._has_one_weight():
            return self._mixed(ranges)
        if guard.operator == "=" or (rising and falling):
            return Convexity(Shape.CONVEX)
        return Convexity(Shape.MONOTONE if falling == (guard.operator[0] == "<") else Shape.ANTIMONOTONE)

    def _has_one_weight(self) -> bool:
        weights = {each.element.terms[0] for each in self._inner}
        return len(weights) == 1 and is_single_valued(weights.pop(), self._site.scope)

    def _mixed(self, ranges: list[Range]) -> Convexity:
        what = "lie on both sides of the bound" if self._function == "#avg" else "have both signs"
        if all(any(each.surely_has(sign) for each in ranges) for sign in (1, -1)):
            return Convexity(Shape.NON_CONVEX, f"its weights {what}")
        unknown = [show(each.element.terms[0]) for each in self._inner if each.weights.low != each.weights.high]
        names = ", ".join(f"`{name}`" for name in list(dict.fromkeys(unknown))[:3])
        return Convexity(Shape.POSSIBLY_NON_CONVEX, f"its weights {f'({names}) ' if names else ''}may {what}")

    def _at_edge(self, bound: Range) -> Shape | None:
        """The class of `!=` if it cuts off an end of the values that the sum can take and its other guard allows."""
        everything = _union(self._all)
        low, high = 0 if everything.low >= 0 else -inf, 0 if everything.high <= 0 else inf
        for other in self._site.aggregate.guards:
            limit, strict = bound_range(self._program, self._site, other), other.operator in ("<", ">")
            if other.operator != "=":
                limit = limit.in_term_order()
            if other.operator in (">", ">=", "="):
                low = max(low, limit.low + strict)
            if other.operator in ("<", "<=", "="):
                high = min(high, limit.high - strict)
        if self._weights.low < 0 < self._weights.high:
            return None
        if bound.low > 0 and bound.high < everything.low:
            return Shape.MONOTONE
        if bound.high <= low or bound.low >= high:
            return Shape.MONOTONE if (bound.high <= low) == (self._weights.low >= 0) else Shape.ANTIMONOTONE
        return None

    def _counts_part_of(self, bound: n.Term) -> bool:
        """Whether the bound is the count of all these tuples and maybe more, as `N = #count { X : d(X) }` is."""
        site = self._site

        def is_within(element: n.Element, whole: n.Element) -> bool:
            renaming = specialisation(whole.terms, element.terms)
            if renaming is None or any(renaming.get(x, n.Variable(x)) != n.Variable(x) for x in site.scope):
                return False
            return {substitute(each, renaming) for each in whole.condition} <= set(element.condition)

        return self._function in ("", "#count") and any(
            other is not site
            and other.aggregate.function in ("", "#count")
            and bound in assigned_terms(other.aggregate)
            and is_single_valued(bound, site.scope)
            and all(is_fixed(self._program, use.signature) for use in other.uses)
            and all(any(is_within(each, whole) for whole in other.elements) for each in site.elements)
            for other in summary(site.statement).sites
        )

    def _extreme(self, guard: n.Guard, bound: Range) -> Convexity:
        # `#max` is `#min` upside down.
        minimum = self._function == "#min"
        relation = guard.operator if minimum else n.MIRRORED[guard.operator]
        if relation != "!=":
            return Convexity({"<": Shape.MONOTONE, ">": Shape.ANTIMONOTONE, "=": Shape.CONVEX}[relation[0]])
        value = single_value(guard.term, self._program.environment)
        if value in ("#sup", "#inf"):
            return Convexity(Shape.MONOTONE if (value == "#sup") == minimum else Shape.ANTIMONOTONE)
        weights, limit = self._weights.in_term_order(), bound.in_term_order()
        if not minimum:
            weights, limit = -weights, -limit
        if not bound.empty and weights.low >= limit.high:
            return Convexity(Shape.ANTIMONOTONE)
        if not bound.empty and weights.high < limit.low:
            return Convexity(Shape.MONOTONE)
        return Convexity(Shape.NON_CONVEX, f"`!= {show(guard.term)}` leaves a gap between the values that satisfy it")


def _union(elements: list[Weighted]) -> Range:
    return reduce(Range.union, (each.weights for each in elements), NOTHING)
