"""Follows the atoms of a conflict back to the facts that they rest on."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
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


def trace(
    loader: Loader, request: WhyRequest, subjects: dict[int | str, list[clingo.Symbol]]
) -> dict[int | str, Evidence]:
    """For each check or atom: the answers to its own queries, and the facts behind them, the nearest first."""
    keys, found = list(subjects), {subject: Evidence({}, []) for subject in subjects}
    trails: dict[tuple[int | str, int | None], list[clingo.Symbol]] = defaultdict(list)
    # The conflict is worth having without its facts, should clingo refuse a query.
    with suppress(SolverError):
        for index, query, values, atoms in _answers(loader, request.queries, list(subjects.values()), 0):
            subject = keys[index.number]
            found[subject].answers.append((query.number, [str(each) for each in values.arguments]))
            # Several rules can give an atom, and each rests on facts of its own.
            trails[subject, query.number if isinstance(subject, str) else None] += atoms.arguments
        facts = [found[subject].facts.setdefault(query, []) for subject, query in trails]
        used, seen = list(trails.values()), [set(subjects[subject]) for subject, _ in trails]
        for depth in range(1, _MAX_DEPTH + 1):
            wanted = [_follow(loader, request, *each) for each in zip(used, seen, facts, strict=True)]
            if depth == _MAX_DEPTH or not any(wanted):
                break
            used = [[] for _ in trails]
            for index, _, _, atoms in _answers(loader, request.queries, wanted, depth):
                used[index.number] += atoms.arguments
    return found


def _follow(
    loader: Loader, request: WhyRequest, used: Iterable[clingo.Symbol], seen: set[clingo.Symbol], facts: list[str]
) -> list[clingo.Symbol]:
    """Adds the stated facts among the atoms to `facts`, and returns the atoms to follow further."""
    new = [atom for atom in dict.fromkeys(used) if _is_atom(atom) and atom not in seen]
    seen.update(new)
    certain = [atom for atom in new if (known := loader.control.symbolic_atoms[atom]) is not None and known.is_fact]
    facts += [str(atom) for atom in certain if _predicate(atom) in request.with_facts][: _MAX_ATOMS - len(facts)]
    # What a guess builds on matters less, so it is followed only until some fact has turned up.
    further = [atom for atom in (certain if facts else new) if _predicate(atom) in request.queries]
    return further if len(facts) < _MAX_ATOMS else []


def _answers(
    loader: Loader, queries: dict[str, list[str]], wanted: list[list[clingo.Symbol]], depth: int
) -> list[list[clingo.Symbol]]:
    wanted = [atoms[:_MAX_ATOMS] for atoms in wanted]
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
