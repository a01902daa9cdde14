"""Grounds a small aggregate with the facts in sight, so that its convexity can be decided exactly."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, product

from asp_lsp.analysis.aggregates.truth_table import GroundElement, GroundLiteral, value_of
from asp_lsp.analysis.index.heads_and_uses import Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import Binding, UnknownError, Value, combinations, evaluate, evaluate_atom, holds
from asp_lsp.analysis.terms.matching import match
from asp_lsp.analysis.values.inputs import may_get_more_atoms
from asp_lsp.analysis.values.visible_facts import few_facts
from asp_lsp.analysis.variables.binding import assigned_terms
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, variables, walk

_MAX_STEPS = 3000
_MAX_ELEMENTS = 64
_MAX_PREDICATES = 12


class Instantiator:
    """A grounder for one aggregate. Raises UnknownError as soon as something is out of sight or too large."""

    def __init__(self, program: Program, use_facts: bool) -> None:
        self._program = program
        self._environment = program.environment
        self._use_facts = use_facts
        self._steps = 0
        self._derivable: dict[n.Signature, Collection[Value] | None] = {}
        self.abstracted = False
        """Whether some condition with variables was taken for one atom. Then there is no witness to show."""

    def global_bindings(self, site: Site) -> list[Binding]:
        needed = site.globals
        if not needed:
            return [{}]
        literals = [item for item in site.rest if isinstance(item, n.Literal)]
        found: dict[tuple[Value, ...], Binding] = {}
        for given, rest in self.solutions(literals, {}, needed):
            for binding, _ in self.solutions(rest, self._with_assignments(site, given)):
                if not binding.keys() >= set(needed):
                    raise UnknownError
                found[tuple(binding[name] for name in needed)] = {name: binding[name] for name in needed}
        if not found:
            raise UnknownError
        return list(found.values())

    def _with_assignments(self, site: Site, binding: Binding) -> Binding:
        """Adds the values that the rule's other aggregates assign, such as `N = #count { X : d(X) }` over facts."""
        missing = set(site.globals) - binding.keys()
        for other in summary(site.statement).sites if missing else ():
            function = other.aggregate.function
            if other is site or function in n.NOT_IN_CLINGO:
                continue
            for term in assigned_terms(other.aggregate):
                if isinstance(term, n.Variable) and set(other.globals) - binding.keys() == {term.name}:
                    elements = self.elements(other, binding, frozenset())
                    if not any(each.condition for each in elements):
                        binding = {**binding, term.name: value_of(function, (each.terms for each in elements))}
        return binding

    def elements(self, site: Site, binding: Binding, varying: frozenset[Use]) -> list[GroundElement]:
        if len(site.elements) > _MAX_ELEMENTS:
            raise UnknownError
        varying_atoms = {id(use.atom) for use in varying}
        found: list[GroundElement] = []
        for element in site.elements:
            for local, rest in self.solutions(list(element.condition), binding, variables(*element.terms)):
                tuples = combinations([evaluate(term, self._environment, local) for term in element.terms])
                choices = [self._literals(each, local, id(each.atom) in varying_atoms) for each in rest]
                for condition in product(*choices):
                    found += [GroundElement(terms, tuple(filter(None, condition))) for terms in tuples]
                    self._spend(1)
                    if len(found) > _MAX_ELEMENTS:
                        raise UnknownError
        return found

    def _literals(self, literal: n.Literal, binding: Binding, varies: bool) -> list[GroundLiteral | None]:
        """The ways to ground a literal. None stands for one that a fact makes true."""
        if not isinstance(literal.atom, n.Atom):
            raise UnknownError
        if any(isinstance(node, n.Variable) and node.name not in binding for node in walk(literal)):
            self.abstracted = True
            known = [binding.get(name) for name in variables(literal)]
            return [GroundLiteral(f"{id(literal)} {known}", literal.negations, varies)]
        facts = few_facts(self._program, literal.atom.signature).values if self._use_facts else {}
        return [
            None if atom in facts else GroundLiteral(atom, literal.negations, varies)
            for atom in evaluate_atom(literal.atom, self._environment, binding)
            if atom not in facts or literal.negations != 1
        ]

    def solutions(
        self, literals: list[n.Literal], binding: Binding, needed: Sequence[str] = ()
    ) -> Iterator[tuple[Binding, list[n.Literal]]]:
        """The bindings that facts and comparisons allow, each with the literals that are left to decide.

        For the `needed` variables, the atoms that rules can derive are tried too.
        """
        if len(literals) > _MAX_ELEMENTS:
            raise UnknownError
        for index, literal in enumerate(literals):
            if (extended := self._extensions(literal, binding)) is not None:
                for each in extended:
                    yield from self.solutions(literals[:index] + literals[index + 1 :], each, needed)
                return
        for atom in filter(None, map(n.positive_atom, literals)) if not binding.keys() >= set(needed) else ():
            is_open = not contains(n.Pool, atom) and not binding.keys() >= set(variables(atom))
            if is_open and (atoms := self._derivable_atoms(atom.signature)) is not None:
                for each in self._matches(atom, atoms, binding):
                    yield from (found for found in self.solutions(literals, each, needed) if self._can_hold(*found))
                return
        yield binding, literals

    def _can_hold(self, binding: Binding, literals: list[n.Literal]) -> bool:
        for atom in filter(None, map(n.positive_atom, literals)):
            atoms = None if contains(n.Pool, atom) else self._derivable_atoms(atom.signature)
            if atoms is not None and not self._matches(atom, atoms, binding):
                return False
        return True

    def _derivable_atoms(self, signature: n.Signature) -> Collection[Value] | None:
        """At least all atoms of a predicate that can be true. None unless they are few and in sight."""
        program = self._program
        if signature not in self._derivable and len(self._derivable) < _MAX_PREDICATES:
            # It stays None for a predicate that takes its own atoms to list.
            self._derivable[signature] = None
            if self._use_facts and program.defining(signature) and not program.declaring_external(signature):
                with suppress(UnknownError):
                    self._derivable[signature] = dict.fromkeys(self._derive(signature))
        return self._derivable.get(signature)

    def _derive(self, signature: n.Signature) -> Iterator[Value]:
        facts = few_facts(self._program, signature)
        if not facts.are_all or may_get_more_atoms(self._program, signature):
            raise UnknownError
        self._spend(len(facts.values))
        yield from facts.values
        for rule, head in self._program.heads(signature):
            self._spend(1)
            body = [item for item in n.body_of(rule.tree) if isinstance(item, n.Literal)]
            for binding, _ in self.solutions([*body, *head.condition], {}, variables(head.atom)):
                atoms = evaluate_atom(head.atom, self._environment, binding)
                self._spend(len(atoms))
                yield from atoms

    def _extensions(self, literal: n.Literal, binding: Binding) -> list[Binding] | None:
        self._spend(1)
        atom = literal.atom
        if isinstance(atom, n.Boolean):
            return [binding] if atom.value != (literal.negations == 1) else []
        if isinstance(atom, n.Comparison):
            return self._compare(atom, literal.negations == 1, binding)
        if not self._use_facts or literal.negations or contains(n.Pool, atom):
            return None
        program, signature = self._program, atom.signature
        if program.rules(signature) or program.declaring_external(signature) or may_get_more_atoms(program, signature):
            return None
        facts = few_facts(program, signature)
        return self._matches(atom, facts.values, binding) if facts.values and facts.are_all else None

    def _matches(self, atom: n.Atom, values: Collection[Value], binding: Binding) -> list[Binding]:
        if binding.keys() >= set(variables(atom)) and n.Variable("_") not in walk(atom):
            self._spend(1)
            return [binding] if any(each in values for each in evaluate_atom(atom, self._environment, binding)) else []
        self._spend(len(values))
        arguments = atom.functions[0].arguments
        matches = (self._match(arguments, value[1:], binding) for value in values if isinstance(value, tuple))
        return [found for found in matches if found is not None]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MAX_STEPS:
            raise UnknownError

    def _compare(self, comparison: n.Comparison, negated: bool, binding: Binding) -> list[Binding] | None:
        terms = [comparison.left, *(guard.term for guard in comparison.guards)]
        ready = [all(name in binding for name in variables(term)) for term in terms]
        if all(ready):
            rows = combinations([self._values(term, binding) for term in terms])
            relations = [guard.operator for guard in comparison.guards]
            results = (all(holds(a, r, b) for (a, b), r in zip(pairwise(row), relations, strict=True)) for row in rows)
            return [binding] if any(result != negated for result in results) else []
        if negated or len(terms) > 2 or comparison.guards[0].operator != "=" or not any(ready):
            return None
        known, unknown = terms if ready[0] else terms[::-1]
        matches = (self._match([unknown], [value], binding) for value in self._values(known, binding))
        return [found for found in matches if found is not None]

    def _values(self, term: n.Term, binding: Binding) -> list[Value]:
        if isinstance(term, n.Function) and not term.arguments and not self._environment.is_replaced(term.name):
            # Compared with something, an undeclared name may well be a constant that `-c` will supply.
            raise UnknownError
        return evaluate(term, self._environment, binding)

    def _match(self, terms: Sequence[n.Term], values: Sequence[Value], binding: Binding) -> Binding | None:
        found = match(terms, values)
        if found is None or any(binding.get(name, value) != value for name, value in found.binding.items()):
            return None
        extended = {**binding, **found.binding}
        is_equal = all(value in evaluate(term, self._environment, extended) for term, value in found.rest)
        return extended if is_equal else None
