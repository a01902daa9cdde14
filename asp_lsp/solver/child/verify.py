"""`rewrite --verify`: the answer sets of two programs, step by step."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator

import clingo

from asp_lsp.solver.child.solving import Costs, Solver, without_probes
from asp_lsp.solver.messages import Report, Setup, Source, Stage, VerifyRequest, VerifyResult


def perform(setup: Setup, request: VerifyRequest, report: Report) -> VerifyResult:
    before, after = without_probes(setup, request.before, report), (setup, request.after)
    # Both are loaded first, so that a rejection shows even where there are too many answer sets to list.
    report(Stage("grounding the original", grounds=True))
    _answers(*before, ["--solve-limit=0"])
    report(Stage("grounding the result"))
    report(VerifyResult(is_loading_result=True))
    _answers(*after, ["--solve-limit=0"])
    report(VerifyResult())
    # clingo's preprocessing is wrong on rare programs, so a difference must show without it too.
    for options in (["0"], ["0", "--eq=0"]):
        report(Stage("solving the original"))
        old, steps = _answers(*before, options)
        report(Stage("solving the result"))
        new, _ = _answers(*after, options)
        if old == new:
            return VerifyResult(answers=old.total(), steps=steps)
    example = min((old - new) + (new - old), key=len)
    return VerifyResult(difference=(example, old[example], new[example]))


def _theory_atoms(control: clingo.Control) -> Callable[[clingo.Model], Iterator[str]]:
    """Tells which hold in a model. Where the same ones hold, any theory solver decides alike, so none has to run."""
    # clingo forgets them once it solves.
    atoms = [
        (each.literal, str(each.term), "".join(map(str, each.guard or ())), _elements(each))
        for each in control.theory_atoms
    ]

    def true_in(model: clingo.Model) -> Iterator[str]:
        for literal, name, guard, elements in atoms:
            if not literal or model.is_true(literal):
                present = sorted({terms for terms, condition in elements if all(map(model.is_true, condition))})
                yield f"&{name}{{{'; '.join(present)}}}{guard}"

    return true_in


def _elements(atom: clingo.TheoryAtom) -> list[tuple[str, list[int]]]:
    return [(",".join(map(str, each.terms)), each.condition) for each in atom.elements]


def _answers(setup: Setup, source: Source, options: list[str]) -> tuple[Counter[str], int]:
    """With the number of steps."""
    solver, found, step = Solver(setup, ["--warn=none", "--opt-mode=enum", *options]), Counter[str](), 0
    costs = Costs(solver.control)
    solver.add(source)
    for queries in solver.rounds(lambda stage: None):
        theory_atoms = _theory_atoms(solver.control)
        with solver.guard(), solver.control.solve(yield_=True) as models:
            for model in models:
                shown = map(str, set(model.symbols(shown=True)).difference(queries))
                atoms = ", ".join(sorted({*shown, *theory_atoms(model)}))
                # A level that nothing can fill may be there for one grounding and not for the other.
                cost = " ".join(f"{cost}@{level}" for level, cost in costs.of(model).items() if cost)
                found[f"{{{atoms}}}" + f" at cost {cost}" * bool(cost) + f" of step {step}" * bool(step)] += 1
        step += 1
    return found, step
