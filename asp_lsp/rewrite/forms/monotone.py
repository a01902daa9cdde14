"""Puts the monotone form together: what stands in the rule, and the rules for the atom that replaces the rest."""

from __future__ import annotations

from dataclasses import replace

from asp_lsp.analysis.index.aggregate_elements import is_simple
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.rewrite.domains.context import RuleContext
from asp_lsp.rewrite.draft import Draft, Section
from asp_lsp.rewrite.forms.clauses import Clause, clauses
from asp_lsp.rewrite.forms.falsity import Falsity
from asp_lsp.rewrite.roles import Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains, variables


def monotone_form(draft: Draft) -> list[n.BodyItem]:
    """The items that replace the aggregate. The new statements go into the draft."""
    context = RuleContext(draft)
    falsity = Falsity(draft, context, _common_head(draft, context))
    in_place: list[n.BodyItem] = []
    delegated: list[Clause] = []
    for clause in clauses(draft, falsity):
        # A conditional literal would swallow the literals after it in the user's rule.
        stays = len(clause) == 1 and not any(isinstance(item, n.Conditional) for item in clause[0])
        if stays and not falsity.relies_on_saturation(clause[0]):
            in_place += clause[0]
        else:
            delegated.append(clause)
    if delegated:
        _define_holds(draft, context, delegated)
        in_place.insert(0, draft.holds)
        if draft.sections[Section.SHARED]:
            in_place.insert(0, replace(draft.aggregate, negations=2))
    elif context.assigns:
        in_place[:0] = context.literals()
    return list(dict.fromkeys(in_place))


def _common_head(draft: Draft, context: RuleContext) -> n.Literal | None:
    """The rule's head, if instances of the aggregate with different elements derive it, as the terms of a 2-QBF do.

    That atom can start the saturation for all of them, which then share their falsity atoms. Saturation makes
    every instance hold, though, so the rule must also test its own on the answer set, with `not not`.
    """
    site, head = draft.site, n.head_of(draft.site.statement.tree)
    atom = n.positive_atom(head)
    if atom is None or not is_simple(atom.term) or draft.style.variant is Variant.MODULAR or has_parts(draft.program):
        return None
    if site.is_unsupported or context.assigns or context.is_recursive:
        return None
    if any(map(draft.roles.is_external, [atom.signature, *(use.signature for use in site.uses)])):
        return None
    own, inner = set(variables(atom)), draft.globals_of(*(use.atom for use in draft.roles.inner_uses))
    has_several = not own.issuperset(draft.globals_of(*site.elements))
    return n.Literal(atom) if has_several and set(inner) <= own <= set(draft.globals) else None


def _define_holds(draft: Draft, context: RuleContext, delegated: list[Clause]) -> None:
    """One atom serves all clauses: saturation works for any monotone combination, so they share the falsity atoms."""

    def define(head: n.Literal, clause: Clause) -> None:
        for body in clause:
            is_test = len(clause) > 1 and not contains((n.Atom, n.Aggregate), *body)
            section = Section.NO_NUMBER if is_test else Section.HOLDS
            draft.add(section, head, [*context.literals(), *draft.with_definitions(body)])

    if len(delegated) == 1:
        define(draft.holds, delegated[0] or [[n.Literal(n.Boolean(False))]])
        return
    parts = [None if len(each) == 1 else draft.fresh_atom(f"{draft.stem}_part", draft.globals) for each in delegated]
    pairs = list(zip(parts, delegated, strict=True))
    define(draft.holds, [[item for part, clause in pairs for item in ([part] if part else clause[0])]])
    for part, clause in pairs:
        if part:
            define(part, clause)
