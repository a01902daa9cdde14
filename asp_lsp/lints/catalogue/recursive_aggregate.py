"""The three verdicts on a recursive aggregate."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.aggregates.convexity import Convexity
from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.graph.recursion import Recursion
from asp_lsp.analysis.index.dependencies import Dependency, components, reachable
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.lints.cycles import cycle_rules, describe_cycle
from asp_lsp.lints.fixes import other_intents
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

NON_CONVEX = Lint(
    "non-convex-recursion",
    Severity.WARNING,
    """The aggregate lies on a positive cycle, and as the atoms of that cycle become true it can go from true to
false and back to true. Then checking one answer set is as hard as solving, and the program is on the second level
of the polynomial hierarchy. That is often an accident.

```clingo
ok :- #count { 1 : a; 2 : b } != 1.   % true for {}, false for {a}, true for {a, b}
a :- ok.  b :- ok.
```

clingo has translated such aggregates itself since 4.5, so the answer sets are right. If you did not mean the
cycle, break it: `not not` before the aggregate tests it on the answer set, which is another program. If you did,
the quick fix spells it out with monotone aggregates and disjunction, and keeps the answer sets. Splitting `!=` into
two rules with `<` and `>`, or turning `-1 : q` into `1 : not q`, does not keep them.

Only the atoms of the aggregate's own component count. A cycle is broken by terms that cannot unify, and by an
argument that grows or shrinks around it, as in `p(T)` from `p(T-1)`.""",
)
POSSIBLY_NON_CONVEX = Lint(
    "possible-non-convex-recursion",
    Severity.INFORMATION,
    """A recursive sum whose weights come from data that is not in sight. It is non-convex if they have both
signs.

```clingo
runs(A,C) :- firm(A), firm(C), #sum { S,B : runs(A,B), share(B,C,S) } > 50.
```

If the weights are never negative, say so with `S > 0` or `#sum+`. Both change the answer sets of an instance that
does have a negative weight. The rewrite is right for any weights. With the instance in the program, its facts
settle the signs, and the check on save decides on the ground program.""",
)
RECURSIVE = Lint(
    "recursive-aggregate",
    Severity.HINT,
    """The aggregate lies on a positive cycle, but is convex there, so it adds no complexity. ASP-Core-2 rules
out all recursive aggregates and DLV2 does not support them, so with `target = "asp-core-2"` this is a warning.
The standard goes by predicate and follows `not`, so that target also flags `p(T)` over `p(T-1)`, and no instance
clears the warning.""",
)
_RULED_OUT = " ASP-Core-2 does not allow recursive aggregates."


def finding_for(
    program: Program, site: Site, recursion: Recursion, convexity: Convexity, *, cleared: bool = False
) -> Finding:
    """`cleared` says that the aggregate is harmless only with the instance that was grounded."""
    place, related = Place.of(site.statement, site.aggregate), cycle_rules(recursion.cycle)
    cycle = describe_cycle(recursion.cycle, site.label)
    if convexity.shape is Shape.NON_CONVEX:
        witness = f" For example, {convexity.witness}." if convexity.witness else ""
        message = f"Non-convex aggregate on the cycle {cycle}: {convexity.reason}.{witness}"
        return NON_CONVEX.at(place, message, partial(_non_convex_fixes, program, site), related)
    strict = Severity.WARNING if program.options.target == "asp-core-2" else None
    ruled_out = _RULED_OUT if strict else ""
    if convexity.shape is Shape.POSSIBLY_NON_CONVEX:
        message = f"Possibly non-convex aggregate on the cycle {cycle}: {convexity.reason}.{ruled_out}"
        return POSSIBLY_NON_CONVEX.at(place, message, partial(_sign_fixes, program, site), related, strict)
    scope = " with this instance" if cleared else ""
    message = f"Recursive aggregate on the cycle {cycle}. It is {convexity.shape.value} there{scope}.{ruled_out}"
    return RECURSIVE.at(place, message, related=related, severity=strict)


def _counts_for_core_2(arc: Dependency) -> bool:
    """ASP-Core-2's graph goes by predicate, through `not` as well, and between the atoms of a disjunction."""
    return isinstance(arc.statement.tree, n.Rule)


def _components(program: Program) -> dict[n.Signature, int]:
    heads = [head.signature for statement in program.table(sites_of) for head in summary(statement).heads]
    return components(program, heads, _counts_for_core_2)


def _path_to_head(program: Program, site: Site) -> list[n.Signature]:
    """A shortest path from a predicate in the aggregate to one in its rule's head. Empty if there is none."""
    heads = {head.signature for head in summary(site.statement).heads}
    component = program.memo.get("core-2 components", partial(_components, program))
    own = {component[head] for head in heads}
    starts = (use.signature for use in site.uses if component.get(use.signature) in own)
    before = reachable(program, starts, lambda arc: _counts_for_core_2(arc) and component[arc.target] in own)
    path = [each for each in before if each in heads][:1]
    while path and (previous := before[path[-1]]):
        path.append(previous)
    return path[::-1]


def ruled_out_by_target(program: Program, site: Site) -> Finding | None:
    """For an aggregate that no cycle of ground atoms passes through."""
    if program.options.target != "asp-core-2" or not (path := _path_to_head(program, site)):
        return None
    cycle = " → ".join(map(str, [path[-1], site.label, *path]))
    message = f"Recursive aggregate on the cycle {cycle}.{_RULED_OUT} It goes by predicate, whatever the arguments."
    return RECURSIVE.at(Place.of(site.statement, site.aggregate), message, severity=Severity.WARNING)


def _non_convex_fixes(program: Program, site: Site) -> Iterator[Fix]:
    yield from rewrite_fixes(program, site)
    yield from other_intents.tested_on_the_answer_set(program, site)
    yield from other_intents.tagged_elements(program, site)


def _sign_fixes(program: Program, site: Site) -> Iterator[Fix]:
    yield from rewrite_fixes(program, site)
    yield from other_intents.never_negative(site)
    yield from other_intents.tagged_elements(program, site)


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    for site in sites_of(statement):
        if found := verdict(program, site):
            yield finding_for(program, site, *found)
        elif finding := ruled_out_by_target(program, site):
            yield finding


check = by_statement(_check, among=sites_of)
