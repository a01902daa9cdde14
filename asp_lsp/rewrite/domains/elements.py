"""Splits the condition of an element into the literals that list its ground elements and those that switch one off."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from asp_lsp.analysis.index.aggregate_elements import Namer
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.binding import bound_variables
from asp_lsp.rewrite.domains.binders import fewest
from asp_lsp.rewrite.domains.context import RuleContext, borrow, can_bind
from asp_lsp.rewrite.draft import Draft, Section, stem_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import transform, variables, walk


class Split(NamedTuple):
    """An element, with its condition parted into filters and switches. A switch can differ between answer sets."""

    terms: tuple[n.Term, ...]
    filters: tuple[n.Literal, ...]
    """Outside the aggregate's component. They bind every local variable unless `unlisted`."""
    saturated: tuple[n.Literal, ...]
    negated: tuple[n.Literal, ...]
    """The switches whose falsity `not` can express."""
    unlisted: bool
    derived: tuple[n.Literal, ...] = ()
    """The switches whose derived domains bind the rest. Where there are none, `#external` must."""

    @property
    def switches(self) -> tuple[n.Literal, ...]:
        return self.saturated + self.negated

    @property
    def stem(self) -> str:
        atom = self.switches[0].atom
        assert isinstance(atom, n.Atom)
        return stem_of(atom.signature)


def _has_one_value(draft: Draft, term: n.Term) -> bool:
    """As `1-V` has, in a rule that says `V = 0..1`."""
    return all(
        each.name in draft.globals and draft.is_surely_number(each)
        if isinstance(each, n.Variable)
        else isinstance(each, n.Number) or (isinstance(each, n.Binary) and each.operator in ("+", "-"))
        for each in walk(term)
    )


def _simplified(draft: Draft, literal: n.Literal, namer: Namer) -> n.Literal:
    """Name all that can have no value or several, so that each rule that repeats the literal means the same atom."""

    def name_anonymous(node: n.Node) -> n.Node | None:
        return namer.fresh("Any") if node == n.Variable("_") and not literal.negations else None

    def change(node: n.Node) -> n.Node | None:
        if isinstance(node, n.Unary | n.Binary | n.Interval):
            if (value := integer(node)) is not None:
                return n.Number(value)
            return node if _has_one_value(draft, node) else namer.define(transform(node, name_anonymous))
        return name_anonymous(node)

    return transform(literal, change)


class ElementDomains:
    """Finds the literals that list the ground elements of each element, and adds the rules that they need."""

    def __init__(self, draft: Draft, context: RuleContext) -> None:
        self._draft = draft
        self._context = context
        self._domains: dict[Split, tuple[n.Literal, ...]] = {}

    def split(self, element: n.Element, saturate: bool) -> Split:
        """Prefers filters that are the same in every answer set, then derived domains, then any off the cycle."""
        first = self._split(element, saturate, fixed_only=True)
        if not first.unlisted:
            return first
        if derived := self._derivable(first):
            return first._replace(derived=derived)
        second = first if self._draft.style.thorough else self._split(element, saturate, fixed_only=False)
        return first if second.unlisted else second

    def _derivable(self, split: Split) -> tuple[n.Literal, ...]:
        # A new head that its own domain does not limit could feed that domain, and grounding would never end.
        heads = [each for each in split.saturated if variables(each)]
        needed = variables(*split.terms, *split.filters, *split.switches)

        def suffice(others: list[n.Literal]) -> bool:
            bound = bound_variables([*split.filters, *heads, *others], self._draft.globals, cautious=True)
            return bound.issuperset(needed)

        can_list = self._context.domains.can_list
        others = fewest(filter(can_list, split.negated), suffice) if all(map(can_list, heads)) else None
        return () if others is None else (*heads, *others)

    def _split(self, element: n.Element, saturate: bool, *, fixed_only: bool) -> Split:
        draft, namer = self._draft, self._draft.local_namer()
        namer.taken.update(variables(element))
        # Without local variables there is one ground element, and listing it takes no atom.
        single = not draft.locals_of(element)
        filters, saturated, negated = [], [], []
        for literal in dict.fromkeys(element.condition):
            if not isinstance(literal.atom, n.Atom) or (
                not single and draft.roles.can_filter(literal, fixed_only=fixed_only)
            ):
                filters.append(literal)
            elif saturate and draft.roles.is_inner(literal):
                saturated.append(_simplified(draft, literal, namer))
            else:
                negated.append(_simplified(draft, literal, namer))
        filters += namer.equations
        bound = bound_variables(filters, draft.globals, cautious=True)
        unlisted = not bound.issuperset(variables(*element.terms, *filters, *saturated, *negated))
        if self._context.is_recursive:
            # A new head could feed the values of the global variables, and grounding would never end.
            listed = bound_variables([each for each in filters if n.positive_atom(each)], cautious=True)
            unlisted = unlisted or not listed.issuperset(variables(*saturated))
        return Split(
            element.terms, tuple(filters), tuple(saturated), tuple(negated), unlisted and bool(saturated or negated)
        )

    def domain(self, split: Split) -> tuple[n.Literal, ...]:
        """Literals that bind the local variables, given the global ones, for every ground element that can count."""
        if split.derived or not split.unlisted:
            return (*map(self._context.domains.listing, split.derived), *split.filters)
        key = split._replace(terms=(), saturated=(), negated=split.switches)
        if key not in self._domains:
            self._domains[key] = (self._borrowed_domain(split),)
        return self._domains[key]

    def _borrowed_domain(self, split: Split) -> n.Literal:
        draft = self._draft
        literals = (*split.switches, *split.filters)
        names = variables(*literals)
        condition: Sequence[n.Literal] = [each for each in literals if can_bind(each)]
        if not bound_variables(condition, cautious=True).issuperset(names) and draft.globals_of(*literals):
            condition = [*self._context.literals(often=True), *condition]
        seen = borrow(draft, split.stem, names, condition)
        # The external atom itself never stands in an aggregate or a condition, where clingo could lose it.
        domain = draft.fresh_atom(f"{split.stem}_dom", names)
        draft.add(
            Section.BORROWED,
            domain,
            [seen, *(each for each in split.filters if not isinstance(each.atom, n.Comparison))],
        )
        return domain
