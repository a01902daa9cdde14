"""The check on save and `check --ground`: clingo's messages, and verdicts on the ground graph."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from asp_lsp.analysis.aggregates.convexity import Convexity
from asp_lsp.analysis.aggregates.truth_table import Shape, Witness
from asp_lsp.analysis.index.dependencies import reachable
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import BASE, part_of
from asp_lsp.analysis.values.inputs import has_instance, is_supplied
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.lints.catalogue.clingo_message import CLINGO
from asp_lsp.lints.catalogue.not_grounded import NOT_GROUNDED
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.lints.model import Finding, Place, Severity
from asp_lsp.solver.probed_sites import is_unsupported, recursive_sites
from asp_lsp.solver.probes import Probes
from asp_lsp.solver.scripts import calls_in, obstacle, obstacle_to_calls, script_with_main, scripts
from asp_lsp.solver.source import LOCATION, ClingoSource, base_request, without_locations
from asp_lsp.syntax.statement import Chunk, Statement

_LEVEL = re.compile(r"(?:info|warning|error): ")
_MAIN_NOT_RUN = (
    "Not grounded in full: the script's `main` function decides what is grounded, and it is not run."
    " List the parts that it grounds under `parts` in the configuration."
)
_SEVERITIES = {"error: ": Severity.ERROR, "warning: ": Severity.WARNING, "info: ": Severity.INFORMATION}


def _has_problems(statement: Statement) -> bool:
    return bool(statement.problems)


def is_groundable(program: Program) -> bool:
    """False where clingo would only repeat an error that is reported already."""
    unread = any(document.unread for document in program.documents)
    rejected = program.table(_has_problems), program.table(unsafe_variables)
    return not (unread or program.surroundings.unreadable or any(rejected))


class ClingoCheck:
    """Made from the program as it is now. The request can then run in another thread while the program changes."""

    def __init__(self, program: Program, *, run_scripts: bool) -> None:
        self._program = program
        self._source = ClingoSource(program)
        self._sites: list[Site] = []
        self._obstacle = obstacle_to_calls(program, run_scripts=run_scripts)
        self._main = None if program.options.parts else script_with_main(program)
        if self._main and program.table(calls_in):
            # `main` can bring functions of its own for the calls.
            self._obstacle = obstacle(program, run_scripts=run_scripts)
        self.request: dict[str, Any] | None = None
        """None if the program cannot be grounded without its scripts."""
        if self._obstacle:
            return
        unsupported = list(filter(is_unsupported, program.sites()))
        recursive = recursive_sites(program)
        if recursive:
            self._sites = list(dict.fromkeys(recursive + unsupported))
        self.request = {
            "task": "check",
            "text": None if unsupported else self._source.text,
            "options": [] if has_instance(program) else ["--warn=no-atom-undefined"],
            "probes": Probes(program, sites=self._sites).request if recursive else None,
            **base_request(program, run_scripts=run_scripts),
        }

    def without_scripts(self) -> ClingoReport:
        assert self._obstacle
        return ClingoReport(
            [NOT_GROUNDED.at(_keyword(self._obstacle.script), f"Not grounded: {self._obstacle.reason}.")]
        )

    def unfinished(self, reason: str) -> ClingoReport:
        place = Place(self._program.documents[0], 0, 0)
        return ClingoReport([NOT_GROUNDED.at(place, f"Not grounded: {without_locations(reason)}.")])

    def report(self, result: dict[str, Any]) -> ClingoReport:
        findings = {
            (each.place, each.message): each for code, text in result["messages"] for each in self._findings(code, text)
        }
        report = ClingoReport([*findings.values(), *self._on_scripts(result)])
        for number, shape, witness in result["verdicts"]:
            site = self._sites[number]
            if witness:
                sets, given = witness
                found = Witness(tuple(map(tuple, sets)), tuple(given))
                report.classes[site] = Convexity(Shape.NON_CONVEX, "this instance shows it", found)
            elif shape != Shape.POSSIBLY_NON_CONVEX.value and not result["missing"] and self._saw_all_of(site):
                report.classes[site] = Convexity(Shape(shape)) if shape else None
        return report

    def _on_scripts(self, result: dict[str, Any]) -> Iterator[Finding]:
        if (error := result["script_error"]) and (script := next(iter(scripts(self._program)), None)):
            yield CLINGO.at(_keyword(script), error, severity=Severity.ERROR)
        if self._main:
            yield NOT_GROUNDED.at(_keyword(self._main), _MAIN_NOT_RUN)
        for statement, calls in self._program.table(calls_in).items():
            for call in calls:
                if call.name in result["missing"]:
                    message = f"operation undefined: function '{call.name}' not found"
                    yield CLINGO.at(Place.of(statement, call), message, severity=Severity.INFORMATION)

    def _saw_all_of(self, site: Site) -> bool:
        """Whether the run had all real instances of the aggregate, which need all that its rule builds on."""
        program = self._program
        if self._main or not program.holds(site.statement):
            return False
        used = {use.signature for use in summary(site.statement).uses if use.positive}
        below = reachable(program, used, lambda arc: arc.is_positive)
        # With companions named, an input that they lack is one that this instance leaves empty.
        needed = used if program.surroundings.has_companions else below
        if not all(program.is_defined(each) or each.name[0] == "&" for each in needed):
            return False
        return self._are_grounded([site.statement, *(rule for each in below for rule in program.defining(each))])

    def _are_grounded(self, chunks: Iterable[Chunk]) -> bool:
        """Whether their parts were grounded in full. Of `<incmode>` and of telingo's states, only the start is."""
        program = self._program
        complete = {("base", 0), *((part.name, len(part.arguments)) for part in program.options.parts)}
        parts = (part_of(program, chunk) for chunk in chunks)
        return all((part.name, len(part.parameters)) in complete for part in parts)

    def _findings(self, code: str, text: str) -> list[Finding]:
        place = Place(self._program.documents[0], 0, 0)
        if location := LOCATION.match(text):
            line, column, end_line, end_column = location.groups()
            anchor, start = self._source.locate(int(line), int(column))
            end_anchor, end = self._source.locate(int(end_line or line), int(end_column or column))
            place = Place(anchor, start, end if end_anchor is anchor else len(anchor.text))
        if code == "AtomUndefined" and not self._is_news(place):
            return []
        text = without_locations(text)
        level = _LEVEL.match(text)
        message = text[level.end() if level else 0 :]
        return [CLINGO.at(place, message, severity=_SEVERITIES[level.group()] if level else Severity.ERROR)]

    def _is_news(self, place: Place) -> bool:
        """clingo also reports atoms of predicates that exist. `undefined-predicate` speaks of those that do not."""
        program, statement = self._program, place.anchor
        if not isinstance(statement, Statement):
            return True
        used = {use.signature for use in summary(statement).all_uses() if place.start <= use.atom.start < place.end}
        # An atom that another part derives may come at another step.
        return any(
            program.is_defined(each)
            and not is_supplied(program, each)
            and all(
                part_of(program, chunk) == BASE
                for chunk in (*program.defining(each), *program.declaring_external(each))
            )
            for each in used
        )


def _keyword(script: Statement) -> Place:
    return Place(script, script.start, script.start + len("#script"))
