"""Predicates that have the same atoms in every answer set, such as the facts of an instance."""

from __future__ import annotations

from functools import cache

from asp_lsp.analysis.graph.domains import only_copies_facts
from asp_lsp.analysis.index.dependencies import Dependency, components, dependencies
from asp_lsp.analysis.index.heads_and_uses import Site, Use
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

BORROWED = "without depending on them."
"""Ends the comment above each always-true `#external` by which a rewrite borrows the grounder's list of atoms."""


def borrows_domain(statement: Statement) -> bool:
    """Only the comment tells. A user's own `#external` can have the same name and shape, and be set by a script."""
    tree = statement.tree
    is_true = isinstance(tree, n.External) and tree.value == n.Function("true")
    return is_true and BORROWED in statement.text[: statement.start]


def is_fixed(program: Program, signature: n.Signature) -> bool:
    return program.memo.get(("fixed", signature), lambda: _is_fixed(program, signature, borrowed_too=True))


def is_evaluated(program: Program, signature: n.Signature) -> bool:
    """Whether the grounder makes facts of its atoms. A borrowed domain is fixed, but only the solver knows that."""
    return program.memo.get(("evaluated", signature), lambda: _is_fixed(program, signature, borrowed_too=False))


def _is_fixed(program: Program, signature: n.Signature, borrowed_too: bool) -> bool:
    @cache
    def is_guessed(each: n.Signature) -> bool:
        return (
            each.name.startswith("&")
            or any(head.guessed for _, head in program.heads(each))
            or not all(borrowed_too and borrows_domain(external) for external in program.declaring_external(each))
        )

    def counts(arc: Dependency) -> bool:
        return arc.is_used and not only_copies_facts(program, arc.statement)

    guessed = is_guessed(signature)

    def follow(arc: Dependency) -> bool:
        # One guessed predicate settles it, and reading on would tie the result to more of the program.
        nonlocal guessed
        if guessed or not counts(arc):
            return False
        guessed = is_guessed(arc.target)
        return not guessed

    component = components(program, [signature], follow)
    return not guessed and all(
        only_helps(arc.use)
        for each in component
        for arc in dependencies(program, each, counts)
        if arc.use and component[arc.target] == component[each]
    )


def only_helps(use: Use) -> bool:
    """Whether gringo sees from the form alone that the atom never works against its rule, and so derives facts."""
    owner = use.owner
    if not use.positive or isinstance(owner, n.TheoryAtom):
        return False
    if isinstance(owner, Site):
        return owner.is_plainly_monotone
    return owner is None or not use.in_condition
