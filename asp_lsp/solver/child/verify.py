"""`rewrite --verify`: the answer sets of two programs, step by step. Where they are too many, some are drawn."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, islice
from time import monotonic
from typing import NamedTuple

import clingo

from asp_lsp.solver.child.reading.symbols import ALL, SHOWN, Symbols, symbol_of
from asp_lsp.solver.child.solving import Costs, Solver, without_probes
from asp_lsp.solver.messages import Report, Setup, SolverError, Source, Stage, VerifyRequest, VerifyResult

_MAX_LISTED = 20_000
_MAX_DRAWN = 1000
_MAX_REPEATS = 200
"""Draws in a row that bring nothing new."""
_MAX_ALIKE = 50
"""Answer sets with the same atoms of the user's. There is one, but for theory atoms in bodies."""
_SHARE_FOR_LISTING = 0.3


class _Answer(NamedTuple):
    shown: frozenset[int]
    theory: frozenset[str]
    costs: tuple[tuple[int, int], ...]

    def __str__(self) -> str:
        atoms = sorted({*(str(symbol_of(each)) for each in self.shown), *self.theory})
        costs = " ".join(f"{cost}@{level}" for level, cost in self.costs)
        return f"{{{', '.join(atoms)}}}" + f" at cost {costs}" * bool(costs)


Atoms = frozenset[int]
"""The true atoms of the predicates that both programs have, as clingo's handles."""


class _TheoryAtom(NamedTuple):
    literal: int
    name: str
    guard: str
    elements: list[tuple[str, list[int]]]

    @classmethod
    def of(cls, atom: clingo.TheoryAtom) -> _TheoryAtom:
        elements = [(",".join(map(str, each.terms)), each.condition) for each in atom.elements]
        return cls(atom.literal, str(atom.term), "".join(map(str, atom.guard or ())), elements)

    def text_in(self, model: clingo.Model) -> str:
        present = sorted({terms for terms, condition in self.elements if all(map(model.is_true, condition))})
        return f"&{self.name}{{{'; '.join(present)}}}{self.guard}"


class _Side:
    """One of the two programs, at one of its steps."""

    def __init__(self, setup: Setup, source: Source, predicates: Sequence[tuple[str, int]], *options: str) -> None:
        # A theory solver would give an answer set once for each value of its variables.
        projection = ["--project=project"] if setup.solver else []
        self._solver = Solver(setup, ["--warn=none", "--opt-mode=ignore", *projection, *options])
        self._control, self._predicates = self._solver.control, predicates
        self._costs, self._symbols = Costs(self._control), Symbols()
        self._solver.add(source)
        self._rounds = self._solver.rounds(lambda stage: None)
        self._theory_atoms: list[_TheoryAtom] = []
        self._queries: set[int] = set()
        self._literals: dict[int, int] = {}

    def ground_next_step(self) -> bool:
        if (queries := next(self._rounds, None)) is None:
            return False
        self._queries, domain = {each._rep for each in queries}, self._control.symbolic_atoms
        # clingo forgets them once it solves.
        self._theory_atoms = list(map(_TheoryAtom.of, self._control.theory_atoms))
        own = (
            x for name, arity in self._predicates for x in domain.by_signature(name.lstrip("-"), arity, name[0] != "-")
        )
        self._literals = {atom.symbol._rep: atom.literal for atom in own if atom.literal}
        if self._solver.theory:
            with self._control.backend() as backend:
                backend.add_project([x.literal for x in (*domain, *self._theory_atoms) if x.literal])
        return True

    def _solve(self, most: int, deadline: float, on_model: Callable[[clingo.Model], None], assumed: list[int]) -> bool:
        """Whether it has found all."""
        self._control.configuration.solve.models = str(most)  # type: ignore[union-attr]
        with self._solver.guard(), self._control.solve(assumed, on_model, async_=True) as search:
            if not search.wait(max(deadline - monotonic(), 0.01)):
                search.cancel()
            result = search.get()
        return result.exhausted and not result.interrupted

    def answers(self, atoms: Atoms | None, deadline: float) -> Counter[_Answer] | None:
        """All, or all with just these atoms. None if they are too many, or take too long."""
        found = Counter[_Answer]()

        def add(model: clingo.Model) -> None:
            shown = frozenset(self._symbols.of(model, SHOWN)) - self._queries
            theory = (x.text_in(model) for x in self._theory_atoms if not x.literal or model.is_true(x.literal))
            found[_Answer(shown, frozenset(theory), self._costs.added_up(model))] += 1

        if atoms is None:
            return found if self._solve(_MAX_LISTED + 1, deadline, add, []) else None
        assumed = [literal if atom in atoms else -literal for atom, literal in self._literals.items()]
        return found if not atoms <= self._literals.keys() or self._solve(_MAX_ALIKE, deadline, add, assumed) else None

    def draw(self, seed: int, deadline: float) -> Atoms | None:
        settings = self._control.configuration.solver
        for name, value in {
            "seed": seed,
            "sign_def": "rnd",
            "rand_freq": 0.05,
            "forget_on_step": "varScores,signs",
        }.items():
            setattr(settings, name, str(value))
        found: list[Atoms] = []
        self._solve(
            1, deadline, lambda model: found.append(frozenset(self._literals.keys() & self._symbols.of(model, ALL))), []
        )
        return found[0] if found else None


