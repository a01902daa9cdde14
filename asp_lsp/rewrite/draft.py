"""The statements that a rewrite adds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import Enum
from functools import cached_property

from asp_lsp.analysis.graph.fixed_predicates import BORROWED
from asp_lsp.analysis.index.aggregate_elements import Namer, is_simple
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.variables.binding import inherited_bounds, is_single_valued
from asp_lsp.analysis.variables.integer_ranges import Context, Range
from asp_lsp.editing.names import FreshNames, own_ending
from asp_lsp.rewrite.definitions import bound_definitions
from asp_lsp.rewrite.roles import Roles, Style, Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import unpool, variables


class Section(Enum):
    """The groups of new rules, in their order, each with the comment that says what it is for."""

    HOLDS = ""
    NO_NUMBER = "A bound that is no number decides by itself: #inf < numbers < () < all else."
    MET = "An implication is met if its literal holds or its condition fails."
    EITHER = "While an answer set is checked, the condition holds or the implication is met."
    DOMAIN = "The atoms that can occur: those of each rule, and any given as facts."
    BORROWED = f"The values that the grounder finds possible, {BORROWED}"
    SCOPE = "The values for which the rest of the rule's body holds."
    COPY = "clingo would lose an external atom in the sum, so a copy stands in."
    FALSE = "A ground element is false if its condition fails."
    SATURATION = "Saturation: once the aggregate holds, atoms on its cycle count as false too."
    SHARED = "Saturation for all instances at once. `not not` picks those that truly hold."
    OFF = "A tuple is off if every ground element that gives it is false."


def _numbered_variables(count: int) -> tuple[n.Term, ...]:
    return as_terms("XYZ"[:count] if count <= 3 else (f"X{number}" for number in range(1, count + 1)))


def most_general(atom: n.Atom) -> n.Atom:
    """The atom of the same predicate that has a variable for each argument, with the author's names where it can."""
    arguments = atom.functions[0].arguments
    if as_terms(variables(*arguments)) != arguments:
        arguments = _numbered_variables(len(arguments))
    return n.Atom(n.Function(atom.functions[0].name, arguments), atom.negated)


def stem_of(signature: n.Signature) -> str:
    return signature.name.lstrip("&").replace("-", "neg_")


def as_terms(names: Iterable[str]) -> tuple[n.Term, ...]:
    return tuple(n.Variable(name) for name in dict.fromkeys(names))


