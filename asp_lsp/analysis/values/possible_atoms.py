"""Whether any head can give an atom, following its constants back through the rules."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.names.number_names import stands_for_number
from asp_lsp.analysis.terms.evaluation import NO_CONSTANTS
from asp_lsp.analysis.terms.matching import match
from asp_lsp.analysis.terms.unification import Pattern, pattern_of, unifies
from asp_lsp.analysis.values.inputs import is_supplied
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import variables

AtomPattern = tuple[Any, ...]

_MAX_STEPS = 600
_MAX_DEPTH = 8
_MAX_PARTS = 30
_MAX_TERM_LENGTH = 200


class _Source(NamedTuple):
    """A fact or a head, with what must hold for it."""

    pattern: AtomPattern
    atom: n.Atom | None = None
    needed: n.Body = ()


def _parts(pattern: Pattern) -> Iterator[Pattern]:
    pending = [pattern]
    while pending:
        yield (each := pending.pop())
        if isinstance(each, tuple):
            pending += each


def _is_small(pattern: Pattern) -> bool:
    return len(list(islice(_parts(pattern), _MAX_PARTS))) < _MAX_PARTS


def leaves(pattern: AtomPattern) -> list[str]:
    """The names and strings below the predicate."""
    return [each for each in _parts(pattern[1:]) if isinstance(each, str) and each]


def _pattern(program: Program, atom: n.Atom, binding: dict[str, Pattern]) -> AtomPattern:
    def of(term: n.Term) -> Pattern:
        if isinstance(term, n.Variable):
            return binding.get(term.name)
        if term.end - term.start > _MAX_TERM_LENGTH:
            return None
        if isinstance(term, n.Function) and term.arguments:
            return (term.name, *map(of, term.arguments))
        return _opened(program, pattern_of(term, NO_CONSTANTS))

    return (atom.signature.name, *map(of, atom.functions[0].arguments))


def _opened(program: Program, pattern: Pattern) -> Pattern:
    """`-c` can give a constant any value."""
    if not isinstance(pattern, tuple):
        return pattern
    name = pattern[0].lstrip("-")
    if len(pattern) == 1 and (program.environment.is_replaced(name) or stands_for_number(program, name)):
        return None
    return (pattern[0], *[_opened(program, each) for each in pattern[1:]])


def _all_sources(program: Program, signature: n.Signature) -> Iterator[_Source]:
    for fact in program.facts(signature, NO_CONSTANTS):
        if isinstance(fact, n.Atom):
            yield _Source(_pattern(program, fact, {}))
        else:
            yield _Source((signature.name, *[_opened(program, each) for each in fact[1:]]))
    for statement, head in program.heads(signature, externals=True):
        yield _Source(_pattern(program, head.atom, {}), head.atom, (*head.condition, *n.body_of(statement.tree)))


def _sources(program: Program, signature: n.Signature) -> list[_Source]:
    """Nothing if the predicate may get atoms from elsewhere, or has too many sources to try."""

    def collect() -> list[_Source]:
        found = list(islice(_all_sources(program, signature), _MAX_STEPS))
        return [] if len(found) == _MAX_STEPS or is_supplied(program, signature) else found

    return program.memo.get(("sources", signature), collect) if program.is_defined(signature) else []


class Search:
    """Answers for the atoms of one statement. After a number of steps it takes every atom to be possible."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._steps = _MAX_STEPS
        self._path: set[AtomPattern] = set()
        self._rejected: list[AtomPattern] = []

    def obstacles(self, atom: n.Atom) -> list[AtomPattern]:
        """The heads that the atom would have to match. Empty if it may hold."""
        self._rejected = []
        return [] if self._may_hold(_pattern(self._program, atom, {})) else self._rejected

    def _may_hold(self, pattern: AtomPattern) -> bool:
        if all(each is None for each in pattern[1:]) or len(self._path) > _MAX_DEPTH:
            return True
        if pattern in self._path:
            return False
        sources = _sources(self._program, n.Signature(pattern[0], len(pattern) - 1))
        self._path.add(pattern)
        found = not sources or any(self._gives(source, pattern) for source in sources)
        self._path.remove(pattern)
        return found

    def _gives(self, source: _Source, pattern: AtomPattern) -> bool:
        self._steps -= 1
        if self._steps < 0:
            return True
        if not unifies(source.pattern, pattern):
            self._rejected.append(source.pattern)
            return False
        return source.atom is None or self._body_may_hold(source.atom, pattern, source.needed)

    def _body_may_hold(self, head: n.Atom, pattern: AtomPattern, needed: n.Body) -> bool:
        found = match(head.functions[0].arguments, pattern[1:])
        binding = {name: value for name, value in (found.binding if found else {}).items() if _is_small(value)}
        atoms = filter(None, map(n.positive_atom, needed[:_MAX_PARTS])) if binding else ()
        plain = (atom for atom in atoms if isinstance(atom.term, n.Function))
        return all(
            self._may_hold(_pattern(self._program, atom, binding))
            for atom in plain
            if not binding.keys().isdisjoint(variables(atom))
        )
