"""Follows the atoms of a conflict back to the facts that they rest on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import clingo

from asp_lsp.solver.child.loading import Loader
from asp_lsp.solver.instrument.names import FOUND, WANTED
from asp_lsp.solver.messages import Evidence, SolverError, WhyRequest

_MAX_DEPTH = 5
_MAX_ATOMS = 50
"""For one subject: the facts to report, and the atoms to follow in each round."""
_MAX_ANSWERS = 20_000


def _is_atom(term: clingo.Symbol) -> bool:
    """An atom becomes a term in a query, so a constant of the same name replaces it."""
    return term.type == clingo.SymbolType.Function


def _predicate(atom: clingo.Symbol) -> str:
    return f"{'-' * atom.negative}{atom.name}/{len(atom.arguments)}"


def trace(loader: Loader, request: WhyRequest, subjects: Sequence[Sequence[clingo.Symbol]]) -> list[Evidence]:
    """For each list of atoms: the facts behind them, the nearest first, and the answers to their own queries."""
    queries, stated, domain = request.queries, request.with_facts, loader.control.symbolic_atoms
    facts: list[dict[str, None]] = [{} for _ in subjects]
    answers: list[list[tuple[int, list[str]]]] = [[] for _ in subjects]
    wanted = [list(atoms[:_MAX_ATOMS]) for atoms in subjects]
    seen = [set(atoms) for atoms in wanted]
    # The conflict is worth having without its facts, should clingo refuse a query.
    with suppress(SolverError):
        for depth in range(_MAX_DEPTH):
            if not any(wanted):
                break
            used: list[list[clingo.Symbol]] = [[] for _ in subjects]
            for subject, query, values, atoms in _answers(loader, queries, wanted, depth):
                if not depth:
                    answers[subject.number].append((query.number, [str(each) for each in values.arguments]))
                used[subject.number] += filter(_is_atom, atoms.arguments)
            for index, found in enumerate(used):
                new = [atom for atom in dict.fromkeys(found) if atom not in seen[index]]
                seen[index].update(new)
                certain = [atom for atom in new if (known := domain[atom]) is not None and known.is_fact]
                facts[index].update((str(atom), None) for atom in certain if _predicate(atom) in stated)
                # What a guess builds on matters less, so it is followed only until some fact has turned up.
                further = [atom for atom in (certain if facts[index] else new) if _predicate(atom) in queries]
                wanted[index] = further[:_MAX_ATOMS] if len(facts[index]) < _MAX_ATOMS else []
    return [Evidence(list(found)[:_MAX_ATOMS], own) for found, own in zip(facts, answers, strict=True)]


def _answers(
    loader: Loader, queries: dict[str, list[str]], wanted: list[list[clingo.Symbol]], depth: int
) -> list[list[clingo.Symbol]]:
    predicates = dict.fromkeys(_predicate(atom) for atoms in wanted for atom in atoms)
    text = "".join(f"{WANTED}({subject},{atom})." for subject, atoms in enumerate(wanted) for atom in atoms)
    text += "".join(rule for predicate in predicates for rule in queries.get(predicate, ()))
    found = f"{FOUND}{depth}"
    with loader.guard():
        loader.control.add(found, [], text.replace(FOUND, found).replace(WANTED, f"{WANTED}{depth}"))
    loader.ground([(found, [])])
    rows, taken = [], Counter[tuple[int, int]]()
    for atom, _ in zip(loader.control.symbolic_atoms.by_signature(found, 4), range(_MAX_ANSWERS), strict=False):
        row = atom.symbol.arguments
        taken[key := (row[0].number, row[1].number)] += 1
        if taken[key] <= _MAX_ATOMS:
            rows.append(row)
    return rows
