"""The elements of counts and averages as those of a sum: the paper's (E) and (M)."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from asp_lsp.analysis.index.aggregate_elements import Namer, as_sum
from asp_lsp.analysis.terms.evaluation import INTEGERS, integer
from asp_lsp.analysis.variables.binding import assigned_terms
from asp_lsp.analysis.variables.integer_ranges import Context, Range
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.draft import Draft
from asp_lsp.syntax import nodes as n

ZERO = n.Number(0)


def number(value: int) -> n.Number:
    if value not in INTEGERS or -value not in INTEGERS:
        raise RefusalError(f"it needs the number {value}, which does not fit into clingo's 32 bits")
    return n.Number(value)


def negative(term: n.Term) -> n.Term:
    """Right where the term is a number."""
    match term:
        case n.Unary("-", operand):
            return operand
        case n.Pool((only,)):
            return negative(only)
    value = integer(term)
    return n.Unary("-", term) if value is None else number(-value)


def negative_bound(term: n.Term) -> n.Term:
    """Like `negative`, and never `#inf`, which every sum exceeds."""
    if isinstance(term, n.Binary) and term.operator == "-" and integer(term) is None:
        return n.Binary("-", term.right, term.left)
    found = negative(term)
    return found if is_number(found) or isinstance(found, n.Unary) else n.Binary("+", found, ZERO)


def minus(left: n.Term, right: n.Term) -> n.Term:
    """Right where both are numbers."""
    if (value := integer(right)) is not None:
        return plus(left, -value)
    if isinstance(right, n.Unary) and right.operator == "-":
        return n.Binary("+", left, right.operand)
    return negative(right) if left == ZERO else n.Binary("-", left, right)


def plus(term: n.Term, shift: int) -> n.Term:
    """Right where the term is a number."""
    if (value := integer(term)) is not None:
        return number(value + shift)
    if shift and isinstance(term, n.Unary) and term.operator == "-":
        return n.Binary("-", number(shift), term.operand)
    if shift and isinstance(term, n.Binary) and term.operator in "+-" and (last := integer(term.right)) is not None:
        total = shift + (last if term.operator == "+" else -last)
        # Without any arithmetic, a term that is not a number would no longer drop its rule.
        return plus(term.left, total) if total or is_number(term.left) else n.Binary("+", term.left, ZERO)
    return n.Binary("+" if shift > 0 else "-", term, number(abs(shift))) if shift else term


def is_number(term: n.Term) -> bool | None:
    """Whether each value of the term is a number, or none is; None where only an instance or `-c` can tell."""
    match term:
        case n.Unary("-", operand) | n.Pool((operand,)):
            return is_number(operand)
        case n.Number() | n.Binary() | n.Unary() | n.Interval():
            return True
        case n.String() | n.Extreme() | n.Function(_, (_, *_)):
            return False
    return None


def beyond_numbers(term: n.Term, relations: Collection[str]) -> n.Literal:
    """Says that the term is not a number, and that one of the relations holds between any number and it.

    `#inf` is the only term before the numbers, and the empty tuple is the first after them.
    """
    lowest, first_symbol = n.Extreme("#inf"), n.Function("")
    below, above = (any(each[0] == side for each in relations) for side in "><")
    if below and above:
        return n.Literal(n.Comparison(lowest, (n.Guard("<", term), n.Guard("<", first_symbol))), 1)
    return n.compare(term, "=", lowest) if below else n.compare(term, ">=", first_symbol)


def weight_range(draft: Draft, element: n.Element) -> Range:
    """From the element's own text, so that it holds for every instance and every constant."""
    return Context(element.condition, draft.environment).range(element.terms[0])


def with_sign(draft: Draft, element: n.Element, sign: int) -> n.Element | None:
    """The element limited to its positive or negative weights; None if it has none."""
    weights = weight_range(draft, element)
    weights = weights if sign > 0 else -weights
    if weights.high <= 0:
        return None
    if weights.low >= 0:
        return element
    return replace(element, condition=(*element.condition, sign_test(element.terms[0], sign)))


def sign_test(weight: n.Term, sign: int) -> n.Literal:
    if isinstance(weight, n.Unary) and weight.operator == "-":
        return sign_test(weight.operand, -sign)
    return n.compare(weight, ">" if sign > 0 else "<", ZERO)


def sum_elements(draft: Draft) -> list[n.Element]:
    """The elements of `#sum`, `#sum+`, a count or a parity, as those of a `#sum`."""
    elements = named_weights(draft, as_sum(draft.aggregate.function, draft.site.elements))
    if draft.aggregate.function != "#sum+":
        return elements
    return [positive for element in elements if (positive := with_sign(draft, element, 1))]


def named_weights(draft: Draft, elements: list[n.Element]) -> list[n.Element]:
    """Name the intervals in tuples, so that a test on a weight speaks of that very weight."""
    named = []
    for element in elements:
        namer = draft.local_namer()
        terms = tuple(namer.single_valued(term, anonymous=False) for term in element.terms)
        named.append(n.Element(terms, (*element.condition, *namer.equations)))
    return named


def deviations(elements: list[n.Element], bound: n.Term) -> list[n.Element]:
    """The elements of `#avg` with `weight - bound` for a weight. Tuples that are not integers drop out."""

    def deviation(weight: n.Term) -> n.Term:
        left, right = integer(weight), integer(bound)
        if left is not None and right is not None:
            return number(left - right)
        return n.Binary("+", weight, number(-right)) if right and right < 0 else n.Binary("-", weight, bound)

    return [n.Element((deviation(each.terms[0]), *each.terms[1:]), each.condition) for each in elements]


def some_weight(elements: list[n.Element], bound: n.Term) -> n.Aggregate:
    """Says that an average exists: some tuple has an integer weight, and the bound is an integer."""
    numeric = all(integer(term) is not None for term in (bound, *(each.terms[0] for each in elements)))
    counted = elements if numeric else deviations(elements, bound)
    return n.Aggregate("#count", tuple(counted), None, n.Guard(">", ZERO))


def average_assignment(aggregate: n.Aggregate, elements: list[n.Element], namer: Namer) -> list[n.BodyItem]:
    """Items that bind the variable of `S = #avg {..}` to the average, rounded."""
    total, size = namer.fresh("Total"), namer.fresh("Size")
    return [
        n.Aggregate("#sum", tuple(elements), n.Guard("=", total)),
        n.Aggregate("#count", some_weight(elements, ZERO).elements, n.Guard("=", size)),
        n.compare(size, ">", ZERO),
        *(n.compare(term, "=", n.Binary("/", total, size)) for term in assigned_terms(aggregate)),
    ]
