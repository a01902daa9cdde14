"""The second half of `why`: what a conflict rests on, and what lies behind it."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import clingo

from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.analysis.terms.evaluation import Value, show_value
from asp_lsp.reasons.atoms import Literal, TooMuchWorkError, predicate_of, text_of
from asp_lsp.reasons.attempts import aiming_at, attempts
from asp_lsp.reasons.causes import Causes, predicates_below
from asp_lsp.reasons.findings import SHOW, Evidence
from asp_lsp.reasons.footings import Footings
from asp_lsp.reasons.rules import Variant
from asp_lsp.reasons.terms import Atom, Binding, value
from asp_lsp.solver.child.reading.atom_sources import as_symbol, of_grounding, rules_of
from asp_lsp.solver.child.reading.symbols import value_of
from asp_lsp.solver.child.solving import Solver
from asp_lsp.solver.messages import WhyRequest, WhyResult

_MAX_GROUND_RULES = 200
"""To look at for one check."""
_MAX_CALLS = 100
_MAX_ALTERNATIVES = 20
_MAX_PREDICATES = 200
_MAX_WORK = 200_000


class Inquiry:
    """It adds to the result as it goes, so that whatever it has found stands when its time is up."""

    def __init__(self, solver: Solver, request: WhyRequest, found: WhyResult) -> None:
        self._solver, self._request, self._found = solver, request, found
        self._rules, self._atoms = rules_of(request.book, solver), of_grounding(solver, request.renamed)
        self._footings = Footings(self._rules, self._atoms)
        self._causes = Causes(self._rules, self._atoms, self._can_hold)
        found.leads = self._causes.leads
        self._answers: dict[Literal, bool] = {}
        self._has_answer_set: bool | None = None
        self._variants: list[Variant] = []

    def _can_hold(self, literal: Literal) -> bool:
        if literal not in self._answers and len(self._answers) < _MAX_CALLS:
            if self._has_answer_set is None:
                self._has_answer_set = bool(self._solver.solve().satisfiable)
            fitting = list(islice(self._atoms.fitting(literal.atom), _MAX_ALTERNATIVES + 1))
            if not self._has_answer_set or len(fitting) > _MAX_ALTERNATIVES:
                return True
            texts = (str(as_symbol(each, self._request.renamed)) for each in fitting)
            literals = [self._solver.expectation(each, literal.holds) for each in texts]
            questions = [[each] for each in literals] if literal.holds else [literals]
            self._answers[literal] = any(self._solver.solve(each).satisfiable for each in questions)
        return self._answers.get(literal, True)

    def _evidence(self, key: int | tuple[str, int], literals: list[Literal]) -> Evidence:
        facts, is_cut, rules = self._footings.of(literals)
        return self._found.evidence.setdefault(key, Evidence(list(map(show_value, facts)), is_cut, rules))

    def _ground_rules(self, check: int, violations: list[clingo.Symbol]) -> Iterator[tuple[Variant, Binding]]:
        number, names = self._request.rules[check], self._request.names[check]
        for violation in violations:
            given = dict(zip(names, map(value_of, violation.arguments), strict=True))
            solutions = []
            with suppress(TooMuchWorkError), self._atoms.allowing(_MAX_WORK):
                solutions = [
                    (each, next(each.body.solutions(given, self._atoms), None)) for each in self._rules[number].variants
                ]
            yield from ((variant, binding) for variant, binding in solutions if binding is not None)

    def of_checks(self, conflict: dict[int, list[clingo.Symbol]]) -> None:
        edges: dict[Value | None, list[Value | None]] = {}
        of_edges, examined = [], []
        for check, violations in conflict.items():
            if check not in self._request.rules:
                self._of_clashes(self._request.clashing[check], violations)
                continue
            is_edge = check in self._request.edges
            ground = list(self._ground_rules(check, violations[: None if is_edge else _MAX_GROUND_RULES]))
            literals = []
            for variant, binding in ground[:_MAX_GROUND_RULES]:
                literals += self._footings.literals([*variant.body.goals, *filter(None, [variant.choice])], binding)
                examined.append((self._rules[self._request.rules[check]], variant, binding))
            evidence = self._evidence(check, literals)
            evidence.has_more_facts |= len(violations) > _MAX_GROUND_RULES
            self._variants += self._rules[self._request.rules[check]].variants
            for variant, binding in ground if is_edge else ():
                ends = [value(each, binding) for each in variant.front]  # type: ignore[arg-type]
                for source, target in zip(ends[::2], ends[1::2], strict=True):
                    edges.setdefault(source, []).append(target)
            of_edges += [evidence] * is_edge
        for evidence in of_edges[:1]:
            evidence.cycle = [show_value(each) for each in _cycle(edges) if each is not None]
        for each in examined:
            self._causes.of_check(*each)

    def _of_clashes(self, name: str, violations: list[clingo.Symbol]) -> None:
        for violation in violations[:_MAX_GROUND_RULES]:
            for sign in ("", "-"):
                self._of_rules_for((sign + name, *map(value_of, violation.arguments[1:])))

    def _of_rules_for(self, atom: Atom) -> None:
        text = text_of(atom)
        for attempt in attempts(self._rules, atom, self._atoms):
            head = attempt.head
            ways = (
                []
                if attempt.obstacle
                else list(islice(head.join.solutions(aiming_at(atom), self._atoms), _MAX_ALTERNATIVES))
            )
            literals = [
                x for binding in ways or [attempt.binding] for x in self._footings.literals(head.join.goals, binding)
            ]
            evidence = self._evidence((text, head.rule.number), literals)
            evidence.ground_rules, evidence.failure = list(map(head.rule.values, ways)), self._causes.failure(attempt)
            self._variants += head.rule.variants

    def of_expected(self, atom: Atom, *, is_alone: bool) -> None:
        """`is_alone` says that no check is to blame."""
        predicate, book = predicate_of(atom), self._request.book
        is_term = predicate not in book.giving and predicate not in book.facts
        has_show = is_term and any(attempts(self._rules, (SHOW, atom), self._atoms))
        if is_alone:
            self._of_rules_for(atom)
            self._of_rules_for((SHOW, atom))
            self._causes.of_atom((SHOW, atom) if has_show else atom)
        self._variants += (each for head in self._rules.heads(atom) for each in head.rule.variants)

    def of_idle_rules(self) -> None:
        self._found.below = list(islice(predicates_below(self._rules, self._variants), _MAX_PREDICATES))
        self._causes.of_idle_rules(self._found.below)


def _cycle(edges: dict[Value | None, list[Value | None]]) -> list[Value | None]:
    """A shortest one through a node that lies on one."""
    components = strong_components(edges, lambda node: edges.get(node, ()))
    start = next((x[0] for x in components if len(x) > 1 or x[0] in edges.get(x[0], ())), None)
    before: dict[Value | None, Value | None] = {}
    pending = deque([start])
    while pending and start not in before:
        node = pending.popleft()
        new = [each for each in edges.get(node, ()) if each not in before]
        before.update(dict.fromkeys(new, node))
        pending += new
    path = [start]
    while start in before and (len(path) == 1 or path[-1] != start):
        path.append(before[path[-1]])
    return path[::-1]
