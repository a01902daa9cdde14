"""`why`: shrinks the solver's core to a minimal set of checks, and then to a minimal set of their ground rules."""

from __future__ import annotations

import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from functools import cache
from itertools import chain
from time import monotonic
from typing import Any

import clingo

from asp_lsp.solver.child.reading.evidence import Inquiry
from asp_lsp.solver.child.reading.symbols import value_of
from asp_lsp.solver.child.solving import Solver, without_probes
from asp_lsp.solver.instrument.names import (
    ANY_VIOLATED,
    AS_A_WHOLE,
    CLASHES,
    IN_DETAIL,
    KEPT,
    SELECTED,
    VIOLATED,
    as_written,
)
from asp_lsp.solver.messages import Report, Setup, SolverError, Source, Stage, WhyRequest, WhyResult

Conflict = dict[int, list[clingo.Symbol]]
"""For the number of each check, the atoms that say that one of its ground rules is violated."""
Groups = Mapping[int, list[int]]
"""Assumptions that are kept or dropped together."""

_MANY_GROUND_RULES = 2000
_FEW_GROUND_RULES = 8
_LONG_STREAK = 50
_FEW_CHECKS = 10
_LEAST_SECONDS_FOR_THE_CAUSE = 3


def _ignore(news: object) -> None:
    pass


@cache
def _values(violation: clingo.Symbol) -> list[str]:
    return [str(each) for each in violation.arguments]


