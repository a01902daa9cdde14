"""The predicates, constants and variables in the text."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from enum import Enum
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import assigned_terms, comparisons, matched_variables, split_scopes
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Chunk, Statement, parse_statement
from asp_lsp.syntax.traversal import walk


class NameKind(Enum):
    PREDICATE = "predicate"
    CONSTANT = "constant"
    """Any name without arguments in a term, declared or not."""
    GLOBAL = "global"
    LOCAL = "local"


class Symbol(NamedTuple):
    """What a name stands for. Two occurrences of equal symbols are renamed together."""

    kind: NameKind
    name: str
    """A predicate's has the `-` of classical negation."""
    number: int = 0
    """A predicate's arity, or the start of a local variable's scope."""

    @property
    def signature(self) -> n.Signature:
        return n.Signature(self.name, self.number)

    @property
    def written(self) -> str:
        return self.name.lstrip("-")

    @property
    def is_variable(self) -> bool:
        return self.kind in (NameKind.GLOBAL, NameKind.LOCAL)


class Occurrence(NamedTuple):
    symbol: Symbol
    start: int
    """Of the name, within its chunk."""
    defines: bool = False


class Located(NamedTuple):
    chunk: Chunk
    occurrence: Occurrence

    @property
    def span(self) -> tuple[int, int]:
        start = self.chunk.offset + self.occurrence.start
        return start, start + len(self.occurrence.symbol.written)


def predicate(signature: n.Signature) -> Symbol:
    return Symbol(NameKind.PREDICATE, *signature)


def occurrences(statement: Statement) -> list[Occurrence]:
    """In the order of the text. Use it through `statement.derived`."""
    tree = statement.tree
    if tree is None:
        return []
    found = [*_names(statement, tree), *_variables(tree)]
    if isinstance(tree, n.SignatureDirective) and tree.signature:
        found.append(Occurrence(predicate(tree.signature), tree.name_start, tree.keyword == "#defined"))
    return sorted(dict.fromkeys(found), key=lambda each: each.start)


def _names(statement: Statement, tree: n.Tree) -> Iterator[Occurrence]:
    defining = {head.atom.term.start for head in summary(statement).heads}
    if isinstance(tree, n.External | n.Const):
        defining.add((tree.atom.term if isinstance(tree, n.External) else tree.name).start)
    elif isinstance(tree, n.ProgramPart):
        defining.update(each.start for each in tree.parameters)
    taken: set[int] = set()
    for node in walk(tree):
        if isinstance(node, n.Atom):
            taken.add(start := node.term.start)
            yield from (
                Occurrence(predicate(node.signature_of(each)), start, start in defining) for each in node.functions
            )
        elif isinstance(node, n.TheoryAtom):
            taken.add(node.name.start)
        elif isinstance(node, n.Function) and node.name and not node.arguments and node.start not in taken:
            yield Occurrence(Symbol(NameKind.CONSTANT, node.name), node.start, node.start in defining)


def _variables(tree: n.Tree) -> Iterator[Occurrence]:
    """A variable is defined where a positive atom or an equation can give it a value."""
    outside, scopes = split_scopes(tree)
    names = {variable.name for variable in outside}
    binding = _binding_starts(n.body_of(tree))
    for variable in outside:
        if variable.name != "_":
            yield Occurrence(Symbol(NameKind.GLOBAL, variable.name), variable.start, variable.start in binding)
    for scope in scopes:
        binding = _binding_starts(scope.condition)
        for node in walk(scope):
            if isinstance(node, n.Variable) and node.name in names - {"_"}:
                yield Occurrence(Symbol(NameKind.GLOBAL, node.name), node.start)
            elif isinstance(node, n.Variable) and node.name != "_":
                yield Occurrence(Symbol(NameKind.LOCAL, node.name, scope.start), node.start, node.start in binding)


def _binding_starts(items: n.Body) -> set[int]:
    terms: list[n.Term] = [atom.term for item in items if (atom := n.positive_atom(item))]
    terms += [term for item in items if isinstance(item, n.Aggregate) for term in assigned_terms(item)]
    terms += [left for left, relation, _ in comparisons(items) if relation == "="]
    return {variable.start for term in terms for variable in matched_variables(term)}


def named_in(chunk: Chunk, constants: Collection[str] = (), of: n.Signature | None = None) -> Iterator[Occurrence]:
    """A fact of a run is parsed only if it may hold one of the constants. `of` leaves out other predicates' facts."""
    if isinstance(chunk, Statement):
        yield from chunk.derived(occurrences)
    for start, name, arguments in chunk.facts(of) if isinstance(chunk, FactRun) else ():
        if any(constant in arguments for constant in constants):
            yield from _of_fact(chunk, start)
        else:
            # Counting the arguments is slow, and whoever needs the arity has named it.
            yield Occurrence(Symbol(NameKind.PREDICATE, name, of.arity if of else 0), start + (name[0] == "-"), True)


def _of_fact(run: Chunk, start: int) -> list[Occurrence]:
    return [each._replace(start=each.start + start) for each in occurrences(parse_statement(run.text, start))]


def occurrence_at(document: Document, offset: int) -> Located | None:
    """The name that the position is in, or just after."""
    for chunk in document.chunks_between(offset, offset):
        within = offset - chunk.offset
        starts = [start for start, *_ in chunk.facts() if start <= within] if isinstance(chunk, FactRun) else []
        for each in _of_fact(chunk, starts[-1]) if starts else named_in(chunk):
            if each.start <= within <= each.start + len(each.symbol.written):
                return Located(chunk, each)
    return None


def in_chunk(chunk: Chunk, symbol: Symbol) -> Iterator[Located]:
    is_predicate = symbol.kind is NameKind.PREDICATE
    found = named_in(chunk, of=symbol.signature) if is_predicate else named_in(chunk, [symbol.name])
    return (Located(chunk, each) for each in found if each.symbol == symbol)


def in_documents(documents: list[Document], symbol: Symbol) -> Iterator[Located]:
    written = symbol.written
    for document in documents:
        for chunk in document.chunks:
            if written in chunk.text:
                yield from in_chunk(chunk, symbol)


def all_occurrences(program: Program, located: Located) -> Iterator[Located]:
    symbol = located.occurrence.symbol
    return in_chunk(located.chunk, symbol) if symbol.is_variable else in_documents(program.documents, symbol)
