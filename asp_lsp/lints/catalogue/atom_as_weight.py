from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.aggregate_elements import Namer
from asp_lsp.analysis.index.program import Program, costs_of
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables

LINT = Lint(
    "atom-as-weight",
    Severity.WARNING,
    """What stands first in an element of `#minimize`, `#maximize` or `#sum`, or in the brackets of a weak constraint,
is a weight. An atom there is no number, so clingo ignores the element.

```clingo
#maximize { swim(D) : day(D) }.         % does nothing
#maximize { 1,D : swim(D), day(D) }.    % as many days as possible
```

The fix counts each true atom once. To add up one of its arguments, put that in the place of the 1.""",
)


def _weighted(statement: Statement) -> list[tuple[n.Function, n.Cost | n.Element]]:
    """The weights that look like atoms, each with its cost or element."""
    items = (n.head_of(statement.tree), *n.body_of(statement.tree))
    sums = (each for each in items if isinstance(each, n.Aggregate) and each.function in ("#sum", "#sum+", "#avg"))
    found: list[tuple[n.Term, n.Cost | n.Element]] = [(cost.weight, cost) for cost in costs_of(statement)]
    found += ((element.terms[0], element) for each in sums for element in each.elements if element.terms)
    return [(weight, owner) for weight, owner in found if isinstance(weight, n.Function) and weight.name]


def weights_of(statement: Statement) -> list[n.Function]:
    return [weight for weight, _ in statement.derived(_weighted)]


def predicate_named(program: Program, name: str) -> n.Signature | None:
    """For a name that no constant replaces."""
    bare = n.Signature(name, 0)
    alike = () if program.environment.is_replaced(name) else (bare, *program.spelled_like(bare))
    return next((each for each in alike if each.name == name and program.rules(each)), None)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    for weight, owner in statement.derived(_weighted):
        signature = n.Atom(weight).signature if weight.arguments else predicate_named(program, weight.name)
        if signature:
            message = (
                f"`{show(weight)}` stands where a weight belongs, and is no number, so clingo ignores this element."
            )
            message += " An atom goes into the condition."
            yield LINT.at(Place.of(statement, weight), message, partial(_fixes, statement, weight, owner, signature))


def _fixes(
    statement: Statement, weight: n.Function, owner: n.Cost | n.Element, signature: n.Signature
) -> Iterator[Fix]:
    tree = statement.tree
    if tree is None or (isinstance(owner, n.Element) and owner.literal):
        return
    namer = Namer(variables(tree))
    atom = n.Function(weight.name, weight.arguments or tuple(namer.fresh("X") for _ in range(signature.arity)))
    tags = "".join(f",{show(each)}" for each in atom.arguments or (atom,))
    after = owner.priority or weight if isinstance(owner, n.Cost) else weight
    edits = [Place.of(statement, weight).replaced_by("1"), Place(statement, after.end, after.end).replaced_by(tags)]
    condition = n.body_of(tree) if isinstance(tree, n.WeakConstraint) else owner.condition
    if isinstance(tree, n.WeakConstraint) and not condition:
        return
    if n.Literal(n.Atom(atom)) not in condition:
        first = condition[0] if condition else None
        offset = owner.end if first is None else n.start_of(first)
        edits.append(Place(statement, offset, offset).replaced_by(f"{show(atom)}, " if first else f" : {show(atom)}"))
    yield may_change_meaning(f"Count the true atoms: write `1{tags} : {show(atom)}`", edits)


check = by_statement(_check, among=_weighted)
