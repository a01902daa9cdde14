"""Lets each check of a program derive an atom where it is violated, instead of ruling the answer set out.

With those atoms false, the program is as it was. Leaving one free drops that instance of its check, which can only add
answer sets. So a minimal set of checks that leaves none is well defined, as a minimal set of rules would not be.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from enum import Enum
from typing import NamedTuple, TypeVar

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.variables.binding import global_variables, unconditional_literals
from asp_lsp.solver.running.editing import Edits, add_to_body, call, insert, instance_variables
from asp_lsp.solver.running.names import (
    ANY_VIOLATED,
    APPLIES,
    AS_A_WHOLE,
    CLASHES,
    IN_DETAIL,
    NEGATED,
    SELECTED,
    VIOLATED,
)
from asp_lsp.solver.theories import supplied_atoms
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.printer import show, show_body
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import contains, transform, variables, walk

AnyNode = TypeVar("AnyNode", bound=n.Node)

_THEORY_DIRECTIVES = ("show", "minimize", "maximize")


class Kind(Enum):
    CONSTRAINT = "constraint"
    BOUNDS = "bounds"
    ODD_LOOP = "odd-loop"
    CLASH = "classical-negation"
    DERIVATION = "derivation"
    """Not a check: a rule that bears on an expected atom."""


class Check(NamedTuple):
    kind: Kind
    statement: Statement | None
    """None for the ban on an atom together with its complement."""
    names: list[str]
    """The parameters and variables that tell its instances apart."""
    predicate: str = ""
    """The name of the clashing atoms."""


class Checks:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._solvers_atoms = {each.name for each in supplied_atoms(program)}.difference(_THEORY_DIRECTIVES)
        defined = set(filter(program.is_defined, program.signatures()))
        clashing = sorted(each for each in defined if n.Signature("-" + each.name, each.arity) in defined)
        self._renamed = {"-" + each.name for each in clashing}
        self.all: list[Check] = []
        self.switched: list[int] = []
        """The constraints that are grounded only as far as further facts ask for it."""
        self.edits: Edits = defaultdict(list)
        self._rename()
        self.clashes = f"#program {CLASHES}(t)." + "".join(map(self._clash, clashing))
        """A part to ground before each call of the solver."""
        for statement in sorted(program.statements, key=program.position):
            if edits := list(self._relax(statement)):
                self.edits[statement] += edits

    def with_loops(self, rules: Collection[Statement]) -> Edits:
        """Makes checks of these rules too: dropped, such a rule may derive its head but need not."""
        edits = defaultdict(list, {chunk: list(each) for chunk, each in self.edits.items()})
        for statement in sorted(set(rules) - {each.statement for each in self.all}, key=self._program.position):
            assert isinstance(statement.tree, n.Rule)
            if isinstance(statement.tree.head, n.Literal | n.Disjunction):
                edits[statement] += self._as_alternative(statement, statement.tree, Kind.ODD_LOOP)
        return edits

    # Classical negation

    def renamed_atom(self, atom: str) -> str:
        return NEGATED + atom[1:] if atom.partition("(")[0] in self._renamed else atom

    def renamed(self, node: AnyNode) -> AnyNode:
        def change(each: n.Node) -> n.Node | None:
            if not (isinstance(each, n.Atom) and each.signature.name in self._renamed):
                return None
            functions = tuple(replace(function, name=NEGATED + function.name) for function in each.functions)
            return n.Atom(functions[0] if len(functions) == 1 else n.Pool(functions, named=True))

        return transform(node, change) if self._renamed else node

    def _rename(self) -> None:
        for chunk in (each for document in self._program.documents for each in document.chunks if self._renamed):
            if isinstance(chunk, FactRun):
                spans = [(start, start + 1) for start, name, _ in chunk.facts() if name in self._renamed]
            else:
                nodes = walk(chunk.tree) if isinstance(chunk, Statement) and chunk.tree else ()
                atoms = (each for each in nodes if isinstance(each, n.Atom) and each.signature.name in self._renamed)
                spans = [(atom.start, atom.term.start) for atom in atoms]
            self.edits[chunk] += [
                Edit(start, end, "\n" * chunk.text.count("\n", start, end) + f" {NEGATED}") for start, end in spans
            ]

    def _clash(self, signature: n.Signature) -> str:
        names = [f"X{index}" for index in range(signature.arity)]
        violated, any_violated = self._enter(Check(Kind.CLASH, None, ["t", *names], signature.name), ["t"])
        both = f"{call(signature.name, names)}, {call(NEGATED + signature.name, names)}"
        return f"{violated} :- {both}. {any_violated} :- {violated}."

    # Statements

    def _enter(self, check: Check, parameters: list[str]) -> tuple[str, str]:
        """The atom for a violated instance, and the one that says whether there is any."""
        number = len(self.all)
        self.all.append(check)
        violated = call(f"{VIOLATED}{number}", check.names)
        return violated, f"{ANY_VIOLATED}({number},({','.join(parameters)}))"

    def _enter_statement(self, kind: Kind, statement: Statement, names: list[str]) -> tuple[str, str]:
        parameters = [each.name for each in part_of(self._program, statement).parameters]
        return self._enter(Check(kind, statement, [*parameters, *names]), parameters)

    def _relax(self, statement: Statement) -> Iterator[Edit]:
        tree = statement.tree
        if isinstance(tree, n.Edge):
            violated, any_violated = self._enter_statement(Kind.CONSTRAINT, statement, [])
            yield add_to_body(statement, f"not {violated}")
            yield insert(statement.end, f" {{{violated}}}. {any_violated} :- {violated}.")
        if not isinstance(tree, n.Rule):
            return
        head = tree.head
        if isinstance(head, n.Aggregate):
            if head.guards:
                unbounded = show(self.renamed(replace(head, left=None, right=None)))
                yield from self._with_switch(statement, tree, Kind.BOUNDS, unbounded)
        elif isinstance(head, n.TheoryAtom):
            if n.Atom(head.name).signature.name in self._solvers_atoms:
                yield from self._with_switch(statement, tree, Kind.CONSTRAINT, None)
        elif head is None and tree.body and not contains(n.TheoryAtom, tree):
            yield from self._in_three_forms(statement, tree)
        elif not any(map(n.positive_atom, unconditional_literals(head))):
            yield from self._as_alternative(statement, tree, Kind.CONSTRAINT)

    def _in_three_forms(self, statement: Statement, rule: n.Rule) -> Iterator[Edit]:
        """Constraints are the bulk of a ground program, and an atom for each instance is dear: facts pick a form."""
        number = len(self.all)
        self.switched.append(number)
        violated, any_violated = self._enter_statement(Kind.CONSTRAINT, statement, instance_variables(rule))
        body, selected = show_body(self.renamed(rule).body), violated.replace(VIOLATED, SELECTED, 1)
        yield add_to_body(statement, f"{AS_A_WHOLE}; not {any_violated}")
        forms = (f" {violated} :- {guard}; {body}." for guard in (f"{IN_DETAIL}({number})", selected))
        yield insert(statement.end, f" {{{any_violated}}} :- {AS_A_WHOLE}.{''.join(forms)}")

    def _as_alternative(self, statement: Statement, rule: n.Rule, kind: Kind) -> Iterator[Edit]:
        violated, any_violated = self._enter_statement(kind, statement, instance_variables(rule))
        yield insert(statement.start, f" {violated} {';' * (rule.head is not None)} ")
        yield insert(statement.end, f" {any_violated} :- {violated}.")

    def _with_switch(self, statement: Statement, rule: n.Rule, kind: Kind, dropped: str | None) -> Iterator[Edit]:
        """`head :- body.` becomes `head :- applies, not violated. applies :- body.` `dropped` is what always stays."""
        assert rule.head is not None
        scope = global_variables(rule)
        names = [name for name in variables(rule.head) if name in scope]
        violated, any_violated = self._enter_statement(kind, statement, names)
        applies = violated.replace(VIOLATED, APPLIES, 1)
        rest = f" {dropped} :- {applies}." if dropped else ""
        switch = f" :- {applies}, not {violated}. {{{violated}}} :- {applies}. {any_violated} :- {violated}."
        yield insert(rule.head.end, f"{switch}{rest} {applies} ")
