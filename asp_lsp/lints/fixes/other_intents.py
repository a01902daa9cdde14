"""What the author of a non-convex aggregate may have meant instead. Each fix here may change the answer sets."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.aggregate_elements import collision_groups
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import assigned_terms, bound_variables
from asp_lsp.lints.fixes.rewrites import interactive_rewrite
from asp_lsp.lints.model import Fix, Place, may_change_meaning
from asp_lsp.refusal import NothingToDoError, RefusalError
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.lexer import Lexer
from asp_lsp.syntax.traversal import variables


def never_negative(site: Site) -> Iterator[Fix]:
    if site.aggregate.function == "#sum":
        lexer = Lexer(site.statement.document.text, site.span[0])
        end = site.span[0] + next(token.end for token in iter(lexer.next, None) if token.type == "FUNCTION")
        yield may_change_meaning("Use #sum+", [Edit(end, end, "+")], "if a weight is negative")


def _is_required(program: Program, site: Site) -> bool:
    """`:- not head.` is the mark of a saturation that is meant."""
    users = (user for head in summary(site.statement).heads for user in program.using(head.signature))
    rules = (user.tree for user in users if isinstance(user.tree, n.Rule))
    tests = (rule.body[0] for rule in rules if rule.head is None and len(rule.body) == 1)
    return any(isinstance(test, n.Literal) and test.negations == 1 for test in tests)


def tested_on_the_answer_set(program: Program, site: Site) -> Iterator[Fix]:
    aggregate = site.aggregate
    binds = not bound_variables(site.rest, scope=site.scope).issuperset(variables(*assigned_terms(aggregate)))
    if not binds and not _is_required(program, site):
        start = Place(site.statement, aggregate.start, aggregate.start)
        yield may_change_meaning("Break the cycle: test the answer set with `not not`", [start.replaced_by("not not ")])


def tagged_elements(program: Program, site: Site) -> Iterator[Fix]:
    """The rewrite needs a second layer of rules for tuples that different elements may share."""
    written = site.aggregate.elements
    if site.aggregate.function in ("", "#min", "#max") or not all(element.terms for element in written):
        return
    groups = collision_groups([element.terms for element in written], program.environment)
    if any(len(group) > 1 and variables(*(t for index in group for t in written[index].terms)) for group in groups):
        ends = [Place(site.statement, each.terms[-1].end, each.terms[-1].end) for each in written]
        yield may_change_meaning(
            "Tag each element's tuples first, for a shorter rewrite",
            [end.replaced_by(f",{number}") for number, end in enumerate(ends, 1)],
            "if two elements give the same tuple",
        )


def short_ways(program: Program, site: Site) -> Iterator[str]:
    """What spares the author all or half of the rewrite, if it is what they mean."""
    found = verdict(program, site)
    if found and found.convexity.shape is Shape.POSSIBLY_NON_CONVEX and site.aggregate.function == "#sum":
        yield "If no weight is ever negative, write `#sum+`, which needs no rewrite."
    with suppress(RefusalError, NothingToDoError):
        if any(tagged_elements(program, site)) and interactive_rewrite(program, site).follows_tuples:
            tuples = (",".join(map(site.statement.source, each.terms)) for each in site.aggregate.elements[:2])
            tags = " and ".join(f"`{each},{number}`" for number, each in enumerate(tuples, 1))
            yield f"If equal tuples of two elements should both count, tag them for a shorter rewrite: {tags}."
