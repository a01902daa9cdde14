"""Puts what the solver found in terms of the statements and facts of the text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import (
    fact_of,
    facts_of,
    first_definition,
    place_of,
    read_value,
    read_values,
    rules_for,
    shows_for,
)
from asp_lsp.phrases import with_values
from asp_lsp.reasons.findings import Evidence
from asp_lsp.solver.instrument.checks import Checks, Kind
from asp_lsp.solver.instrument.droppable_facts import domain_predicates
from asp_lsp.solver.instrument.rulebook import NumberedRules
from asp_lsp.solver.jobs.expectations import Expectation
from asp_lsp.solver.messages import WhyResult
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

_SHOWN_BINDINGS = 4
_CLAIMS = {
    Kind.CONSTRAINT: "This constraint cannot be met",
    Kind.BOUNDS: "These bounds cannot be met",
    Kind.ODD_LOOP: "This rule lies on a cycle through negation that cannot be settled",
    Kind.DERIVATION: "This rule leads to `{}`, against the expectation",
}


@dataclass
class Culprit:
    """One statement of a conflict."""

    place: Place
    kind: Kind
    claims: list[str] = field(default_factory=list)
    ground_rules: list[dict[str, str]] = field(default_factory=list)
    """The values of the variables in each. If there are none, the cap came before they were told apart."""
    facts: dict[str, Place] = field(default_factory=dict)
    """Those that are to blame first, and those that only give a domain last."""
    has_more_facts: bool = False
    domain: set[str] = field(default_factory=set)
    is_decisive: bool | None = None
    """Whether the program has an answer set without this statement alone."""

    @property
    def bindings(self) -> list[str]:
        return [with_values(each).removeprefix("for ") for each in self.ground_rules if each]

    @property
    def claim(self) -> str:
        more = len(self.claims) - _SHOWN_BINDINGS
        return ". ".join(self.claims[:_SHOWN_BINDINGS]) + f", and {more:,} more like it" * (more > 0)

    @property
    def message(self) -> str:
        bindings = self.bindings
        more = [f"and {len(bindings) - _SHOWN_BINDINGS:,} more"] * (len(bindings) > _SHOWN_BINDINGS)
        values = f", for {'; '.join([*bindings[:_SHOWN_BINDINGS], *more])}" if bindings else ""
        return f"{self.claim}{values}."


class Culprits:
    """Makes culprits of checks and of expectations, with what the child found out about them."""

    def __init__(self, program: Program, checks: Checks, rules: NumberedRules, found: WhyResult) -> None:
        self._program, self._checks, self._rules, self._found = program, checks, rules, found
        atoms = read_values([*(found.blamed or ()), *(x for each in found.evidence.values() for x in each.facts)])
        self._places, domains = facts_of(program, atoms), domain_predicates(program)
        self._is_domain = {text: isinstance(x, tuple) and (x[0], len(x) - 1) in domains for text, x in atoms.items()}

    def _culprit(
        self, statement: Statement, kind: Kind, claim: str, rows: list[dict[str, str]], evidence: Evidence | None
    ) -> Culprit:
        """A cap may have come before any evidence was found."""
        evidence, blamed = evidence or Evidence(), self._found.blamed or ()
        atoms = sorted(evidence.facts, key=lambda each: (each not in blamed, self._is_domain[each]))
        facts = {each: self._places[each] for each in atoms if each in self._places}
        return Culprit(
            place_of(statement),
            kind,
            [claim],
            rows,
            facts,
            evidence.has_more_facts,
            set(filter(self._is_domain.get, facts)),
        )

    def _known(self, atom: str, rule: Statement) -> Evidence | None:
        return self._found.evidence.get((atom, self._rules.numbers.get(rule, -1)))

    def of_checks(self, conflict: dict[int, list[list[str]]]) -> Iterator[Culprit]:
        for number, rows in conflict.items():
            kind, statement, names, subject = self._checks.all[number]
            if statement is None:
                yield from self._clashes(subject, len(names) - 1, rows)
                continue
            evidence = self._found.evidence.get(number)
            has_others = len(conflict) > 1 and kind in (Kind.CONSTRAINT, Kind.BOUNDS)
            claim = _CLAIMS[kind].format(subject) + " together with the rest of the conflict" * has_others
            if evidence and evidence.cycle:
                claim = f"The edges form the cycle {' → '.join(_abridged(evidence.cycle))}"
            bindings = [dict(zip(names, values, strict=True)) for values in rows]
            culprit = self._culprit(statement, kind, claim, bindings, evidence)
            culprit.is_decisive = self._found.decisive.get(number)
            yield culprit

    def of_expectations(self, expected: list[Expectation]) -> Iterator[Culprit]:
        """For expectations that fail with every check dropped, and with every rule for an unwanted atom."""
        for atom, holds in expected:
            if holds:
                yield from self._obstacles(atom, alone=len(expected) == 1)
                continue
            value = read_value(atom)
            externals = [each for each in rules_for(self._program, value) if isinstance(each.tree, n.External)]
            fact = fact_of(self._program, value)
            for place in [fact] if fact else map(place_of, externals + shows_for(self._program, value)):
                yield Culprit(place, Kind.DERIVATION, [f"This gives `{atom}`, against the expectation"], [{}])

    def _clashes(self, name: str, arity: int, rows: list[list[str]]) -> Iterator[Culprit]:
        for sign, opposite in (("", "-"), ("-", "")):
            for _, *arguments in rows:
                atom = name + f"({','.join(arguments)})" * bool(arguments)
                claim = f"This gives `{sign}{atom}`, which clashes with `{opposite}{atom}`"
                yield from self._derivations(sign + atom, claim)
            for chunk in () if rows else self._program.defining(n.Signature(sign + name, arity)):
                if isinstance(chunk, Statement):
                    yield Culprit(place_of(chunk), Kind.CLASH, [f"What this gives may clash with `{opposite}{name}`"])

    def _derivations(self, atom: str, claim: str) -> list[Culprit]:
        """The fact that states a clashing atom, or else the ground rules that can derive it."""
        value = read_value(atom)
        if fact := fact_of(self._program, value):
            return [Culprit(fact, Kind.CLASH, [claim], [{}])]
        known = {rule: self._known(atom, rule) for rule in rules_for(self._program, value)}
        giving = {rule: each for rule, each in known.items() if each and each.ground_rules} or known
        return [self._culprit(rule, Kind.CLASH, claim, x.ground_rules if x else [], x) for rule, x in giving.items()]

    def _obstacles(self, atom: str, *, alone: bool) -> Iterator[Culprit]:
        """What keeps each rule that fits from deriving the atom."""
        value = read_value(atom)
        if fact_of(self._program, value):
            return
        rules = rules_for(self._program, value) + shows_for(self._program, value)
        for rule in rules:
            evidence = self._known(atom, rule)
            if failure := evidence and evidence.failure:
                literal = self._rules.place(failure.rule, failure.span).one_line
                claim = f"This rule cannot derive `{atom}`, since `{literal}` does not hold"
                if not failure.reason.startswith(f"`{literal}`"):
                    claim += f": {with_values(failure.values, failure.reason)}"
            elif isinstance(rule.tree, n.External):
                claim = f"`{atom}` is external, and nothing makes it true"
            else:
                claim = f"This rule could derive `{atom}`, but does not apply to it in any answer set"
                claim += " that meets the other expectations" * (not alone)
            yield self._culprit(rule, Kind.DERIVATION, claim, [{}], evidence)
        if not rules and (place := first_definition(self._program, value)):
            claim = f"Neither this nor any other fact or rule of its predicate gives `{atom}`"
            yield Culprit(place, Kind.DERIVATION, [claim], [{}])


def _abridged(nodes: list[str]) -> list[str]:
    left_out = len(nodes) - 2 * _SHOWN_BINDINGS
    return nodes if left_out < 2 else [*nodes[:_SHOWN_BINDINGS], f"({left_out:,} more)", *nodes[-_SHOWN_BINDINGS:]]
