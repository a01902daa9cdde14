"""Lets each check of a program derive an atom where it is violated, instead of ruling the answer set out.

With those atoms false, the program is as it was. Leaving one free drops that ground rule of its check, which can only
add answer sets. So a minimal set of checks that leaves none is well defined, as a minimal set of rules would not be.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from enum import Enum
from typing import NamedTuple, TypeVar

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import global_variables, unconditional_literals
from asp_lsp.solver.instrument import names as own
from asp_lsp.solver.instrument.editing import Edits, add_to_body, call, ground_variables, insert, parameters_of
from asp_lsp.solver.instrument.theories import supplied_atoms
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
    """A rule that bears on an expected atom."""


class Droppable(NamedTuple):
    """Something that can rule an answer set out, and that `why` can drop."""

    kind: Kind
    statement: Statement | None
    """None for the ban on an atom together with its complement."""
    names: list[str]
    """The parameters and variables that tell its ground rules apart."""
    subject: str = ""
    """The name of the clashing atoms, or the unwanted atom that the rule derives."""


class Checks:
    """The checks of a program, numbered, and the edits that let each be dropped."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._solvers_atoms = {each.name for each in supplied_atoms(program)}.difference(_THEORY_DIRECTIVES)
        defined = set(filter(program.is_defined, program.signatures()))
        clashing = sorted(each for each in defined if n.Signature("-" + each.name, each.arity) in defined)
        self.negated = {"-" + each.name for each in clashing}
        """The names such as `-p` that are renamed."""
        self.all: list[Droppable] = []
        self.switched: list[int] = []
        """The constraints that are grounded only as far as further facts ask for it."""
        self.edits: Edits = defaultdict(list)
        self._rename()
        self.clashes = f"#program {own.CLASHES}(t)." + "".join(map(self._clash, clashing))
        """A part to ground before each call of the solver."""
        for statement in sorted(program.statements, key=program.position):
            if edits := list(self._relax(statement)):
                self.edits[statement] += edits

    def add_rules(self, rules: Iterable[Statement], kind: Kind, subject: str = "") -> Edits:
        """Makes checks of these rules too, by further edits: dropped, such a rule may derive its head but need not."""
        return {
            statement: list(self._as_alternative(statement, statement.tree, kind, subject))
            for statement in sorted(set(rules) - {each.statement for each in self.all}, key=self._program.position)
            if isinstance(statement.tree, n.Rule) and isinstance(statement.tree.head, n.Literal | n.Disjunction)
        }

    def numbers(self, kind: Kind) -> list[int]:
        return [number for number, each in enumerate(self.all) if each.kind is kind]

    # Classical negation

    def renamed_atom(self, atom: str) -> str:
        return own.NEGATED + atom[1:] if atom.partition("(")[0] in self.negated else atom

    def renamed(self, node: AnyNode) -> AnyNode:
        def change(each: n.Node) -> n.Node | None:
            if not (isinstance(each, n.Atom) and each.signature.name in self.negated):
                return None
            functions = tuple(replace(function, name=own.NEGATED + function.name) for function in each.functions)
            return n.Atom(functions[0] if len(functions) == 1 else n.Pool(functions, named=True))

        return transform(node, change) if self.negated else node

    def _rename(self) -> None:
        for chunk in (each for document in self._program.documents for each in document.chunks if self.negated):
            if isinstance(chunk, FactRun):
                spans = [(start, start + 1) for start, name, _ in chunk.facts() if name in self.negated]
            else:
                nodes = walk(chunk.tree) if isinstance(chunk, Statement) and chunk.tree else ()
                atoms = (each for each in nodes if isinstance(each, n.Atom) and each.signature.name in self.negated)
                spans = [(atom.start, atom.term.start) for atom in atoms]
            self.edits[chunk] += [Edit(start, end, f" {own.NEGATED}") for start, end in spans]

    def _clash(self, signature: n.Signature) -> str:
        names = [f"X{index}" for index in range(signature.arity)]
        violated, any_violated = self._enter(Droppable(Kind.CLASH, None, ["t", *names], signature.name), ["t"])
        both = f"{call(signature.name, names)}, {call(own.NEGATED + signature.name, names)}"
        return f"{violated} :- {both}. {any_violated} :- {violated}."

    # Statements

    def _enter(self, check: Droppable, parameters: list[str]) -> tuple[str, str]:
        """The atom for a violated ground rule, and the one that says whether there is any."""
        number = len(self.all)
        self.all.append(check)
        violated = call(f"{own.VIOLATED}{number}", check.names)
        return violated, f"{own.ANY_VIOLATED}({number},({','.join(parameters)}))"

    def _enter_statement(
        self, kind: Kind, statement: Statement, names: list[str], subject: str = ""
    ) -> tuple[str, str]:
        parameters = parameters_of(self._program, statement)
        return self._enter(Droppable(kind, statement, [*parameters, *names], subject), parameters)

    def _relax(self, statement: Statement) -> Iterator[Edit]:
        tree = statement.tree
        if isinstance(tree, n.Edge):
            # A theory atom has no printed form, so with one the edges can only be dropped together.
            apart = n.Rule(None, () if contains(n.TheoryAtom, tree) else tree.body)
            violated, any_violated = self._enter_statement(Kind.CONSTRAINT, statement, ground_variables(apart))
            yield add_to_body(statement, f"not {violated}")
            body = show_body(self.renamed(apart).body)
            yield insert(statement.end, f" {{{violated}}} :- {body}. {any_violated} :- {violated}.")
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
        """Writes a constraint three times, and leaves it to added facts which of the three is grounded.

        An atom for every ground constraint would double the ground program. So a constraint is first dropped only as
        a whole. Those in the conflict are then grounded in detail, and at last just their selected ground rules.
        """
        number = len(self.all)
        self.switched.append(number)
        violated, any_violated = self._enter_statement(Kind.CONSTRAINT, statement, ground_variables(rule))
        body, selected = show_body(self.renamed(rule).body), violated.replace(own.VIOLATED, own.SELECTED, 1)
        yield add_to_body(statement, f"{own.AS_A_WHOLE}; not {any_violated}")
        forms = (f" {violated} :- {guard}; {body}." for guard in (f"{own.IN_DETAIL}({number})", selected))
        yield insert(statement.end, f" {{{any_violated}}} :- {own.AS_A_WHOLE}.{''.join(forms)}")

    def _as_alternative(self, statement: Statement, rule: n.Rule, kind: Kind, subject: str = "") -> Iterator[Edit]:
        violated, any_violated = self._enter_statement(kind, statement, ground_variables(rule), subject)
        yield insert(statement.start, f" {violated} {';' * (rule.head is not None)} ")
        yield insert(statement.end, f" {any_violated} :- {violated}.")

    def _with_switch(self, statement: Statement, rule: n.Rule, kind: Kind, dropped: str | None) -> Iterator[Edit]:
        """`head :- body.` becomes `head :- applies, not violated. applies :- body.` `dropped` is what always stays."""
        assert rule.head is not None
        scope = global_variables(rule)
        names = [name for name in variables(rule.head) if name in scope]
        violated, any_violated = self._enter_statement(kind, statement, names)
        applies = violated.replace(own.VIOLATED, own.APPLIES, 1)
        rest = f" {dropped} :- {applies}." if dropped else ""
        switch = f" :- {applies}, not {violated}. {{{violated}}} :- {applies}. {any_violated} :- {violated}."
        yield insert(rule.head.end, f"{switch}{rest} {applies} ")
