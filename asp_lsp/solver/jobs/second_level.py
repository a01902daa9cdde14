"""The statements that can make clasp check its models on the second level of the polynomial hierarchy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.unification import Pattern, atom_pattern, unifies
from asp_lsp.lints.model import Place
from asp_lsp.solver.instrument.probed_sites import recursive_sites
from asp_lsp.solver.messages import HeadCycle
from asp_lsp.syntax import nodes as n


class Suspect(NamedTuple):
    place: Place
    kind: str
    heads: set[str]
    is_likely: bool = True
    """gringo also saturates some aggregates that are convex."""
    atoms: Sequence[Pattern] = ()
    """Those of a disjunction."""

    def fits(self, cycle: HeadCycle) -> bool:
        if None not in cycle.in_head:
            return all(any(unifies(each, atom) for each in self.atoms) for atom in cycle.in_head)
        return self.kind != "disjunction" and not self.heads.isdisjoint(cycle.on_cycle)


def suspects(program: Program) -> Iterator[Suspect]:
    for statement in program.statements:
        if isinstance(head := n.head_of(statement.tree), n.Disjunction):
            heads = summary(statement).heads
            cycles = [cycle for each in heads if (cycle := program.component(each.signature))]
            has_conditions = any(each.condition for each in head.elements)
            if len(cycles) > len(set(cycles)) or (cycles and has_conditions):
                kind = "disjunction with conditions" if has_conditions else "disjunction"
                atoms = [atom_pattern(each.atom, program.environment) for each in heads]
                yield Suspect(Place.of(statement, head), kind, {str(each.signature) for each in heads}, atoms=atoms)
    for site in recursive_sites(program):
        names = {str(each.signature) for each in summary(site.statement).heads}
        if isinstance(site, ConditionalSite):
            yield Suspect(Place.of(site.statement, site.aggregate), "conditional literal", names)
        elif not site.is_plainly_monotone and (found := verdict(program, site)):
            yield Suspect(Place.of(site.statement, site.aggregate), "aggregate", names, found.convexity.flagged)


def causes(suspected: Sequence[Suspect], cycles: Sequence[HeadCycle] | None) -> list[Suspect]:
    """Those with a ground head cycle. Where none was looked for or none fits, all that are likely."""

    def likeliest(among: Sequence[Suspect]) -> Sequence[Suspect]:
        return [each for each in among if each.is_likely] or among

    found = [x for cycle in cycles or () for x in likeliest([each for each in suspected if each.fits(cycle)])]
    return [each for each in suspected if each in (found or likeliest(suspected))]
