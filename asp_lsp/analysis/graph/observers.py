"""The statements whose meaning depends on which atoms the grounder finds possible, and not only on which are true.

Two programs with the same answer sets can differ in that. To all other statements, an impossible atom is just false.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial
from typing import NamedTuple

from asp_lsp.analysis.graph.domains import only_copies_facts
from asp_lsp.analysis.graph.fixed_predicates import borrows_domain, only_helps
from asp_lsp.analysis.graph.growth import Derivation, growing
from asp_lsp.analysis.index.dependencies import Dependency, components, dependencies, dependents
from asp_lsp.analysis.index.heads_and_uses import Head, summary
from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.analysis.index.program_parts import is_kept_to_its_step, part_of
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

GROWS = "builds ever larger terms until the grounder finds its body false"


class Observer(NamedTuple):
    statement: Statement
    noun: str
    how: str
    """What it does with the possible atoms, as the rest of a sentence."""


def observers(program: Program, edited: Collection[Statement], changed: Collection[n.Signature] = ()) -> list[Observer]:
    """Those that can tell if the grounder judges these statements or predicates otherwise, in the order of the text."""
    heads = (head.signature for statement in edited for head in summary(statement).declared)
    affected = dependents(program, [*changed, *heads])
    found = list(_growing_rules(program, affected))
    readers = {*edited, *(user for signature in affected for user in program.using(signature))}
    readers.update(statement for statement, x in program.table(signature_directive).items() if x.signature in affected)
    found += (Observer(statement, *role) for statement in readers if (role := _role(program, statement)))
    return sorted(found, key=lambda each: program.position(each.statement))


def fact_readers(program: Program, changed: Collection[n.Signature]) -> set[Statement]:
    """The statements that ground otherwise once atoms of these predicates are no facts, as those with `not` do."""
    affected = dependents(program, changed)
    readers = {
        user
        for signature in affected
        for user in program.using(signature)
        if any(use.signature == signature and not only_helps(use) for use in summary(user).all_uses())
    }
    # The grounder drops a disjunction that a fact satisfies.
    readers.update(
        arc.statement
        for signature in affected
        for arc in dependencies(program, signature)
        if arc.use is None and len(summary(arc.statement).heads) > 1
    )
    return readers


def _role(program: Program, statement: Statement) -> tuple[str, str] | None:
    tree = statement.tree
    if isinstance(tree, n.Optimize | n.WeakConstraint):
        return "optimisation statement", "has a cost at each priority at which the grounder finds a tuple possible"
    if isinstance(tree, n.Project) or (isinstance(tree, n.SignatureDirective) and tree.keyword == "#project"):
        # Where it finds none, clingo projects on the shown atoms instead.
        return "`#project`", "takes the atoms that the grounder finds possible"
    if isinstance(tree, n.External) and not borrows_domain(statement):
        return "`#external`", "declares atoms wherever the grounder finds its condition possible"
    if any(isinstance(item, n.TheoryAtom) for item in (n.head_of(tree), *n.body_of(tree))):
        return "theory atom", "reaches its solver wherever the grounder finds its rule possible"
    if _waits_for_its_bound(program, statement):
        return "head aggregate", "has a recursive condition, and gives no atom until the grounder finds enough possible"
    if (part := part_of(program, statement)).parameters and not all(
        is_kept_to_its_step(program, part, head.atom) for head in summary(statement).heads
    ):
        return "rule", "may define an atom of another step, which clingo rejects once the grounder finds that possible"
    return None


def _waits_for_its_bound(program: Program, statement: Statement) -> bool:
    """gringo 5.8 finds no answer set for `2 { a; b : c }. c :- a.`, but does once another rule makes `c` possible."""
    head, heads = n.head_of(statement.tree), summary(statement).heads
    if not isinstance(head, n.Aggregate):
        return False

    def one_is_enough(guard: n.Guard) -> bool:
        value = integer(guard.term)
        is_low = value is not None and value + (guard.operator == ">") <= 1
        return head.function in ("", "#count") and (is_low or guard.operator in ("<", "<=", "!="))

    cycle = frozenset().union(*(program.component(each.signature) for each in heads))
    is_recursive = any(use.positive and use.signature in cycle for each in heads for use in each.uses)
    return is_recursive and not all(map(one_is_enough, head.guards))


def _growing_rules(program: Program, signatures: set[n.Signature]) -> Iterator[Observer]:
    def binds(arc: Dependency) -> bool:
        is_inside = arc.use is not None and arc.use.positive and arc.target in signatures
        return is_inside and not only_copies_facts(program, arc.statement)

    cycles: dict[int, list[tuple[Statement, Head]]] = defaultdict(list)
    for signature, number in components(program, sorted(signatures), binds).items():
        heads = program.heads(signature, externals=True)
        cycles[number] += (each for each in heads if not only_copies_facts(program, each[0]))
    for rules in map(tuple, cycles.values()):
        statements = [rule for rule, _ in rules]
        derivations = [Derivation(head.atom, (*n.body_of(rule.tree), *head.condition)) for rule, head in rules]
        index = program.memo.get(("growth", rules), partial(growing, derivations), *statements)
        if index is not None:
            yield Observer(statements[index], "rule", GROWS)
