"""Puts what the solver found in terms of the statements and facts of the text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import fact_of, first_definition, place_of, read_value, rules_for, shows_for
from asp_lsp.solver.instrument.checks import Checks, Kind
from asp_lsp.solver.instrument.names import as_written
from asp_lsp.solver.instrument.queries import Queries, conditions_in_order
from asp_lsp.solver.jobs.expectations import Expectation
from asp_lsp.solver.messages import Evidence
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement

_SHOWN_BINDINGS = 6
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

    @property
    def bindings(self) -> list[str]:
        return [", ".join(f"{name}={value}" for name, value in each.items()) for each in self.ground_rules if each]

    @property
    def claim(self) -> str:
        return ". ".join(self.claims[:_SHOWN_BINDINGS])

    @property
    def message(self) -> str:
        bindings = self.bindings
        more = [f"and {len(bindings) - _SHOWN_BINDINGS:,} more"] * (len(bindings) > _SHOWN_BINDINGS)
        values = f", for {'; '.join([*bindings[:_SHOWN_BINDINGS], *more])}" if bindings else ""
        return f"{self.claim}{values}."


class Culprits:
    """Makes culprits of checks and of expectations, with what the queries found out about them."""

    def __init__(self, program: Program, checks: Checks, queries: Queries, evidence: dict[int | str, Evidence]) -> None:
        self._program, self._checks, self._queries, self._evidence = program, checks, queries, evidence

    def of_checks(self, conflict: dict[int, list[list[str]]]) -> Iterator[Culprit]:
        for number, rows in conflict.items():
            kind, statement, names, subject = self._checks.all[number]
            if statement is None:
                yield from self._clashes(subject, len(names) - 1, rows)
                continue
            has_others = len(conflict) > 1 and kind in (Kind.CONSTRAINT, Kind.BOUNDS)
            claim = _CLAIMS[kind].format(subject) + " together with the rest of the conflict" * has_others
            bindings = [dict(zip(names, values, strict=True)) for values in rows]
            yield Culprit(place_of(statement), kind, [claim], bindings, self._facts(number, statement))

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

    def _known(self, subject: int | str) -> Evidence:
        """A cap may have come before any was found."""
        key = self._checks.renamed_atom(subject) if isinstance(subject, str) else subject
        return self._evidence.get(key, Evidence({}, []))

    def _facts(self, subject: int | str, rule: Statement) -> dict[str, Place]:
        trails = self._known(subject).facts.items()
        own = (facts for query, facts in trails if query is None or self._queries.all[query].statement is rule)
        atoms = dict.fromkeys(as_written(atom) for facts in own for atom in facts)
        return {atom: place for atom in atoms if (place := fact_of(self._program, read_value(atom)))}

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
        found: dict[Statement, list[dict[str, str]]] = defaultdict(list)
        for number, values in self._known(atom).answers:
            if (query := self._queries.all[number]).derives:
                found[query.statement].append(dict(zip(query.names, values, strict=True)))
        rules = found or rules_for(self._program, value)
        return [Culprit(place_of(rule), Kind.CLASH, [claim], found[rule], self._facts(atom, rule)) for rule in rules]

    def _obstacles(self, atom: str, *, alone: bool) -> Iterator[Culprit]:
        """What keeps each rule that fits from deriving the atom."""
        value = read_value(atom)
        if fact_of(self._program, value):
            return
        reached: dict[Statement, int] = {}
        for query in (self._queries.all[number] for number, _ in self._known(atom).answers):
            if query.up_to is not None:
                reached[query.statement] = max(query.up_to, reached.get(query.statement, 0))
        rules = rules_for(self._program, value) + shows_for(self._program, value)
        for rule in rules:
            failing = conditions_in_order(rule)[reached[rule] :] if rule in reached else []
            if isinstance(rule.tree, n.External):
                claim = f"`{atom}` is external, and nothing makes it true"
            elif failing:
                claim = f"This rule cannot derive `{atom}`, since `{show(failing[0])}` does not hold for it"
            else:
                claim = f"This rule could derive `{atom}`, but does not apply to it in any answer set"
                claim += " that meets the other expectations" * (not alone)
            yield Culprit(place_of(rule), Kind.DERIVATION, [claim], [{}], self._facts(atom, rule))
        if not rules and (place := first_definition(self._program, value)):
            claim = f"Neither this nor any other fact or rule of its predicate gives `{atom}`"
            yield Culprit(place, Kind.DERIVATION, [claim], [{}])
