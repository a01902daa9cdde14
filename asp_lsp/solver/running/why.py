"""Why a program has no answer set: the job that finds a minimal conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import cast

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.values.inputs import is_incremental
from asp_lsp.lints.catalogue.conflict import CONFLICT
from asp_lsp.lints.model import Finding, Place, Related
from asp_lsp.navigation.atoms import place_of, read_value
from asp_lsp.solver.running.checks import Checks, Kind
from asp_lsp.solver.running.culprits import Culprit, Culprits
from asp_lsp.solver.running.cycles import rules_on_odd_cycles
from asp_lsp.solver.running.expectations import Expectation, read_expectations
from asp_lsp.solver.running.job import Job, Json, counted, is_current, theory_solver
from asp_lsp.solver.running.queries import Queries
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import contains

_SHOWN_FACTS = 20


class Why(Job):
    def _prepare(self) -> Json:
        program = self.program
        self._expectations = read_expectations(self.options.expect, program.environment)
        checks = self._checks = Checks(program)
        first_loop = len(checks.all)
        loops = self._loops = rules_on_odd_cycles(program)
        with_loops = self._loadable(checks.with_loops(loops)) if loops else None
        on_loops = {head.signature for rule in loops for head in summary(rule).heads}
        rules = sorted((each for each in program.statements if isinstance(each.tree, n.Rule)), key=program.position)
        self._parameters = {rule: [each.name for each in part_of(program, rule).parameters] for rule in rules}
        return {
            "task": "why",
            "program": self._loadable(checks.edits),
            "with_loops": with_loops,
            "first_loop": first_loop,
            "loops_may_take_part": any(
                not use.positive and use.signature in on_loops for rule in loops for use in summary(rule).uses
            ),
            "solver": theory_solver(program),
            "switched": checks.switched,
            "clashes": checks.clashes,
            "clashing": {number: each.predicate for number, each in enumerate(checks.all) if each.predicate},
            "arities": [len(each.names) for each in checks.all],
            "expect": [(checks.renamed_atom(atom), holds) for atom, holds in self._expectations],
            "with_facts": [f"{checks.renamed_atom(name)}/{arity}" for name, arity in program.with_facts],
        }

    def work(self, on_news: Callable[[], object] = lambda: None) -> None:
        # This takes a while and reads only trees, which no edit changes.
        values = (read_value(each.atom) for each in self._expectations)
        expected = {n.Signature(value[0], len(value) - 1) for value in values if isinstance(value, tuple)}
        self._queries = Queries(self._checks, self._parameters, expected)
        self._request["queries"] = self._queries.by_predicate
        super().work(on_news)

    @property
    def result(self) -> str:
        return {True: "satisfiable", False: "unsatisfiable", None: "unknown"}[self._state.get("satisfiable")]

    @property
    def minimal(self) -> bool:
        return bool(self._state.get("minimal"))

    @property
    def expected(self) -> list[Expectation]:
        """The expectations that take part in the conflict."""
        return [self._expectations[index] for index in self._state.get("expected", range(len(self._expectations)))]

    @cached_property
    def loops(self) -> list[Place]:
        """Rules on odd cycles that take away the answer sets which the conflict's checks would leave."""
        statements = (self._checks.all[number].statement for number in self._state.get("loops", ()))
        return [place for each in statements if each and is_current(place := place_of(each))]

    @cached_property
    def conflict(self) -> list[Culprit]:
        """Only for a job that has ended. It is empty only if nothing in the program mentions an expected atom."""
        if self.result != "unsatisfiable":
            return []
        merged: dict[Place, Culprit] = {}
        for each in self._culprits():
            if is_current(each.place) and (known := merged.setdefault(each.place, each)) is not each:
                known.claims += [claim for claim in each.claims if claim not in known.claims]
                known.instances += [instance for instance in each.instances if instance not in known.instances]
                known.facts |= each.facts
        documents = {document: index for index, document in enumerate(self.program.documents)}
        return sorted(merged.values(), key=lambda each: (documents.get(each.place.document, 0), each.place.span))

    def _culprits(self) -> list[Culprit]:
        culprits = Culprits(self.program, self._checks, self._queries, dict(self._state.get("evidence", ())))
        if conflict := self._state.get("conflict"):
            return list(culprits.of_checks(conflict))
        if self.minimal:
            return list(culprits.of_expectations(self.expected))
        # The cap came before the loops were told apart, or a theory has no solution whatever is dropped.
        with_theory = [rule for rule in self._parameters if contains(n.TheoryAtom, cast("n.Rule", rule.tree))]
        suspects = self._loops or with_theory or list(self._parameters)[:1]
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
            hint = " Set `imax` to explain the last step." * is_incremental(self.program)
            reason = f"Ended while {self.stage}: {self.stopped}." if self.stopped else "Nothing was solved."
            return f"It is not known whether the program has an answer set{with_expected}. {reason}{hint}"
        size = counted(len(self.conflict), "statement")
        if not self.minimal:
            reason = f", since {self.stopped}" if self.stopped else ""
            return f"No answer set{with_expected}. The conflict has {size}, and may not be minimal{reason}."
        if not self.conflict:
            return f"No answer set{with_expected}: nothing in the program derives it."
        return f"No answer set{with_expected}, because of {size}."
