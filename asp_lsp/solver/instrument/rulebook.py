"""The rules of a program, numbered, for a child that follows them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from asp_lsp.analysis.index.dependencies import Dependency, components
from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program, include_of
from asp_lsp.analysis.index.program_parts import BASE, has_parts, part_of
from asp_lsp.analysis.terms.evaluation import read_fact
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import place_in
from asp_lsp.reasons.findings import SHOW, Rulebook, Span
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Statement

_CHECK = n.ProgramPart("check", (n.Function("t"),))
_QUERY = n.External(n.Atom(n.Function("query", _CHECK.parameters)))
"""What `<incmode>` declares."""


def _may_rest_on(arc: Dependency) -> bool:
    return arc.is_used and arc.use is not None and (arc.use.positive or arc.use.owner is not None)


class NumberedRules:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.statements: list[Statement] = []
        self.numbers: dict[Statement, int] = {}
        cycles = components(program, program.signatures(), _may_rest_on)
        cycles_by_pair = {(name, arity): number for (name, arity), number in cycles.items()}
        self.book = Rulebook([], {}, defaultdict(list), {}, program.environment.constants, cycles_by_pair)
        for signature in program.with_facts:
            for fact in self._enter_facts(signature):
                self.book.giving[signature.name, signature.arity].append(self.add(fact, fact.tree))
        for statement in sorted(program.statements, key=program.position):
            self._enter(statement)

    def place(self, rule: int, span: Span = (0, 0)) -> Place:
        return place_in(self.statements[rule], *span)

    def add(self, statement: Statement, tree: n.Tree | None) -> int:
        assert tree
        chunk, number = statement.run if isinstance(statement, Fact) else statement, len(self.statements)
        self.statements.append(statement)
        self.numbers[statement] = number
        self.book.trees.append(tree)
        if (part := part_of(self._program, chunk)) != BASE:
            self.book.parts[number] = part
        return number

    def _enter(self, statement: Statement) -> None:
        tree, include = statement.tree, include_of(statement)
        given: Iterable[tuple[str, int]] = ()
        if include and include.builtin and include.target == "incmode":
            if self._program.declaring_external(n.Signature("query", 1)):
                return
            tree, given, self.book.parts[len(self.statements)] = _QUERY, [("query", 1)], _CHECK
        elif isinstance(tree, n.Show):
            given = [(SHOW, 1)]
        elif not isinstance(tree, n.Rule | n.External | n.Edge):
            return
        elif not is_fact(statement) or not summary(statement).heads:
            given = {(head.signature.name, head.signature.arity) for head in summary(statement).declared}
        else:
            return
        number = self.add(statement, tree)
        for predicate in given:
            self.book.giving[predicate].append(number)

    def _enter_facts(self, signature: n.Signature) -> Iterator[Statement]:
        """Yields the facts that are followed like rules. An instance can be large, so that is as few as possible."""
        program, predicate = self._program, (signature.name, signature.arity)
        chunks = sorted(program.with_facts[signature], key=program.position)
        in_parts = {each for each in chunks if has_parts(program) and part_of(program, each) != BASE}
        has_others = in_parts or program.rules(signature) or program.declaring_external(signature)
        stated = self.book.facts[predicate] = set() if has_others else None
        for chunk in chunks:
            if isinstance(chunk, Statement):
                yield chunk
            elif not isinstance(chunk, FactRun):
                continue
            elif chunk in in_parts:
                yield from (Fact(chunk, start) for start, _, _ in chunk.facts(signature))
            elif stated is None:
                # These compute with names, and so may give nothing.
                yield from (each for each in chunk.samples if summary(each).heads[0].signature == signature)
            else:
                stated.update(read_fact(signature.name, x, program.environment) for x in chunk.plain_facts(signature))
                yield from chunk.computed_facts(signature)
