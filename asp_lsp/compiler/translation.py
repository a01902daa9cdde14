"""Turns ground aggregates into lparse-like rules: the paper's (4) to (7)."""

from __future__ import annotations

import re

from asp_lsp.analysis.terms.evaluation import INTEGERS
from asp_lsp.compiler.aspif import read_rule
from asp_lsp.compiler.graph import recursive_atoms
from asp_lsp.compiler.model import Aggregate, FormatError, Formula, GroundProgram
from asp_lsp.compiler.sums import Clause, Inequality, clauses

# A weight rule that is too short to hold 2,000 weights overflows only if one of them has seven digits.
_MAY_OVERFLOW = re.compile(r"1 0 1 \d+ 1 (?:.{8000}|.*?\d{7})")
_OVERFLOW = "the weights of an aggregate add up to more than 32 bits can hold"


def translate(program: GroundProgram, *, modular: bool) -> None:
    _check_weights(program)
    forms = {aggregate: clauses(program, aggregate) for aggregate in program.aggregates}
    mixed = any(clause.helping and clause.hindering for form in forms.values() for clause in form)
    components = recursive_atoms(program, forms) if mixed and not modular else {}
    inputs = _only_external(program) if modular else set()
    truths = _Truths(program)
    for aggregate, form in forms.items():
        translation = _Translation(program, aggregate, truths)
        heads = [translation.holds] if len(form) == 1 else [program.new_atom() for _ in form]
        if len(form) != 1:
            program.add_rule(translation.holds, heads)
        component = components.get(aggregate, frozenset())
        for head, clause in zip(heads, form, strict=True):
            if modular and not aggregate.negations:
                translation.add(head, clause, clause.hindering - inputs)
            else:
                # A clause that no atom of the component helps is on no cycle itself.
                translation.add(
                    head, clause, set() if component.isdisjoint(clause.helping) else clause.hindering & component
                )
    program.aggregates = []


def _check_weights(program: GroundProgram) -> None:
    """gringo lets the sums that it translates itself overflow without a word."""
    for line in program.lines:
        if len(line) > 30 and _MAY_OVERFLOW.match(line) and sum(read_rule(line).weights or ()) not in INTEGERS:
            raise FormatError(_OVERFLOW)


def _only_external(program: GroundProgram) -> set[int]:
    """In a rule head, these atoms would stop being external."""
    atoms = {int(line.split()[1]) for line in program.lines if line[0] == "5"}
    return atoms and atoms - {atom for line in program.lines if line[0] == "1" for atom in read_rule(line).head}


class _Truths:
    """One literal for each formula, defined when it is first needed."""

    def __init__(self, program: GroundProgram) -> None:
        self._program = program
        self._atoms: dict[Formula, int] = {}
        self.undefined = set(program.formulas)

    def define(self, atom: int) -> None:
        if atom in self.undefined:
            self.undefined.remove(atom)
            for condition in self._program.formulas[atom]:
                self._program.add_rule(atom, condition)

    def of(self, formula: Formula) -> int:
        return formula[0][0] if len(formula) == 1 and len(formula[0]) == 1 else self._atom(formula)

    def negation(self, literal: int) -> int:
        """`not not a` needs an atom of its own: `a` itself would be a positive dependency."""
        self.define(literal)
        return -literal if literal > 0 else -self._atom(((literal,),))

    def _atom(self, formula: Formula) -> int:
        if formula not in self._atoms:
            self._atoms[formula] = self._program.define(*formula)
        return self._atoms[formula]


class _Translation:
    """Writes the rules for one ground aggregate."""

    def __init__(self, program: GroundProgram, aggregate: Aggregate, truths: _Truths) -> None:
        self._program = program
        self._truths = truths
        self._falsities: dict[int, int] = {}
        self._fails = 0
        self.holds = program.new_atom() if aggregate.negations else aggregate.atom
        """The paper's `aux`."""
        if aggregate.negations:
            program.add_rule(
                aggregate.atom, [-self.holds if aggregate.negations == 1 else truths.negation(-self.holds)]
            )

    def add(self, head: int, clause: Clause, saturated: set[int]) -> None:
        if new := sorted(saturated.difference(self._falsities)):
            self._saturate(new)
        for inequality in clause.inequalities:
            self._monotone(head, inequality, saturated)

    def _monotone(self, head: int, inequality: Inequality, saturated: set[int]) -> None:
        """The paper's rule (4)."""
        gains, losses, bound = inequality
        shift, falsities = sum(losses.values()), self._falsities
        if shift + sum(gains.values()) not in INTEGERS:
            raise FormatError(_OVERFLOW)
        for atom in sorted(self._truths.undefined.intersection(gains)):
            self._truths.define(atom)
        body = [f"{literal} {weight}" for literal, weight in gains.items()]
        body += [
            f"{falsities[literal] if literal in saturated else self._falsity(literal, saturated)} {weight}"
            for literal, weight in losses.items()
        ]
        self._program.lines.append(f"1 0 1 {head} 1 {bound + 1 + shift} {len(body)} {' '.join(body)}")

    def _falsity(self, literal: int, saturated: set[int]) -> int:
        truths, formula = self._truths, self._program.formulas.get(literal, ())
        if all(map(saturated.isdisjoint, formula)):
            return truths.negation(literal)

        def fails(literal: int) -> int:
            return self._falsities[literal] if literal in saturated else truths.negation(literal)

        each_fails = [truths.of(tuple((fails(each),) for each in condition)) for condition in formula]
        return truths.of((tuple(each_fails),))

    def _saturate(self, atoms: list[int]) -> None:
        """The paper's rules (5) to (7)."""
        program, holds = self._program, self.holds
        fails = self._fails = self._fails or program.define((-holds,))
        for false, atom in enumerate(atoms, program.atoms + 1):
            self._falsities[atom] = false
            program.lines += (
                f"1 0 1 {false} 0 1 -{atom}",
                f"1 0 1 {false} 0 1 {holds}",
                f"1 0 2 {atom} {false} 0 1 -{fails}",
            )
        program.atoms += len(atoms)
