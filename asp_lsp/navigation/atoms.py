"""From a ground atom to the facts and rules that can give it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat
from typing import Any, TypeVar

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import NO_CONSTANTS, UnknownError, Value, evaluate_atom, read_fact, single_value
from asp_lsp.analysis.terms.unification import atom_pattern, pattern_of, unifies
from asp_lsp.lints.model import Place
from asp_lsp.syntax import fact_text
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Statement, parse_statement
from asp_lsp.syntax.traversal import unpool

Key = TypeVar("Key")

_UNUSUAL = re.compile(r"#|-\D|,\)")
_MANY_RUNS = 10
_MANY_ATOMS = 200


def place_of(statement: Statement) -> Place:
    chunk, shift = (statement.run, statement.within) if isinstance(statement, Fact) else (statement, 0)
    return Place(chunk, shift + statement.start, shift + statement.end)


def place_in(statement: Statement, start: int, end: int) -> Place:
    """For a span within the statement's text."""
    whole = place_of(statement)
    return (
        Place(whole.anchor, whole.start - statement.start + start, whole.start - statement.start + end)
        if end
        else whole
    )


def read_value(text: str) -> Value | None:
    """The term that clingo printed so."""
    tree = parse_statement(f"#show ({text}) : #true.", 0).tree
    return single_value(tree.term, NO_CONSTANTS) if isinstance(tree, n.Show) else None


def read_values(atoms: Iterable[str]) -> dict[str, Value | None]:
    """For many atoms: most are plain enough to do without the parser."""

    def read(text: str) -> Value | None:
        name, bracket, rest = text.partition("(")
        return read_value(text) if _UNUSUAL.search(rest) or not name else read_fact(name, bracket + rest, NO_CONSTANTS)

    return {text: read(text) for text in atoms}


def _signature(atom: tuple[Any, ...]) -> n.Signature:
    return n.Signature(atom[0], len(atom) - 1)


def _gives(program: Program, statement: Statement, atom: tuple[Any, ...]) -> bool:
    tree = statement.tree
    heads = unpool(tree.atom) if isinstance(tree, n.External) else [each.atom for each in summary(statement).heads]
    return any(unifies(atom_pattern(head, program.environment), atom) for head in heads)


def _leaves(value: Value) -> Iterator[str]:
    if isinstance(value, tuple):
        for each in value[1:]:
            yield from _leaves(each)
        yield value[0].lstrip("-")
    else:
        yield str(value).lstrip("-")


def fact_of(program: Program, atom: Value | None) -> Place | None:
    return facts_of(program, {atom: atom}).get(atom)


def facts_of(program: Program, atoms: Mapping[Key, Value | None]) -> dict[Key, Place]:
    """The first fact that states each atom, under its key. One that spells it out comes before one that computes it."""
    wanted: dict[n.Signature, set[tuple[Any, ...]]] = defaultdict(set)
    for atom in (each for each in atoms.values() if isinstance(each, tuple)):
        wanted[_signature(atom)].add(atom)
    places = dict(found for signature, missing in wanted.items() for found in _located(program, signature, missing))
    return {key: places[atom] for key, atom in atoms.items() if atom in places}


def _located(program: Program, signature: n.Signature, missing: set[tuple[Any, ...]]) -> Iterator[tuple[Value, Place]]:
    chunks = sorted(program.with_facts.get(signature, ()), key=program.position)
    runs = [each for each in chunks if isinstance(each, FactRun)]
    # A large instance is read only where its text has the atoms' values. That misses one that a #const gives.
    leaves = [set(_leaves(atom)) for atom in missing] if len(runs) >= _MANY_RUNS and len(missing) < _MANY_ATOMS else []
    for run in runs:
        if missing and (not leaves or any(all(leaf in run.text for leaf in each) for each in leaves)):
            for start, name, arguments in run.facts(signature):
                for each in () if fact_text.is_computed(arguments) else fact_text.alternatives(arguments):
                    if (atom := read_fact(name, each, program.environment)) in missing:
                        missing.remove(atom)
                        yield atom, Place(run, *run.span_at(start))
    for chunk in chunks:
        facts: Iterable[Statement] = [chunk] if isinstance(chunk, Statement) else []
        if missing and isinstance(chunk, FactRun) and (fact_text.has_operator(chunk.text) or len(runs) < _MANY_RUNS):
            facts = chunk.computed_facts(signature)
        for fact in facts:
            given = _given(program, fact, missing)
            missing -= given
            yield from zip(given, repeat(place_of(fact)))
            if not missing:
                return


def _given(program: Program, fact: Statement, among: set[tuple[Any, ...]]) -> set[tuple[Any, ...]]:
    try:
        return among.intersection(
            x for head in summary(fact).heads for x in evaluate_atom(head.atom, program.environment)
        )
    except UnknownError:
        patterns = [atom_pattern(head.atom, program.environment) for head in summary(fact).heads]
        return {atom for atom in among if any(unifies(each, atom) for each in patterns)}


def rules_for(program: Program, atom: Value | None) -> list[Statement]:
    """The rules and `#external` statements with a head that fits."""
    if not isinstance(atom, tuple):
        return []
    signature = _signature(atom)
    rules = [each for each in program.defining(signature) if isinstance(each, Statement) and not is_fact(each)]
    fitting = (each for each in (*rules, *program.declaring_external(signature)) if _gives(program, each, atom))
    return sorted(fitting, key=program.position)


def first_definition(program: Program, atom: Value | None) -> Place | None:
    """The first fact or rule of the atom's predicate, whether it fits or not."""
    return definition_of(program, _signature(atom)) if isinstance(atom, tuple) else None


def definition_of(program: Program, signature: n.Signature) -> Place | None:
    chunk = min(program.defining(signature), key=program.position, default=None)
    if isinstance(chunk, FactRun):
        chunk = Fact(chunk, next(chunk.facts(signature))[0])
    return place_of(chunk) if isinstance(chunk, Statement) else None


def shown_term(statement: Statement) -> n.Term | None:
    return statement.tree.term if isinstance(statement.tree, n.Show) else None


def shows_for(program: Program, value: Value | None) -> list[Statement]:
    """The `#show` statements with a term that fits."""
    shows = program.table(shown_term).items() if value is not None else ()
    fitting = (statement for statement, term in shows if unifies(pattern_of(term, program.environment), value))
    return sorted(fitting, key=program.position)


def origins(program: Program, text: str) -> list[Place]:
    """Where an entry of an answer set comes from: its fact, or else the rules and `#show` statements that fit."""
    value = read_value(text)
    if fact := fact_of(program, value):
        return [fact]
    return [place_of(each) for each in rules_for(program, value) or shows_for(program, value)]
