"""How large the numbers of a sum get with the facts in sight. clingo's arithmetic wraps around without a word."""

from __future__ import annotations

from asp_lsp.analysis.graph.element_weights import bound_range, weigh
from asp_lsp.analysis.index.dependencies import reachable
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import INTEGERS, MAX_VALUES
from asp_lsp.analysis.values.argument_ranges import informed_context
from asp_lsp.analysis.values.visible_facts import few_facts
from asp_lsp.analysis.variables.integer_ranges import Range
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables

_HARMLESS_WEIGHT = 1000
_CHARACTERS_PER_FACT = 10


def _facts(program: Program, signature: n.Signature) -> int:
    chunks = program.with_facts.get(signature, ())
    return len(few_facts(program, signature).values) or sum(len(chunk.text) for chunk in chunks) // _CHARACTERS_PER_FACT


def _magnitude(values: Range) -> int:
    return int(max((abs(end) for end in (values.low, values.high) if abs(end) <= INTEGERS.stop), default=0))


def _ground_elements(program: Program, site: Site, element: n.Element) -> int:
    """One for each fact of the element's largest input, or for each number in a short range that its tuple holds."""
    local = set(variables(element)) - site.scope
    used = {use.signature for use in site.uses if use.condition == element.condition}
    count = max(
        [1, *(_facts(program, each) for each in reachable(program, used, lambda arc: arc.is_positive) if local)]
    )
    context = informed_context(program, [*site.rest, *element.condition])
    spans = (context.range(n.Variable(name)) for name in local & set(variables(*element.terms[1:])))
    return max([count, *(int(each.high - each.low) + 1 for each in spans if 0 < each.high - each.low < MAX_VALUES)])


def largest_total(program: Program, site: Site) -> int:
    """An estimate of the absolute values of the bound and all weights together."""
    total = max((_magnitude(bound_range(program, site, guard)) for guard in site.aggregate.guards), default=0)
    for element, weights in weigh(program, site, merge=False):
        if _magnitude(weights) > _HARMLESS_WEIGHT:
            total += _magnitude(weights) * _ground_elements(program, site, element)
    return total
