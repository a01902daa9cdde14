"""Which `#program` parts a check grounds, where no solver is there to decide it."""

from __future__ import annotations

from itertools import groupby

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.names.solver_dialects import is_temporal
from asp_lsp.analysis.terms.evaluation import UnknownError, evaluate, show_value
from asp_lsp.analysis.values.inputs import is_incremental
from asp_lsp.syntax import nodes as n

Step = list[tuple[str, list[str]]]
"""The parts that are grounded together, each with its arguments."""

_INCREMENTAL_STEPS = 4


def _configured(program: Program) -> Step:
    found: Step = []
    for part in program.options.parts:
        try:
            # The part's own name is no term, so no constant replaces it.
            rows = evaluate(n.Function("", part.arguments), program.environment)
        except UnknownError:
            continue
        found += [(part.name, [show_value(each) for each in row[1:]]) for row in rows if isinstance(row, tuple)]
    return found


def steps(program: Program) -> list[Step]:
    base: Step = [("base", [])]
    if program.options.parts:
        # Neighbours with the same arguments, as `step(1)` and `check(1)`, may use each other's atoms.
        return [base, *(list(step) for _, step in groupby(_configured(program), key=lambda part: part[1]))]
    if is_incremental(program):
        limit = program.environment.constants.get("imax")
        count = min(limit, _INCREMENTAL_STEPS) if isinstance(limit, int) else _INCREMENTAL_STEPS
        later = ([("step", [str(time)]), ("check", [str(time)])] for time in range(1, count))
        return [[*base, ("check", ["0"])], *later]
    if is_temporal(program):
        # telingo's first state, and then the rules of the later ones.
        return [[*base, ("initial", []), ("always", [])], [("dynamic", []), ("final", [])]]
    return [base]
