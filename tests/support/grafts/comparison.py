"""Holds what clingo prints for a changed program against what it prints for the original."""

import re
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from tests.support.grafts.grounding import RejectedError, TooLargeError, TooManyAnswersError
from tests.support.grafts.programs import MAX_ANSWERS, MAX_RULES

FAILED = "FAILED"
OTHER_ANSWERS = f"{FAILED}: other answer sets"
# None of these changes what a ground program means, so a difference between them is a fault of the solver.
SOLVER_OPTIONS = (("--eq=0",), ("--eq=0", "--no-gamma"))
ENDLESS_RULES = 100 * MAX_RULES
"""A rewrite can make the body of a rule possible that the grounder had ruled out, and so much more of it."""
PLAIN_EXTERNAL = re.compile(r"#external (\S+)\. \[(true|free)\]")


class Printed(NamedTuple):
    answers: list | None
    """Those of each step. None if there are too many."""
    projected: list | None
    """How many there are under `--project`. Which of them stands for the others is up to the solver."""
    atoms: dict


def printed(program, options=(), *, projects):
    grounded = program.grounded(ENDLESS_RULES, options)
    atoms, answers, projected = grounded.atoms(), None, None
    with suppress(TooManyAnswersError):
        answers = grounded.answers(MAX_ANSWERS * 4)
        if projects:
            steps = program.grounded(ENDLESS_RULES, (*options, "--project")).answers(MAX_ANSWERS * 4)
            projected = [each.total() for each in steps]
    return Printed(answers, projected, atoms)


def _without_costs(answers):
    return answers and [sorted(sorted(map(str, atoms)) for atoms, _ in step.elements()) for step in answers]


def _difference(before, after):
    if before.answers != after.answers:
        only_costs = _without_costs(before.answers) == _without_costs(after.answers)
        return f"{FAILED}: other costs" if only_costs else OTHER_ANSWERS
    return f"{FAILED}: another number of projected answer sets" if before.projected != after.projected else None


class Comparison:
    """One original, and the changed programs that are held against it."""

    def __init__(self, original):
        self.original = original
        self._printed = partial(printed, projects="#project" in original.text)
        self.expected = self._printed(original)
        self._known = {}

    def outcome(self, changed):
        """What came of it, and the atoms that are facts in the original alone."""
        key = repr(changed)
        if key not in self._known:
            try:
                self._known[key] = self._outcome(changed)
            except RejectedError as error:
                reason = re.sub(r"^<.*?: (error: )?| <.*| '.*", "", str(error).splitlines()[0])
                self._known[key] = f"{FAILED}: clingo rejects it: {reason}", []
            except TooLargeError:
                self._known[key] = f"{FAILED}: grounding does not end", []
        return self._known[key]

    def _outcome(self, changed):
        found = self._printed(changed)
        if not (difference := _difference(self.expected, found)):
            return "same", [x for x, is_fact in self.expected.atoms.items() if is_fact and found.atoms.get(x) is False]
        for options in SOLVER_OPTIONS:
            found = self._printed(changed, options)
            if not (_difference(self.expected, found) and _difference(self._printed(self.original, options), found)):
                return f"clingo is wrong: same with {' '.join(options)}", []
        return difference, []

    def _forced(self, program):
        """With choices and constraints, which clingo cannot lose, in the place of the original's externals."""

        def force(found):
            choice = f"{{ {found[1]} }}." + f" :- not {found[1]}." * (found[2] == "true")
            # A constant of that name takes the place of the word, and clingo then drops the statement.
            is_replaced = found[2] in self.original.constants or f"#const {found[2]} " in self.original.text
            return choice if found[0] in self.original.text and not is_replaced else found[0]

        return program.with_texts(lambda text: PLAIN_EXTERNAL.sub(force, text))

    def original_loses_an_external(self):
        return bool(_difference(self.expected, self._printed(self._forced(self.original))))

    def agrees_but_for_externals(self, changed):
        return Comparison(self._forced(self.original)).outcome(self._forced(changed))[0].count(FAILED) == 0
