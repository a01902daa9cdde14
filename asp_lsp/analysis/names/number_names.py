"""Names that stand where only a number makes sense."""

from __future__ import annotations

from collections.abc import Iterator, Set
from enum import Enum
from typing import NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.names.vocabulary import is_variable, spelling_count, words
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import walk


class Evidence(Enum):
    SURE = "in arithmetic, or compared with a number"
    LIKELY = "compared with a variable, which may be a name too"
    ORDERED = "compared with a name, or in `#min` or `#max`, where names make sense too"


class NumberUse(NamedTuple):
    name: n.Function
    compared: bool
    """Whether it is only compared, which gives no message from clingo."""
    evidence: Evidence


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


def _bare(term: n.Term) -> Iterator[n.Term]:
    """The term without signs and brackets, or each alternative of a pool."""
    pending = [term]
    while pending:
        match term := pending.pop():
            case n.Pool(alternatives):
                pending += alternatives[::-1]
            case n.Unary("-", operand):
                pending.append(operand)
            case _:
                yield term


def _uses(statement: Statement) -> Iterator[NumberUse]:
    if statement.tree is None or all(
        is_variable(word) or word[0] == '"' or word in ("not", "_") for word in words(statement)
    ):
        return
    nodes = list(walk(statement.tree))
    operands = [term for node in nodes for operand in _operands(node) for term in _bare(operand)]
    numbers = {term.name for term in operands if isinstance(term, n.Variable)}
    found = [(term, False, Evidence.SURE) for term in operands]
    for node in nodes:
        if isinstance(node, n.Aggregate):
            is_extreme = node.function in ("#min", "#max")
            found += [(guard.term, True, Evidence.ORDERED if is_extreme else Evidence.SURE) for guard in node.guards]
            found += [(x, True, Evidence.ORDERED) for each in node.elements for x in each.terms[:1] if is_extreme]
        elif isinstance(node, n.Comparison):
            for left, relation, right in node.links():
                for term, other in ((left, right), (right, left)) if relation[0] in "<>" else ():
                    found.append((term, True, _evidence(next(_bare(other)), numbers)))
    for term, compared, evidence in found:
        names = (each for each in _bare(term) if isinstance(each, n.Function) and each.name and not each.arguments)
        yield from (NumberUse(name, compared, evidence) for name in names)


def _evidence(other: n.Node, numbers: set[str]) -> Evidence:
    if isinstance(other, n.Variable):
        return Evidence.SURE if other.name in numbers else Evidence.LIKELY
    return Evidence.SURE if isinstance(other, n.Number | n.Binary) else Evidence.ORDERED


def number_uses(statement: Statement) -> list[NumberUse]:
    """Those that a lint may report."""
    return sorted((use for use in _uses(statement) if use.evidence is not Evidence.ORDERED), key=lambda x: x.name.start)


def possible_numbers(statement: Statement) -> set[str]:
    """The names for which a rewrite must expect `-c` to give a number."""
    return {use.name.name for use in _uses(statement)}


def _names(chunk: Chunk) -> Set[tuple[str, bool]]:
    uses = chunk.derived(number_uses) if isinstance(chunk, Statement) else ()
    return {(use.name.name, certain) for use in uses for certain in (False, use.evidence is Evidence.SURE)}


def stands_for_number(program: Program, name: str) -> bool:
    """`X < b` orders names if `b` is also a value elsewhere."""
    if program.count(_names, (name, True)):
        return True
    return 0 < program.count(_names, (name, False)) == spelling_count(program, name)
