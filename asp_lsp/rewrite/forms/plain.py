"""`#avg`, `#even` and `#odd` in plain clingo, where no saturation is called for."""

from __future__ import annotations

from dataclasses import replace

from asp_lsp.rewrite.domains.context import RuleContext
from asp_lsp.rewrite.draft import Draft, Section
from asp_lsp.rewrite.forms.clauses import remainder_test
from asp_lsp.rewrite.forms.weights import ZERO, average_assignment, deviations, some_weight
from asp_lsp.syntax import nodes as n


def plain_form(draft: Draft) -> list[n.BodyItem]:
    """Right for an average anywhere, and for a parity that is on no cycle or stands under `not`."""
    context = RuleContext(draft)
    items = _average(draft, context) if draft.aggregate.function == "#avg" else _parity(draft)
    negations = draft.site.aggregate.negations
    if not negations:
        return items
    # Under `not` the aggregate is no positive dependency, and an atom under `not` keeps it so.
    draft.add(Section.HOLDS, draft.holds, [*context.literals(), *draft.with_definitions(items)])
    return [n.Literal(draft.holds.atom, negations)]


def _parity(draft: Draft) -> list[n.BodyItem]:
    count = draft.namer.fresh("N")
    counted = replace(draft.aggregate, function="#count", left=n.Guard("=", count))
    return [counted, remainder_test(draft.aggregate.function, count)]


def _average(draft: Draft, context: RuleContext) -> list[n.BodyItem]:
    elements, guards = draft.site.elements, draft.aggregate.guards
    items: list[n.BodyItem] = []
    if context.assigns:
        items += (
            context.literals() if draft.roles.has_inner else average_assignment(draft.aggregate, elements, draft.namer)
        )
    items += [
        n.Aggregate("#sum", tuple(deviations(elements, each.term)), None, n.Guard(each.operator, ZERO))
        for each in guards
    ]
    items += [some_weight(elements, bound) for bound in [guard.term for guard in guards] or [ZERO]]
    return list(dict.fromkeys(items))
