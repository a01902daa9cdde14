from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.analysis.values.visible_facts import few_facts
from asp_lsp.analysis.variables.binding import comparisons
from asp_lsp.lints.assignments import assigned_variable
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import children, variables, walk

LINT = Lint(
    "empty-min-max",
    Severity.INFORMATION,
    """`#min` of nothing is `#sup`, and `#max` of nothing is `#inf`. Arithmetic on either is undefined, and
clingo drops that ground rule with no more than a note.

```clingo
next(M+1) :- M = #max { X : pick(X) }.        % no next/1 at all if nothing is picked
next(M+1) :- M = #max { X : pick(X); 0 }.     % with a default
```

Add an element without a condition as a default, or test `M != #inf` to show that dropping the rule is meant. This
is only a hint when the aggregate ranges over input alone, which is seldom empty.""",
)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    assert statement.tree is not None
    for site in sites_of(statement):
        function = site.aggregate.function
        if function not in ("#min", "#max") or not (variable := assigned_variable(site)):
            continue
        sums = (node for node in walk(statement.tree) if isinstance(node, n.Binary | n.Unary | n.Interval))
        arithmetic = next((node for node in sums if variable in children(node)), None)
        if (
            arithmetic is None
            or _is_tested(site, variable)
            or any(_is_never_empty(program, site, x) for x in site.elements)
        ):
            continue
        extreme = "#sup" if function == "#min" else "#inf"
        yield LINT.at(
            Place.of(statement, arithmetic),
            f"`{variable.name}` is `{extreme}` when the `{function}` is empty, and then this is undefined and dropped.",
            partial(_fixes, site, f"{variable.name} != {extreme}"),
            severity=Severity.HINT if all(is_fixed(program, use.signature) for use in site.uses) else None,
        )


def _is_tested(site: Site, variable: n.Variable) -> bool:
    excluding = "<" if site.aggregate.function == "#min" else ">"
    for left, relation, right in comparisons(site.rest):
        for side, towards, other in ((left, relation, right), (right, n.MIRRORED[relation], left)):
            if side == variable and (towards[0] == excluding or isinstance(other, n.Extreme)):
                return True
    return False


def _is_never_empty(program: Program, site: Site, element: n.Element) -> bool:
    """Whether the rest of the body, or a fact in sight, shows that every atom of the condition can hold."""
    given = {atom.signature for item in site.rest if (atom := n.positive_atom(item))}

    def has_example(literal: n.Literal) -> bool:
        atom = n.positive_atom(literal)
        if atom is None:
            return False
        return atom.signature in given or (
            site.scope.isdisjoint(variables(atom)) and bool(few_facts(program, atom.signature).values)
        )

    return all(map(has_example, element.condition))


def _fixes(site: Site, test: str) -> list[Fix]:
    end = Place(site.statement, site.aggregate.end, site.aggregate.end)
    return [may_change_meaning(f"Leave out the empty case with `{test}`", [end.replaced_by(f", {test}")])]


check = by_statement(_check, among=sites_of)
