"""The check on the ground program: clingo's messages, and the verdicts on the probed aggregates."""

from __future__ import annotations

from asp_lsp.solver.child.loading import Loader
from asp_lsp.solver.messages import CheckRequest, CheckResult, Report, ScriptError, Setup, SolverError


def perform(setup: Setup, request: CheckRequest, report: Report) -> CheckResult:
    found = CheckResult()
    try:
        if request.plain:
            loader = Loader(setup, [] if request.has_instance else ["--warn=no-atom-undefined"])
            found.messages, found.missing = loader.messages, loader.missing
            loader.discard_rules()
            loader.add(request.plain)
            list(loader.steps(report))
        if request.probed:
            # This loads much of the analysis, which most programs need not wait for.
            from asp_lsp.solver.child.grounding import Grounding

            grounding = Grounding(setup, request.probed)
            found.verdicts, found.missing = grounding.verdicts(report), grounding.loader.missing
    except ScriptError as error:
        found.script_error = str(error)
    except SolverError:
        # An error in the user's own text is a message like the others.
        if all(code != "RuntimeError" for code, _ in found.messages):
            raise
    return found
