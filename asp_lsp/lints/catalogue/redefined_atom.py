from __future__ import annotations

from collections.abc import Iterator

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.heads_and_uses import Head, summary
from asp_lsp.analysis.index.program import Program, declaration_of
from asp_lsp.analysis.index.program_parts import is_incremental, part_of
from asp_lsp.analysis.values.inputs import QUERY
from asp_lsp.lints.model import Finding, Lint, Place, Severity, by_statement
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables, walk

LINT = Lint(
    "redefined-atom",
    Severity.INFORMATION,
    """In multi-shot solving, all rules for an atom must be grounded in one step. A head without the parameter of its
`#program` part is the same atom in every step, and clingo stops with "redefinition of atom".

```clingo
#program step(t).
moved :- push(t).           % defined again in each step
moved(t) :- push(t).        % one atom for each step
```

Facts may be repeated. It is information in the parts `step` and `check` and in those that the configuration grounds
more than once, and a hint in others, which may be grounded only once, if the body has the parameter.""",
)

_MAX_DECLARATIONS = 500
"""Finding the part of a statement looks at them all."""


def _mentions(names: set[n.Function], *roots: n.Node) -> bool:
    return any(isinstance(node, n.Function) and not node.arguments and node in names for node in walk(*roots))


def _is_picked_by_step(program: Program, head: Head, body: n.Body, parameters: set[n.Function]) -> bool:
    """Whether the step may decide which atoms the rule defines, as `T = t` and `new(X,t)` do."""
    for item in (*body, *head.condition):
        if _mentions(parameters, item):
            atom = item.atom if isinstance(item, n.Literal) else None
            if not isinstance(atom, n.Atom) or is_fixed(program, atom.signature):
                return not isinstance(item, n.Aggregate | n.Conditional) or bool(variables(head.atom))
    return False


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    part, found = part_of(program, statement), summary(statement)
    parameters = set(part.parameters)
    for head in found.heads if parameters and part.name != "base" else ():
        if head.signature.name[0] == "&" or _mentions(parameters, *head.atom.functions[0].arguments):
            continue
        uses = (use.signature for use in (*found.uses, *head.uses))
        is_fact = not head.guessed and all(
            is_fixed(program, each) and not (each == QUERY and is_incremental(program)) for each in uses
        )
        if is_fact or _is_picked_by_step(program, head, n.body_of(statement.tree), parameters):
            continue
        repeated = part.name in ("step", "check") or sum(each.name == part.name for each in program.options.parts) > 1
        is_stepwise = any(not parameters.isdisjoint(use.atom.functions[0].arguments) for use in found.all_uses())
        if not (repeated or is_stepwise):
            return
        yield LINT.at(
            Place.of(statement, head.atom),
            f"`{show(head.atom)}` lacks the parameter `{part.parameters[0].name}`, so each grounding of `{part.name}` "
            "defines it again. clingo rejects that, unless the atom is settled by then.",
            severity=None if repeated else Severity.HINT,
        )
        return


_CHECK = by_statement(_check, among=lambda statement: summary(statement).heads)


def check(program: Program, document: Document) -> Iterator[Finding]:
    if program.environment.parameters and len(program.table(declaration_of)) <= _MAX_DECLARATIONS:
        yield from _CHECK(program, document)
