"""The integers that a term can take in its rule."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from math import inf
from typing import NamedTuple

from asp_lsp.analysis.terms.evaluation import Environment, Value, integer, single_value
from asp_lsp.analysis.terms.unification import ArgumentPath, subterms
from asp_lsp.analysis.variables.binding import assigned_terms, comparisons, is_single_valued
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import unpool, variables

_BEYOND = 2**62


class Range(NamedTuple):
    """The limits of the integers that a term can take."""

    low: float
    high: float
    attained: bool = False
    """Whether both ends are values that occur, and not only limits."""
    below: bool = False
    """Whether the term may also be `#inf`, which is less than every integer."""
    above: bool = False
    """Whether it may also be a symbol, a string or `#sup`, which are greater."""

    @property
    def empty(self) -> bool:
        return self.low > self.high

    def in_term_order(self) -> Range:
        """Limits that hold the other values too, for comparing."""
        low = -inf if self.below else min(self.low, _BEYOND) if self.above else self.low
        return Range(low, inf if self.above else max(self.high, -_BEYOND) if self.below else self.high)

    def surely_has(self, sign: int) -> bool:
        """Whether a value of this sign is known to occur, and not only possible."""
        signed = self if sign > 0 else -self
        return signed.low > 0 or (signed.attained and signed.high > 0)

    def __neg__(self) -> Range:
        return Range(-self.high, -self.low, self.attained, above=self.above)

    def plus(self, other: Range) -> Range:
        if self.empty or other.empty:
            return NOTHING
        return Range(self.low + other.low, self.high + other.high, self._attained_with(other))

    def times(self, other: Range) -> Range:
        if self.empty or other.empty:
            return NOTHING
        corners = [a * b if a and b else 0 for a in self[:2] for b in other[:2]]
        return Range(_clamp(min(corners)), _clamp(max(corners)), self._attained_with(other))

    def _attained_with(self, other: Range) -> bool:
        # Two variables may be correlated, so their extremes need not meet.
        return self.attained and other.attained and (self.low == self.high or other.low == other.high)

    def union(self, other: Range) -> Range:
        below, above = self.below or other.below, self.above or other.above
        if self.empty or other.empty:
            return (other if self.empty else self)._replace(below=below, above=above)
        ends = min(self.low, other.low), max(self.high, other.high)
        return Range(*ends, self.attained and other.attained, below, above)

    def meet(self, other: Range) -> Range:
        ends = max(self.low, other.low), min(self.high, other.high)
        attained = any(each.attained and each[:2] == ends for each in (self, other))
        return Range(*ends, attained, self.below and other.below, self.above and other.above)


ANYTHING = Range(-inf, inf, below=True, above=True)
NOTHING = Range(inf, -inf, True)
NATURAL = Range(0, inf)
_INTEGER = Range(-inf, inf)

ArgumentRange = Callable[[n.Atom, ArgumentPath], Range]


def exactly(number: int) -> Range:
    return Range(number, number, True)


def range_of(values: Collection[Value]) -> Range:
    numbers = [value for value in values if isinstance(value, int)]
    found = Range(min(numbers), max(numbers), True) if numbers else NOTHING
    others = {value == "#inf" for value in values if not isinstance(value, int)}
    return found._replace(below=True in others, above=False in others)


def _clamp(number: float) -> float:
    return number if abs(number) < _BEYOND else inf if number > 0 else -inf


def _allowed_by(relation: str, other: Range) -> Range:
    if relation == "=":
        return other
    if relation == "!=" or other.empty or (other.above if relation[0] == "<" else other.below):
        return ANYTHING
    strict = relation in ("<", ">")
    if relation[0] == "<":
        return Range(-inf, other.high - strict, below=True)
    return Range(other.low + strict, inf, above=True)


class Context:
    """The ranges of terms where all of `items` hold. Without `argument`, atoms tell nothing."""

    def __init__(
        self, items: Sequence[n.BodyItem], environment: Environment, argument: ArgumentRange | None = None
    ) -> None:
        self._items = items
        self._environment = environment
        self._argument = argument
        self._known: dict[n.Term, Range] = {}

    def range(self, term: n.Term) -> Range:
        if isinstance(term, n.Number):
            return exactly(term.value)
        links = [(a, relation, b, set(variables(a, b))) for a, relation, b in comparisons(self._items)]
        related = set(variables(term))
        for _ in range(3):
            related = related.union(*(names for *_, names in links if names & related))
        self._known = {n.Variable(name): self._from_binders(name) for name in related}
        for _ in range(3):
            for left, relation, right, names in links:
                if names & related or not names:
                    self._narrow(left, relation, right)
                    self._narrow(right, n.MIRRORED[relation], left)
        return self._of(term)

    def _narrow(self, term: n.Term, relation: str, other: n.Term) -> None:
        # Two copies of an interval or a pool take their values independently.
        if is_single_valued(term, set(variables(term))):
            self._known[term] = self._of(term).meet(_allowed_by(relation, self._of(other)))

    def _from_binders(self, name: str) -> Range:
        found, variable = ANYTHING, n.Variable(name)
        for item in self._items:
            if isinstance(item, n.Aggregate) and variable in assigned_terms(item):
                found = found.meet(self._of_aggregate(item))
            elif self._argument and (atom := n.positive_atom(item)) and name in variables(atom):
                either = NOTHING
                for each in unpool(atom):
                    paths = [path for path, term in subterms(each.functions[0]) if term == variable]
                    either = either.union(self._argument(each, paths[0]) if paths else ANYTHING)
                found = found.meet(either)
        return found

    def _of_aggregate(self, aggregate: n.Aggregate) -> Range:
        if aggregate.function in ("", "#count", "#sum+"):
            return NATURAL
        plain = [item for item in self._items if isinstance(item, n.Literal)]
        weights = NOTHING
        for element in aggregate.elements:
            context = Context([*plain, *element.condition], self._environment, self._argument)
            weights = weights.union(context.range(element.terms[0]) if element.terms else NOTHING)
        if aggregate.function == "#sum":
            return Range(0 if weights.low >= 0 else -inf, 0 if weights.high <= 0 else inf)
        of_no_element = {"#min": ["#sup"], "#max": ["#inf"]}.get(aggregate.function, [])
        return weights.union(range_of(of_no_element))._replace(attained=False)

    def _of(self, term: n.Term) -> Range:
        found = self._structural(term)
        return found.meet(self._known[term]) if term in self._known else found

    def _structural(self, term: n.Term) -> Range:
        match term:
            case n.Number(value):
                return exactly(value)
            case n.Function(name, ()) if name:
                known = single_value(term, self._environment) if self._environment.is_replaced(name) else None
                return ANYTHING if known is None else range_of([known])
            case n.Extreme(name):
                return range_of([name])
            case n.String() | n.Function():
                return NOTHING._replace(above=True)
            case n.Pool(alternatives):
                found = NOTHING
                for each in alternatives:
                    found = found.union(self._of(each))
                return found
            case n.Interval(low, high):
                first, last = self._of(low), self._of(high)
                return Range(first.low, last.high, first.attained and last.attained)
            case n.Unary(sign, operand):
                return _unary(sign, self._of(operand))
            case n.Binary(sign, left, right):
                found = _binary(sign, self._of(left), self._of(right))
                return found.meet(NATURAL) if sign == "*" and left == right and isinstance(left, n.Variable) else found
        return ANYTHING


def _unary(sign: str, inner: Range) -> Range:
    if sign == "-":
        return -inner
    if inner.empty:
        return NOTHING
    if sign == "~":
        return (-inner).plus(exactly(-1))
    inner = inner._replace(below=False, above=False)
    return inner if inner.low >= 0 else -inner if inner.high <= 0 else Range(0, max(-inner.low, inner.high))


def _binary(sign: str, left: Range, right: Range) -> Range:
    if sign in "+-":
        return left.plus(right if sign == "+" else -right)
    if sign == "*" or left.empty or right.empty:
        return left.times(right)
    if left.low == left.high and right.low == right.high:
        number = integer(n.Binary(sign, n.Number(int(left.low)), n.Number(int(right.low))))
        return NOTHING if number is None else exactly(number)
    if sign == "\\" or (sign == "/" and right.low >= 0):
        return Range(min(left.low, 0), max(left.high, 0))
    return NATURAL if left.low >= 0 and (right.low >= 0 or sign == "**") else _INTEGER
