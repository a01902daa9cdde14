"""Grounds and solves as clingo's own command does, also with clingo-dl or clingcon."""

from __future__ import annotations

import importlib
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import clingo

from asp_lsp.solver.child.loading import Loader
from asp_lsp.solver.instrument.names import SHOWN, as_written
from asp_lsp.solver.messages import CompileRequest, OptionRejectedError, Report, Setup, SolverError, Source

_THEORIES = {"clingo-dl": ("clingodl", "ClingoDLTheory"), "clingcon": ("clingcon", "ClingconTheory")}


def _theory(solver: str, arguments: Iterable[tuple[str, str]]) -> Any:
    module, name = _THEORIES[solver]
    try:
        theory = getattr(importlib.import_module(module), name)()
    except ImportError:
        command = f"{sys.executable} -m pip install {solver}"
        raise SolverError(f"the program's theory atoms need {solver}. Install it with `{command}`.") from None
    for option, value in arguments:
        try:
            theory.configure(option, value or "yes")
        except RuntimeError:
            raise OptionRejectedError(f"{solver} does not take `{value}` for `--{option}`") from None
    return theory


def without_probes(setup: Setup, source: Source, report: Report) -> tuple[Setup, Source]:
    """A text with probes is solved in its compiled form, in which the constants and the calls are worked out."""
    if source.probes is None:
        return setup, source
    from asp_lsp.solver.child.compile import perform

    output = perform(setup, CompileRequest(source), report).output
    return setup.base_only()._replace(constants=[], scripts=[]), Source(output)


class Costs(clingo.Observer):
    """`Model.cost` is cut to 32 bits, so the costs of a level that can be larger are added up here."""

    def __init__(self, control: clingo.Control, *, has_theory: bool = False) -> None:
        """A theory can add costs that no observer sees."""
        self._has_theory = has_theory
        self._literals: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._most: dict[int, int] = defaultdict(int)
        control.register_observer(self)

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self._literals[priority] += literals
        self._most[priority] += sum(abs(weight) for _, weight in literals)

    def of(self, model: clingo.Model) -> dict[int, int]:
        if not (self._most or self._has_theory):
            return {}
        costs = dict(zip(model.priority, model.cost, strict=True))
        for level in (each for each in costs if self._most[each] >= 2**31):
            costs[level] = self._at(level, model)
        return costs

    def _at(self, level: int, model: clingo.Model) -> int:
        return sum(weight for literal, weight in self._literals[level] if model.is_true(literal))

    def added_up(self, model: clingo.Model) -> tuple[tuple[int, int], ...]:
        """The levels and their costs, where the solver does not optimise. Without those of 0, which clingo may lack."""
        return tuple((level, cost) for level in sorted(self._literals)[::-1] if (cost := self._at(level, model)))


class Solver(Loader):
    """A loader that also solves, with the theory solver that the setup names."""

    def __init__(self, setup: Setup, options: Iterable[str] = ("--warn=none",)) -> None:
        super().__init__(setup, options)
        self.theory: Any = setup.solver and _theory(setup.solver, setup.solver_arguments)
        if self.theory:
            self.theory.register(self.control)

    def _parse(self, text: str) -> None:
        if not self.theory:
            super()._parse(text)
            return
        from clingo import ast

        with ast.ProgramBuilder(self.control) as builder:
            ast.parse_string(text, lambda statement: self.theory.rewrite_ast(statement, builder.add), self.control)

    def rounds(self, report: Report) -> Iterator[list[clingo.Symbol]]:
        """Like `steps`, but yields when it is time to solve. A run solves its configured parts all at once."""
        for number, queries in enumerate(self.steps(report), 1):
            if self.setup.preview or number >= len(self.setup.steps):
                self.require_functions()
                if self.theory:
                    with self.guard():
                        self.theory.prepare(self.control)
                report(self.stage("solving"))
                yield queries

    def solve(self, assumptions: Sequence[int] = (), **handlers: Any) -> clingo.SolveResult:
        with self.guard():
            result = self.control.solve(assumptions, **handlers)
        assert isinstance(result, clingo.SolveResult)
        self.result = result
        return result

    def expectation(self, atom: str, holds: bool) -> int:
        """The literal that says whether the atom is true, or is shown as a term."""
        domain, term = self.control.symbolic_atoms, clingo.parse_term(as_written(atom))
        shown = (each for each in domain.by_signature(SHOWN, 2) if each.symbol.arguments[0] == term)
        ways = [each.literal for each in (domain[clingo.parse_term(atom)], *shown) if each is not None and each.literal]
        with self.control.backend() as backend:
            literal: int = backend.add_atom()
            for each in ways:
                backend.add_rule([literal], [each])
        return literal if holds else -literal