class _Search:
    """One grounding. `forms` are the facts that say which constraints it has, and how finely they can be dropped."""

    def __init__(self, setup: Setup, request: WhyRequest, source: Source, forms: str, report: Report) -> None:
        self._setup, self._request = setup, request
        setup, source = without_probes(setup, source._replace(text=f"{source.text}\n#program base. {forms}"), report)
        self.solver = Solver(setup, ["--warn=none", "--models=1", "--opt-mode=ignore"])
        if setup.solver == "clingcon":
            # A `&dom` that can be dropped bounds nothing, and clingcon would spell out `&distinct` for every integer.
            self.solver.theory.configure("translate-distinct", "0")
        # Otherwise the grounder would take what the solver has found out for facts.
        self.solver.control.enable_cleanup = False
        self.solver.add(source)
        self.solver.control.add(request.clashes)
        self.checks: dict[int, list[int]] = {}
        """The assumptions that enforce each check."""
        self.expected: dict[int, list[int]] = {}
        self.kept: list[int] = []
        """What is assumed throughout, besides the expectations."""
        self._core: set[int] | None = None

    def rounds(self, report: Report) -> Iterator[int | None]:
        for _ in self.solver.rounds(report):
            self.solver.ground([(CLASHES, [clingo.Number(self.solver.step or 0)])])
            self.checks = defaultdict(list)
            for atom in self.solver.control.symbolic_atoms.by_signature(ANY_VIOLATED, 2):
                if atom.literal:
                    self.checks[atom.symbol.arguments[0].number].append(-atom.literal)
            self.expected = {index: [self.solver.expectation(*each)] for index, each in enumerate(self._request.expect)}
            yield self.solver.step

    def again(self, forms: str, source: Source | None = None) -> _Search:
        """Another grounding, up to the same step."""
        search = _Search(self._setup, self._request, source or self._request.source, forms, _ignore)
        next(step for step in search.rounds(_ignore) if step == self.solver.step)
        return search

    def with_rules(self, given: Conflict) -> _Search:
        """A grounding in which the loops can be dropped, and the other checks are gone but for those given."""
        search = self.again(_selecting(given), self._request.with_rules)
        search.kept = [*search.enforcing(given), *chain(*(search.checks[each] for each in self._request.derivations))]
        return search

    @property
    def fixed(self) -> list[int]:
        return [*self.kept, *chain(*self.expected.values())]

    def refutes(self, assumptions: list[int]) -> bool:
        cores: list[list[int]] = []
        if refuted := bool(self.solver.solve(assumptions, on_core=cores.append).unsatisfiable):
            self._core = set(chain(*cores))
        return refuted

    def _core_of(self, assumptions: list[int]) -> set[int]:
        """For assumptions that leave no answer set. The latest core serves if it lies among them."""
        if self._core is None or not self._core.issubset(assumptions):
            self.refutes(assumptions)
        return self._core or set()

    def _shrink(
        self, groups: Groups, fixed: list[int], on_smaller: Callable[[list[int]], object], known: Iterable[int] = ()
    ) -> list[int]:
        """A minimal set of groups that leaves no answer set. The `known` ones are sure to be in it."""
        needed, streak = set(known), 0
        core = self._core_of([*fixed, *chain(*groups.values())])
        while True:
            if not streak:
                groups = {key: each for key, each in groups.items() if key in needed or not core.isdisjoint(each)}
                on_smaller(list(groups))
            if streak == _LONG_STREAK:
                needed |= self._indispensable(groups, fixed)
            if (key := max(groups.keys() - needed, default=None)) is None:
                return list(groups)
            if self.refutes([*fixed, *chain(*(each for other, each in groups.items() if other != key))]):
                core, streak = self._core or set(), 0
                groups = {other: each for other, each in groups.items() if other != key}
            else:
                needed.add(key)
                streak += 1

    def _indispensable(self, groups: Groups, fixed: list[int]) -> set[int]:
        """All groups that some answer set alone violates. One enumeration spares a call of the solver for each."""
        with self.solver.control.backend() as backend:
            violated = {key: backend.add_atom() for key in groups}
            # Asking a model for the bits of the key is quicker than asking it about every group.
            several, *bits = (backend.add_atom() for _ in range(max(groups).bit_length() + 1))
            backend.add_weight_rule([several], 2, [(atom, 1) for atom in violated.values()])
            for key, atom in violated.items():
                for literal in groups[key]:
                    backend.add_rule([atom], [-literal])
                for bit in (bit for place, bit in enumerate(bits) if key >> place & 1):
                    backend.add_rule([bit], [atom])
        found: set[int] = set()

        def note(model: clingo.Model) -> None:
            found.add(key := sum(model.is_true(bit) << place for place, bit in enumerate(bits)))
            model.context.add_clause([-violated[key]])

        options: Any = self.solver.control.configuration.solve
        options.models = 0
        self.solver.solve([*fixed, -several], on_model=note)
        options.models = 1
        return found

    def minimal_checks(self, checks: Iterable[int], on_smaller: Callable[[Conflict], object] = _ignore) -> list[int]:
        groups = {check: self.checks[check] for check in sorted(checks)}
        return self._shrink(groups, self.fixed, lambda keys: on_smaller({check: [] for check in keys}))

    def ground_core(self, checks: list[int]) -> tuple[Conflict, int]:
        """Ground rules of the checks that leave no answer set, and the number of all their ground rules."""

        def atoms(check: int) -> Iterator[clingo.SymbolicAtom]:
            return self.solver.control.symbolic_atoms.by_signature(
                f"{VIOLATED}{check}", len(self._request.names[check])
            )

        literals = [-atom.literal for check in checks for atom in atoms(check)]
        core = self._core_of([*self.fixed, *filter(None, literals)])
        return {each: sorted(x.symbol for x in atoms(each) if -x.literal in core) for each in checks}, len(literals)

    def minimal_ground_rules(self, core: Conflict, on_smaller: Callable[[Conflict], object]) -> Conflict:
        """The checks of the core must be minimal, so that one with a single ground rule needs it."""
        atoms = [(check, atom) for check, found in core.items() for atom in found]

        def conflict(indices: list[int]) -> Conflict:
            found = defaultdict(list)
            for check, atom in map(atoms.__getitem__, indices):
                found[check].append(atom)
            return found

        def report(indices: list[int]) -> None:
            if len(indices) <= _MANY_GROUND_RULES:
                on_smaller(conflict(indices))

        groups = {index: [literal] for index, literal in enumerate(self.enforcing(core))}
        single = (index for index, (check, _) in enumerate(atoms) if len(core[check]) == 1)
        return conflict(self._shrink(groups, self.fixed, report, single))

    def minimal(self, checks: Iterable[int], on_smaller: Callable[[Conflict], object]) -> Conflict:
        return self.minimal_ground_rules(self.ground_core(self.minimal_checks(checks, on_smaller))[0], on_smaller)

    def enforcing(self, conflict: Conflict) -> list[int]:
        atoms = (self.solver.control.symbolic_atoms[each] for each in chain(*conflict.values()))
        return [-atom.literal for atom in atoms if atom is not None and atom.literal]

    def keep_needed_expectations(self, conflict: Conflict) -> None:
        if self.expected:
            needed = self._shrink(self.expected, self.kept + self.enforcing(conflict), _ignore)
            self.expected = {index: self.expected[index] for index in needed}

    def blamed_facts(self, conflict: Conflict) -> list[str]:
        """Those that keep the conflict up, whichever of the others are dropped."""
        search = self.again(_selecting(conflict), self._request.with_facts)
        atoms = search.solver.control.symbolic_atoms.by_signature(KEPT, 2)
        facts = [(each.symbol.arguments, each.literal) for each in atoms]
        fixed = [*search.enforcing(conflict), *chain(*(search.expected[index] for index in self.expected))]
        if not search.refutes([*fixed, *(literal for _, literal in facts)]):
            raise SolverError("the conflict is gone")
        needed = search._shrink({index: [literal] for index, (_, literal) in enumerate(facts)}, fixed, _ignore)
        return [str(clingo.Function(facts[index][0][0].string, facts[index][0][1].arguments)) for index in needed]

    def is_decisive(self, check: int) -> bool:
        others = (literals for other, literals in self.checks.items() if other != check)
        return not self.refutes([*self.fixed, *chain(*others)])


