"""Why an atom is in an answer set, or is not."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import show_value
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import facts_of, first_definition, read_value, read_values, shows_for
from asp_lsp.reasons.findings import ABSENT, UNEXPLAINED, Step
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.rulebook import NumberedRules
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.expectations import Expectation, ExpectationError, read_expectations
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.messages import Forced, Traced, TraceRequest

_SECONDS_AFTER_THE_CAP = 10
"""The best answer set so far is still traced."""


class AtomError(ExpectationError):
    option = "--atom"


class Question(NamedTuple):
    atom: str
    number: int | None = None
    limit: int | None = None
    """On the number of steps."""
    shown: list[str] | None = None
    """What the answer set printed, if it is from an earlier run."""
    called: int | None = None
    """Its number for the user, who may have seen only the optimal ones."""


class Trace(Run):
    """A run that ends at one answer set."""

    task = "trace"

    def __init__(self, program: Program, options: JobOptions, question: Question) -> None:
        self.question = question
        self.traced: Traced | None = None
        self.forced: bool | None = None
        arguments = {**options.arguments, "quiet": "2", "stats": "0", **({"models": "0"} if question.number else {})}
        super().__init__(program, options._replace(arguments=arguments), lambda found: None)

    def _prepare(self) -> Any:
        if self.consequences:
            raise RefusalError(f"the atoms in {self.consequences} answer set are no answer set, so they have no trace")
        program, question = self.program, self.question
        try:
            found = read_expectations([question.atom], program.environment)
        except ExpectationError:
            # `#show` can print any term.
            term = read_value(question.atom)
            found = [] if term is None else [Expectation(show_value(term), True)]
        if len(found) != 1 or (atom := read_value(found[0].atom)) is None:
            raise AtomError(f"`{question.atom}` is not one atom without variables, such as `p(1,a)` or `-p`")
        self.atom, self._also_shown = found[0].atom, found
        self.rules = NumberedRules(program)
        self.child.grace = _SECONDS_AFTER_THE_CAP
        is_term = bool(shows_for(program, atom)) and not first_definition(program, atom)
        run = super()._prepare()._replace(seconds=self.options.caps.seconds)
        return TraceRequest(run, self.rules.book, atom, is_term, question.number, question.shown, question.limit)

    def _receive(self, news: Any) -> None:
        if isinstance(news, Traced):
            self.traced = news
        elif isinstance(news, Forced):
            self.forced = news.verdict
        else:
            super()._receive(news)

    @cached_property
    def steps(self) -> dict[str, Step]:
        """By their literals, the atom's own first. Only for a job that has ended."""
        steps = {each.literal: each for each in self.traced.steps} if self.traced else {}
        facts = read_values([literal for literal, each in steps.items() if each.kind == "fact" and each.rule is None])
        self._facts = facts_of(self.program, facts)
        for literal in facts.keys() - self._facts.keys():
            steps[literal].kind = UNEXPLAINED
        for step in (each for each in steps.values() if each.kind == UNEXPLAINED):
            step.note = "No rule in the text gives it" + ", so it may be the script's" * self._run.main + "."
        return steps

    def place_of(self, step: Step) -> Place | None:
        """An absent atom stands at the first rule that fails to give it."""
        rule = step.failures[0].rule if step.kind == ABSENT and step.failures else step.rule
        return self._facts.get(step.literal) if rule is None else self.rules.place(rule)

    @property
    def _ended(self) -> str:
        return f"The search ended early: {self.stopped}." * bool(self.stopped)

    def _summary(self) -> str:
        if not self.traced:
            number, count = self.question.number, self.counts.total()
            if self.stage.text == "tracing" or not count:
                return super()._summary() if not count else f"Ended while tracing: {self.stopped}."
            if self.question.shown is not None and count >= (number or 0):
                return "This run did not find that answer set again."
            return f"There is no answer set {number:,}: the run found {count:,}. {self._ended}".strip()
        answer, holds = self.traced.answer, self.traced.holds
        number = self.question.called or answer.number
        which = f"answer set {number:,}" + f" (cost {self.objective.describe(answer)})" * bool(answer.cost)
        others = {
            True: ", as in every answer set" if holds else ", nor in any other",
            False: ", but not in every answer set" if holds else ", but it does in another",
            None: ". How it is in the others is not known",
        }[self.forced]
        return f"`{self.atom}` {'holds' if holds else 'does not hold'} in {which}{others}. {self._ended}".strip()
