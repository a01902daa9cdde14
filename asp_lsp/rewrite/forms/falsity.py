"""Atoms that say that a ground element, or a whole tuple, does not count: the paper's rules (5) to (7), lifted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from asp_lsp.analysis.index.aggregate_elements import Namer, is_simple
from asp_lsp.analysis.index.program_parts import BASE
from asp_lsp.analysis.terms.matching import covers
from asp_lsp.analysis.variables.binding import bound_variables, determined_variables, plain_variables
from asp_lsp.rewrite.domains.context import RuleContext
from asp_lsp.rewrite.domains.elements import ElementDomains, Split
from asp_lsp.rewrite.domains.recursive_atoms import EVERYTHING, recursive_covers
from asp_lsp.rewrite.draft import Draft, Section, as_terms
from asp_lsp.rewrite.forms.weights import with_sign
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import substitute, variables, walk

FALSE = n.Literal(n.Boolean(False))


class Absence(NamedTuple):
    """Some tuples as two sets: all that can occur, and those of them that do not count."""

    possible: list[n.Element]
    absent: n.Element


def opposite(literal: n.Literal) -> n.Literal:
    return n.Literal(literal.atom, 2 if literal.negations == 1 else 1)


def for_all(literal: n.Literal, condition: Sequence[n.Literal]) -> n.BodyItem:
    return n.Conditional(literal, tuple(condition)) if condition else literal


def _follows(literal: n.Literal, others: Sequence[n.Literal]) -> bool:
    """As `item(I,_)` does from `item(I,W)`."""
    atom = n.positive_atom(literal)
    alike = (each for each in map(n.positive_atom, others) if atom and each and each.negated == atom.negated)
    return atom is not None and any(covers([atom.term], [each.term]) for each in alike)


class Falsity:
    """Makes the falsity atoms of one rewrite, each once, and adds their rules to the draft."""

    def __init__(self, draft: Draft, context: RuleContext, common_head: n.Literal | None) -> None:
        """`common_head` starts the saturation for all instances that derive it."""
        self._draft = draft
        self._common_head = common_head
        self._context = context
        self.domains = ElementDomains(draft, context)
        self._atoms: dict[object, n.Literal] = {}
        self._absences: dict[tuple[Split, ...], Absence] = {}
        self._names: dict[n.Signature, str] = {}
        self._saturated: set[str] = set()

    def relies_on_saturation(self, items: Sequence[n.Node]) -> bool:
        return any(isinstance(node, n.Atom) and node.signature.name in self._saturated for node in walk(*items))

    def _scope(self, splits: Sequence[Split]) -> tuple[list[str], list[n.Literal]]:
        """The global variables that new atoms for these elements carry, and the literals that bind them."""
        draft = self._draft
        mentioned = draft.globals_of(*(x for each in splits for x in (*each.terms, *each.filters, *each.switches)))
        if mentioned or any(each.saturated for each in splits):
            return draft.globals, self._context.literals(often=True)
        return [], []

    def of_element(self, split: Split, needed: Sequence[n.Literal] = ()) -> n.Literal:
        """True for a ground element in the domain whose condition fails. `needed` tells which are asked about."""
        if not split.switches:
            return FALSE
        if not split.saturated and len(split.negated) == 1:
            return opposite(split.negated[0])
        draft = self._draft
        domain = self.domains.domain(split)
        names = draft.locals_of(*split.switches)
        head = self._common_head if split.saturated else None
        given = variables(head, *as_terms(draft.globals_of(*split.switches))) if head else draft.globals
        for name in names[::-1]:
            if name in determined_variables(split.filters, {*given, *names} - {name}):
                names.remove(name)
        key = (domain, split.saturated, split.negated, tuple(names), tuple(needed))
        if key not in self._atoms:
            carried, context = (given, self._binding(split, given, needed)) if head else self._scope([split])
            lone = None if domain or needed or len(split.switches) > 1 else n.positive_atom(split.switches[0])
            if lone and not variables(lone) and draft.part == BASE:
                # `p_false(1)` and `p_false(2)` read better than two numbered names.
                if lone.signature not in self._names:
                    self._names[lone.signature] = draft.fresh_name(f"{split.stem}_false")
                false = draft.atom(self._names[lone.signature], (*as_terms(carried), *lone.functions[0].arguments))
            else:
                false = draft.fresh_atom(f"{split.stem}_false", [*carried, *names])
            self._atoms[key] = false
            self._define(false, split, context, [*domain, *needed])
        return self._atoms[key]

    def _binding(self, split: Split, names: list[str], needed: Sequence[n.Literal]) -> list[n.Literal]:
        """Where the element's own literals bind all, the rest of the body would only repeat each ground rule."""
        domain = self.domains.domain(split)
        is_bound = bound_variables(domain, cautious=True).issuperset(
            [*names, *variables(*domain, *needed, *split.switches)]
        )
        return [] if is_bound else self._context.literals(often=True)

    def _define(self, false: n.Literal, split: Split, context: list[n.Literal], domain: list[n.Literal]) -> None:
        """The paper's rule (5), and for the atoms on the cycle (6) and (7)."""
        draft = self._draft
        for literal in split.switches:
            draft.add(Section.FALSE, false, [*context, *domain, opposite(literal)])
        if not split.saturated:
            return
        self._mark(false)
        atoms = [atom for literal in split.saturated if (atom := n.positive_atom(literal))]
        draft.saturated += atoms
        start = self._common_head or draft.holds
        section, binding = (Section.SHARED, context) if self._common_head else (Section.SATURATION, [])
        parts = recursive_covers(draft, atoms[0], variables(false, *domain)) if len(atoms) == 1 else [EVERYTHING]
        for values, literals, within_domain in parts:
            # The first literal is the atom's own derived domain.
            implied = within_domain and split.derived[:1] == split.saturated
            listing = domain[implied:]
            body = [substitute(each, values) for each in (*(x for x in literals if not _follows(x, listing)), *listing)]
            head = substitute(false, values)
            draft.add(section, head, [*binding, *body, start])
            for literal in split.saturated:
                either = n.Disjunction((n.Conditional(substitute(literal, values)), n.Conditional(head)))
                draft.add(section, either, [*context, *body, n.Literal(start.atom, 2)])

    def _mark(self, literal: n.Literal) -> None:
        assert isinstance(literal.atom, n.Atom)
        self._saturated.add(literal.atom.signature.name)

    def of_tuples(self, splits: Sequence[Split], sign: int | None) -> Absence:
        """For elements whose tuples may be equal. With `sign`, only weights of that sign are ever asked about."""
        key = tuple(splits)
        if key not in self._absences:
            self._absences[key] = self._absence(splits, sign)
        return self._absences[key]

    def _absence(self, splits: Sequence[Split], sign: int | None) -> Absence:
        draft, first = self._draft, splits[0]
        domains = [self.domains.domain(split) for split in splits]
        falses = [self.of_element(split, self._sign_test(split, sign)) for split in splits]
        possible = [n.Element(split.terms, domain) for split, domain in zip(splits, domains, strict=True)]
        identified = determined_variables(first.filters, plain_variables(*first.terms).union(draft.globals))
        if len(splits) == 1 and identified.issuperset(variables(*first.switches)):
            [false] = falses
            names = draft.locals_of(*first.terms)
            implies_domain = false != opposite(first.switches[0]) and set(names) <= set(variables(false))
            implies_domain = implies_domain and not (self._common_head and first.saturated)
            return Absence(possible, n.Element(first.terms, (false,) if implies_domain else (*domains[0], false)))

        carried, context = self._scope(splits)
        terms, names = self._common_tuple(splits)
        off = draft.fresh_atom(f"{draft.stem}_off", [*carried, *names])
        checks = [self._check(terms, names, *each) for each in zip(possible, falses, strict=True)]
        if not names:
            # There is only one tuple, so it can be taken as possible whatever the conditions say.
            possible, binder = [n.Element(terms)], context
        elif len(splits) == 1 and (projected := self._projection(possible[0], terms, names)):
            binder = [*context, projected]
        else:
            name = draft.fresh_name(f"{draft.stem}_tuple")
            for element in possible:
                values = [own for own, term in zip(element.terms, terms, strict=True) if draft.locals_of(term)]
                draft.add(Section.OFF, draft.atom(name, (*as_terms(carried), *values)), [*context, *element.condition])
            binder = [draft.atom(name, as_terms([*carried, *names]))]
            possible = possible if context else [n.Element(terms, tuple(binder))]
        draft.add(Section.OFF, off, [*binder, *checks])
        if any(split.saturated for split in splits):
            self._mark(off)
        return Absence(possible, n.Element(terms, (off,)))

    def _sign_test(self, split: Split, sign: int | None) -> tuple[n.Literal, ...]:
        limited = sign and with_sign(self._draft, n.Element(split.terms, split.filters), sign)
        return limited.condition[len(split.filters) :] if limited else ()

    def _common_tuple(self, splits: Sequence[Split]) -> tuple[tuple[n.Term, ...], list[str]]:
        """One tuple that covers all: a variable wherever they differ or have a local variable."""
        draft = self._draft
        namer = Namer(draft.scope)
        terms: list[n.Term] = []
        names = []
        for column in zip(*(split.terms for split in splits), strict=True):
            if len(set(column)) == 1 and not draft.locals_of(column[0]):
                terms.append(column[0])
            else:
                own = (term.name for term in column if isinstance(term, n.Variable) and term.name not in draft.scope)
                variable = namer.fresh(next(own, "T" if terms else "W"))
                terms.append(variable)
                names.append(variable.name)
        return tuple(terms), names

    def _check(self, terms: tuple[n.Term, ...], names: list[str], element: n.Element, false: n.Literal) -> n.BodyItem:
        """Says that every ground element with the tuple `terms` is false."""
        draft = self._draft
        own = draft.locals_of(element, false)
        renamed: dict[str, n.Term] = {}
        equations = []
        for term, common in zip(element.terms, terms, strict=True):
            if not draft.locals_of(common):
                continue
            if isinstance(term, n.Variable) and term.name in own and term.name not in renamed:
                renamed[term.name] = common
            else:
                equations.append((common, term))
        namer = Namer([*draft.scope, *names, *own])
        renamed |= {name: namer.fresh(name) for name in own if name in names and name not in renamed}
        condition = [substitute(each, renamed) for each in element.condition]
        condition += [n.compare(common, "=", substitute(term, renamed)) for common, term in equations]
        return for_all(substitute(false, renamed), condition)

    def _projection(self, element: n.Element, terms: tuple[n.Term, ...], names: list[str]) -> n.Literal | None:
        """The element's one domain atom as a list of its tuples, if putting `_` for its other variables does that."""
        if element.terms != terms or len(element.condition) != 1 or not (atom := n.positive_atom(element.condition[0])):
            return None
        uses = Counter(node.name for node in walk(atom) if isinstance(node, n.Variable))
        others = [name for name in self._draft.locals_of(atom) if name not in names]
        if any(uses[name] > 1 for name in others) or not is_simple(atom.term):
            return None
        return substitute(element.condition[0], dict.fromkeys(others, n.Variable("_")))
