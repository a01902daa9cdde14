"""One comparison of a sum, in monotone form: the paper's rule (4).

A tuple whose weight works against the comparison is counted as always there (`base`), and its weight is given back
when it is absent (`off`). The sum keeps its value, and now only moves one way as atoms become true. The `base` tuples
move into the bound wherever the grounder can add them up. An upper bound becomes a lower one on the negated sum.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from asp_lsp.analysis.graph.fixed_predicates import is_evaluated
from asp_lsp.analysis.index.aggregate_elements import COUNTING, ONE, collision_groups, is_simple, merged_groups
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.rewrite.domains.elements import Split
from asp_lsp.rewrite.draft import Draft
from asp_lsp.rewrite.forms.falsity import Falsity
from asp_lsp.rewrite.forms.weights import is_number, minus, negative, negative_bound, plus, with_sign
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables

OFF, BASE, KEPT = "off", "base", ""
IN_BOUND = "in bound"
"""A `base` tuple whose condition the grounder decides."""


class _Entry(NamedTuple):
    element: n.Element
    role: str
    group: int


class Comparison(NamedTuple):
    body: list[n.BodyItem]
    needs_number: bool = False
    """Whether the body computes with the bound, and so fails where that is not a number."""


def direction(relation: str) -> int:
    """The sign of the weights that help a comparison hold."""
    return 1 if relation[0] == ">" else -1


def _weighted(element: n.Element, weight: n.Term) -> n.Element:
    return n.Element((weight, *element.terms[1:]), element.condition)


def _negated(entries: list[_Entry]) -> list[_Entry]:
    return [each._replace(element=_weighted(each.element, negative(each.element.terms[0]))) for each in entries]


class Sum:
    """The weighted elements of one aggregate, from which monotone comparisons are written."""

    def __init__(self, draft: Draft, falsity: Falsity, elements: list[n.Element], written: n.Aggregate) -> None:
        """`written` has the same value as the elements, and is kept wherever it needs no change."""
        self._draft = draft
        self._falsity = falsity
        self._written = written
        self._groups = merged_groups(elements, draft.environment)
        self._elements = [element for group in self._groups for element in group]
        self._totals: dict[str, n.Variable] = {}
        self._merged = len(self._elements) != len(elements)

    def helps_recursively(self, relation: str) -> bool:
        """Whether an atom of the component can help the comparison hold. If none can, it is on no cycle."""
        helping = (each for each in self._elements if with_sign(self._draft, each, direction(relation)))
        return any(self._draft.roles.is_inner(literal) for element in helping for literal in element.condition)

    def compare(self, relation: str, bound: n.Term, *, saturate: bool, only_one: bool = False) -> Comparison:
        """`only_one` promises that the sum is compared in no other direction."""
        sign, is_ground = direction(relation), self._is_ground(bound)
        if not saturate and not is_ground and self._only_hinders(sign):
            return Comparison([self._as_written(n.COMPLEMENT[relation], bound, negations=1)])
        if is_number(bound) is False:
            return Comparison([n.compare(n.Number(0), relation, bound)])
        entries = self._entries(sign, saturate, only_one)
        shielded = self._shielded(entries, sign)
        untouched = not self._merged and shielded == entries and all(entry.role == KEPT for entry in entries)
        if untouched and (sign > 0 or (not is_ground and (only_one or not saturate))):
            return Comparison([self._as_written(relation, bound)])
        shift, entries = self._without_constant(shielded)
        limit, assignments = bound if sign > 0 else negative_bound(bound), []
        if lifted := [entry for entry in entries if entry.role == IN_BOUND]:
            # Weights of -1 add up to a count that is taken away.
            counts = all(integer(entry.element.terms[0]) == -1 for entry in lifted)
            total = self._total("Against" if counts else "Low" if sign > 0 else "High")
            summed = self._aggregate(_negated(lifted) if counts else lifted, None)
            assignments.append(replace(summed, left=n.Guard("=", total)))
            limit = minus(limit, negative(total) if counts else total) if sign > 0 else minus(total, bound)
        entries = [entry for entry in entries if entry.role != IN_BOUND]
        is_strict = not relation.endswith("=") or integer(limit) is not None
        limit = plus(limit, -sign * shift - (is_strict and relation.endswith("=")))
        guard = self._without_offset(n.Guard(">" if is_strict else ">=", limit))
        monotone = self._aggregate(entries if sign > 0 else _negated(entries), guard)
        return Comparison([*assignments, monotone], needs_number=limit != bound and not is_number(bound))

    def _without_offset(self, guard: n.Guard) -> n.Guard:
        """`> High-1` as `>= High`. Only for a number, since arithmetic drops the rule for any other bound."""
        match guard:
            case n.Guard(">", n.Binary("-", term, n.Number(1))) | n.Guard(">=", n.Binary("+", term, n.Number(1))):
                operator = ">=" if guard.operator == ">" else ">"
            case n.Guard(operator, n.Binary("+", term, n.Number(0))):
                pass
            case _:
                return guard
        return n.Guard(operator, term) if term in self._totals.values() or self._draft.is_surely_number(term) else guard

    def _total(self, name: str) -> n.Variable:
        if name not in self._totals:
            self._totals[name] = self._draft.namer.fresh(name)
        return self._totals[name]

    def size(self, variable: n.Term, *, saturate: bool) -> n.Aggregate:
        """Binds the variable to the most that a count can reach."""
        entries = [entry for entry in self._entries(-1, saturate, only_one=False) if entry.role != OFF]
        return replace(self._aggregate(entries, None), left=n.Guard("=", variable))

    def _as_written(self, relation: str, bound: n.Term, negations: int = 0) -> n.Aggregate:
        return n.Aggregate(self._written.function, self._written.elements, None, n.Guard(relation, bound), negations)

    def _is_ground(self, bound: n.Term) -> bool:
        numbers = (integer(term) for term in (bound, *(element.terms[0] for element in self._elements)))
        return None not in numbers and not variables(*self._elements)

    def _only_hinders(self, sign: int) -> bool:
        def is_switched(element: n.Element) -> bool:
            return bool(self._falsity.domains.split(element, saturate=False).switches)

        def has_atom(element: n.Element) -> bool:
            return any(n.positive_atom(literal) for literal in element.condition)

        if self._merged:
            return False
        helping = [each for each in self._elements if with_sign(self._draft, each, sign)]
        hindering = [each for each in self._elements if with_sign(self._draft, each, -sign)]
        if not helping:
            return any(map(has_atom, hindering))
        return any(map(is_switched, hindering)) and not any(map(is_switched, helping)) and self._draft.style.thorough

    def _entries(self, sign: int, saturate: bool, only_one: bool) -> list[_Entry]:
        draft = self._draft
        entries = []
        for index, group in enumerate(self._groups):
            hindering = [element for element in group if with_sign(draft, element, -sign)]
            splits = [self._falsity.domains.split(element, saturate) for element in hindering]
            if not any(split.switches for split in splits):
                entries += [_Entry(element, KEPT, index) for element in group if integer(element.terms[0]) != 0]
                continue
            possible, absent = self._falsity.of_tuples(splits, -sign if only_one else None)
            base = IN_BOUND if all(map(self._is_evaluated, splits)) else BASE
            if any(element.condition for element in possible):
                draft.weight_copies = max(draft.weight_copies, 2 if base == BASE else 1)
            limited = [
                *((with_sign(draft, element, sign), KEPT) for element in group),
                (with_sign(draft, _weighted(absent, negative(absent.terms[0])), sign), OFF),
                *((with_sign(draft, element, -sign), base) for element in possible),
            ]
            entries += [_Entry(element, role, index) for element, role in limited if element]
        return entries

    def _is_evaluated(self, split: Split) -> bool:
        """Whether facts list the ground elements. An assignment over anything else would ground to many values.

        A derived domain stays in the sum, so that the warning returns if a later rule puts it on the cycle.
        """
        atoms = (each.atom for each in split.filters if isinstance(each.atom, n.Atom))
        return not split.unlisted and all(is_evaluated(self._draft.program, atom.signature) for atom in atoms)

    def _shielded(self, entries: list[_Entry], sign: int) -> list[_Entry]:
        """Keeps external atoms out of a sum that has weights of both signs on atoms, where clingo would lose them."""
        draft = self._draft
        on_atoms = (each.element for each in entries if any(map(n.positive_atom, each.element.condition)))
        if not any(with_sign(draft, element, -sign) for element in on_atoms):
            return entries
        conditions = (tuple(map(draft.without_external, entry.element.condition)) for entry in entries)
        return [
            entry._replace(element=n.Element(entry.element.terms, condition))
            for entry, condition in zip(entries, conditions, strict=True)
        ]

    @staticmethod
    def _without_constant(entries: list[_Entry]) -> tuple[int, list[_Entry]]:
        """Takes out the `base` tuples that are known now, as the paper moves them into the bound."""
        sizes = Counter(entry.group for entry in entries if entry.role in (BASE, IN_BOUND))
        shift, remaining = 0, []
        for entry in entries:
            element = entry.element
            weight = integer(element.terms[0])
            known = entry.role in (BASE, IN_BOUND) and sizes[entry.group] == 1 and not element.condition
            if known and weight is not None and all(map(is_simple, element.terms[1:])):
                shift += weight
            else:
                remaining.append(entry)
        return shift, remaining

    def _aggregate(self, entries: Sequence[_Entry], guard: n.Guard | None) -> n.Aggregate:
        """Adds tags to the tuples until those of different origin cannot be equal. No constant can replace a string."""
        plain = [entry.element for entry in entries]
        named = [
            _tagged(entry.element, n.String(f'"{entry.role}"')) if entry.role in (OFF, BASE) else entry.element
            for entry in entries
        ]
        origins = [entry[1:] for entry in entries]
        for elements in (plain, named):
            groups = collision_groups([element.terms for element in elements], self._draft.environment)
            if all(len({origins[index] for index in group}) == 1 for group in groups):
                break
        else:
            numbers = {origin: n.Number(index) for index, origin in enumerate(dict.fromkeys(origins), 1)}
            elements = [_tagged(element, numbers[origin]) for element, origin in zip(plain, origins, strict=True)]
        is_count = self._written.function in COUNTING or all(len(element.terms) > 1 for element in elements)
        if is_count and all(element.terms[0] == ONE for element in elements):
            return n.Aggregate(
                "#count", tuple(n.Element(each.terms[1:], each.condition) for each in elements), None, guard
            )
        return n.Aggregate("#sum", tuple(elements), None, guard)


def _tagged(element: n.Element, tag: n.Term) -> n.Element:
    return n.Element((*element.terms, tag), element.condition)
