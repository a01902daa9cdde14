"""`rewrite --verify`: the answer sets before and after, from clingo."""

from __future__ import annotations

from enum import Enum

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.probed_sites import sites_to_translate
from asp_lsp.solver.instrument.text import ClingoText
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.messages import Source, VerifyRequest, VerifyResult
from asp_lsp.syntax.document import Document


class Outcome(Enum):
    SAME = "same"
    DIFFERENT = "different"
    REJECTED = "failed"
    UNDECIDED = "undecided"


def _times(count: int) -> str:
    return {0: "missing", 1: "there"}.get(count, f"there {count} times")


class Verify(Job[VerifyResult]):
    """Compares the program with the one in which a document has a new text."""

    task = "verify"
    preview = True

    def __init__(self, program: Program, options: JobOptions, document: Document, text: str) -> None:
        self._changed, copy = program.with_copy_of(document)
        copy.set_text(text)
        self._changed.update()
        super().__init__(program, options, VerifyResult())

    def _prepare(self) -> VerifyRequest:
        program, after = self.program, Source(ClingoText(self._changed).text)
        # Where clingo cannot run the original, or runs it wrongly, the ground translation stands in for it.
        if any(site.is_unsupported or lost_externals(program, site) for site in program.sites()):
            self.setup = self.setup.base_only()
            return VerifyRequest(self._probed(program, sites_to_translate(program)), after)
        return VerifyRequest(self._source(ClingoText(program)), after)

    def verdict(self) -> tuple[Outcome, str]:
        found = self.found
        if self.stopped:
            blamed = f", held up by {self.blame.place.where}" if self.blame else ""
            return Outcome.UNDECIDED, f"{self.stopped}, and was still {self.stage.text}{blamed}"
        if self.failed and found.is_loading_result:
            return Outcome.REJECTED, f"clingo runs the original and rejects the result: {self.reason}"
        if self.failed:
            return Outcome.UNDECIDED, self.reason
        if found.difference:
            example, old, new = found.difference
            return Outcome.DIFFERENT, f"the answer set {example} is {_times(old)} before and {_times(new)} after"
        count = counted(found.answers, "answer set")
        if has_parts(self.program) and not (self.program.options.parts and found.steps > 1):
            ran = f"the first {found.steps} steps have" if found.steps > 1 else "`base` has"
            return Outcome.UNDECIDED, f"{ran} the same {count}, but the rest was not run"
        unchecked = ", counting those that the theory rules out" * bool(self.setup.theory)
        return Outcome.SAME, f"{count} before and after{unchecked}"
