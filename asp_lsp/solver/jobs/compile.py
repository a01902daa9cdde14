"""`compile`: the ground program, with its aggregates translated."""

from __future__ import annotations

from asp_lsp.analysis.index.program import Program
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.probed_sites import sites_to_translate
from asp_lsp.solver.instrument.theories import supplied_atoms
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.messages import CompileRequest, CompileResult


class Compile(Job[CompileResult]):
    task = "compile"
    keeps_rules = False

    def __init__(self, program: Program, options: JobOptions, modular: bool = False, form: str = "text") -> None:
        self._modular, self._form = modular, form
        super().__init__(program, options, CompileResult())

    def _prepare(self) -> CompileRequest:
        if supplied := supplied_atoms(self.program):
            advice = "add a file with the definition that your solver uses"
            raise RefusalError(f"no `#theory` defines `&{supplied[0]}`; {advice}")
        self.setup = self.setup.base_only()
        sites = sites_to_translate(self.program, modular=self._modular)
        return CompileRequest(self._probed(self.program, sites), self._modular, self._form)

    def _summary(self) -> str:
        notes = (
            f"smodels has no negative weights, so every cost at priority {priority} is {offset} higher."
            for priority, offset in self.found.offsets.items()
        )
        return super()._summary() or " ".join(notes)
