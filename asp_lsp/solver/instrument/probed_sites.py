"""Which aggregates need a probe. The others are left to gringo, which also evaluates them to facts where it can."""

from __future__ import annotations

from asp_lsp.analysis.aggregates.verdicts import has_recursive_condition, verdict
from asp_lsp.analysis.graph.fixed_predicates import is_evaluated
from asp_lsp.analysis.index.conditional_sums import conditional_sites
from asp_lsp.analysis.index.dependencies import components
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax import nodes as n


def _on_any_cycle(program: Program, sites: list[Site]) -> list[Site]:
    """gringo may saturate these: it also follows `not` and the conditions of `#external`."""
    place = components(program, (use.signature for site in sites for use in site.uses), lambda arc: arc.use)

    def is_on_one(site: Site) -> bool:
        heads = {place.get(head.signature) for head in summary(site.statement).heads}
        return any(place[use.signature] in heads for use in site.uses)

    return list(filter(is_on_one, sites))


def sites_to_translate(program: Program, *, modular: bool = False) -> list[Site]:
    """Those that clingo lacks, and those that could need saturation. gringo's rules for the rest are lparse-like."""
    candidates = [
        site
        for site in program.sites()
        if not (site.aggregate.negations or site.is_plainly_monotone or isinstance(site.statement.tree, n.External))
        and not all(is_evaluated(program, use.signature) for use in site.uses)
    ]
    chosen = set(candidates if modular else _on_any_cycle(program, candidates))
    return [site for site in program.sites() if site in chosen or site.is_unsupported]


def recursive_sites(program: Program) -> list[Site]:
    """The aggregates and conditional literals with a static verdict, which the ground graph can overrule."""
    conditionals = (site for sites in program.table(conditional_sites).values() for site in sites)
    return [
        *(site for site in program.sites() if verdict(program, site)),
        *(site for site in conditionals if has_recursive_condition(program, site)),
    ]
