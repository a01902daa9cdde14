"""Keeps a rewrite from making any further atom possible, for a program in which something can tell.

    #external ok_seen : #count { X : p(X) } != 3. [true]     % stands in the rule, beside the new form
    #external p_seen(X) : p(X). [true]                       % stands in each disjunction that has p(X)

The grounder judges an `#external`'s condition as it judged the rule, and the solver sees only a true atom.
"""

from __future__ import annotations

from dataclasses import replace

from asp_lsp.analysis.graph.domains import deriving_rules
from asp_lsp.analysis.graph.observers import GROWS, Observer, fact_readers, observers
from asp_lsp.analysis.graph.recursion import informed_view, recursion_through
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.dependencies import dependents, reachable
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.editing.hazards import line_of
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.domains.context import RuleContext, borrow
from asp_lsp.rewrite.draft import Draft, Section, most_general, stem_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, variables


def guards(draft: Draft) -> list[n.Literal]:
    """What must stand in the rule beside the new form. It also guards the draft's disjunctions."""
    program, site = draft.program, draft.site
    heads = {head.signature for head in summary(site.statement).heads}
    # Off every cycle, the grounder judges a form without new rules exactly as it judged the aggregate.
    if not draft.statements and dependents(program, heads).isdisjoint(use.signature for use in site.uses):
        return []
    found = observers(program, [site.statement], {atom.signature for atom in draft.saturated})
    if site.is_unsupported:
        # clingo never grounded this aggregate, so there is nothing to keep but an end to the grounding.
        _refuse_for(draft, [each for each in found if each.how == GROWS and draft.statements])
        return []
    if not found:
        return []
    _refuse_for(draft, observers(program, _beyond_guards(draft, heads)))
    _guard_disjunctions(draft)
    return [RuleContext(draft).as_grounded()]


def _beyond_guards(draft: Draft, heads: set[n.Signature]) -> set[Statement]:
    """The statements that may rely on a fact which the grounder no longer finds. No guard brings a fact back."""
    program, site = draft.program, draft.site
    cycle = frozenset().union(*map(program.component, heads))
    shaken = {atom.signature for atom in draft.saturated} - cycle
    # gringo never made a fact through a recursive condition, or a recursive aggregate that is not plainly monotone.
    is_monotone = not isinstance(site, ConditionalSite) and site.is_plainly_monotone
    conditions = [use for use in site.uses if use.in_condition]
    # A pool makes several rules of one, and some of them may lie off the cycle.
    has_pool = site.statement.tree and contains(n.Pool, site.statement.tree)
    if is_monotone or has_pool or not recursion_through(informed_view(program), site.statement, conditions):
        shaken |= heads
    # gringo orders rules by their terms. A new rule for any `p(X)` ties in those that were grounded before or after.
    widened = {atom.signature for atom in draft.saturated if not _is_all_recursive(draft, atom)}
    upstream = reachable(program, heads)
    tied = (x for x in fact_readers(program, widened) if any(head.signature in upstream for head in summary(x).heads))
    return fact_readers(program, shaken) | (set(tied) - {site.statement})


def _is_all_recursive(draft: Draft, atom: n.Atom) -> bool:
    """Whether both the aggregate and the head of a recursive rule stand for every atom of the predicate."""

    def is_general(each: n.Atom) -> bool:
        return all(isinstance(term, n.Variable) for term in each.functions[0].arguments)

    return is_general(atom) and any(
        is_general(head.atom) and draft.roles.is_recursive(rule, head)
        for rule, head in deriving_rules(draft.program, atom.signature)
    )


def _refuse_for(draft: Draft, found: list[Observer]) -> None:
    for statement, noun, how in found:
        place = line_of(statement, draft.site.statement.document)
        raise RefusalError(f"the {noun} on {place} {how}, and the rewrite could change what the grounder finds")


def _guard_disjunctions(draft: Draft) -> None:
    names: dict[n.Signature, str] = {}

    def seen(atom: n.Atom) -> n.Literal:
        if atom.signature not in names:
            anything = n.Literal(most_general(atom))
            borrowed = borrow(draft, stem_of(atom.signature), variables(anything), [anything]).atom
            assert isinstance(borrowed, n.Atom)
            names[atom.signature] = borrowed.signature.name
        return draft.atom(names[atom.signature], atom.functions[0].arguments)

    for rules in (draft.sections[each] for each in (Section.SATURATION, Section.SHARED, Section.EITHER)):
        for index, rule in enumerate(rules):
            if isinstance(rule, n.Rule) and isinstance(rule.head, n.Disjunction):
                atom = n.positive_atom(rule.head.elements[0].literal)
                assert atom is not None
                # `not not` stays last, by which `analysis/graph/domains.py` knows a saturation rule.
                rules[index] = replace(rule, body=(*rule.body[:-1], seen(atom), rule.body[-1]))
