"""`compile`: grounds a text with probes, and writes it with its aggregates translated."""

from __future__ import annotations

from asp_lsp.compiler.aspif import write_aspif
from asp_lsp.compiler.smodels import cost_offsets, write_smodels
from asp_lsp.compiler.text import write_text
from asp_lsp.compiler.translation import translate
from asp_lsp.solver.child.grounding import Grounding
from asp_lsp.solver.child.memory import without_collection
from asp_lsp.solver.messages import CompileRequest, CompileResult, Report, Setup, Stage

_WRITERS = {"text": write_text, "aspif": write_aspif, "smodels": write_smodels}


@without_collection()
def perform(setup: Setup, request: CompileRequest, report: Report) -> CompileResult:
    report(Stage("grounding", grounds=True))
    program = Grounding(setup, request.source).for_translation()
    report(Stage(f"translating {len(program.aggregates):,} aggregates"))
    translate(program, modular=request.modular)
    report(Stage(f"writing {len(program.lines):,} statements"))
    offsets = cost_offsets(program) if request.format == "smodels" else {}
    return CompileResult("\n".join([*_WRITERS[request.format](program), ""]), offsets)
