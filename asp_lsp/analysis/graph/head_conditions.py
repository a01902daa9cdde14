"""Whether the condition of a disjunct follows from the atoms of its own disjunction."""

from __future__ import annotations

from asp_lsp.analysis.graph.recursion import informed_view, recursion_through
from asp_lsp.analysis.index.heads_and_uses import Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.unification import atom_pattern, unifies
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains

_MAX_STEPS = 2000


def depends_on_heads(program: Program, statement: Statement, condition: Use) -> bool:
    """The graph has no arc from one disjunct to another's condition, so that way round is searched here."""
    if not condition.positive:
        return False
    if recursion_through(informed_view(program), statement, [condition]):
        return True
    environment, steps = program.environment, 0
    pending, seen = [condition], {condition}
    while pending and steps < _MAX_STEPS:
        use = pending.pop()
        pattern = atom_pattern(use.atom, environment)
        for rule, head in program.heads(use.signature):
            steps += 1
            # Arithmetic mostly leads to another time step, and a false alarm costs more than a miss.
            if contains(n.Binary, use.atom, head.atom) or not unifies(atom_pattern(head.atom, environment), pattern):
                continue
            if rule is statement and condition not in head.uses:
                return True
            new = [each for each in (*summary(rule).uses, *head.uses) if each.positive and each not in seen]
            seen.update(new)
            pending += new
    return False
