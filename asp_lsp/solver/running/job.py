"""What run, why and profile share: the checks before the start, the request, and the wait for the child."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.analysis.values.inputs import is_incremental
from asp_lsp.lints.catalogue import missing_include, unreadable_text, unsafe_variable
from asp_lsp.lints.model import Finding, Place
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.probes import Probes
from asp_lsp.solver.process import CancelledError, CapError, Caps, Child, SolverError
from asp_lsp.solver.running.editing import Edits
from asp_lsp.solver.scripts import obstacle, script_with_main
from asp_lsp.solver.source import ClingoSource, base_request
from asp_lsp.solver.theories import supplied_atoms
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document

Json = dict[str, Any]

_THEORY_SOLVERS = {
    "clingo-dl": {"diff"},
    "clingcon": {"sum", "nsum", "diff", "dom", "distinct", "disjoint", "minimize", "maximize", "show"},
}
_LOCATION = re.compile(r"<\w+>:(\d+):[\d:-]+(?=: )")


class Options(NamedTuple):
    caps: Caps
    run_scripts: bool = False
    expect: Sequence[str] = ()
    models: int | None = None


class BrokenProgramError(RefusalError):
    def __init__(self, findings: list[Finding]) -> None:
        super().__init__("clingo would reject the program")
        self.findings = findings


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def line_of(place: Place) -> int:
    return place.document.lines.position(place.span[0])[0] + 1


def is_current(place: Place) -> bool:
    """Whether no edit has replaced its statement."""
    return place.anchor is place.document or place.anchor in place.document.chunks


def theory_solver(program: Program) -> str | None:
    if not (names := {each.name for each in supplied_atoms(program)}):
        return None
    for solver, known in _THEORY_SOLVERS.items():
        if names <= known:
            return solver
    unknown = min(names - _THEORY_SOLVERS["clingcon"])
    raise RefusalError(f"no `#theory` defines `&{unknown}`, and neither clingo-dl nor clingcon knows it")


class Job(ABC):
    """Made from the program as it is now, or refused. `work` may then run in another thread, while the text changes."""

    def __init__(self, program: Program, options: Options) -> None:
        self.program = program
        self.options = options
        self.stage = "starting clingo"
        self.stopped: str | None = None
        """Why it ended early."""
        self.capped = False
        self._error: str | None = None
        self._state: Json = {}
        """All that the child has reported. Later news replaces earlier."""
        self._on_news: Callable[[], object] = lambda: None
        self._child = Child(options.caps, self._receive)
        self._check()
        self._source = ClingoSource(program)
        self._needs_compiling = any(site.aggregate.function in n.NOT_IN_CLINGO for site in program.sites())
        self._request = base_request(program, run_scripts=options.run_scripts)
        self._request |= {"configured": bool(program.options.parts), **self._prepare()}

    @abstractmethod
    def _prepare(self) -> Json:
        """The task's own part of the request."""

    @abstractmethod
    def _summary(self) -> str: ...

    def _check(self) -> None:
        program = self.program
        checks = (unreadable_text.check, missing_include.check, unsafe_variable.check)
        findings = (each for document in program.documents for check in checks for each in check(program, document))
        if errors := [each for each in findings if not any(fix.preferred for fix in each.fixes())]:
            raise BrokenProgramError(errors)
        if reason := self._script_obstacle():
            raise RefusalError(reason)

    def _script_obstacle(self) -> str | None:
        found = obstacle(self.program, run_scripts=self.options.run_scripts)
        return found.reason if found else None

    def _loadable(self, edits: Edits | None = None) -> Json:
        """The text for clingo, or what `compile` needs if the program has aggregates that clingo lacks."""
        text = (ClingoSource(self.program, edits) if edits else self._source).text
        if not self._needs_compiling:
            return {"text": text}
        if is_incremental(self.program) or supplied_atoms(self.program) or script_with_main(self.program):
            raise RefusalError(
                "`#avg`, `#even` and `#odd` cannot be compiled for `<incmode>`, a theory or a script's `main`; "
                "`asp-lsp rewrite` replaces them in the text"
            )
        return {"probes": Probes(Program([Document(text)], self.program.options)).request}

    def work(self, on_news: Callable[[], object] = lambda: None) -> None:
        self._on_news = on_news
        try:
            self._state |= self._child.run(self._request)
        except KeyboardInterrupt:
            # What the job has found is still reported.
            self.stopped = "it was interrupted"
        except (CancelledError, CapError) as error:
            self.stopped, self.capped = str(error), isinstance(error, CapError)
        except BrokenPipeError:
            # Whoever reads the answer sets has gone.
            raise
        except (SolverError, OSError) as error:
            self._error = str(error)

    def cancel(self, reason: str = "it was stopped") -> None:
        """Any thread may call this."""
        self._child.stop(CancelledError(reason))

    def _receive(self, news: Json) -> None:
        self._state |= news
        self.stage = news.get("stage", self.stage)
        self._on_news()

    @property
    def failed(self) -> bool:
        return self._error is not None

    @property
    def message(self) -> str:
        """The outcome, for people."""
        if self._error is not None:
            return f"clingo cannot go on: {' '.join(_LOCATION.sub(self._where, self._error).split())}"
        program = self.program
        left_out = has_parts(program) and not (is_incremental(program) or program.options.parts)
        return self._summary() + " Only the `base` part was grounded." * (left_out and not self._request.get("main"))

    def _where(self, location: re.Match[str]) -> str:
        """Edits keep each statement on its lines, so a line of the edited text is one of the original."""
        chunk, offset = self._source.locate(int(location[1]), 1)
        place = Place(chunk, offset, offset)
        return chunk.document.name + (f":{line_of(place)}" if is_current(place) else "")
