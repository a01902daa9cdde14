"""The atoms of a predicate that a recursive rule can derive. The others are on no cycle, and need no saturation."""

from __future__ import annotations

from typing import NamedTuple

from asp_lsp.analysis.graph.domains import deriving_rules
from asp_lsp.analysis.index.aggregate_elements import Namer, is_simple
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.rewrite.domains.derived_domains import Counterpart, counterpart
from asp_lsp.rewrite.draft import Draft
from asp_lsp.rewrite.roles import Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import substitute, variables

_MAX_COVERS = 2
_MAX_RULES = 40


class Cover(NamedTuple):
    """Some ground atoms: those with these values for its variables, for which these literals hold."""

    values: dict[str, n.Term]
    literals: list[n.Literal]
    within_domain: bool
    """Whether the predicate's derived domain holds for each of them."""


EVERYTHING = Cover({}, [], within_domain=False)


def recursive_covers(draft: Draft, atom: n.Atom, taken: list[str]) -> list[Cover]:
    """They may cover more than the recursive rules derive, but never less."""
    program = draft.program
    if draft.style.variant is Variant.MODULAR or has_parts(program) or not variables(atom):
        return [EVERYTHING]
    rules = [each for each in deriving_rules(program, atom.signature) if draft.roles.may_be_equal(each[1].atom, atom)]
    recursive = [each for each in rules if draft.roles.is_recursive(*each)]
    if not 0 < len(recursive) <= _MAX_COVERS or len(rules) > _MAX_RULES:
        return [EVERYTHING]
    covers = [_cover(draft, atom, counterpart(program, *each), taken) for each in recursive]
    return [EVERYTHING] if EVERYTHING in covers else covers


def _cover(draft: Draft, atom: n.Atom, rule: Counterpart | None, taken: list[str]) -> Cover:
    if rule is None or rule.listed:
        return EVERYTHING
    renamed: dict[str, n.Term] = {}
    values: dict[str, n.Term] = {}
    equations = []
    for own, wanted in zip(rule.head.functions[0].arguments, atom.functions[0].arguments, strict=True):
        is_open = isinstance(wanted, n.Variable) and wanted.name not in values and draft.locals_of(wanted)
        if isinstance(own, n.Variable) and own.name not in renamed:
            renamed[own.name] = wanted
        elif isinstance(wanted, n.Variable) and is_open and is_simple(own) and not variables(own):
            values[wanted.name] = own
        elif own != wanted or variables(own):
            equations.append((wanted, own))
    namer = Namer([*draft.namer.taken, *taken])
    renamed |= {name: namer.fresh(name) for name in variables(rule.head, *rule.body) if name not in renamed}
    literals = [substitute(each, renamed) for each in rule.body]
    literals += [n.compare(wanted, "=", substitute(own, renamed)) for wanted, own in equations]
    return Cover(values, literals, within_domain=True) if values or literals else EVERYTHING
