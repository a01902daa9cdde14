"""Keeps a rewrite from making any further atom possible, for a program in which something can tell.

    #external ok_seen : #count { X : p(X) } != 3. [true]     % stands in the rule, beside the new form
    #external p_seen(X) : p(X). [true]                       % stands in each disjunction that has p(X)

The grounder judges an `#external`'s condition as it judged the rule, and the solver sees only a true atom.
"""

from __future__ import annotations

from dataclasses import replace

from asp_lsp.analysis.graph.observers import GROWS, Observer, observers, observers_of_facts
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.editing.hazards import line_of
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.domains.context import RuleContext, borrow
from asp_lsp.rewrite.draft import Draft, Section, most_general, stem_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables


def guards(draft: Draft) -> list[n.Literal]:
    """What must stand in the rule beside the new form. It also guards the draft's disjunctions."""
    program, site = draft.program, draft.site
    saturated = {atom.signature for atom in draft.saturated}
    found = observers(program, [site.statement], saturated) if draft.statements else []
    if site.aggregate.function in n.NOT_IN_CLINGO:
        # clingo never grounded this aggregate, so there is nothing to keep but an end to the grounding.
        _refuse_for(draft, [each for each in found if each.how == GROWS])
        return []
    if not found:
        return []
    heads = {head.signature for head in summary(site.statement).heads}
    cycle = frozenset().union(*map(program.component, heads))
    # gringo makes no fact through a recursive aggregate that is not plainly monotone, nor through its guarded form.
    is_recursive = any(use.positive and use.in_condition and use.signature in cycle for use in site.uses)
    made_facts = not is_recursive or (not isinstance(site, ConditionalSite) and site.is_plainly_monotone)
    _refuse_for(draft, observers_of_facts(program, (saturated - cycle) | (heads if made_facts else set())))
    _guard_disjunctions(draft)
    return [RuleContext(draft).as_grounded()]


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

    for rules in (draft.sections[Section.SATURATION], draft.sections[Section.EITHER]):
        for index, rule in enumerate(rules):
            if isinstance(rule, n.Rule) and isinstance(rule.head, n.Disjunction):
                atom = n.positive_atom(rule.head.elements[0].literal)
                assert atom is not None
                # `not not` stays last, by which `analysis/graph/domains.py` knows a saturation rule.
                rules[index] = replace(rule, body=(*rule.body[:-1], seen(atom), rule.body[-1]))
