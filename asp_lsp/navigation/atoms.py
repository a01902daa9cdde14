"""From a ground atom to the facts and rules that can give it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import NO_CONSTANTS, Value, read_fact, single_value
from asp_lsp.analysis.terms.unification import atom_pattern, pattern_of, unifies
from asp_lsp.lints.model import Place
from asp_lsp.syntax import fact_text
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Statement, parse_statement
from asp_lsp.syntax.traversal import unpool


def place_of(statement: Statement) -> Place:
    chunk, shift = (statement.run, statement.within) if isinstance(statement, Fact) else (statement, 0)
    return Place(chunk, shift + statement.start, shift + statement.end)


def read_value(text: str) -> Value | None:
    """The term that clingo printed so."""
    tree = parse_statement(f"#show ({text}) : #true.", 0).tree
    return single_value(tree.term, NO_CONSTANTS) if isinstance(tree, n.Show) else None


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
    """The first fact that states the atom. One that spells it out comes before one that computes it."""
    if not isinstance(atom, tuple):
        return None
    signature = _signature(atom)
    chunks = sorted(program.with_facts.get(signature, ()), key=program.position)
    runs, leaves = [each for each in chunks if isinstance(each, FactRun)], set(_leaves(atom))
    # A large instance is read only where its text has the atom's values. That misses one that a #const gives.
    for run in runs:
        if len(runs) < 10 or all(leaf in run.text for leaf in leaves):
            for start, name, arguments in run.facts(signature):
                plain = () if fact_text.is_computed(arguments) else fact_text.alternatives(arguments)
                if any(read_fact(name, each, program.environment) == atom for each in plain):
                    return place_of(Fact(run, start))
    for chunk in chunks:
        facts: Iterable[Statement]
        if isinstance(chunk, FactRun):
            facts = chunk.computed_facts(signature) if fact_text.has_operator(chunk.text) or len(runs) < 10 else ()
        else:
            facts = [chunk] if isinstance(chunk, Statement) else []
        if found := next((fact for fact in facts if _gives(program, fact, atom)), None):
            return place_of(found)
    return None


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
    if not isinstance(atom, tuple):
        return None
    chunk = min(program.defining(_signature(atom)), key=program.position, default=None)
    if isinstance(chunk, FactRun):
        chunk = Fact(chunk, next(chunk.facts(_signature(atom)))[0])
    return place_of(chunk) if isinstance(chunk, Statement) else None


def _shown_term(statement: Statement) -> n.Term | None:
    return statement.tree.term if isinstance(statement.tree, n.Show) else None


def shows_for(program: Program, value: Value | None) -> list[Statement]:
    """The `#show` statements with a term that fits."""
    shows = program.table(_shown_term).items() if value is not None else ()
    fitting = (statement for statement, term in shows if unifies(pattern_of(term, program.environment), value))
    return sorted(fitting, key=program.position)


def origins(program: Program, text: str) -> list[Place]:
    """Where an entry of an answer set comes from: its fact, or else the rules and `#show` statements that fit."""
    value = read_value(text)
    if fact := fact_of(program, value):
        return [fact]
    return [place_of(each) for each in rules_for(program, value) or shows_for(program, value)]
