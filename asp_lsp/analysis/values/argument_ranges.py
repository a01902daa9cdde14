"""The integers that an argument of a predicate can take, from the facts and rules that define it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial, reduce
from math import inf
from typing import Any

from asp_lsp.analysis.index.program import Program, StatedFact
from asp_lsp.analysis.terms.unification import ArgumentPath, atom_pattern, subterms, unifies
from asp_lsp.analysis.values.inputs import may_get_more_atoms
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, NOTHING, ArgumentRange, Context, Range, range_of
from asp_lsp.syntax import nodes as n

_Argument = tuple[tuple[Any, ...], ArgumentPath]
_MAX_STEPS = 400


def informed_context(program: Program, items: Sequence[n.BodyItem]) -> Context:
    """A context that knows the facts in sight and the values of constants."""

    def argument(atom: n.Atom, path: ArgumentPath) -> Range:
        key = (atom_pattern(atom, program.environment), path)
        return program.memo.get(("argument", key), lambda: _solve(program, key))

    return Context(items, program.environment, argument)


def _solve(program: Program, goal: _Argument) -> Range:
    """The least fixed point over the arguments that the goal depends on, widened to signs so that it ends."""
    found: dict[_Argument, Range] = {goal: NOTHING}
    growths: dict[_Argument, int] = defaultdict(int)
    readers: dict[_Argument, dict[_Argument, None]] = defaultdict(dict)
    pending = {goal: None}

    def read(reader: _Argument, atom: n.Atom, path: ArgumentPath) -> Range:
        key = (atom_pattern(atom, program.environment), path)
        readers[key][reader] = None
        if key not in found:
            found[key], pending[key] = NOTHING, None
        return found[key]

    for _ in range(_MAX_STEPS):
        # A cycle that nothing starts waits for an instance, as `w(X,Y,W) :- w(Y,X,W).` does.
        for key in () if pending else [each for each in found if found[each] == NOTHING]:
            if program.component(_signature(key)):
                found[key] = ANYTHING
                pending.update(readers[key])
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
    signature = _signature(key)
    if may_get_more_atoms(program, signature):
        return ANYTHING
    found = list(filter(None, program.digest_facts(signature, ("column", key), partial(_from_facts, program, key))))
    for statement, head in program.heads(signature, externals=True):
        context = Context([*n.body_of(statement.tree), *head.condition], program.environment, argument)
        found += _from_atom(program, key, head.atom, context)
    return reduce(Range.union, found) if found else ANYTHING


def _signature(key: _Argument) -> n.Signature:
    return n.Signature(key[0][0], len(key[0]) - 1)


def _from_atom(program: Program, key: _Argument, atom: n.Atom, context: Context) -> Iterator[Range]:
    pattern, path = key
    if unifies(atom_pattern(atom, program.environment), pattern):
        term = dict(subterms(atom.functions[0])).get(path)
        yield context.range(term) if term else ANYTHING


def _from_facts(program: Program, key: _Argument, facts: Iterator[StatedFact]) -> Range | None:
    """None if none of them fits the pattern."""
    (pattern, path), context = key, Context([], program.environment)
    found: list[Range] = []
    column: list[Any] = []
    for fact in facts:
        if isinstance(fact, n.Atom):
            found += _from_atom(program, key, fact, context)
        elif unifies(fact, pattern):
            column.append(fact)
    if not (column or found):
        return None
    for index in path:
        column = [value[index + 1] for value in column if isinstance(value, tuple) and len(value) > index + 1]
    return reduce(Range.union, found, range_of(column))
