"""The class of ground aggregates on their own components."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from asp_lsp.analysis.aggregates.truth_table import GroundElement, GroundLiteral, Shape, TruthTable, Witness, meet
from asp_lsp.analysis.terms.evaluation import UnknownError
from asp_lsp.compiler.graph import recursive_atoms
from asp_lsp.compiler.model import Aggregate, Condition, GroundProgram
from asp_lsp.compiler.sums import Clause, Inequality, clauses

_MAX_SEARCHED_ATOMS = 400
_RANDOM_ORDERS = 10
_MAX_SEARCH_STEPS = 1_000_000
"""Conditions that the search for witnesses may evaluate in one program."""


class _Budget:
    steps = _MAX_SEARCH_STEPS


class GroundVerdict(NamedTuple):
    shape: Shape | None
    """None if no ground aggregate is recursive."""
    witness: Witness | None = None


def judge(program: GroundProgram, binding: Callable[[Aggregate], list[str]]) -> dict[int, GroundVerdict]:
    """The worst class of each site that has a ground aggregate with elements."""
    forms = {aggregate: clauses(program, aggregate) for aggregate in program.aggregates}
    found: dict[int, GroundVerdict] = {}
    budget = _Budget()
    for aggregate, component in recursive_atoms(program, forms).items():
        if not aggregate.tuples:
            continue
        worst, witness = found.setdefault(aggregate.site, GroundVerdict(None))
        if component and not witness:
            shape, witness = _classify(program, aggregate, forms[aggregate], component, budget)
            if witness:
                witness = witness._replace(given=(*binding(aggregate), *(x for x in witness.given if x[0] != "#")))
            found[aggregate.site] = GroundVerdict(meet(worst or shape, shape), witness)
    return found


def _classify(
    program: GroundProgram, aggregate: Aggregate, form: list[Clause], component: frozenset[int], budget: _Budget
) -> tuple[Shape, Witness | None]:
    def name(atom: int) -> str:
        return program.names().get(atom, f"#{atom}")

    helping = [component & clause.helping for clause in form]
    hindering = [component & clause.hindering for clause in form]
    if not any(up and down for up, down in zip(helping, hindering, strict=True)):
        return Shape.CONVEX if any(hindering) else Shape.MONOTONE, None
    elements = [
        GroundElement((weight, index), tuple(GroundLiteral(name(abs(x)), x < 0, x in component) for x in condition))
        for index, (weight, literal) in enumerate(aggregate.tuples)
        for condition in program.formula(literal)
    ]
    try:
        return TruthTable(aggregate.function, elements, aggregate.guards, lambda atom: True).decide()
    except UnknownError:
        pass
    inner = sorted(frozenset[int]().union(*helping, *hindering))
    for given, chain in _gaps(program, form, inner, component, budget) if len(inner) <= _MAX_SEARCHED_ATOMS else ():
        sets = tuple(tuple(map(name, atoms)) for atoms in chain)
        return Shape.NON_CONVEX, Witness(sets, tuple(map(name, given)))
    return Shape.POSSIBLY_NON_CONVEX, None


def _is_satisfied(program: GroundProgram, inequality: Inequality, true: set[int]) -> bool:
    def holds(condition: Condition) -> bool:
        return all((abs(literal) in true) == (literal > 0) for literal in condition)

    def total(weights: dict[int, int]) -> int:
        return sum(weight for literal, weight in weights.items() if any(map(holds, program.formula(literal))))

    return total(inequality.gains) - total(inequality.losses) > inequality.bound


def _gaps(
    program: GroundProgram, form: list[Clause], inner: list[int], component: frozenset[int], budget: _Budget
) -> Iterator[tuple[list[int], list[list[int]]]]:
    """Searches for a witness among too many atoms to try them all, adding those that move the sum the wanted way."""
    inequalities = [each for clause in form for each in clause.inequalities]
    formulas = (program.formula(literal) for each in inequalities for literal in (*each.gains, *each.losses))
    literals = {literal for formula in formulas for condition in formula for literal in condition}
    outer = sorted(literal for literal in literals if literal > 0 and literal not in component)
    # An atom under `not` keeps its value in the answer set, so it stays false throughout.
    inner = [atom for atom in inner if -atom not in literals]
    helping = program.positive_atoms(inequalities[0].gains)
    size = sum(len(each.gains) + len(each.losses) for each in inequalities)
    rng = random.Random(0)
    for attempt, given in product(range(_RANDOM_ORDERS), ([], outer)):
        order = rng.sample(inner, len(inner)) if attempt else inner
        ups, downs = [atom for atom in order if atom in helping], [atom for atom in order if atom not in helping]
        added: list[int] = []
        chain: list[list[int]] = []
        while budget.steps > 0:
            budget.steps -= size
            true = {*given, *added}
            satisfied = all(any(_is_satisfied(program, each, true) for each in clause.inequalities) for clause in form)
            if satisfied == (len(chain) != 1):
                chain.append(list(added))
            if len(chain) == 3:
                yield given, chain
            if len(chain) == 3 or not (ups or downs):
                break
            added.append(((downs or ups) if len(chain) == 1 else (ups or downs)).pop())
