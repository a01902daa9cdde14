"""`check --ground` and `rewrite --verify`."""

from __future__ import annotations

from collections.abc import Callable

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.solver.clingo_check import ClingoCheck, is_groundable
from asp_lsp.solver.process import DEFAULT_CAPS, CapError, Child, SolverError
from asp_lsp.solver.running.job import Options
from asp_lsp.solver.running.profile import blame
from asp_lsp.solver.verification import verify
from asp_lsp.syntax.document import Document

_VERIFY_SECONDS = 30


def ground_report(program: Program, *, time_limit: float | None, run_scripts: bool) -> ClingoReport | None:

    if not is_groundable(program):
        return None
    check = ClingoCheck(program, run_scripts=run_scripts)
    if check.request is None:
        return check.without_scripts()
    caps = DEFAULT_CAPS._replace(seconds=time_limit or DEFAULT_CAPS.seconds)
    try:
        return check.report(Child(caps).run(check.request))
    except SolverError as error:
        report = check.unfinished(str(error))
        if isinstance(error, CapError):
            report.findings += blame(program, Options(caps, run_scripts), str(error))
        return report


def verification_of(
    program: Program,
    document: Document,
    text: str,
    *,
    time_limit: float | None,
    run_scripts: bool,
    on_progress: Callable[[str], None] = lambda stage: None,
) -> tuple[bool, str]:
    """Whether the text may be written, and the verdict."""
    caps = DEFAULT_CAPS._replace(seconds=time_limit or _VERIFY_SECONDS)
    outcome, detail = verify(program, document, text, caps, run_scripts=run_scripts, on_progress=on_progress)
    return not outcome.fails, f"verify: {outcome.value}: {detail}."
