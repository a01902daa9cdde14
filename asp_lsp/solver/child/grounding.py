"""Grounds a program with its probes, and reads the aggregates back from what clingo writes."""

from __future__ import annotations

import os
import re
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

import clingo

from asp_lsp.analysis.terms.evaluation import Value
from asp_lsp.compiler.model import ALWAYS, Aggregate, Formula, GroundProgram
from asp_lsp.solver.child.loading import Loader
from asp_lsp.solver.child.memory import without_collection
from asp_lsp.solver.child.reading.symbols import value_of
from asp_lsp.solver.instrument.names import EVALUATE, PROBE
from asp_lsp.solver.messages import Report, Setup, SolverError, Source, Stage

if TYPE_CHECKING:
    from asp_lsp.compiler.verdicts import GroundVerdict

_SHOWN_PROBE = re.compile(rf"\n4 \d+ {PROBE}([at])(\d+)\(((?:(-?\d+),)?.*)\) (?:1 (\d+)|0)")
"""The line of aspif that names the atom for an aggregate (a) or for a tuple (t)."""


def _leading(arguments: str, count: int) -> list[Value]:
    """The values of the first of an atom's arguments. They are mostly numbers, and asking clingo is slow."""
    try:
        return list(map(int, arguments.split(",", count)[:count]))
    except ValueError:
        return list(map(value_of, clingo.parse_term(f"f({arguments})").arguments[:count]))


def _as_aspif(loader: Loader, ground: Callable[[], object]) -> tuple[str, int]:
    """The statements, and the number of atoms. clingo's own writer is ten times as fast as an observer."""
    descriptor, path = tempfile.mkstemp(suffix=".aspif")
    with open(descriptor, encoding="utf-8", newline="\n" if os.name == "posix" else None) as file:
        try:
            loader.control.register_backend(clingo.BackendType.Aspif, path, replace=True)
        finally:
            # Both ends have the file open by now. Windows refuses this, and there the parent removes the folder.
            with suppress(OSError):
                os.unlink(path)
        ground()
        with loader.control.backend() as backend:
            atoms = backend.add_atom()
        loader.control.solve()
        text = file.read()
    if not text.endswith("\n0\n"):
        raise SolverError(f"the ground program could not be written to {os.path.dirname(path)}")
    return text[text.index("\n") : -3], atoms


