"""Makes clingo ground aggregates without translating them.

In the rule, an atom takes the place of the aggregate. That atom is declared `#external` wherever the grounder finds
the body possible, and one rule for each element derives the tuples, so that their ground conditions can be read back.
Where gringo might evaluate the aggregate, a further rule derives the atom from it, so that facts stay facts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.aggregate_elements import COUNTING
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.analysis.variables.binding import assigned_terms, implied_comparisons
from asp_lsp.editing.shows import hides_atoms
from asp_lsp.rewrite.draft import Draft
from asp_lsp.rewrite.forms.weights import average_assignment
from asp_lsp.rewrite.roles import Style
from asp_lsp.solver.instrument.editing import Edits, insert
from asp_lsp.solver.instrument.names import EVALUATE, FALSE, PROBE
from asp_lsp.solver.messages import Probe
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.printer import show, show_body
from asp_lsp.syntax.statement import Chunk
from asp_lsp.syntax.traversal import variables


class Probes:
    """The edits that put a probe in the place of each site, and what the child must know to read them back."""

    def __init__(self, program: Program, sites: Sequence[Site]) -> None:
        self._program = program
        self._hides = hides_atoms(program)
        self.edits: Edits = defaultdict(list)
        self.all: list[Probe] = []
        taken: dict[Chunk, set[str]] = defaultdict(set)
        for number, site in enumerate(sites):
            draft, aggregate = Draft(program, site, Style(), taken[site.statement]), site.aggregate
            # The guards' values stand first in the atom, and what else tells its ground aggregates apart follows.
            key: tuple[n.Term, ...] = (*map(n.Variable, draft.globals), *draft.part.parameters)
            self.edits[site.statement] += self._edits(draft, number, key or (n.Number(0),))
            taken[site.statement].update(variables(*draft.guard_equations, *draft.aggregate.guards))
            function, relations = aggregate.function, [guard.operator for guard in aggregate.guards]
            names, evaluated = list(map(show, key)), self._may_be_evaluated(site)
            self.all.append(Probe(function, aggregate.negations, relations, names, function in COUNTING, evaluated))

    def _may_be_evaluated(self, site: Site) -> bool:
        """On a cycle, gringo evaluates only what is plainly monotone."""
        if site.is_unsupported or isinstance(site, ConditionalSite):
            return False
        return site.is_plainly_monotone or verdict(self._program, site) is None

    def _edits(self, draft: Draft, number: int, key: tuple[n.Term, ...]) -> list[Edit]:
        site, name = draft.site, f"{PROBE}a{number}"
        stand_in = n.Atom(n.Function(name, (*(guard.term for guard in draft.aggregate.guards), *key)))
        possible = tuple(self._possible(draft))
        value = n.Call(FALSE) if self._program.environment.is_replaced("false") else None
        statements: list[n.Node] = [n.External(stand_in, possible, value)]
        if self._may_be_evaluated(site):
            statements.append(n.Rule(n.Literal(stand_in), (n.atom_literal(EVALUATE), *possible)))
        owner = (*(draft.namer.fresh("Bound") for _ in draft.aggregate.guards), *key)
        signatures = {stand_in.signature: None}
        for element in site.elements:
            # clingo would put an atom of its own for `p(_)`, and saturating that one is wrong.
            namer = draft.local_namer()
            condition = [
                each if each.negations else namer.single_valued(each, anonymous=True) for each in element.condition
            ]
            head = n.Atom(n.Function(f"{PROBE}t{number}", (*element.terms, *owner)))
            statements.append(n.Rule(n.Literal(head), (n.atom_literal(name, owner), *condition, *namer.equations)))
            signatures[head.signature] = None
        added = [*map(show, statements), *(f"#show {each}." for each in signatures if self._hides)]
        replacement = show_body([*draft.guard_equations, n.Literal(stand_in)])
        return [
            Edit(site.aggregate.literal_start, site.aggregate.end, replacement),
            insert(site.statement.end, "".join(f" {each}" for each in added)),
        ]

    @staticmethod
    def _possible(draft: Draft) -> list[n.BodyItem]:
        site = draft.site
        assert site.statement.tree is not None
        items: list[n.BodyItem] = [item for item in site.rest if isinstance(item, n.Literal)]
        items += [*implied_comparisons(site.statement.tree), *draft.guard_equations]
        for each in dict.fromkeys([site, *sites_of(site.statement)]):
            guarded = draft.aggregate if each is site else each.aggregate
            aggregate = n.Aggregate(
                guarded.function or "#count",
                tuple(each.elements),
                guarded.left,
                guarded.right,
                each.aggregate.negations,
            )
            if aggregate.function == "#avg" and assigned_terms(aggregate):
                items += average_assignment(aggregate, each.elements, draft.namer)
            elif not each.is_unsupported and (each is site or assigned_terms(aggregate)):
                items.append(aggregate)
        return items
