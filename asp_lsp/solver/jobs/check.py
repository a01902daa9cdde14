"""The check on save and `check --ground`: clingo's messages, and verdicts on the ground graph."""

from __future__ import annotations

from collections.abc import Iterator

from asp_lsp.analysis.aggregates.convexity import Convexity
from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.index.dependencies import reachable
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import BASE, part_of
from asp_lsp.analysis.values.inputs import has_instance, is_supplied, may_get_more_atoms
from asp_lsp.lints.catalogue.clingo_message import CLINGO
from asp_lsp.lints.catalogue.not_grounded import NOT_GROUNDED
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.solver.instrument.probed_sites import recursive_sites
from asp_lsp.solver.instrument.text import ClingoText
from asp_lsp.solver.job import BrokenProgramError, Job, JobOptions
from asp_lsp.solver.jobs.remarks import finding_of
from asp_lsp.solver.messages import CheckRequest, CheckResult
from asp_lsp.solver.setup import ScriptRefusalError, calls_in, keyword_of, script_with_main, scripts
from asp_lsp.syntax.statement import Statement

_MAIN_NOT_RUN = (
    "Not grounded in full: the script's `main` function decides what is grounded, and it is not run."
    " List the parts that it grounds under `parts` in the configuration."
)


class Check(Job[CheckResult]):
    """Grounds the program without solving it. `report` has what the static analysis can learn from that."""

    task = "check"
    preview = True
    keeps_rules = False

    def __init__(self, program: Program, options: JobOptions) -> None:
        self._main = None if program.options.parts else script_with_main(program)
        super().__init__(program, options, CheckResult())

    def _accepts_main(self) -> bool:
        """The rest is worth a check, unless it has calls, for which `main` can bring functions of its own."""
        return not (self._main and self.program.table(calls_in))

    def _prepare(self) -> CheckRequest:
        program = self.program
        unsupported, recursive = [site for site in program.sites() if site.is_unsupported], recursive_sites(program)
        self._sites = list(dict.fromkeys(recursive + unsupported))
        return CheckRequest(
            None if unsupported else self._source(ClingoText(program)),
            self._probed(program, self._sites) if recursive else None,
            has_instance(program),
        )

    def report(self) -> ClingoReport:
        program = self.program
        if isinstance(self.error, BrokenProgramError):
            # The static findings say so already.
            return ClingoReport()
        if self.error:
            place = (
                self.error.place if isinstance(self.error, ScriptRefusalError) else Place(program.documents[0], 0, 0)
            )
            return ClingoReport([NOT_GROUNDED.at(place, f"Not grounded: {self.reason}."), *filter(None, [self.blame])])
        findings = {(each.place, each.message): each for each in self._findings()}
        report = ClingoReport(list(findings.values()))
        for number, (shape, witness) in self.found.verdicts.items():
            site = self._sites[number]
            if witness:
                report.classes[site] = Convexity(Shape.NON_CONVEX, "this instance shows it", witness)
            elif shape is not Shape.POSSIBLY_NON_CONVEX and not self.found.missing and self._saw_all_of(site):
                report.classes[site] = Convexity(shape) if shape else None
        return report

    def _findings(self) -> Iterator[Finding]:
        program = self.program
        for said in self.found.messages:
            finding = finding_of(program, self._texts[0], said)
            if said.code != "AtomUndefined" or self._is_news(finding.place):
                yield finding
        if (error := self.found.script_error) and (script := next(iter(scripts(program)), None)):
            yield CLINGO.at(keyword_of(script), error, severity=Severity.ERROR)
        if self._main:
            yield NOT_GROUNDED.at(keyword_of(self._main), _MAIN_NOT_RUN)
        for statement, calls in program.table(calls_in).items():
            for call in (each for each in calls if each.name in self.found.missing):
                message = f"operation undefined: function '{call.name}' not found"
                yield CLINGO.at(Place.of(statement, call), message, severity=Severity.INFORMATION)

    def _saw_all_of(self, site: Site) -> bool:
        """Whether the run had every ground aggregate of the site, which takes all that its rule builds on."""
        program = self.program
        if self._main or not program.holds(site.statement):
            return False
        used = {use.signature for use in summary(site.statement).uses if use.positive}
        below = reachable(program, used, lambda arc: arc.is_used)
        # With companions named, an input that they lack is one that this instance leaves empty.
        needed = used if program.surroundings.has_companions else below
        if any(each.name[0] != "&" and may_get_more_atoms(program, each) for each in needed):
            return False
        # Of `<incmode>` and of telingo's states, only the start is grounded.
        complete = {("base", 0), *((part.name, len(part.arguments)) for part in program.options.parts)}
        chunks = [site.statement, *(rule for each in below for rule in program.defining(each))]
        return all((part.name, len(part.parameters)) in complete for part in (part_of(program, x) for x in chunks))

    def _is_news(self, place: Place) -> bool:
        """clingo also reports atoms of predicates that exist. `undefined-predicate` speaks of those that do not."""
        program, statement = self.program, place.anchor
        if not isinstance(statement, Statement):
            return True
        used = {use.signature for use in summary(statement).all_uses() if place.start <= use.atom.start < place.end}
        # An atom that another part derives may come at another step.
        return any(
            all(part_of(program, x) == BASE for x in (*program.defining(each), *program.declaring_external(each)))
            for each in used
            if program.is_defined(each) and not is_supplied(program, each)
        )
