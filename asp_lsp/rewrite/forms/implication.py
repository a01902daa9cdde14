"""A conditional literal whose condition is on the cycle, as one whose condition is not.

    done(X) : needed(X)    becomes    done_met(X) : needed_dom(X)

`done_met(X)` stands for the implication. It is the paper's `aux` for one value of `X` and its falsity atom in one,
so rule (6) falls away, and no value waits for the others.
"""

from __future__ import annotations

from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.rewrite.domains.context import RuleContext
from asp_lsp.rewrite.domains.elements import ElementDomains
from asp_lsp.rewrite.draft import Draft, Section, stem_of
from asp_lsp.rewrite.forms.falsity import FALSE, for_all, opposite
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables


def implication_form(draft: Draft, site: ConditionalSite) -> list[n.BodyItem]:
    context, literal = RuleContext(draft), site.conditional.literal
    domains = ElementDomains(draft, context)
    stem = stem_of(literal.atom.signature) if isinstance(literal.atom, n.Atom) else draft.stem
    # If the literal is on no cycle, the implication only falls as the cycle's atoms become true.
    saturate = any(not use.in_condition for use in draft.roles.inner_uses)
    items: list[n.BodyItem] = []
    for condition in site.conditions:
        split = domains.split(n.Element((), condition), saturate)
        domain = domains.domain(split)
        shared = [name for name in variables(literal) if name in variables(*condition)]
        met = draft.fresh_atom(f"{stem}_met", [*draft.globals, *shared, *variables(*split.switches)])
        body = [*context.literals(often=True), *domain]
        for reason in (literal, *map(opposite, split.switches)):
            if reason != FALSE:
                draft.add(Section.MET, met, [*body, reason])
        for each in split.saturated:
            assert isinstance(each.atom, n.Atom)
            either = n.Disjunction((n.Conditional(each), n.Conditional(met)))
            draft.add(Section.EITHER, either, [*body, n.Literal(met.atom, 2)])
            draft.saturated.append(each.atom)
        items.append(for_all(met, domain))
    return items
