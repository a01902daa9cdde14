"""Why a program has no answer set: the job that finds a minimal conflict."""

from __future__ import annotations

from functools import cached_property
from typing import cast

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.catalogue.conflict import CAUSE, CONFLICT
from asp_lsp.lints.model import Finding, Place, Related
from asp_lsp.navigation.atoms import place_of, read_value, rules_for
from asp_lsp.phrases import counted
from asp_lsp.solver.instrument.checks import Checks, Kind
from asp_lsp.solver.instrument.cycles import rules_on_odd_cycles
from asp_lsp.solver.instrument.droppable_facts import droppable_facts
from asp_lsp.solver.instrument.editing import merged
from asp_lsp.solver.instrument.rulebook import NumberedRules
from asp_lsp.solver.job import Job, JobOptions
from asp_lsp.solver.jobs.causes import LIKELIEST, Cause, causes_of
from asp_lsp.solver.jobs.culprits import Culprit, Culprits
from asp_lsp.solver.jobs.expectations import Expectation, read_expectations, shown_edits
from asp_lsp.solver.messages import WhyRequest, WhyResult
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains


class Why(Job[WhyResult]):
    """Finds a minimal set of checks and expectations that leaves no answer set."""

    task = "why"

    def __init__(self, program: Program, options: JobOptions) -> None:
        super().__init__(program, options, WhyResult())

    def _prepare(self) -> WhyRequest:
        program = self.program
        self._use_theory_solver()
        self._texts_then = [each.text for each in program.documents]
        self._expectations = read_expectations(self.options.expect, program.environment)
        checks = self._checks = Checks(program)
        shown = shown_edits(program, self._expectations, checks.renamed)
        edits = merged(checks.edits, shown)
        loops = rules_on_odd_cycles(program)
        further = checks.add_rules(loops, Kind.ODD_LOOP)
        for atom in (each.atom for each in self._expectations if not each.holds):
            further |= checks.add_rules(rules_for(program, read_value(atom)), Kind.DERIVATION, atom)
        on_loops = {head.signature for rule in loops for head in summary(rule).heads}
        rules = self.rules = NumberedRules(program)
        set_aside, bringing_back = droppable_facts(program)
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
            names=[each.names for each in checks.all],
            expect=[(checks.renamed_atom(atom), holds) for atom, holds in self._expectations],
            book=rules.book,
            rules={
                number: rules.numbers[x.statement]
                for number, x in enumerate(checks.all)
                if x.statement in rules.numbers
            },
            edges=[
                number for number, x in enumerate(checks.all) if x.statement and isinstance(x.statement.tree, n.Edge)
            ],
            renamed=checks.negated,
            with_facts=self._solvable(merged(edits, set_aside), bringing_back) if set_aside else None,
        )
        return self._why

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
                known.domain |= each.domain
                known.has_more_facts |= each.has_more_facts
        documents = {document: index for index, document in enumerate(self.program.documents)}
        return sorted(by_place.values(), key=lambda each: (documents.get(each.place.document, 0), each.place.span))

    def _culprits(self) -> list[Culprit]:
        culprits = Culprits(self.program, self._checks, self.rules, self.found)
        if self.found.conflict:
            return list(culprits.of_checks(self.found.conflict))
        if self.minimal:
            return list(culprits.of_expectations(self.expected))
        # The cap came before the loops were told apart, or a theory has no solution whatever is dropped.
        rules = [each for each in self.rules.statements if isinstance(each.tree, n.Rule)]
        with_theory = [rule for rule in rules if contains(n.TheoryAtom, cast("n.Rule", rule.tree))]
        droppable = (self._checks.all[number].statement for number in self._why.loops + self._why.derivations)
        suspects = [each for each in droppable if each] or with_theory or rules[:1]
        return [
            Culprit(place_of(rule), Kind.ODD_LOOP, ["This rule may take away the answer sets"]) for rule in suspects
        ]

    @cached_property
    def causes(self) -> list[Cause]:
        """The likeliest first. The statements of the conflict are among them."""
        if self.result != "unsatisfiable" or self._texts_then != [each.text for each in self.program.documents]:
            return [Cause(each.place, each.message, culprit=each) for each in self.conflict]
        return causes_of(self.program, self.rules, self.found, self.conflict)

    def findings(self, *, every_cause: bool = False) -> list[Finding]:
        """The conflict, and the likeliest causes."""
        loops = [Related(place, "this rule, on a cycle through negation, takes part") for place in self.loops]
        found = []
        for number, (place, message, notes, culprit, _) in enumerate(self.causes):
            if culprit:
                found.append(CONFLICT.at(place, message, related=[*notes, *loops]))
                loops = []
            elif every_cause or number < LIKELIEST:
                found.append(CAUSE.at(place, message, related=notes))
        return found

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
