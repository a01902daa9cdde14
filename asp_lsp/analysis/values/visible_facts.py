"""What the facts in sight say of a predicate. Diagnostics may rely on this; a rewrite never does."""

from __future__ import annotations

from typing import NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import MAX_VALUES, UnknownError, Value, evaluate_atom, order
from asp_lsp.syntax import nodes as n


class FewFacts(NamedTuple):
    values: dict[Value, None]
    """In clingo's order. Empty if there are too many."""
    are_all: bool


def few_facts(program: Program, signature: n.Signature) -> FewFacts:
    def collect() -> FewFacts:
        values: set[Value] = set()
        are_all = True
        for fact in program.facts(signature):
            try:
                values.update(evaluate_atom(fact, program.environment) if isinstance(fact, n.Atom) else [fact])
            except UnknownError:
                are_all = False
            if len(values) > MAX_VALUES:
                return FewFacts({}, False)
        return FewFacts(dict.fromkeys(sorted(values, key=order)), are_all)

    # A name that is being typed has no facts, and an entry for it would stay in the memo for good.
    return (
        program.memo.get(("few facts", signature), collect) if program.stating_facts(signature) else FewFacts({}, True)
    )
