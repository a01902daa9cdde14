"""Runs clingo under a budget, so that a program that grounds for ever or has many answer sets costs little."""

from collections import Counter
from typing import NamedTuple

import clingo

TRUTH_VALUES = {"true": True, "false": False, "free": None}


class TooLargeError(Exception):
    pass


class TooManyAnswersError(TooLargeError):
    pass


class RejectedError(Exception):
    pass


class Step(NamedTuple):
    """What a driver does before one call to the solver."""

    parts: tuple[str, ...] = ("base",)
    externals: tuple[tuple[str, str], ...] = ()
    """Atoms, each with `true`, `false`, `free` or `release`."""


class _Budget(clingo.Observer):
    def __init__(self, rules):
        self.left = rules
        self.facts = set()

    def _spend(self):
        self.left -= 1
        if self.left < 0:
            raise TooLargeError

    def rule(self, choice, head, body):
        self._spend()
        if len(head) == 1 and not (choice or body):
            self.facts.update(head)

    def external(self, atom, value):
        self._spend()


class Grounded:
    """Files that clingo has read together, and grounded for the first step."""

    def __init__(self, texts, constants, max_rules, options=(), steps=()):
        self._errors = errors = []
        arguments = ["0", "--warn=none", "--opt-mode=enum", *options, *(f"-c{x}={y}" for x, y in constants.items())]
        self._control = clingo.Control(arguments, logger=lambda code, message: errors.append((code, message)))
        self._budget = _Budget(max_rules)
        self._control.register_observer(self._budget)
        first, *self._later = steps or [Step()]
        try:
            for text in texts:
                self._control.add(text)
            self._take(first)
        except RuntimeError as error:
            raise self._rejection(error) from None

    def _rejection(self, error):
        messages = (message for code, message in self._errors if code is clingo.MessageCode.RuntimeError)
        return RejectedError(next(messages, str(error)))

    def _take(self, step):
        self._control.ground([(part.name, part.arguments) for part in map(clingo.parse_term, step.parts)])
        for atom, value in step.externals:
            if value == "release":
                self._control.release_external(clingo.parse_term(atom))
            else:
                self._control.assign_external(clingo.parse_term(atom), TRUTH_VALUES[value])

    def atoms(self):
        """Each atom that can be true, and whether gringo made it a fact. `is_fact` would add what clasp finds."""
        return {x.symbol: x.literal in self._budget.facts for x in self._control.symbolic_atoms if x.literal}

    def answers(self, max_answers):
        """For each step, what is printed of each answer set and its costs, with how often that comes."""
        try:
            found = [self._solve(max_answers)]
            for step in self._later:
                self._take(step)
                found.append(self._solve(max_answers))
        except RuntimeError as error:
            raise self._rejection(error) from None
        return found

    def _solve(self, max_answers):
        found = Counter()
        theory = [
            (each.literal, f"&{each.term} {each.guard and (each.guard[0], str(each.guard[1]))}", _elements(each))
            for each in self._control.theory_atoms
        ]
        with self._control.solve(yield_=True) as models:
            for count, model in enumerate(models):
                if count == max_answers:
                    raise TooManyAnswersError
                printed = frozenset([*model.symbols(shown=True), *_true_theory_atoms(model, theory)])
                found[printed, tuple(zip(model.priority, model.cost, strict=True))] += 1
        return found


def _elements(atom):
    return [(",".join(map(str, each.terms)), each.condition) for each in atom.elements]


def _true_theory_atoms(model, theory):
    """What a theory's solver would be asked to satisfy. A directive has no literal."""
    for literal, name, elements in theory:
        if not literal or model.is_true(literal):
            yield f"{name} {sorted({terms for terms, condition in elements if all(map(model.is_true, condition))})}"