def _selecting(conflict: Conflict) -> str:
    return "".join(f"{str(atom).replace(VIOLATED, SELECTED, 1)}." for atom in chain(*conflict.values()))


def perform(setup: Setup, request: WhyRequest, report: Report) -> WhyResult:
    start = monotonic()
    whole = search = _Search(setup, request, request.source, f"{AS_A_WHOLE}.", report)
    for _ in search.rounds(report):
        search.refutes([*search.fixed, *chain(*search.checks.values())])
    found = WhyResult(search.solver.result.satisfiable if search.solver.result else None)
    if found.satisfiable is not False:
        return found

    def show(conflict: Conflict) -> None:
        found.conflict = {check: list(map(_values, atoms)) for check, atoms in conflict.items()}
        report(found)

    report(Stage("shrinking the conflict"))
    conflict: Conflict = {}
    if checks := search.minimal_checks(search.checks, show):
        if switched := set(checks).intersection(request.switched):
            search = search.again("".join(f"{IN_DETAIL}({check})." for check in switched))
        core, size = search.ground_core(checks)
        # Each ground rule of the core costs a call of the solver, which is far quicker without all the others.
        if switched and size > _MANY_GROUND_RULES and sum(map(len, core.values())) > _FEW_GROUND_RULES:
            search = search.again(_selecting(core))
        conflict = search.minimal_ground_rules(core, show)
    elif request.with_rules:
        search = search.with_rules({})
        conflict = search.minimal(request.loops, show)
    search.keep_needed_expectations(conflict)
    if request.derivations and not conflict:
        search.kept = []
        conflict = search.minimal(request.derivations, show)
    found.expected = list(search.expected)
    show(conflict)
    if checks and request.loops_may_take_part:
        found.loops = search.with_rules(conflict).minimal_checks(request.loops)
        report(found)

    def inquire() -> Iterator[None]:
        inquiry = Inquiry(search.solver, request, found)
        inquiry.of_checks(conflict)
        for atom, holds in (request.expect[index] for index in search.expected):
            if holds and isinstance(wanted := value_of(clingo.parse_term(as_written(atom))), tuple):
                inquiry.of_expected(wanted, is_alone=not conflict)
        yield
        inquiry.of_idle_rules()
        yield
        if request.with_facts and (checks or not (conflict or request.with_rules)):
            found.blamed = search.blamed_facts(conflict)
            yield
        for check in checks[:_FEW_CHECKS] if len(checks) > 1 else ():
            found.decisive[check] = whole.is_decisive(check)
            yield

    report(Stage("finding the cause"))
    return _within(max(monotonic() - start, _LEAST_SECONDS_FOR_THE_CAUSE), inquire(), found)


def _within(seconds: float, work: Iterator[None], found: WhyResult) -> WhyResult:
    """The result as it was at the work's last pause. Grounding cannot be interrupted, so it runs in a thread."""
    copies, faults = [deepcopy(found)], list[Exception]()

    def go_on() -> None:
        try:
            # The conflict is worth having without its cause, should clingo refuse a text or a term nest too deeply.
            with suppress(SolverError, RecursionError):
                for _ in work:
                    copies.append(deepcopy(found))
        except Exception as fault:
            faults.append(fault)

    thread = threading.Thread(target=go_on, daemon=True)
    thread.start()
    thread.join(seconds)
    if faults:
        raise faults[0]
    return copies[-1]