class Grounding:
    """One grounding of a text with probes."""

    def __init__(self, setup: Setup, source: Source) -> None:
        self._source, self._probes = source, source.probes or []
        self._evaluating = source._replace(text=f"{source.text}\n#program base. {EVALUATE}.")
        self._arguments: dict[Aggregate, str] = {}
        self.loader = Loader(setup)

    def for_translation(self) -> GroundProgram:
        """The `base` part. A first pass finds the probed aggregates that gringo evaluates, if there can be any."""
        facts = []
        if any(each.may_be_evaluated for each in self._probes):
            first = Loader(self.loader.setup)
            first.discard_rules()
            first.add(self._evaluating)
            first.ground()
            facts = [atom.symbol for atom in _facts(first, PROBE + "a")]

        def ground() -> None:
            with self.loader.control.backend() as backend:
                for symbol in facts:
                    backend.add_rule([backend.add_atom(symbol)])
            self.loader.add(self._source)
            self.loader.ground()
            self.loader.require_functions()

        return self._read(*_as_aspif(self.loader, ground), _facts(self.loader, PROBE) if facts else ())

    @without_collection()
    def verdicts(self, report: Report) -> dict[int, GroundVerdict]:
        """All known steps, in one pass. What gringo makes of the aggregates stays in, where nothing depends on it."""
        from asp_lsp.compiler.verdicts import judge

        self.loader.add(self._evaluating)
        ground = _as_aspif(self.loader, lambda: list(self.loader.steps(report)))
        report(Stage("judging the aggregates"))
        return judge(self._read(*ground, ()), self._binding)

    def _binding(self, aggregate: Aggregate) -> list[str]:
        """The values of an aggregate's global variables."""
        values = clingo.parse_term(f"f({self._arguments[aggregate]})").arguments[len(aggregate.guards) :]
        return [f"{name} = {value}" for name, value in zip(self._probes[aggregate.site].names, values, strict=False)]

    def _names(self) -> dict[int, str]:
        atoms = self.loader.control.symbolic_atoms
        own = (signature for signature in atoms.signatures if not signature[0].startswith(PROBE))
        return {each.literal: str(each.symbol) for signature in own for each in atoms.by_signature(*signature)}

    def _read(self, text: str, atoms: int, unwanted: Iterable[clingo.SymbolicAtom]) -> GroundProgram:
        # Atoms stay strings here, as the lines have them.
        aggregates: dict[str, Aggregate] = {}
        weights: dict[str, Value] = {}
        counts = {str(number) for number, probe in enumerate(self._probes) if probe.counts}
        pieces = _SHOWN_PROBE.split(text) if self._probes else [text]
        for kind, site, arguments, number, atom in zip(*(pieces[start::6] for start in range(1, 6)), strict=True):
            if atom and kind == "t":
                weights[atom] = 1 if site in counts else int(number) if number else _leading(arguments, 1)[0]
            elif atom:
                function, negations, relations, *_ = self._probes[int(site)]
                guards = list(zip(relations, _leading(arguments, len(relations)), strict=True))
                aggregates[atom] = Aggregate(int(atom), int(site), function, negations, guards)
                self._arguments[aggregates[atom]] = arguments
        hidden = {*weights, *aggregates, *(str(atom.literal) for atom in unwanted)}
        lines, bodies = _without(hidden, "".join(pieces[::6]).split("\n")[1:])
        program = GroundProgram(atoms, lines, cache(self._names), list(aggregates.values()))
        _add_tuples(program, aggregates, weights, bodies)
        return program


def _facts(loader: Loader, prefix: str) -> Iterator[clingo.SymbolicAtom]:
    atoms = loader.control.symbolic_atoms
    for signature in atoms.signatures:
        if signature[0].startswith(prefix):
            yield from (atom for atom in atoms.by_signature(*signature) if atom.is_fact)


def _without(hidden: set[str], lines: list[str]) -> tuple[list[str], dict[str, list[list[str]]]]:
    """The lines that do not define or declare a hidden atom, and the bodies of the rules that do."""
    kept: list[str] = []
    bodies: dict[str, list[list[str]]] = defaultdict(list)
    for line in lines if hidden else ():
        if line.startswith("1 0 1 "):
            fields = line.split()
            if fields[3] in hidden:
                bodies[fields[3]].append(fields[6:])
                continue
        elif line[0] == "5" and line.split()[1] in hidden:
            continue
        kept.append(line)
    return kept if hidden else lines, bodies


def _add_tuples(
    program: GroundProgram,
    aggregates: dict[str, Aggregate],
    weights: dict[str, Value],
    bodies: dict[str, list[list[str]]],
) -> None:
    """Each rule for a tuple has the atom of its aggregate in the body, beside the condition."""
    atoms: dict[Formula, int] = {}
    for atom, weight in weights.items():
        conditions = bodies[atom]
        owner = next(filter(aggregates.__contains__, conditions[0]), None)
        if owner is None:
            continue  # gringo has evaluated the aggregate.
        if len(conditions) == 1 and len(conditions[0]) == 2:
            literal = int(conditions[0][conditions[0][0] == owner])
        else:
            formula = tuple(sorted({tuple(sorted({int(x) for x in each if x != owner})) for each in conditions}))
            if not formula[0] or (len(formula) == 1 and len(formula[0]) == 1):
                literal = formula[0][0] if formula[0] else ALWAYS
            else:
                literal = atoms.setdefault(formula, int(atom))
        aggregates[owner].tuples.append((weight, literal))
    program.formulas = {atom: formula for formula, atom in atoms.items()}