class _Pair:
    """The original and the result, at the same step."""

    def __init__(self, setup: Setup, request: VerifyRequest, report: Report, *options: str) -> None:
        self._report, self.step = report, -1
        self.before = _Side(*without_probes(setup, request.before, report), request.predicates, *options)
        with self._blaming_the_result():
            self.after = _Side(setup, request.after, request.predicates, *options)

    @contextmanager
    def _blaming_the_result(self) -> Iterator[None]:
        try:
            yield
        except SolverError:
            self._report(VerifyResult(is_loading_result=True))
            raise

    def ground_next_step(self) -> bool:
        self._report(Stage("grounding the original", grounds=True))
        if not self.before.ground_next_step():
            return False
        self._report(Stage("grounding the result"))
        self.step += 1
        with self._blaming_the_result():
            return self.after.ground_next_step()

    def answers(self, atoms: Atoms | None, deadline: float) -> tuple[Counter[_Answer], Counter[_Answer]] | None:
        old = self.before.answers(atoms, deadline)
        with self._blaming_the_result():
            # Some faults show only once the solver starts, so it does even where the original has too many.
            new = self.after.answers(atoms, 0 if old is None else deadline)
        return None if old is None or new is None else (old, new)

    def draws(self, deadline: float) -> Iterator[Atoms]:
        """From both in turn, since each can lack an answer set of the other."""
        seen: set[Atoms] = set()
        repeats = 0
        for seed in count():
            if len(seen) == _MAX_DRAWN or repeats == _MAX_REPEATS or monotonic() > deadline:
                return
            # A side whose search is hard must leave time to the other.
            atoms = (self.before, self.after)[seed % 2].draw(seed, (monotonic() + deadline) / 2)
            repeats += 1
            if atoms is not None and atoms not in seen:
                seen.add(atoms)
                repeats = 0
                yield atoms


def perform(setup: Setup, request: VerifyRequest, report: Report) -> VerifyResult:
    end, result = monotonic() + request.seconds, VerifyResult()
    pair = _Pair(setup, request, report)

    def compare(atoms: Atoms | None, deadline: float) -> int | None:
        """The number of answer sets that were compared. None if they could not be listed."""
        found = pair.answers(atoms, deadline)
        if found and found[0] != found[1]:
            # clingo's preprocessing is wrong on rare programs, so a difference must show without it too.
            plain = _Pair(setup, request, lambda news: None, "--eq=0")
            for _ in islice(iter(plain.ground_next_step, False), pair.step):
                plain.answers(frozenset(), end)
            plain.ground_next_step()
            old, new = plain.answers(atoms, end) or found
            if example := min((old - new) + (new - old), key=lambda each: (len(each.shown), str(each)), default=None):
                result.difference = f"{example}" + f" of step {pair.step}" * bool(pair.step), old[example], new[example]
        return None if found is None else found[0].total()

    while pair.ground_next_step():
        if result.difference:
            # A step that clingo rejects says more than the difference that comes before it.
            continue
        now, result.steps = monotonic(), pair.step + 1
        seconds = (end - now) / max(request.steps - pair.step, 1)
        report(Stage("listing the answer sets"))
        if (listed := compare(None, now + _SHARE_FOR_LISTING * seconds)) is not None:
            result.answers += listed
            continue
        report(Stage("drawing answer sets"))
        result.is_sampled = True
        for atoms in pair.draws(now + seconds):
            result.answers += compare(atoms, now + seconds) or 0
            report(result)
            if result.difference:
                break
    return result