class Draft:
    """A rewrite in the making: the aggregate in a normal form, and the statements that have been added so far."""

    def __init__(self, program: Program, site: Site, style: Style, taken: Iterable[str] = ()) -> None:
        """`taken` holds the variables that other drafts add to the same statement."""
        assert site.statement.tree is not None
        self.program = program
        self.site = site
        self.style = style
        self.roles = Roles(program, site, style.variant)
        self.environment = self.roles.environment
        self.part = part_of(program, site.statement)
        heads = summary(site.statement).heads
        self.stem = stem_of(heads[0].signature) if heads else "aggregate"
        self.sections: dict[Section, list[n.Rule | n.External]] = {section: [] for section in Section}
        self.saturated: list[n.Atom] = []
        """The user's atoms that now stand in a disjunctive head."""
        self.weight_copies = 0
        """How often the new form adds up a weight: once in the bound, or twice in one sum, as `off` and as `base`."""
        ending = own_ending(site.statement.document) if style.variant is Variant.MODULAR else ""
        self.fresh_name = FreshNames(program, style.neighbours, ending).take
        self._copies: dict[n.Signature, str] = {}

        self.namer = Namer([*taken, *variables(site.statement.tree, *site.elements)])
        written = site.aggregate
        elements = tuple(map(self._self_contained, written.elements))
        self.aggregate = n.Aggregate(written.function, elements, self._named(written.left), self._named(written.right))
        """The aggregate without `not`, and with a single value in each guard."""
        self.guard_equations = list(self.namer.equations)
        self.scope = site.scope.union(variables(*self.aggregate.guards))
        mentioned = self.globals_of(self.aggregate, *site.elements)
        self.definitions = bound_definitions(site, self.roles, mentioned)
        """For each variable of a bound that the other variables determine, the item of the rule that does so."""
        in_order = (name for name in variables(site.statement.tree, *as_terms(mentioned)) if name in mentioned)
        self.globals = [name for name in in_order if name not in self.definitions]
        """The global variables that tell the aggregate's instances apart, in the author's order."""

    @property
    def statements(self) -> list[n.Rule | n.External]:
        return [statement for section in self.sections.values() for statement in section]

    def _self_contained(self, element: n.Element) -> n.Element:
        tree = self.site.statement.tree
        assert tree is not None
        literals = (*filter(None, [element.literal]), *element.condition)
        return replace(element, condition=(*element.condition, *inherited_bounds(literals, tree, self.site.aggregate)))

    def _named(self, guard: n.Guard | None) -> n.Guard | None:
        if guard is None:
            return None
        # An undefined bound drops the rule. In a rule of its own, it would make `not` true instead.
        may_drop = self.site.aggregate.negations == 1 and not is_simple(guard.term) and integer(guard.term) is None
        if may_drop or not is_single_valued(guard, set(variables(guard)) | {"_"}):
            return n.Guard(guard.operator, self.namer.define(guard.term, "Bound"))
        return self.namer.single_valued(unpool(guard)[0], anonymous=True)

    def locals_of(self, *nodes: n.Node) -> list[str]:
        return [name for name in variables(*nodes) if name not in self.scope]

    def globals_of(self, *nodes: n.Node) -> list[str]:
        return [name for name in variables(*nodes) if name in self.scope]

    def values_of(self, term: n.Term) -> Range:
        """Wherever the rest of the body holds, for every instance and every constant."""
        return Context([*self.site.rest, *self.guard_equations], self.environment).range(term)

    def is_surely_number(self, term: n.Term) -> bool:
        values = self.values_of(term)
        return not (values.below or values.above)

    def local_namer(self) -> Namer:
        """Names for one element. Other elements may reuse them."""
        return Namer(self.namer.taken)

    def atom(self, name: str, arguments: Sequence[n.Term]) -> n.Literal:
        """An auxiliary atom. It carries the part's parameters, since each step grounds the part anew."""
        return n.atom_literal(name, (*arguments, *self.part.parameters))

    def fresh_atom(self, wanted: str, names: Iterable[str]) -> n.Literal:
        return self.atom(self.fresh_name(wanted), as_terms(names))

    @cached_property
    def holds(self) -> n.Literal:
        """The paper's `aux`: the atom that stands for the aggregate."""
        return self.fresh_atom(f"{self.stem}_holds", self.globals)

    def without_external(self, literal: n.Literal) -> n.Literal:
        """The literal, or if it is an external atom, an ordinary atom that is true exactly when it is."""
        atom = n.positive_atom(literal)
        if atom is None or not self.roles.is_external(atom.signature):
            return literal
        signature = atom.signature
        if signature not in self._copies:
            name = self._copies[signature] = self.fresh_name(f"{stem_of(signature)}_true")
            original = most_general(atom)
            self.add(Section.COPY, self.atom(name, original.functions[0].arguments), [n.Literal(original)])
        return self.atom(self._copies[signature], atom.functions[0].arguments)

    def add(self, section: Section, head: n.Head, body: Iterable[n.BodyItem]) -> None:
        self.sections[section].append(n.Rule(head, tuple(dict.fromkeys(body))))

    def with_definitions(self, items: Sequence[n.BodyItem]) -> list[n.BodyItem]:
        """The items, after those that give the variables of their bounds a value."""
        return [*(self.definitions[name] for name in variables(*items) if name in self.definitions), *items]
