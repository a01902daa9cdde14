"""Lets facts be dropped one by one, so that `why` can find a minimal set of them.

A predicate that says what is guessed, such as `node` in `{ pick(X) } :- node(X).`, only gives a domain, and stays.
So does one whose only fact is a range, such as `time(0..9).`
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import BASE, part_of
from asp_lsp.solver.instrument.editing import Edits, call, insert
from asp_lsp.solver.instrument.names import KEPT, STATED
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import contains

_MAX_CHARACTERS = 100_000


def _guessed_over(statement: Statement) -> list[n.Signature]:
    found = summary(statement)
    guesses = any(head.guessed and head.signature.name[0] != "&" for head in found.heads)
    return [use.signature for use in found.all_uses() if use.positive] if guesses else []


def domain_predicates(program: Program) -> set[n.Signature]:
    guessed_over = {signature for signatures in program.table(_guessed_over).values() for signature in signatures}
    return guessed_over | {each for each in program.with_facts if _is_range(program, each)}


def _is_range(program: Program, signature: n.Signature) -> bool:
    first, *others = islice(program.facts(signature), 2)
    return not others and isinstance(first, n.Atom) and contains(n.Interval, first)


def _starts(chunk: Chunk, signature: n.Signature) -> Iterable[int]:
    if isinstance(chunk, FactRun):
        return (start for start, _, _ in chunk.facts(signature))
    return [chunk.start] if isinstance(chunk, Statement) else []


def droppable_facts(program: Program) -> tuple[Edits, str]:
    """The edits that put the facts aside, and the rules that bring each back if it is kept. None if there are many."""
    domains = domain_predicates(program)
    names = [each.name for each in program.with_facts]
    # A pool can give two arities at once, and a sign is renamed in its own way.
    plain = (each for each in program.with_facts if names.count(each.name) == 1 and each.name[0] != "-")
    chunks = {each: program.with_facts[each] for each in plain if each not in domains}
    chunks = {x: found for x, found in chunks.items() if all(part_of(program, chunk) == BASE for chunk in found)}
    edits: Edits = {}
    rules = []
    if sum(len(chunk.text) for chunk in {x for found in chunks.values() for x in found}) <= _MAX_CHARACTERS:
        for signature, found in chunks.items():
            for chunk in found:
                edits.setdefault(chunk, []).extend(insert(start, STATED) for start in _starts(chunk, signature))
            variables = [f"X{index}" for index in range(signature.arity)]
            atom, kept = call(signature.name, variables), call(KEPT, [f'"{signature.name}"', call("f", variables)])
            rules.append(f"{{ {kept} }} :- {STATED}{atom}. {atom} :- {kept}.")
    return edits, "".join(rules)
