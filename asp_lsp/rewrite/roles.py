"""Which atoms of a rule a rewrite must saturate, and which it can build on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum
from functools import partial
from typing import NamedTuple

from asp_lsp.analysis.graph.arcs import View
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.graph.recursion import recursion_through
from asp_lsp.analysis.index.heads_and_uses import Head, Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.names.number_names import possible_numbers
from asp_lsp.analysis.terms.evaluation import Environment
from asp_lsp.analysis.terms.unification import atom_pattern, unifies
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk


class Variant(Enum):
    REFINED = "refined"
    """Saturates the atoms on the aggregate's own cycles."""
    MODULAR = "modular"
    """Saturates every atom that a rule could define, so it stays right whatever rules are added."""


class Style(NamedTuple):
    variant: Variant = Variant.REFINED
    thorough: bool = False
    """Make the aggregate monotone in all guessed atoms, even where that takes `#external`, not only on its cycles."""
    neighbours: Sequence[str] = ()
    """The texts of other files that are edited in the same run, and that the user may give to clingo with this one."""


def _all_names(statement: Statement) -> set[str]:
    atoms = (node for node in walk(*filter(None, [statement.tree])) if isinstance(node, n.Atom))
    terms = walk(*(argument for atom in atoms for each in atom.functions for argument in each.arguments))
    return {term.name for term in terms if isinstance(term, n.Function) and term.name and not term.arguments}


def _cautious_view(program: Program, *tables: Callable[[Statement], set[str]]) -> View:
    """Knows no constant's value, since `-c` can change it, and takes the names in the tables for constants."""

    def build() -> View:
        found = (names for table in tables for names in program.table(table).values())
        names = frozenset(program.environment.constants).union(*found)
        return program.memo.get(("cautious view", names), partial(view_of, names), *tables)

    def view_of(names: frozenset[str]) -> View:
        return View(program, Environment(dict.fromkeys(names), program.environment.parameters), cautious=True)

    return program.memo.get(("cautious view", tables), build)


class Roles:
    """Sorts the atoms around one aggregate into inner ones, which can be on its cycle, and outer ones."""

    def __init__(self, program: Program, site: Site, variant: Variant) -> None:
        self.program = program
        self._modular = variant is Variant.MODULAR
        # Any name may close a cycle once `-c` sets it. Tuples would need tags everywhere if they were as careful.
        view = self._view = _cautious_view(program, possible_numbers, _all_names)
        self.environment = _cautious_view(program, possible_numbers).environment
        heads = summary(site.statement).heads
        atoms = {use.signature for use in site.uses if use.positive}
        components = {program.component(head.signature) for head in heads}
        self._cyclic = frozenset().union(*(each for each in components if not each.isdisjoint(atoms)))
        if self._modular:
            # Without a head, no added rule can put the aggregate on a cycle.
            self._modular = bool(heads) and bool(atoms)
            inner = [use for use in site.uses if use.positive and not self.is_outer(use.signature)]
        else:
            recursion = recursion_through(view, site.statement, site.uses)
            inner = list(recursion.uses) if recursion else []
        self.inner_uses = inner
        self._inner = {use.atom for use in inner}

    @property
    def has_inner(self) -> bool:
        return bool(self._inner)

    def is_inner(self, literal: n.Literal) -> bool:
        """Whether the literal of an element can vary in a stability check of the aggregate's component."""
        return n.positive_atom(literal) in self._inner

    def is_outer(self, signature: n.Signature) -> bool:
        """Whether no atom of the predicate can depend on the aggregate and be depended on by it."""
        if self._modular:
            return self.is_external(signature) and not self.program.defining(signature)
        return signature not in self._cyclic or is_fixed(self.program, signature)

    def is_recursive(self, rule: Statement, head: Head) -> bool:
        return any(use.positive and not self.is_outer(use.signature) for use in (*summary(rule).uses, *head.uses))

    def may_be_equal(self, first: n.Atom, second: n.Atom) -> bool:
        return unifies(atom_pattern(first, self._view.environment), atom_pattern(second, self._view.environment))

    def is_external(self, signature: n.Signature) -> bool:
        return bool(self.program.declaring_external(signature))

    def can_filter(self, literal: n.Literal, *, fixed_only: bool) -> bool:
        """Whether the literal may limit the ground elements, and so stand under a weight of either sign."""
        if not isinstance(literal.atom, n.Atom):
            return True
        signature = literal.atom.signature
        # clingo loses an external atom whose weight works against a recursive sum.
        if self._modular or self.is_external(signature) or not (literal.negations or self.is_outer(signature)):
            return False
        return not fixed_only or is_fixed(self.program, signature)
