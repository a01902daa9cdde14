"""Grounds a small aggregate with the facts in sight, so that its convexity can be decided exactly."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, product
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import Binding, UnknownError, Value, combinations, evaluate, evaluate_atom, holds
from asp_lsp.analysis.values.visible_facts import few_facts, run_values, with_computed_facts
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, variables, walk

_MAX_STEPS = 3000
_MAX_ELEMENTS = 64
_MAX_PREDICATES = 12


class GroundLiteral(NamedTuple):
    atom: Value
    negations: int
    varies: bool
    """Whether the atom stands where the question lets it vary."""


class GroundElement(NamedTuple):
    terms: tuple[Value, ...]
    condition: tuple[GroundLiteral, ...]


class Instantiator:
    """Raises UnknownError as soon as something is not in sight, or there is too much of it."""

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
        for binding, _ in self.solutions(literals, {}, needed):
            if not binding.keys() >= set(needed):
                raise UnknownError
            found[tuple(binding[name] for name in needed)] = {name: binding[name] for name in needed}
        if not found:
            raise UnknownError
        return list(found.values())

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
        facts = few_facts(self._program, literal.atom.signature)[0] if self._use_facts else {}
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
        for chunk in with_computed_facts(self._program.defining(signature), signature):
            self._spend(1)
            if isinstance(chunk, FactRun):
                for value in run_values(self._program, chunk, signature):
                    self._spend(1)
                    yield value
            if not isinstance(chunk, Statement):
                continue
            body = [item for item in n.body_of(chunk.tree) if isinstance(item, n.Literal)]
            for head in summary(chunk).heads:
                if head.signature == signature:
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
        facts, complete = few_facts(self._program, atom.signature)
        return self._matches(atom, facts, binding) if complete else None

    def _matches(self, atom: n.Atom, values: Collection[Value], binding: Binding) -> list[Binding]:
        self._spend(len(values))
        arguments = atom.functions[0].arguments
        return [found for value in values if (found := self._match_all(arguments, value, binding)) is not None]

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
        matches = (self._match(unknown, value, binding) for value in self._values(known, binding))
        return [found for found in matches if found is not None]

    def _values(self, term: n.Term, binding: Binding) -> list[Value]:
        if isinstance(term, n.Function) and not term.arguments and not self._environment.is_replaced(term.name):
            # Compared with something, an undeclared name may well be a constant that `-c` will supply.
            raise UnknownError
        return evaluate(term, self._environment, binding)

    def _match(self, term: n.Term, value: Value, binding: Binding) -> Binding | None:
        if isinstance(term, n.Variable) and term.name not in binding:
            return binding if term.name == "_" else {**binding, term.name: value}
        if isinstance(term, n.Function) and term.arguments:
            same = isinstance(value, tuple) and value[0] == term.name
            return self._match_all(term.arguments, value, binding) if same else None
        return binding if value in evaluate(term, self._environment, binding) else None

    def _match_all(self, terms: Sequence[n.Term], value: Value, binding: Binding) -> Binding | None:
        if not isinstance(value, tuple) or len(value) != len(terms) + 1:
            return None
        found: Binding | None = binding
        for term, argument in zip(terms, value[1:], strict=True):
            found = None if found is None else self._match(term, argument, found)
        return found
