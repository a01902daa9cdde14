"""The rules that can take away answer sets without being constraints."""

from __future__ import annotations

from asp_lsp.analysis.index.dependencies import Dependency, dependencies
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk


def _negates_twice(statement: Statement) -> bool:
    return bool(statement.tree and any(isinstance(x, n.Literal) and x.negations == 2 for x in walk(statement.tree)))


def _parities(arc: Dependency) -> list[bool]:
    """Whether the arc acts as a negation. An aggregate or a condition may do so or not, so it counts as both."""
    if arc.use and (arc.use.owner or arc.use.condition or arc.statement.derived(_negates_twice)):
        return [False, True]
    return [bool(arc.use and not arc.use.positive)]


def rules_on_odd_cycles(program: Program) -> set[Statement]:
    """Judged by predicate, so this has every rule on a ground odd cycle, and maybe more."""
    arcs = {
        head: list(dependencies(program, head, lambda arc: isinstance(arc.statement.tree, n.Rule)))
        for head in program.signatures()
    }

    def successors(vertex: tuple[n.Signature, bool]) -> list[tuple[n.Signature, bool]]:
        """A vertex is a predicate, and whether the path to it has passed an odd number of negations."""
        return [(arc.target, vertex[1] != odd) for arc in arcs.get(vertex[0], ()) for odd in _parities(arc)]

    found = strong_components([(head, odd) for head in arcs for odd in (False, True)], successors)
    place = {vertex: number for number, members in enumerate(found) for vertex in members}
    on_cycles = (head for head in arcs if place[head, False] == place[head, True])
    return {arc.statement for head in on_cycles for arc in arcs[head] if place[arc.target, False] == place[head, False]}
