"""The values that the program writes at an argument's position, or that its rules pass on to there."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple, cast

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.navigation.cursor import Argument, Nesting
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Chunk, Statement

_MAX_DEPTH = 6
_MAX_POSITIONS = 12
_MAX_STATEMENTS = 500
_MAX_RUNS = 2
"""Each position reads so many statements and runs of facts. A sample will do, and it must keep up with typing."""


class Position(NamedTuple):
    signature: n.Signature
    path: Nesting
    """From the atom inwards."""


class _Written(NamedTuple):
    values: dict[Position, list[str]]
    """A compound term counts with its name."""
    sources: dict[Position, list[Position]]
    """For a variable in a head, its positions in the positive atoms that the head depends on."""


def _arguments(name: str, function: n.Function, path: Nesting) -> Iterator[tuple[Nesting, n.Term]]:
    for index, term in enumerate(function.arguments if len(path) < _MAX_DEPTH else ()):
        inner = (*path, Argument(name, index))
        yield inner, term
        if isinstance(term, n.Function):
            yield from _arguments(term.name, term, inner)


def _terms(atom: n.Atom) -> list[tuple[Position, n.Term]]:
    signature = atom.signature
    return [(Position(signature, path), term) for path, term in _arguments(signature.name, atom.functions[0], ())]


def _in_statements(statements: Iterable[Statement]) -> _Written:
    found = _Written(defaultdict(list), defaultdict(list))
    for each in map(summary, statements):
        heads = [pair for head in each.heads for pair in _terms(head.atom)]
        uses = [(use.positive, *pair) for use in each.all_uses() for pair in _terms(use.atom)]
        binders: dict[n.Term, list[Position]] = defaultdict(list)
        for positive, position, term in uses:
            if positive and isinstance(term, n.Variable):
                binders[term].append(position)
        for position, term in heads:
            found.sources[position] += binders[term][:_MAX_POSITIONS] if isinstance(term, n.Variable) else ()
        for position, term in (*heads, *(use[1:] for use in uses)):
            if isinstance(term, n.Number | n.String):
                found.values[position].append(show(term))
            elif isinstance(term, n.Function) and term.name:
                found.values[position].append(term.name)
    return found


def _in_statement(statement: Statement) -> _Written:
    return _in_statements([statement])


def _written(chunk: Chunk) -> _Written:
    if isinstance(chunk, Statement):
        return chunk.derived(_in_statement)
    assert isinstance(chunk, FactRun)
    if _written not in chunk.derived:
        chunk.derived[_written] = _in_statements(fact for _, fact in chunk.statements())
    return cast("_Written", chunk.derived[_written])


def _sample(chunks: Collection[Chunk]) -> list[Chunk]:
    some = list(islice(chunks, _MAX_STATEMENTS))
    runs = [each for each in some if isinstance(each, FactRun)]
    return [*runs[:_MAX_RUNS], *(each for each in some if isinstance(each, Statement))]


def known_values(program: Program, path: Nesting, typed: str, typed_in: Chunk | None) -> list[str]:
    """Names and strings before numbers, and the most frequent first. The word being typed does not count itself."""
    name, argument = path[0]
    positions = [
        Position(each, path) for each in sorted(program.signatures()) if each.name == name and each.arity > argument
    ]
    counts: Counter[str] = Counter()
    for position in islice(positions, _MAX_POSITIONS):
        signature = position.signature
        for chunk in dict.fromkeys([*_sample(program.defining(signature)), *_sample(program.using(signature))]):
            written = _written(chunk)
            values = written.values.get(position, [])
            counts.update(values)
            counts[typed] -= chunk is typed_in and position.path == path and typed in values
            new = (each for each in written.sources.get(position, ()) if each not in positions)
            positions += islice(new, max(_MAX_POSITIONS - len(positions), 0))
    return sorted(+counts, key=lambda value: (value[-1].isdigit() and not value[0].isalpha(), -counts[value]))
