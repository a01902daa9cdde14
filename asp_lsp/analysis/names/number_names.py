"""Names that stand where only a number makes sense."""

from __future__ import annotations

from collections.abc import Iterator, Set
from typing import NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.names.vocabulary import is_variable, spelling_count, words
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import variables, walk


class NumberUse(NamedTuple):
    name: n.Function
    compared: bool
    """Whether it is only compared with a number, which gives no message from clingo."""
    certain: bool
    """False beside a variable that may be a name too."""


def _operands(node: n.Node) -> Iterator[n.Term]:
    match node:
        case n.Binary(_, left, right) | n.Interval(left, right):
            yield from (left, right)
        case n.Unary("|" | "~", operand):
            yield operand
        case n.Cost(weight, priority):
            yield from filter(None, (weight, priority))
        case n.Heuristic():
            yield from node.terms[:-1]
        case n.Aggregate("#sum" | "#sum+" | "#avg"):
            yield from (element.terms[0] for element in node.elements if element.terms)


def _bare(term: n.Term) -> n.Term:
    while True:
        match term:
            case n.Pool((inner,)) | n.Unary("-", inner):
                term = inner
            case _:
                return term


def number_uses(statement: Statement) -> list[NumberUse]:
    if statement.tree is None or all(
        is_variable(word) or word[0] == '"' or word in ("not", "_") for word in words(statement)
    ):
        return []
    nodes = list(walk(statement.tree))
    operands = [_bare(term) for node in nodes for term in _operands(node)]
    numbers = set(variables(*(term for term in operands if isinstance(term, n.Variable))))
    found = [(term, False, True) for term in operands]
    for node in nodes:
        if isinstance(node, n.Aggregate) and node.function not in ("#min", "#max"):
            found += [(_bare(guard.term), True, True) for guard in node.guards]
        elif isinstance(node, n.Comparison):
            for left, relation, right in node.links():
                for term, other in ((left, _bare(right)), (right, _bare(left))) if relation[0] in "<>" else ():
                    if isinstance(other, n.Variable | n.Number | n.Binary):
                        found.append((_bare(term), True, not isinstance(other, n.Variable) or other.name in numbers))
    uses = [
        NumberUse(term, *rest)
        for term, *rest in found
        if isinstance(term, n.Function) and term.name and not term.arguments
    ]
    return sorted(uses, key=lambda use: use.name.start)


def _names(chunk: Chunk) -> Set[tuple[str, bool]]:
    uses = chunk.derived(number_uses) if isinstance(chunk, Statement) else ()
    return {(use.name.name, certain) for use in uses for certain in (False, use.certain)}


def stands_for_number(program: Program, name: str) -> bool:
    """`X < b` orders names if `b` is also a value elsewhere."""
    if program.count(_names, (name, True)):
        return True
    return 0 < program.count(_names, (name, False)) == spelling_count(program, name)
