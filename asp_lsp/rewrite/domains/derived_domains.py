"""Lists the atoms that a predicate can have, from the rules that define it and without depending on their cycle.

    p(X) :- item(X), ok.    gives    p_dom(X) :- item(X).
                                     p_dom(X) :- p(X).      % for facts that an instance gives

`analysis/graph/domains.py` recognises the result, and says why the last rule is harmless.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from asp_lsp.analysis.graph.domains import deriving_rules, domain_of
from asp_lsp.analysis.graph.fixed_predicates import is_evaluated
from asp_lsp.analysis.graph.growth import Derivation, growing
from asp_lsp.analysis.index.heads_and_uses import Head
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.rewrite.domains.binders import binders, fewest
from asp_lsp.rewrite.draft import Draft, Section, most_general, stem_of
from asp_lsp.rewrite.roles import Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, variables

_MAX_RULES = 100
_MAX_LITERALS = 40


class Counterpart(NamedTuple):
    """What is left of a rule when all that is asked is which heads it can have."""

    head: n.Atom
    body: list[n.Literal]
    listed: list[n.Literal]
    """The atoms of the body that can differ between answer sets, and yet must bind. Their own domains stand in."""


Plan = dict[n.Signature, list[Counterpart]]


def counterpart(program: Program, rule: Statement, head: Head) -> Counterpart | None:
    """None if only an aggregate, a script or a constant's value binds a variable of the head."""
    items = (*n.body_of(rule.tree), *head.condition)
    literals = [item for item in items if isinstance(item, n.Literal) and not contains(n.Call, item)]
    if contains(n.Call, head.atom) or len(literals) > _MAX_LITERALS:
        return None
    literals = [each for each in literals if not _only_names_a_value(each, head.atom, literals)]

    def is_known(literal: n.Literal) -> bool:
        atom = literal.atom
        return not isinstance(atom, n.Atom) or all(is_evaluated(program, atom.signature_of(x)) for x in atom.functions)

    def body_with(listed: list[n.Literal]) -> list[n.Literal] | None:
        kept = [each for each in literals if each in known or each in listed]
        return binders(kept, variables(head.atom), variables(head.atom, *literals))

    known = list(filter(is_known, literals))
    guessed = (x for x in literals if x not in known and n.positive_atom(x) and not contains(n.Pool, x))
    cyclic = program.component(head.signature)
    listed = fewest(sorted(guessed, key=lambda x: _atom(x).signature in cyclic), lambda x: body_with(x) is not None)
    return None if listed is None else Counterpart(head.atom, body_with(listed) or [], listed)


def _only_names_a_value(literal: n.Literal, head: n.Atom, literals: list[n.Literal]) -> bool:
    """As `N = G-1` does if only an aggregate uses `N`. The rewrite may move it out of the rule."""
    match list(comparisons([literal])):
        case [(left, "=", right)]:
            used = variables(head, *(each for each in literals if each is not literal))
            return any(isinstance(side, n.Variable) and side.name not in used for side in (left, right))
    return False


def _atom(literal: n.Literal) -> n.Atom:
    assert isinstance(literal.atom, n.Atom)
    return literal.atom


def _is_finite(plan: Plan) -> bool:
    """The literals that were dropped may be all that stopped an argument from growing around a cycle."""

    def successors(signature: n.Signature) -> Iterator[n.Signature]:
        return (_atom(each).signature for rule in plan.get(signature, ()) for each in rule.listed)

    return all(
        growing([Derivation(rule.head, rule.body) for member in members for rule in plan.get(member, ())]) is None
        for members in strong_components(plan, successors)
    )


class DerivedDomains:
    """The domain predicates that one rewrite adds or takes over."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._plans: dict[n.Signature, Plan | None] = {}
        self._names: dict[n.Signature, str] = {}

    def can_list(self, literal: n.BodyItem) -> bool:
        atom = n.positive_atom(literal)
        if atom is None or contains((n.Pool, n.Call), atom) or not variables(atom):
            return False
        if atom.signature not in self._plans:
            # Rules that are added later, or other solving steps, could give atoms that no rule here lists.
            in_sight = self._draft.style.variant is Variant.REFINED and not has_parts(self._draft.program)
            self._plans[atom.signature] = self._plan(atom.signature) if in_sight else None
        return self._plans[atom.signature] is not None

    def _existing(self, signature: n.Signature) -> str | None:
        program = self._draft.program
        domain = domain_of(program, signature)
        return domain.name if domain and domain.name[0] != "-" and is_evaluated(program, domain) else None

    def _plan(self, first: n.Signature) -> Plan | None:
        program = self._draft.program
        plan: Plan = {}
        pending, size = [first], 0
        while pending:
            if (signature := pending.pop()) in plan or self._existing(signature):
                continue
            if program.declaring_external(signature):
                return None
            plan[signature] = []
            for rule, head in deriving_rules(program, signature):
                if (size := size + 1) > _MAX_RULES or (found := counterpart(program, rule, head)) is None:
                    return None
                plan[signature].append(found)
                pending += (_atom(each).signature for each in found.listed)
        return plan if all(plan.values()) and _is_finite(plan) else None

    def listing(self, literal: n.Literal) -> n.Literal:
        """True wherever the literal can be. Only for one that it `can_list`. Asking adds the rules that it needs."""
        return self._listing(_atom(literal), self._plans[_atom(literal).signature] or {})

    def _listing(self, atom: n.Atom, plan: Plan) -> n.Literal:
        draft, signature = self._draft, atom.signature
        if signature not in self._names:
            existing = self._existing(signature)
            name = self._names[signature] = existing or draft.fresh_name(f"{stem_of(signature)}_dom")
            rules = [
                (head, [self._listing(_atom(each), plan) if each in listed else each for each in body])
                for head, body, listed in (() if existing else plan[signature])
            ]
            if not existing:
                anything = most_general(atom)
                rules.append((anything, [n.Literal(anything)]))
            for head, body in rules:
                draft.add(Section.DOMAIN, n.atom_literal(name, head.functions[0].arguments), body)
        return n.atom_literal(self._names[signature], atom.functions[0].arguments)
