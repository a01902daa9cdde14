"""The rewrite of one aggregate or conditional literal. The quick fix, the hover and the command line all come here."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.aggregates.truth_table import Shape
from asp_lsp.analysis.aggregates.verdicts import has_recursive_condition, is_flagged, overall_class, verdict
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.lines import insert_below
from asp_lsp.editing.shows import append_shows, missing_shows
from asp_lsp.refusal import NothingToDoError, RefusalError
from asp_lsp.rewrite import edits
from asp_lsp.rewrite.draft import Draft, Section
from asp_lsp.rewrite.forms.implication import implication_form
from asp_lsp.rewrite.forms.monotone import monotone_form
from asp_lsp.rewrite.forms.plain import plain_form
from asp_lsp.rewrite.guards import guards
from asp_lsp.rewrite.hazards import check_result, check_source
from asp_lsp.rewrite.roles import Style, Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit, apply_edits
from asp_lsp.syntax.lines import LINE_END
from asp_lsp.syntax.traversal import walk


class RewriteEdits(NamedTuple):
    edits: list[Edit]
    preview: str
    """The changed statement and those added below it, as the edits write them."""
    adds_shows: bool
    follows_tuples: bool
    """Whether it needs a second layer of rules, since several ground elements may give one tuple."""


def default_style(program: Program, site: Site, variant: Variant = Variant.REFINED) -> Style:
    """A fix goes as far as its warning asks; a refactoring makes the aggregate monotone throughout."""
    return Style(variant, thorough=not isinstance(site, ConditionalSite) and not is_flagged(program, site))


def rewrite_aggregate(
    program: Program, site: Site, style: Style, to_show: list[n.Signature] | None = None
) -> RewriteEdits:
    """Raises RefusalError where the same answer sets cannot be promised. `to_show` is for a `#show` that it adds."""
    statement, document = site.statement, site.statement.document
    if isinstance(site, ConditionalSite):
        if not has_recursive_condition(program, site):
            raise NothingToDoError("its condition is on no cycle")
    elif not is_flagged(program, site):
        _check_worthwhile(program, site)
    check_source(program, site)
    if program.surroundings.is_fragment:
        style = style._replace(variant=Variant.MODULAR)
    draft = Draft(program, site, style)
    if isinstance(site, ConditionalSite):
        items = implication_form(draft, site)
    else:
        items = plain_form(draft) if _is_plain(draft) else monotone_form(draft)
    guard = draft.aggregate.guards[0] if len(draft.aggregate.guards) == 1 else None
    if not draft.statements and items == [replace(draft.aggregate, left=None, right=guard)]:
        raise NothingToDoError("only atoms that are the same in every answer set work against its bound")
    items = list(dict.fromkeys([*guards(draft), *items]))
    check_result(draft)

    replacement = edits.replace_in_statement(site, [*draft.guard_equations, *items], _unused_definitions(draft, items))
    lines = edits.new_lines(site, {section.value: each for section, each in draft.sections.items()})
    changes = [replacement, insert_below(statement, lines)]
    shows = missing_shows(program) if draft.statements else None
    if shows is not None and program.surroundings.is_fragment:
        raise RefusalError(
            "the new atoms would be printed. Give this string a `#show` such as `#show p/1.`, which hides them"
        )
    if shows is not None:
        changes.append(append_shows(document, to_show or shows))
    changed = apply_edits(document.text[slice(*statement.span)], [replacement.moved(-statement.span[0])])
    preview = LINE_END.sub("\n", "\n".join([changed, *lines]))
    return RewriteEdits(changes, preview, shows is not None, follows_tuples=bool(draft.sections[Section.OFF]))


def _unused_definitions(draft: Draft, items: list[n.BodyItem]) -> list[n.BodyItem]:
    """Those of a bound that has moved out of the rule. They have moved with it."""
    tree, aggregate = draft.site.statement.tree, draft.site.aggregate
    if not draft.definitions or tree is None or draft.holds not in items:
        return []
    counts = Counter(each for each in walk(tree, *items, *draft.guard_equations) if isinstance(each, n.Variable))
    counts.subtract(each for each in walk(aggregate) if isinstance(each, n.Variable))
    moved = {item for rule in draft.sections[Section.HOLDS] for item in rule.body}
    return [item for name, item in draft.definitions.items() if counts[n.Variable(name)] == 1 and item in moved]


def _check_worthwhile(program: Program, site: Site) -> None:
    if site.aggregate.negations:
        raise NothingToDoError("under `not` it is a test on the answer set, and no positive dependency")
    if overall_class(program, site).shape is Shape.MONOTONE and not lost_externals(program, site):
        raise NothingToDoError("it is monotone already")
    if isinstance(site.statement.tree, n.External):
        raise NothingToDoError("only the grounder evaluates the condition of an `#external`")
    if all(is_fixed(program, use.signature) for use in site.uses):
        # Any other form would at best be the same facts, and the modular one would make guesses of them.
        raise NothingToDoError("the grounder works out its value, which is the same in every answer set")


def _is_plain(draft: Draft) -> bool:
    aggregate = draft.site.aggregate
    if aggregate.function not in n.NOT_IN_CLINGO:
        return False
    if aggregate.negations:
        return True
    if aggregate.function == "#avg" and any(draft.roles.is_external(use.signature) for use in draft.site.uses):
        # The short form has weights of both signs, which can make clingo lose an external atom.
        return False
    if not draft.roles.has_inner:
        return True
    found = verdict(draft.program, draft.site)
    return (
        aggregate.function == "#avg"
        and draft.style._replace(neighbours=()) == Style()
        and not (found and found.convexity.flagged)
    )
