"""Runs a program, and hands on its answer sets as they are found."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from asp_lsp.analysis.index.program import Program
from asp_lsp.command_line.options import CONSEQUENCES
from asp_lsp.editing.shows import hides_atoms
from asp_lsp.lints.model import Finding, Place
from asp_lsp.navigation.atoms import shown_term
from asp_lsp.phrases import counted, listed
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.jobs.costs import Objective
from asp_lsp.solver.jobs.expectations import Expectation, read_expectations, shown_edits
from asp_lsp.solver.jobs.remarks import finding_of, without_effect
from asp_lsp.solver.messages import (
    AnswerSet,
    AnswerSets,
    HiddenDifference,
    Message,
    OptionRejectedError,
    RunRequest,
    RunResult,
)
from asp_lsp.solver.setup import script_with_main

if TYPE_CHECKING:
    from asp_lsp.solver.jobs.second_level import Suspect

ALL, LAST, NONE = "012"
"""The levels of `--quiet`."""
_SECONDS_FOR_STATISTICS = 2


class Run(Job[RunResult]):
    """Solves the program. It counts the answer sets, and keeps only the latest and the best."""

    task = "run"
    _also_shown: Sequence[Expectation] = ()
    """Terms that the child asks the solver about, besides the expected ones."""

    def __init__(self, program: Program, options: JobOptions, on_found: Callable[[list[AnswerSet]], object]) -> None:
        """`on_found` gets the answer sets that `--quiet` leaves."""
        self._on_found = on_found
        self.counts: Counter[int | None] = Counter()
        """The number of answer sets in each step."""
        self.latest: AnswerSet | None = None
        self.best: AnswerSet | None = None
        """Of the latest step that had one with costs."""
        self._proven: Counter[int | None] = Counter()
        self._held: list[AnswerSet] = []
        self._messages: list[Message] = []
        self._suspects: list[Suspect] = []
        self._idle: list[Finding] = []
        self.differ_in: list[str] = []
        self.objective = Objective(program)
        super().__init__(program, options, RunResult())

    def _accepts_main(self) -> bool:
        return True

    def _prepare(self) -> RunRequest:
        program, arguments = self.program, dict(self.arguments)
        if main := script_with_main(program) is not None:
            # A script that drives the solver registers its own theory, and may set options.
            self.setup = self.setup._replace(theory="")
        else:
            self._use_theory_solver()
            self._idle = list(without_effect(program, arguments))
        if "minimize-variable" in arguments and (main or self.setup.incremental):
            raise OptionRejectedError("`--minimize-variable` does not go with `<incmode>` or a script's `main`")
        if self.objective.is_in_theory:
            # clingo goes on to the optimum by itself, but it does not know of a theory's objective.
            arguments.setdefault("models", "0")
        levels = (arguments.get("quiet", ALL) or NONE).split(",")
        self.shown_atoms, self.shown_costs = levels[0], levels[:2][-1]
        if wants_statistics := arguments.get("stats", "0") not in ("0", "no"):
            from asp_lsp.solver.jobs.second_level import suspects

            self._suspects = sorted(suspects(program), key=lambda each: self._order(each.place))
            self.child.grace = _SECONDS_FOR_STATISTICS
        expected = read_expectations(self.options.expect, program.environment)
        may_print_alike = hides_atoms(program) or "show-preds" in arguments or bool(program.table(shown_term))
        self._run = RunRequest(
            source=self._solvable(shown_edits(program, [*expected, *self._also_shown])),
            expect=[(*each,) for each in expected],
            arguments=arguments,
            main=main,
            wants_atoms=self.shown_atoms != NONE or bool(self.consequences),
            hides_atoms=may_print_alike and not self.consequences,
            wants_statistics=wants_statistics,
            wants_head_cycles=len(self._suspects) > 1,
            seconds=self.options.caps.seconds if wants_statistics else None,
        )
        return self._run

    def _order(self, place: Place) -> tuple[int, tuple[int, int]]:
        return self.program.documents.index(place.document), place.span

    def wait(self, on_news: Callable[[], object] = lambda: None) -> None:
        super().wait(on_news)
        if self._held:
            self._on_found(self._held)

    def _receive(self, news: AnswerSets | Message | HiddenDifference | RunResult) -> None:
        if isinstance(news, AnswerSets):
            self._take(list(map(AnswerSet._make, news.rows)))
        elif isinstance(news, Message):
            self._messages.append(news)
        elif isinstance(news, HiddenDifference):
            self.differ_in = news.predicates
        else:
            self.found = news

    def _take(self, batch: list[AnswerSet]) -> None:
        """A batch is of one step."""
        latest = self.latest = batch[-1]
        self.counts[latest.step] += len(batch)
        if latest.cost:
            self._proven[latest.step] += sum(each.is_proven for each in batch)
            earlier = [self.best] if self.best and self.best.step == latest.step else []
            self.best = min(earlier + batch, key=lambda each: each.cost)
        level = self.shown_costs if self.shown_atoms == NONE else self.shown_atoms
        if level == LAST:
            # As in clingo, that is the last of each step, or else all those that are proven optimal.
            proven = [] if self.consequences else [each for each in batch if each.is_proven]
            batch = [each for each in self._held if each.step != latest.step] + proven
            self._held = [] if proven else [latest]
        if batch and level != NONE:
            self._on_found(batch)

    @property
    def consequences(self) -> str | None:
        """`some` or `every`, where the last answer set stands for the atoms that hold in so many."""
        return CONSEQUENCES.get(self.arguments.get("enum-mode", "").lower())

    @property
    def result(self) -> str:
        """That of the last step."""
        if self.counts[self.stage.step]:
            return "optimum" if self.found.optimal or self._proven[self.stage.step] else "satisfiable"
        return "unsatisfiable" if self.found.satisfiable is False else "unknown"

    @property
    def has_bound(self) -> bool:
        """Whether an option rules out the answer sets above some cost."""
        mode, variable = (self.arguments.get(name, "") for name in ("opt-mode", "minimize-variable"))
        return "," in mode or bool(re.search(r", *-?\d+$", variable))

    @property
    def lists_optima(self) -> bool:
        return bool(self._proven[self.stage.step])

    def is_optimal(self, found: AnswerSet) -> bool:
        """Of the answer sets that lead up to the optimum, this is known only at the end."""
        is_last = self.latest is not None and found.number == self.latest.number
        return found.is_proven or (is_last and self.result == "optimum")

    def remarks(self) -> list[Finding]:
        """clingo's messages, and the statements without effect. Those about text that we have added are left out."""
        said = ((each, finding_of(self.program, self._texts[-1], each)) for each in self._messages)
        own = (x for each, x in said if x.place.start < x.place.end or not each.text.startswith("<"))
        found = {(each.place, each.message): each for each in (*own, *self._idle) if each.place.is_current}
        return sorted(found.values(), key=lambda each: self._order(each.place))

    def times(self) -> dict[str, float]:
        """A script's `main` does both in its own way, and counts as solving."""
        grounding = sum(seconds for stage, seconds in self.seconds_by_stage.items() if stage.grounds)
        return {"grounding": grounding, "solving": self.seconds - grounding}

    def second_level(self) -> dict[str, Any] | None:
        """Only with `--stats`."""
        if (statistics := self.found.statistics) is None:
            return None
        from asp_lsp.solver.jobs.second_level import causes

        is_needed = statistics["problem"]["lp"]["sccs_non_hcf"] > 0
        checks = statistics.get("accu", statistics)["solving"]["solvers"].get("extra", {}).get("hcc_tests", 0)
        found = causes(self._suspects, self.found.head_cycles) if is_needed else []
        return {"needed": is_needed, "checks": int(checks), "causes": [x for x in found if x.place.is_current]}

    def notes(self) -> list[str]:
        """What there is to say besides the `message`."""
        notes, times = [], self.times()
        if self.differ_in:
            hidden = listed(self.differ_in, "`{}`".format, most=8)
            by_show = ", which `#show` hides" * hides_atoms(self.program)
            notes.append(f"Some answer sets print alike. They differ in {hidden}{by_show}.")
        if self.failed or not self.seconds_by_stage:
            return notes
        if self._run.main:
            return [*notes, f"The script took {self.seconds:.2f} s."]
        return [*notes, f"Grounding {times['grounding']:.2f} s, solving {times['solving']:.2f} s."]

    def _summary(self) -> str:
        count, ended = self.counts[self.stage.step], super()._summary()
        where = f" in step {self.stage.step}" if self.stage.step is not None else ""
        where += f" with {self.setup.solver}" if self.setup.solver else ""
        if self.result == "unsatisfiable":
            found = f"No answer set{where}" + " meets the expectation" * bool(self.options.expect)
            found += " within the bound on the costs" * self.has_bound
        elif self.result == "unknown":
            reason = "; `--solve-limit` ended the search" if "solve-limit" in self.arguments else "; nothing was solved"
            found = f"No answer set{where} was found" + reason * (not ended)
        elif self.consequences:
            found = self._of_consequences(where)
        elif self.best and self.best.step == self.stage.step:
            found = self._of_costs(self.best, count, where)
        else:
            found = counted(count, "answer set") + where + self._more()
        earlier = self.counts.total() - count
        return f"{found}. {ended}".strip() + f" Earlier steps had {earlier:,}." * bool(earlier)

    def _more(self) -> str:
        return ", and there are no more" if self.found.exhausted else "; there may be more"

    def _of_consequences(self, where: str) -> str:
        assert self.latest
        size, optimal = len(self.latest.atoms), " optimal" * self.latest.is_proven
        found = f"{counted(size, 'atom')} hold{'s' * (size == 1)} in {self.consequences}{optimal} answer set{where}"
        if not self.found.exhausted:
            return f"{found} found so far"
        # Without `optN`, each answer set must cost less than the one before, so most are never seen.
        improves = self.latest.cost and not optimal and not self.arguments.get("opt-mode", "").startswith("enum")
        return found + " on the way to the optimum" * bool(improves)

    def _of_costs(self, best: AnswerSet, count: int, where: str) -> str:
        cost, found = f"cost {self.objective.describe(best)}", counted(count, "answer set") + where
        if self.lists_optima:
            return f"{counted(self._proven[best.step], 'optimal answer set')}{where}, at {cost}{self._more()}"
        which = f"number {best.number:,} is the best" if count > 1 else "it is the best"
        if self.result == "optimum":
            return f"{found}; {which}, and the optimum is proven, at {cost}. Others may be as good"
        if self.found.exhausted:
            return f"{found}{self._more()}; {which} of them, at {cost}"
        because = f", since {self.found.doubt}" * bool(self.found.doubt)
        return f"{found}; {which} so far, at {cost}, and is not proven optimal{because}"
