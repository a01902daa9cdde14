"""The integers that an argument of a predicate can take, from the facts and rules that define it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial, reduce
from math import inf
from typing import Any

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.unification import Path, atom_pattern, subterms, unifies
from asp_lsp.analysis.values.visible_facts import run_values
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, NOTHING, ArgumentRange, Context, Range, range_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import unpool

_Argument = tuple[tuple[Any, ...], Path]
_MAX_STEPS = 400


def informed_context(program: Program, items: Sequence[n.BodyItem]) -> Context:
    """A context that knows the facts in sight and the values of constants."""

    def argument(atom: n.Atom, path: Path) -> Range:
        key = (atom_pattern(atom, program.environment), path)
        return program.memo.get(("argument", key), lambda: _solve(program, key))

    return Context(items, program.environment, argument)


def _solve(program: Program, goal: _Argument) -> Range:
    """The least fixed point over the arguments that the goal depends on, widened to signs so that it ends."""
    found: dict[_Argument, Range] = {goal: NOTHING}
    growths: dict[_Argument, int] = defaultdict(int)
    readers: dict[_Argument, dict[_Argument, None]] = defaultdict(dict)
    pending = {goal: None}

    def read(reader: _Argument, atom: n.Atom, path: Path) -> Range:
        key = (atom_pattern(atom, program.environment), path)
        readers[key][reader] = None
        if key not in found:
            found[key], pending[key] = NOTHING, None
        return found[key]

    for _ in range(_MAX_STEPS):
        if not pending:
            # With no value in sight, the atoms must come from an instance.
            return ANYTHING if found[goal].empty else found[goal]
        key = pending.popitem()[0]
        old = found[key]
        new = old.union(_from_definitions(program, key, partial(read, key)))
        if new != old:
            growths[key] += 1
            found[key] = new if growths[key] <= 3 else _widened(new)
            pending.update(readers[key])
    return ANYTHING


def _widened(found: Range) -> Range:
    low = 1 if found.low >= 1 else 0 if found.low >= 0 else -inf
    high = -1 if found.high <= -1 else 0 if found.high <= 0 else inf
    return found if found.empty else found._replace(low=low, high=high, attained=False)


def _from_definitions(program: Program, key: _Argument, argument: ArgumentRange) -> Range:
    signature = n.Signature(key[0][0], len(key[0]) - 1)
    found: list[Range] = []
    for chunk in (*program.defining(signature), *program.declaring_external(signature)):
        if isinstance(chunk, FactRun):
            compute = partial(_from_run, program, chunk, signature, key, argument)
            found += program.memo.get(("column", chunk, key), compute, chunk)
        elif isinstance(chunk, Statement):
            found += _from_statement(program, chunk, key, argument)
    return reduce(Range.union, found, NOTHING) if found else ANYTHING


def _from_statement(program: Program, statement: Statement, key: _Argument, argument: ArgumentRange) -> Iterator[Range]:
    pattern, path = key
    for atom, condition in _defined_atoms(statement):
        if unifies(atom_pattern(atom, program.environment), pattern):
            term = dict(subterms(atom.functions[0])).get(path)
            context = Context([*n.body_of(statement.tree), *condition], program.environment, argument)
            yield context.range(term) if term else ANYTHING


def _from_run(
    program: Program, run: FactRun, signature: n.Signature, key: _Argument, argument: ArgumentRange
) -> list[Range]:
    """One range for all its facts that fit, or none."""
    found = [each for fact in run.computed_facts(signature) for each in _from_statement(program, fact, key, argument)]
    if (column := _column(program, run, signature, key)) is not None:
        found.append(column)
    return [reduce(Range.union, found)] if found else []


def _defined_atoms(statement: Statement) -> list[tuple[n.Atom, tuple[n.Literal, ...]]]:
    if isinstance(statement.tree, n.External):
        return [(atom, ()) for atom in unpool(statement.tree.atom)]
    return [(head.atom, head.condition) for head in summary(statement).heads]


def _column(program: Program, run: FactRun, signature: n.Signature, key: _Argument) -> Range | None:
    pattern, path = key
    column: list[Any] = [value for value in run_values(program, run, signature) if unifies(value, pattern)]
    if not column:
        return None
    for index in path:
        column = [value[index + 1] for value in column if isinstance(value, tuple) and len(value) > index + 1]
    return range_of(column)
