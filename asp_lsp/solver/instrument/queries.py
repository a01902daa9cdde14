"""Rules that lead from a ground atom back to the atoms that its rules use. The grounder answers them, without solving.

Each has the form `found(Subject, query, values, atoms) :- wanted(Subject, head), body.`
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import Head, is_fact, summary
from asp_lsp.analysis.variables.binding import bound_variables, split_scopes
from asp_lsp.solver.instrument.checks import Checks, Kind
from asp_lsp.solver.instrument.editing import ground_variables
from asp_lsp.solver.instrument.names import FOUND, OWN_VARIABLE, VIOLATED, WANTED
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import transform, variables

_SUBJECT = n.Variable(OWN_VARIABLE)


class Query(NamedTuple):
    statement: Statement
    names: list[str]
    """The variables whose values it finds."""
    derives: bool = False
    """Whether an answer is a ground rule that can derive the wanted atom."""
    up_to: int | None = None
    """For a query with only the start of the body: how many literals it has."""


def conditions_in_order(statement: Statement, head_condition: Sequence[n.Literal] = ()) -> list[n.Literal]:
    """The plain literals of the body, with those first that can bind variables."""
    literals = [*(each for each in n.body_of(statement.tree) if isinstance(each, n.Literal)), *head_condition]
    return sorted(literals, key=lambda literal: not n.positive_atom(literal))


def _as_term(atom: n.Atom) -> n.Term:
    return n.Unary("-", atom.term) if atom.negated else atom.term


def _heads(statement: Statement) -> list[Head]:
    tree = statement.tree
    if isinstance(tree, n.Show) and isinstance(tree.term, n.Function):
        return [Head(n.Atom(tree.term), n.Atom(tree.term).signature, guessed=False)]
    return summary(statement).heads


class Queries:
    """The queries for all rules of a program, numbered, and their texts by the predicate that they explain."""

    def __init__(
        self, checks: Checks, parameters: Mapping[Statement, Sequence[str]], expected: Collection[n.Signature]
    ) -> None:
        """`parameters` has each rule and each `#show` of an expected term, with the parameters of its part."""
        self._checks, self._parameters = checks, parameters
        self.all: list[Query] = []
        self.by_predicate: dict[str, list[str]] = defaultdict(list)
        for number, (kind, statement, names, _) in enumerate(checks.all):
            if statement and statement in parameters:
                terms = (n.Function(name) if name in parameters[statement] else n.Variable(name) for name in names)
                violated = n.Atom(n.Function(f"{VIOLATED}{number}", tuple(terms)))
                self._add_rule(statement, violated, (), with_head=kind is Kind.BOUNDS)
        for statement in parameters:
            for head in () if is_fact(statement) else _heads(statement):
                if head.signature.name[0] != "&" and isinstance(statement.tree, n.Rule):
                    self._add_rule(statement, head.atom, head.condition, with_head=False)
                if head.signature in expected:
                    literals = conditions_in_order(statement)
                    for length in range(len(literals) + 1):
                        self._add(Query(statement, [], up_to=length), head.atom, literals[:length])

    def _add_rule(self, statement: Statement, head: n.Atom, condition: Sequence[n.Literal], *, with_head: bool) -> None:
        tree = statement.tree
        assert isinstance(tree, n.Rule)
        literals = conditions_in_order(statement, condition)
        self._add(Query(statement, ground_variables(tree), derives=True), head, literals)
        for scope in split_scopes(tree if with_head else n.Rule(None, tree.body))[1]:
            own = [scope.literal] if isinstance(scope, n.Element | n.Conditional) and scope.literal else []
            self._add(Query(statement, []), head, [*literals, *scope.condition], own)

    def _add(self, query: Query, head: n.Atom, body: Iterable[n.Literal], mentioned: Iterable[n.Literal] = ()) -> None:
        """`mentioned` literals are reported without having to hold."""
        parameters, fresh = self._parameters[query.statement], count()

        def variable(node: n.Node) -> n.Node | None:
            if isinstance(node, n.Atom):
                # A parameter replaces terms, and not the name of a predicate.
                return node if isinstance(node.term, n.Function) and not node.term.arguments else None
            if isinstance(node, n.Function) and not node.arguments and node.name in parameters:
                return n.Variable(f"{OWN_VARIABLE}_{node.name}")
            return n.Variable(f"{OWN_VARIABLE}{next(fresh)}") if node == n.Variable("_") else None

        head = transform(self._checks.renamed(head), variable)
        wanted = n.atom_literal(WANTED, (_SUBJECT, _as_term(head)))
        literals = [wanted, *(transform(self._checks.renamed(each), variable) for each in body)]
        others = [transform(self._checks.renamed(each), variable) for each in mentioned]
        bound = bound_variables(literals)
        literals += [each for each in others if n.positive_atom(each) and not bound.issuperset(variables(each))]
        # What only an aggregate binds is left out.
        while len(safe := _bound_in(literals, literals)) < len(literals):
            literals = safe
        if wanted not in literals:
            return
        bound = bound_variables(literals)
        names = [name for name in query.names if name in bound]
        used = (each.atom for each in _bound_in([*literals[1:], *others], literals))
        atoms = n.Function("", tuple(_as_term(each) for each in used if isinstance(each, n.Atom)))
        values = n.Function("", tuple(map(n.Variable, names)))
        found = n.atom_literal(FOUND, (_SUBJECT, n.Number(len(self.all)), values, atoms))
        self.by_predicate[str(head.signature)].append(show(n.Rule(found, tuple(literals))))
        self.all.append(query._replace(names=names))


def _bound_in(literals: list[n.Literal], body: list[n.Literal]) -> list[n.Literal]:
    bound = bound_variables(body)
    return [each for each in literals if bound.issuperset(variables(each))]
