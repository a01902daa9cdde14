"""`rewrite --verify`: the answer sets before and after, from clingo."""

from __future__ import annotations

from contextlib import suppress
from enum import Enum
from importlib.util import find_spec

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.analysis.values.inputs import input_predicates
from asp_lsp.phrases import counted, listed
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.probed_sites import sites_to_translate
from asp_lsp.solver.instrument.text import ClingoText
from asp_lsp.solver.instrument.theories import theory_solver
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.messages import PREVIEW_STEPS, Source, VerifyRequest, VerifyResult
from asp_lsp.syntax.document import Document

VERIFY_SECONDS = 30
_SHARE_OF_CAP = 0.8
"""The child stops by itself, before the cap would end it."""


class Outcome(Enum):
    SAME = "same"
    SAMPLED = "sampled"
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
            before = self._probed(program, sites_to_translate(program))
        else:
            before = self._source(ClingoText(program))
            # Without the solver, the theory atoms that hold are compared, which decides alike for any solver.
            with suppress(RefusalError):
                if (solver := theory_solver(program)) and find_spec(solver.replace("-", "")):
                    self._use_theory_solver()
        predicates = [(name, arity) for name, arity in sorted(program.signatures() & self._changed.signatures())]
        seconds = _SHARE_OF_CAP * (self.options.caps.seconds or VERIFY_SECONDS)
        return VerifyRequest(before, after, predicates, seconds, len(self.setup.steps) or PREVIEW_STEPS)

    @property
    def message(self) -> str:
        outcome, detail = self.verdict()
        inputs = sorted(input_predicates(self.program)) if outcome in (Outcome.SAME, Outcome.SAMPLED) else []
        empty = f" No instance gives atoms of {listed(inputs, '`{}`'.format)}, so that says little." if inputs else ""
        return f"verify: {outcome.value}: {detail}.{empty}"

    @property
    def has_passed(self) -> bool:
        """Whether the text may be written."""
        return self.verdict()[0] not in (Outcome.DIFFERENT, Outcome.REJECTED)

    def verdict(self) -> tuple[Outcome, str]:
        found = self.found
        if self.stopped and not (found.is_sampled and found.answers):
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
        unchecked = ", counting those that the theory rules out" * bool(self.setup.theory)
        if found.is_sampled and not found.answers:
            return Outcome.UNDECIDED, "clingo found no answer set in the time, and did not rule them out"
        if found.is_sampled:
            steps = f" in {counted(found.steps, 'step')}" * has_parts(self.program)
            return Outcome.SAMPLED, f"no difference in {count}{steps}, drawn from both programs{unchecked}"
        if has_parts(self.program) and not (self.program.options.parts and found.steps > 1):
            ran = f"the first {found.steps} steps have" if found.steps > 1 else "`base` has"
            return Outcome.UNDECIDED, f"{ran} the same {count}, but the rest was not run"
        return Outcome.SAME, f"{count} before and after{unchecked}"
