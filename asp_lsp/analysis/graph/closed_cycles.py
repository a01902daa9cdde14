"""Positive cycles that nothing starts."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import is_supplied
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement


def needed_predicates(statement: Statement) -> set[n.Signature]:
    """The predicates without whose atoms the body cannot hold. An atom with alternatives is not needed."""
    atoms = filter(None, map(n.positive_atom, n.body_of(statement.tree)))
    return {atom.signature for atom in atoms if isinstance(atom.term, n.Function)}


def never_started(program: Program, signature: n.Signature) -> frozenset[n.Signature]:
    """The predicates of this one's component whose rules all wait for another of them."""
    component = program.component(signature)
    if not component:
        return component
    return program.memo.get(("never started", component), partial(_never_started, program, component))


def _never_started(program: Program, component: frozenset[n.Signature]) -> frozenset[n.Signature]:
    waiting: dict[n.Signature, list[tuple[n.Signature, set[n.Signature]]]] = defaultdict(list)
    ready = [
        each
        for each in component
        if program.stating_facts(each) or program.declaring_external(each) or is_supplied(program, each)
    ]
    for signature in component:
        for rule in program.rules(signature):
            needed = rule.derived(needed_predicates) & component
            if not needed:
                ready.append(signature)
                break
            for each in needed:
                waiting[each].append((signature, needed))
    started: set[n.Signature] = set()
    while ready:
        started.add(signature := ready.pop())
        for head, needed in waiting.pop(signature, ()):
            needed.remove(signature)
            if not needed:
                ready.append(head)
    return component - started
