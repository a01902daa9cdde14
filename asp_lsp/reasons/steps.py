"""The steps of a trace: why an atom is in an answer set, or why it is not."""

from __future__ import annotations

from collections import deque
from itertools import islice
from math import inf

from asp_lsp.analysis.index.strong_components import strong_components
from asp_lsp.reasons.aggregates import AggregateGoal
from asp_lsp.reasons.atoms import Atoms, Literal, predicate_of
from asp_lsp.reasons.attempts import Attempt, attempts
from asp_lsp.reasons.derivations import Derivations, Doubt, Support, Tally
from asp_lsp.reasons.findings import ABSENT, UNEXPLAINED, Count, Failure, Step
from asp_lsp.reasons.goals import AtomGoal, Goal, Hindrance
from asp_lsp.reasons.rules import Origin, Rules
from asp_lsp.reasons.terms import Atom

_MAX_ABSENT = 200
"""So many absent atoms have their rules looked at."""
_MAX_RULES = 50
_MAX_COUNTED = 20
_SATURATION = "It holds through saturation: {}, and no smaller set of atoms satisfies the rules."
_NOTES = {
    Doubt.THEORY: "The rule's theory atom is taken to hold, since only its solver can tell.",
    Doubt.DISJUNCTION: _SATURATION.format("another atom of this head holds too"),
    Doubt.AGGREGATE: _SATURATION.format("its aggregate or condition has atoms that rest on this one"),
}
_NOTES[Doubt.UNMET_AGGREGATE] = _NOTES[Doubt.AGGREGATE]


def _counted(tally: Tally) -> list[Literal]:
    return list(dict.fromkeys(each for ways in tally.rows.values() for each in ways[0]))


class Steps:
    def __init__(self, rules: Rules, atoms: Atoms) -> None:
        self._rules, self._atoms = rules, atoms
        self._derivations = Derivations(rules, atoms)
        self._absent = 0

    def of(self, start: Literal, limit: int | None) -> list[Step]:
        """The nearest `limit` steps, where a failing rule counts as two.

        An absent atom is followed further only from an absent start.
        """
        steps: list[Step] = []
        pending, texts = deque([(start, not start.holds)]), {start: str(start)}

        def text(literal: Literal, *, is_followed: bool = False) -> str:
            if (found := texts.get(literal)) is None:
                found = texts[literal] = str(literal)
                pending.append((literal, is_followed))
            return found

        room = inf if limit is None else limit
        while pending and room > 0:
            literal, is_followed = pending.popleft()
            if literal.holds:
                step, because = self._present(literal.atom, texts[literal])
                step.because.extend(map(text, because))
            else:
                step = Step(texts[literal], ABSENT, None, {}, [], [], [])
                for failure, because in self._failures(literal.atom, step):
                    leads = [text(each, is_followed=True) for each in because if is_followed]
                    step.failures.append(failure._replace(because=leads))
            steps.append(step)
            room -= 1 + 2 * len(step.failures) * (is_followed and not literal.holds)
        if not start.holds:
            _link_absent(steps)
        return steps

    def _present(self, atom: Atom, text: str) -> tuple[Step, list[Literal]]:
        self._derivations.derive(atom)
        reason = self._derivations.derived[atom]
        if reason is None:
            externals = (
                each for each in attempts(self._rules, atom, self._atoms) if each.head.origin is Origin.EXTERNAL
            )
            if found := min(externals, key=lambda each: bool(each.goal), default=None):
                return Step(text, Origin.EXTERNAL.value, found.head.rule.number, {}, [], [], []), []
            return Step(text, UNEXPLAINED, None, {}, [], [], []), []
        if not isinstance(reason, Support):
            return Step(text, reason.value, None, {}, [], [], []), []
        rule, because, counts = reason.head.rule, reason.literals, []
        for tally in reason.tallies:
            goal, counted = tally.goal, _counted(tally)
            value = goal.describe(reason.binding, self._atoms) if isinstance(goal, AggregateGoal) else None
            is_all = not isinstance(goal, AggregateGoal) or len(tally.rows) == len(
                goal.rows(reason.binding, self._atoms)
            )
            counts.append(Count((goal.written.start, goal.written.end), value, list(map(str, counted)), is_all))
            because = because + counted
        for test in (x for x in reason.head.join.goals if isinstance(x, AtomGoal) and x.negations == 2):
            counts.append(Count((test.written.start, test.written.end), None, [str(test.literal(reason.binding))]))
        values, note = rule.values(reason.binding), _NOTES.get(reason.doubt)
        return Step(text, reason.head.origin.value, rule.number, values, [], counts, [], note), [
            *dict.fromkeys(because)
        ]

    def _failures(self, atom: Atom, step: Step) -> list[tuple[Failure, list[Literal]]]:
        self._absent += 1
        if self._absent > _MAX_ABSENT and predicate_of(atom) in self._rules.book.giving:
            step.note = "Its rules were not looked at. Trace it to see them."
            return []
        found = list(islice(attempts(self._rules, atom, self._atoms), _MAX_RULES + 1))
        if not found:
            step.note = "No fact or rule gives it."
        elif len(found) > _MAX_RULES:
            step.note = f"More than {_MAX_RULES} rules fit, and these are the first."
        return [self._failure(each) for each in found[:_MAX_RULES]]

    def _failure(self, attempt: Attempt) -> tuple[Failure, list[Literal]]:
        head, binding, goal, obstacle, also = attempt
        because = [obstacle.literal] if obstacle and obstacle.literal and not also else []
        if isinstance(goal, AggregateGoal) and obstacle and goal.can_count(binding):
            counted = (each for ways in goal.rows(binding, self._atoms).values() for each in ways[0].literals)
            because = list(islice(dict.fromkeys(counted), _MAX_COUNTED))
        written = obstacle.written if obstacle else head.join.goals[0].written
        if obstacle and obstacle.kind is Hindrance.HEAD:
            reason, binding = "none of its ground rules has this head", {}
        elif obstacle:
            reason = obstacle.reason + (f", and {also.reason}" if also else "")
        elif head.origin is Origin.EXTERNAL:
            reason = "it is external, and nothing makes it true"
        elif theory := next((each.written for each in head.join.goals if type(each) is Goal), None):
            reason, written = (
                "all else holds, so its theory atom fails"
                + " or the atom was not chosen" * (head.origin is Origin.CHOICE),
                theory,
            )
        elif head.origin is Origin.CHOICE:
            reason = "the body holds, but the atom was not chosen"
        else:
            reason = "no literal fails now, but one did in the step in which the rule was grounded"
        return Failure(head.rule.number, (written.start, written.end), head.rule.values(binding), reason, []), because


def _link_absent(steps: list[Step]) -> None:
    """An absent atom is so `because` of what its rules fail on, except where that would lead in a circle."""
    leads = {each.literal: [x for failure in each.failures for x in failure.because] or each.because for each in steps}
    components = strong_components([steps[0].literal], lambda literal: leads.get(literal, ()))
    numbers = {literal: number for number, members in enumerate(components) for literal in members}
    for step in (each for each in steps if each.failures):
        step.because.extend(x for x in dict.fromkeys(leads[step.literal]) if numbers[x] != numbers[step.literal])
