"""The verdict on a body aggregate: whether it is recursive, and its class."""

from __future__ import annotations

from typing import NamedTuple

from asp_lsp.analysis.aggregates.convexity import Convexity, classify
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.graph.recursion import Recursion, informed_view, recursion_through
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site, Use
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax.traversal import variables


class Verdict(NamedTuple):
    recursion: Recursion
    convexity: Convexity
    """On the atoms of its component, the only ones that can vary in a stability check."""


def verdict(program: Program, site: Site) -> Verdict | None:
    """None for an aggregate that is not recursive."""

    def judge() -> Verdict | None:
        recursion = recursion_through(informed_view(program), site.statement, site.uses)
        if recursion is None:
            return None
        return Verdict(recursion, classify(program, site, recursion.uses, recursion))

    return program.memo.get(("verdict", site), judge, site.statement)


def overall_class(program: Program, site: Site) -> Convexity:
    """The class on all atoms that can differ between answer sets, or on all atoms if none can."""

    def judge() -> Convexity:
        positive = [
            use for use in site.uses if any(use.atom is each.atom and not each.negations for each in use.condition)
        ]
        guessed = [use for use in positive if _can_differ(program, site, use)]
        return classify(program, site, frozenset(guessed or positive), use_facts=bool(guessed))

    return program.memo.get(("class", site), judge, site.statement)


def _can_differ(program: Program, site: Site, use: Use) -> bool:
    """An input predicate counts as fixed where it lists ground elements, and not as a lone switch."""
    if not is_fixed(program, use.signature):
        return True
    return not program.is_defined(use.signature) and site.scope.issuperset(variables(*use.condition))


def is_flagged(program: Program, site: Site) -> bool:
    """Whether the aggregate is non-convex on a cycle, may be, or is one that clingo lacks."""
    found = verdict(program, site)
    return site.is_unsupported or bool(found and found.convexity.flagged)


def has_recursive_condition(program: Program, site: ConditionalSite) -> bool:
    uses = [use for use in site.uses if use.in_condition]
    return recursion_through(informed_view(program), site.statement, uses) is not None
