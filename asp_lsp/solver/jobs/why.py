"""Why a program has no answer set: the job that finds a minimal conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import cast

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.catalogue.conflict import CONFLICT
from asp_lsp.lints.model import Finding, Place, Related
from asp_lsp.navigation.atoms import place_of, read_value, rules_for
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.checks import Checks, Kind
from asp_lsp.solver.instrument.cycles import rules_on_odd_cycles
from asp_lsp.solver.instrument.editing import merged, parameters_of
from asp_lsp.solver.instrument.queries import Queries
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.jobs.culprits import Culprit, Culprits
from asp_lsp.solver.jobs.expectations import Expectation, read_expectations, shown_edits
from asp_lsp.solver.messages import WhyRequest, WhyResult
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains

_SHOWN_FACTS = 20


class Why(Job[WhyResult]):
    """Finds a minimal set of checks and expectations that leaves no answer set."""

    task = "why"

    def __init__(self, program: Program, options: JobOptions) -> None:
        super().__init__(program, options, WhyResult())

    def _prepare(self) -> WhyRequest:
        program = self.program
        self._use_theory_solver()
        self._expectations = read_expectations(self.options.expect, program.environment)
        checks = self._checks = Checks(program)
        shown = shown_edits(program, self._expectations, checks.renamed)
        edits = merged(checks.edits, shown)
        loops = rules_on_odd_cycles(program)
        further = checks.add_rules(loops, Kind.ODD_LOOP)
        for atom in (each.atom for each in self._expectations if not each.holds):
            further |= checks.add_rules(rules_for(program, read_value(atom)), Kind.DERIVATION, atom)
        on_loops = {head.signature for rule in loops for head in summary(rule).heads}
        rules = (each for each in program.statements if isinstance(each.tree, n.Rule) or each in shown)
        self._parameters = {rule: parameters_of(program, rule) for rule in sorted(rules, key=program.position)}
        self._why = WhyRequest(
            source=self._solvable(edits),
            with_rules=self._solvable(merged(edits, further)) if further else None,
            loops=checks.numbers(Kind.ODD_LOOP),
            derivations=checks.numbers(Kind.DERIVATION),
            loops_may_take_part=bool(checks.numbers(Kind.ODD_LOOP))
            and any(not use.positive and use.signature in on_loops for rule in loops for use in summary(rule).uses),
            switched=checks.switched,
            clashes=checks.clashes,
            clashing={number: checks.all[number].subject for number in checks.numbers(Kind.CLASH)},
            arities=[len(each.names) for each in checks.all],
            expect=[(checks.renamed_atom(atom), holds) for atom, holds in self._expectations],
            with_facts={f"{checks.renamed_atom(name)}/{arity}" for name, arity in program.with_facts},
            queries={},
        )
        return self._why

    def wait(self, on_news: Callable[[], object] = lambda: None) -> None:
        # The queries take a while and read only trees, which no edit changes. So they are made in the waiting thread.
        values = (read_value(each.atom) for each in self._expectations)
        expected = {n.Signature(value[0], len(value) - 1) for value in values if isinstance(value, tuple)}
        self._queries = Queries(self._checks, self._parameters, expected)
        self._why.queries.update(self._queries.by_predicate)
        super().wait(on_news)

    @property
    def result(self) -> str:
        return {True: "satisfiable", False: "unsatisfiable", None: "unknown"}[self.found.satisfiable]

    @property
    def minimal(self) -> bool:
        return self.found.expected is not None and bool(self.found.conflict or self.found.expected)

    @property
    def expected(self) -> list[Expectation]:
        """The expectations that take part in the conflict."""
        needed = self.found.expected
        return self._expectations if needed is None else [self._expectations[index] for index in needed]

    @cached_property
    def loops(self) -> list[Place]:
        """Rules on odd cycles that take away the answer sets which the conflict's checks would leave."""
        statements = (self._checks.all[number].statement for number in self.found.loops)
        return [place for each in statements if each and (place := place_of(each)).is_current]

    @cached_property
    def conflict(self) -> list[Culprit]:
        """Only for a job that has ended. It is empty only if nothing in the program mentions an expected atom."""
        if self.result != "unsatisfiable":
            return []
        by_place: dict[Place, Culprit] = {}
        for each in self._culprits():
            if each.place.is_current and (known := by_place.setdefault(each.place, each)) is not each:
                known.claims += [claim for claim in each.claims if claim not in known.claims]
                known.ground_rules += [values for values in each.ground_rules if values not in known.ground_rules]
                known.facts |= each.facts
        documents = {document: index for index, document in enumerate(self.program.documents)}
        return sorted(by_place.values(), key=lambda each: (documents.get(each.place.document, 0), each.place.span))

    def _culprits(self) -> list[Culprit]:
        culprits = Culprits(self.program, self._checks, self._queries, self.found.evidence)
        if self.found.conflict:
            return list(culprits.of_checks(self.found.conflict))
        if self.minimal:
            return list(culprits.of_expectations(self.expected))
        # The cap came before the loops were told apart, or a theory has no solution whatever is dropped.
        with_theory = [rule for rule in self._parameters if contains(n.TheoryAtom, cast("n.Rule", rule.tree))]
        droppable = (self._checks.all[number].statement for number in self._why.loops + self._why.derivations)
        suspects = [each for each in droppable if each] or with_theory or list(self._parameters)[:1]
        return [
            Culprit(place_of(rule), Kind.ODD_LOOP, ["This rule may take away the answer sets"]) for rule in suspects
        ]

    def findings(self) -> list[Finding]:
        loops = [Related(place, "this rule, on a cycle through negation, takes part") for place in self.loops]

        def notes(culprit: Culprit) -> list[Related]:
            by_place: dict[Place, list[str]] = defaultdict(list)
            for atom, place in list(culprit.facts.items())[:_SHOWN_FACTS]:
                by_place[place].append(f"`{atom}`")
            return [Related(place, f"rests on {', '.join(atoms)}") for place, atoms in by_place.items()] + loops

        return [CONFLICT.at(each.place, each.message, related=notes(each)) for each in self.conflict]

    def _summary(self) -> str:
        expected = ", ".join(f"`{each}`" for each in self.expected)
        with_expected = f" with {expected}" if expected else ""
        if self.result == "satisfiable":
            return f"The program has an answer set{with_expected}, so there is nothing to explain."
        if self.result == "unknown":
            hint = " Set `imax` to explain the last step." * self.setup.incremental
            reason = super()._summary() or "Nothing was solved."
            return f"It is not known whether the program has an answer set{with_expected}. {reason}{hint}"
        size = counted(len(self.conflict), "statement")
        if not self.minimal:
            reason = f", since {self.stopped}" if self.stopped else ""
            return f"No answer set{with_expected}. The conflict has {size}, and may not be minimal{reason}."
        if not self.conflict:
            return f"No answer set{with_expected}: nothing in the program derives it."
        return f"No answer set{with_expected}, because of {size}."
