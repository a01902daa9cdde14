"""The literals of `--expect`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import Environment, UnknownError, evaluate_atom, show_value
from asp_lsp.navigation.atoms import read_value, shows_for
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.editing import Edits, insert, parameters_of
from asp_lsp.solver.instrument.names import SHOWN
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import parse_statement


class ExpectationError(RefusalError):
    option = "--expect"


class Expectation(NamedTuple):
    atom: str
    holds: bool

    def __str__(self) -> str:
        return "not " * (not self.holds) + self.atom


def read_expectations(texts: Iterable[str], environment: Environment) -> list[Expectation]:
    """Each text has one ground literal or several with commas. Constants and arithmetic are worked out."""
    found: list[Expectation] = []
    for text in texts:
        constraint = f":- {text.strip().removesuffix('.')}\n."
        statement = parse_statement(constraint, 0)
        body = () if statement.problems or statement.text != constraint else n.body_of(statement.tree)
        meanings = [_meaning(item, environment) for item in body]
        if not meanings or not all(meanings):
            raise ExpectationError(f"`{text}` is not a ground literal such as `p(1,a)`, `-p` or `not p`")
        found += (each for meaning in meanings for each in meaning)
    return list(dict.fromkeys(found))


def shown_edits(
    program: Program, expected: list[Expectation], adapt: Callable[[n.Rule], n.Rule] = lambda rule: rule
) -> Edits:
    """A term that `#show` prints is no atom, so a rule beside each `#show` of an expected term derives one."""
    edits: Edits = {}
    for statement in (each for atom, _ in expected for each in shows_for(program, read_value(atom))):
        assert isinstance(statement.tree, n.Show)
        step = n.Function("", tuple(map(n.Function, parameters_of(program, statement))))
        rule = n.Rule(n.atom_literal(SHOWN, (statement.tree.term, step)), statement.tree.body)
        edits[statement] = [insert(statement.end, f" {show(adapt(rule))}")]
    return edits


def _meaning(item: n.BodyItem, environment: Environment) -> list[Expectation]:
    if not (isinstance(item, n.Literal) and isinstance(item.atom, n.Atom)):
        return []
    try:
        values = evaluate_atom(item.atom, Environment(environment.constants))
    except UnknownError:
        return []
    return [Expectation(show_value(value), item.negations != 1) for value in values]
