"""Runs a program, and hands on its answer sets as they are found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from asp_lsp.analysis.index.program import Program
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.theories import supplied_atoms
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.jobs.expectations import read_expectations, shown_edits
from asp_lsp.solver.messages import AnswerSet, RunRequest, RunResult
from asp_lsp.solver.setup import script_with_main


def show_cost(cost: list[int]) -> str:
    return " ".join(map(str, cost))


class Run(Job[RunResult]):
    """Solves the program. It counts the answer sets, and keeps none."""

    task = "run"

    def __init__(self, program: Program, options: JobOptions, on_answer_set: Callable[[AnswerSet], object]) -> None:
        self._on_answer_set = on_answer_set
        self._cost: list[int] = []
        self.counts: Counter[int | None] = Counter()
        """The number of answer sets in each step."""
        super().__init__(program, options, RunResult())

    def _accepts_main(self) -> bool:
        return True

    def _prepare(self) -> RunRequest:
        program, models = self.program, self.options.models
        if main := script_with_main(program) is not None:
            # A script that drives the solver registers its own theory.
            self.setup = self.setup._replace(theory="")
        else:
            self._use_theory_solver()
        if models is None:
            # With -1 clingo goes on to the optimum by itself, but it does not know of a theory's objective.
            models = 0 if any(each.name in ("minimize", "maximize") for each in supplied_atoms(program)) else -1
        expected = read_expectations(self.options.expect, program.environment)
        return RunRequest(self._solvable(shown_edits(program, expected)), [(*each,) for each in expected], models, main)

    def _receive(self, news: AnswerSet | RunResult) -> None:
        if isinstance(news, AnswerSet):
            self.counts[news.step] += 1
            self._cost = news.cost
            self._on_answer_set(news)
        else:
            self.found = news

    @property
    def result(self) -> str:
        """That of the last step."""
        if self.counts[self.stage.step]:
            return "optimum" if self.found.optimal else "satisfiable"
        return "unsatisfiable" if self.found.satisfiable is False else "unknown"

    def _summary(self) -> str:
        count, cost, ended = self.counts[self.stage.step], show_cost(self._cost), super()._summary()
        found = counted(count, "answer set") if count else "No answer set"
        found += f" in step {self.stage.step}" if self.stage.step is not None else ""
        found += f" with {self.setup.solver}" if self.setup.solver else ""
        if self.result == "unsatisfiable":
            found += " meets the expectation" * bool(self.options.expect)
        elif self.result == "unknown":
            found += " was found" + "; nothing was solved" * (not ended)
        elif self.result == "optimum":
            found += f"; the optimum is proven, at cost {cost}"
        elif cost:
            found += f"; the best so far costs {cost}, and is not proven optimal"
            found += ", since clingcon cannot weigh `#minimize` against its own objective" * self.found.mixes_objectives
        else:
            found += ", and there are no more" if self.found.exhausted else "; there may be more"
        earlier = self.counts.total() - count
        return f"{found}. {ended}".strip() + f" Earlier steps had {earlier:,}." * bool(earlier)
