"""What all work of clingo's shares: the reasons to refuse, the text, the wait for the child, and how it ended."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from time import monotonic
from types import MappingProxyType
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.command_line.options import FOR_THEORY, Arguments
from asp_lsp.lints.catalogue import missing_include, repeated_constant, unreadable_text, unsafe_variable
from asp_lsp.lints.model import Finding
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.editing import Edits
from asp_lsp.solver.instrument.names import OWN, OWN_VARIABLE
from asp_lsp.solver.instrument.text import LOCATION, ClingoText
from asp_lsp.solver.instrument.theories import supplied_atoms, theory_solver
from asp_lsp.solver.messages import CancelledError, CapError, OptionRejectedError, Probe, SolverError, Source, Stage
from asp_lsp.solver.process import Caps, Child
from asp_lsp.solver.setup import ScriptRefusalError, require_scripts, script_with_main, setup_of
from asp_lsp.syntax.document import Document

Result = TypeVar("Result")


class JobOptions(NamedTuple):
    caps: Caps
    run_scripts: bool = False
    expect: Sequence[str] = ()
    arguments: Arguments = MappingProxyType({})
    """Those of clingo's command line. They come on top of the program's own."""


class BrokenProgramError(RefusalError):
    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings
        super().__init__(f"clingo would reject the program. {findings[0].place.where}: {findings[0].message}")


class Job(ABC, Generic[Result]):
    """One piece of work for clingo, made from the program as it is now.

    `wait` may run in another thread while the text changes. All else belongs to the thread that edits the program.
    """

    task: ClassVar[str]
    """The module in `child` that does the work."""
    preview: ClassVar[bool] = False
    """See `Setup`."""
    keeps_rules = True
    """Whether the ground program is handed to the solver, which takes time and memory."""

    def __init__(self, program: Program, options: JobOptions, empty: Result) -> None:
        self.program, self.options = program, options
        self.arguments = {**program.options.arguments, **options.arguments}
        self.found = empty
        """The result, or as much of it as the child has reported."""
        self.error: RefusalError | SolverError | None = None
        """Why it did not start or did not finish."""
        self.stage = Stage("starting clingo", grounds=True)
        self.seconds_by_stage: dict[Stage, float] = defaultdict(float)
        self.search: Job[Any] | None = None
        """After a cap, the job that looks for the statement to `blame`."""
        self.blame: Finding | None = None
        self.is_cancelled = False
        self.child = Child(options.caps)
        self._texts: list[ClingoText] = []
        self.setup = setup_of(program, run_scripts=options.run_scripts, preview=self.preview)
        try:
            self._refuse()
            self.request = self._prepare()
        except (RefusalError, OptionRejectedError) as error:
            self.error = error

    @abstractmethod
    def _prepare(self) -> object:
        """The request for the child. It may refuse too."""

    def _refuse(self) -> None:
        program = self.program
        checks = (unreadable_text.check, missing_include.check, unsafe_variable.check, repeated_constant.check)
        findings = (each for document in program.documents for check in checks for each in check(program, document))
        # What has a preferred fix is mended in the text that clingo gets.
        if errors := [each for each in findings if not any(fix.preferred for fix in each.fixes())]:
            raise BrokenProgramError(errors)
        for name in program.surroundings.missing:
            raise RefusalError(f"the command line names `{name}`, which is no file and which no earlier cell writes")
        if any(OWN in each.text or OWN_VARIABLE in each.text for each in program.documents):
            raise RefusalError(f"names with `{OWN}` or `{OWN_VARIABLE}` are reserved for asp-lsp")
        main = script_with_main(program)
        if main and not self._accepts_main():
            raise ScriptRefusalError(main, "the script's `main` function decides what is grounded, and it is not run")
        require_scripts(program, None if self.preview else main, run_scripts=self.options.run_scripts)

    def _accepts_main(self) -> bool:
        return False

    def _use_theory_solver(self) -> None:
        solver = theory_solver(self.program)
        given = [name for name in self.arguments if any(name in names for names in FOR_THEORY.values())]
        for name in (each for each in given if each not in FOR_THEORY.get(solver or "", ())):
            owner = " and ".join(each for each, names in FOR_THEORY.items() if name in names)
            reason = f"the program's theory atoms are for {solver}" if solver else "the program needs clingo alone"
            raise OptionRejectedError(f"`--{name}` is an option of {owner}, and {reason}")
        # The two options for minimising belong to clingo-dl's own command, and not to its library.
        arguments = tuple((name, self.arguments[name]) for name in given if not name.startswith("minimize-"))
        self.setup = self.setup._replace(theory="", solver=solver, solver_arguments=arguments)

    def _source(self, text: ClingoText, probes: list[Probe] | None = None) -> Source:
        self._texts.append(text)
        return Source(text.text, len(self._texts) - 1, probes)

    def _probed(self, program: Program, sites: Sequence[Site], origin: ClingoText | None = None) -> Source:
        # Probes need most of the analysis and the rewrite, which take longer to load than a small run does.
        from asp_lsp.solver.instrument.probes import Probes

        probes = Probes(program, sites)
        return self._source(ClingoText(program, probes.edits, origin), probes.all)

    def _solvable(self, edits: Edits, more: str = "") -> Source:
        """The edited program and `more` rules, with probes if it has aggregates that clingo lacks."""
        program, text = self.program, ClingoText(self.program, edits)
        text.text += f"#program base. {more}\n" * bool(more)
        if not any(site.is_unsupported for site in program.sites()):
            return self._source(text)
        has_steps = self.setup.incremental or (has_parts(program) and program.options.parts)
        if has_steps or supplied_atoms(program) or script_with_main(program):
            raise RefusalError(
                "`#avg`, `#even` and `#odd` cannot be compiled for steps, a theory or a script's `main`; "
                "`asp-lsp rewrite` replaces them in the text"
            )
        from asp_lsp.solver.instrument.probed_sites import sites_to_translate

        # The edits may lie inside the aggregates, so the probes are made from the edited text.
        edited = Program([Document(text.text)], program.options)
        return self._probed(edited, sites_to_translate(edited), text)

    def wait(self, on_news: Callable[[], object] = lambda: None) -> None:
        since: float | None = None

        def end_stage() -> None:
            nonlocal since
            if since is not None:
                self.seconds_by_stage[self.stage] += monotonic() - since
            since = monotonic()

        def receive(news: object) -> None:
            if isinstance(news, Stage):
                end_stage()
                self.stage = news
            else:
                self._receive(news)
            on_news()

        try:
            self.child.run(self.task, self.setup, self.request, receive)
        except KeyboardInterrupt:
            self.error = CancelledError("it was interrupted")
        except BrokenPipeError:
            # Whoever reads the answer sets has gone.
            raise
        except (SolverError, OSError) as error:
            self.error = error if isinstance(error, SolverError) else SolverError(str(error))
        end_stage()

    def _receive(self, news: Any) -> None:
        self.found = news

    def cancel(self, reason: str = "it was stopped") -> None:
        """Any thread may call this."""
        self.is_cancelled = True
        self.child.stop(CancelledError(reason))
        if self.search:
            self.search.cancel(reason)

    @property
    def seconds(self) -> float:
        """For how long it ran, from the start of the grounding."""
        return sum(self.seconds_by_stage.values())

    @property
    def activity(self) -> str:
        return "finding the statement to blame" if self.search else self.stage.text

    @property
    def stopped(self) -> str | None:
        """Why a cap or the user ended it early. What it has found until then stands."""
        return str(self.error) if isinstance(self.error, CapError | CancelledError) else None

    @property
    def failed(self) -> bool:
        return bool(self.error and not self.stopped)

    @property
    def reason(self) -> str:
        """The error on one line, with places in the user's files for clingo's positions."""
        source = self.error.source if isinstance(self.error, SolverError) else None

        def located(location: re.Match[str]) -> str:
            return "" if source is None else f"{self._texts[source].place(location).where}: "

        text = " ".join(LOCATION.sub(located, str(self.error)).split()).removesuffix(".")
        configured = self.program.options.arguments.keys() - self.options.arguments.keys()
        is_configured = isinstance(self.error, OptionRejectedError) and any(f"`--{x}`" in text for x in configured)
        return text + ", which `program.options` in the configuration gives" * is_configured

    @property
    def message(self) -> str:
        """The outcome, for people."""
        if self.failed:
            has_begun = not isinstance(self.error, RefusalError | OptionRejectedError)
            return f"{'clingo cannot go on' if has_begun else 'Not run'}: {self.reason}."
        left_out = has_parts(self.program) and len(self.setup.steps) == 1 and not script_with_main(self.program)
        return self._summary() + " Only the `base` part was grounded." * left_out

    def _summary(self) -> str:
        return f"Ended while {self.stage.text}: {self.stopped}." if self.stopped else ""
