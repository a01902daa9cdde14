"""The graph of predicates. Its arcs are labelled, so that each question can pick those that count for it.

`Program.component` is the part of it that is kept up to date through edits: the cycles of positive arcs.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement


class Dependency(NamedTuple):
    """An arc from a predicate that a statement defines to one that it mentions."""

    statement: Statement
    target: n.Signature
    use: Use | None
    """None for an arc to another atom of the same disjunction."""

    @property
    def is_used(self) -> bool:
        """Whether it leads into the body or a condition of a rule, and not of an `#external`."""
        return self.use is not None and isinstance(self.statement.tree, n.Rule)

    @property
    def is_positive(self) -> bool:
        return self.use is not None and self.use.positive and self.is_used


Follow = Callable[[Dependency], object]


def every_arc(dependency: Dependency) -> bool:
    return True


def dependencies(program: Program, signature: n.Signature, follow: Follow = every_arc) -> Iterator[Dependency]:
    for statement in (*program.rules(signature), *program.declaring_external(signature)):
        yield from filter(follow, statement.derived(_arcs_of))


def _arcs_of(statement: Statement) -> list[Dependency]:
    found, tree = summary(statement), statement.tree
    disjuncts = found.heads if isinstance(tree, n.Rule) and isinstance(tree.head, n.Disjunction) else []
    return [
        *(Dependency(statement, use.signature, use) for use in found.all_uses()),
        *(Dependency(statement, head.signature, None) for head in disjuncts),
    ]


def _successors(program: Program, follow: Follow, signature: n.Signature) -> list[n.Signature]:
    return sorted({each.target for each in dependencies(program, signature, follow)})


def reachable(
    program: Program, roots: Iterable[n.Signature], follow: Follow = every_arc
) -> dict[n.Signature, n.Signature | None]:
    """The roots and all that they depend on, the nearest first, each with the one before it on a shortest path."""
    before: dict[n.Signature, n.Signature | None] = dict.fromkeys(roots)
    pending = deque(before)
    while pending:
        signature = pending.popleft()
        new = [each for each in _successors(program, follow, signature) if each not in before]
        before.update(dict.fromkeys(new, signature))
        pending += new
    return before


def dependents(program: Program, roots: Iterable[n.Signature]) -> set[n.Signature]:
    """The roots and all that depends on them, along every arc."""
    found = set(roots)
    pending, seen = list(found), set[Statement]()
    while pending:
        signature = pending.pop()
        disjunctions = (arc.statement for arc in dependencies(program, signature) if arc.use is None)
        for statement in {*program.using(signature), *disjunctions} - seen:
            seen.add(statement)
            new = {head.signature for head in summary(statement).declared} - found
            found |= new
            pending += new
    return found


def components(program: Program, roots: Iterable[n.Signature], follow: Follow = every_arc) -> dict[n.Signature, int]:
    """For the roots and all that they depend on, a number that those on one cycle share."""
    found = strong_components(roots, partial(_successors, program, follow))
    return {signature: number for number, members in enumerate(found) for signature in members}
