from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from asp_lsp.analysis.aggregates.convexity import Convexity
from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.graph.head_conditions import depends_on_heads
from asp_lsp.analysis.graph.recursion import informed_view, recursion_through
from asp_lsp.analysis.index.conditional_sums import ConditionalSite, conditional_sites
from asp_lsp.analysis.index.heads_and_uses import Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import bound_variables, global_variables
from asp_lsp.lints.cycles import cycle_rules, describe_cycle
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables

LINT = Lint(
    "recursive-condition",
    Severity.INFORMATION,
    """A conditional literal `p(X) : q(X)` in a body says "for every `q(X)`, `p(X)`". When both sides lie on the
rule's own cycle, making `q(X)` true can falsify it and making `p(X)` true restores it. That is non-convex, like a
recursive `!=`, and clingo translates it with disjunction. With only the condition on the cycle, this is a hint.

```clingo
ok :- done(X) : needed(X).
needed(X) :- task(X), ok.
done(X) :- task(X), ok.
```

If the cycle is meant, the quick fix or `asp-lsp rewrite --all` spells it out, and keeps the answer sets. If the
condition is only meant to be read off the answer set, put `not not` before its recursive atoms. A second fix does so
where other atoms bind the variables, and it may change the answer sets.

In a disjunction, `tea : cup` means "if `cup`, then `tea`". Where the condition follows from the disjunction's own
atoms, leaving it false satisfies the rule, and answer sets go missing.

```clingo
tea : cup; jug.   % no answer set
tea :- cup.
cup :- jug.
```""",
)

_ADVICE = " If that is meant, rewrite it into monotone form; if not, put `not not` before the atoms on the cycle."


def _has_conditions(statement: Statement) -> bool:
    return bool(conditional_sites(statement) or _disjuncts(statement))


def _disjuncts(statement: Statement) -> list[n.Conditional]:
    head = n.head_of(statement.tree)
    return [each for each in head.elements if each.condition] if isinstance(head, n.Disjunction) else []


def _place(statement: Statement, uses: Collection[Use]) -> Place:
    return Place(statement, min(use.atom.start for use in uses), max(use.atom.end for use in uses))


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    yield from _in_head(program, statement)
    view = informed_view(program)
    for site in conditional_sites(statement):
        condition = recursion_through(view, statement, [use for use in site.uses if use.in_condition])
        if condition is None:
            continue
        both = recursion_through(view, statement, [use for use in site.uses if not use.in_condition]) is not None
        yield LINT.at(
            _place(statement, condition.uses),
            f"This condition lies on the cycle {describe_cycle(condition.cycle, site.label)}"
            + (", and so does its literal, which makes them non-convex." if both else ", so it is no fixed domain.")
            + _ADVICE,
            partial(_fixes, program, site, condition.uses),
            cycle_rules(condition.cycle),
            None if both else Severity.HINT,
        )


def _in_head(program: Program, statement: Statement) -> Iterator[Finding]:
    for disjunct in _disjuncts(statement):
        own = (head for head in summary(statement).heads if head.condition is disjunct.condition)
        uses = dict.fromkeys(use for head in own for use in head.uses)
        if recursive := [use for use in uses if depends_on_heads(program, statement, use)]:
            message = (
                "This condition follows from the atoms of its own disjunction, so answer sets in which it holds can go "
                "missing. To read it off the answer set, put `not not` before it, or move it into the body."
            )
            yield LINT.at(_place(statement, recursive), message, partial(_not_not, statement, disjunct, recursive))


def _fixes(program: Program, site: ConditionalSite, recursive: Collection[Use]) -> Iterator[Fix]:
    yield from rewrite_fixes(program, site)
    yield from _not_not(site.statement, site.conditional, recursive)


def _not_not(statement: Statement, conditional: n.Conditional, recursive: Collection[Use]) -> Iterator[Fix]:
    starts = sorted({use.atom.start for use in recursive})
    binders = [literal for literal in conditional.condition if literal.start not in starts]
    if bound_variables(binders, global_variables(statement.tree)).issuperset(variables(*conditional.condition)):
        edits = [Place(statement, start, start).replaced_by("not not ") for start in starts]
        yield may_change_meaning("Take the condition off the cycle with `not not`", edits)


def site_of(finding: Finding) -> ConditionalSite | None:
    """The conditional literal in a body that a finding of this lint is about."""
    statement, start, _ = finding.place
    sites = conditional_sites(statement) if finding.code == LINT.code and isinstance(statement, Statement) else ()
    return next((site for site in sites if site.conditional.start <= start < site.conditional.end), None)


def on_the_ground(finding: Finding, convexity: Convexity | None) -> Finding | None:
    """The finding as the ground graph decides it. Where the literal is monotone, its condition is on no cycle."""
    if convexity is None or convexity.shape is Shape.MONOTONE:
        return None
    opening = finding.message.partition(", ")[0]  # A cycle has no comma.
    if convexity.shape is Shape.NON_CONVEX:
        message = f"{opening}, and is non-convex there. For example, {convexity.witness}.{_ADVICE}"
        return replace(finding, severity=Severity.INFORMATION, message=message)
    message = f"{opening}. It is {convexity.shape.value} there with this instance, which adds no complexity."
    return replace(finding, severity=Severity.HINT, message=message)


check = by_statement(_check, among=_has_conditions)
