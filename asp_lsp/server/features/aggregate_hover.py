"""Hover on an aggregate or a recursive conditional literal: its monotone form and its class."""

from __future__ import annotations

from asp_lsp.analysis.aggregates.verdicts import has_recursive_condition, is_flagged, overall_class, verdict
from asp_lsp.analysis.index.conditional_sums import ConditionalSite, all_sites
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.clingo_report import ClingoReport
from asp_lsp.lints.cycles import describe_cycle
from asp_lsp.lints.fixes.other_intents import short_ways
from asp_lsp.lints.fixes.rewrites import interactive_rewrite
from asp_lsp.refusal import NothingToDoError, RefusalError
from asp_lsp.server.features.markup import Markup
from asp_lsp.syntax.statement import Statement

_MAX_LISTED = 8
_MAX_PREVIEW_LINES = 120


def sites_at(program: Program, statement: Statement, within: int) -> list[Site]:
    here = [site for site in all_sites(statement) if site.aggregate.start <= within < site.aggregate.end]
    return [site for site in here if not isinstance(site, ConditionalSite) or has_recursive_condition(program, site)]


def describe_aggregate(markup: Markup, program: Program, site: Site, report: ClingoReport | None) -> None:
    # The form can be longer than a terminal is high, so it comes last.
    if not isinstance(site, ConditionalSite):
        _class(markup, program, site, report)
        for advice in short_ways(program, site) if is_flagged(program, site) else ():
            markup.text(advice)
    _form(markup, program, site)


def _class(markup: Markup, program: Program, site: Site, report: ClingoReport | None) -> None:
    judged, overall = verdict(program, site), overall_class(program, site)
    if judged is None:
        text = f"{overall.reason[:1].upper()}{overall.reason[1:]}." if overall.reason else ""
        text += f" For example, {overall.witness}." if overall.witness else ""
        text += " Under `not` it is no positive dependency." if site.aggregate.negations else ""
        markup.text(text, title=f"{overall.shape.value.capitalize()} aggregate, not recursive.")
        return
    recursion, convexity = judged
    through = ", ".join(f"`{each}`" for each in sorted({use.signature for use in recursion.uses})[:_MAX_LISTED])
    cycle = "" if convexity.flagged else f", on the cycle {describe_cycle(recursion.cycle, site.label)}"
    elsewhere = f" Over all its atoms it is {overall.shape.value}." if overall.shape is not convexity.shape else ""
    markup.text(
        f"Through {through}{cycle}.{elsewhere}", title=f"{convexity.shape.value.capitalize()} aggregate, recursive."
    )
    ground = report.classes.get(site, convexity) if report else convexity
    if ground is None or ground.shape is not convexity.shape:
        markup.text(f"With the instance as last saved, it is {ground.shape.value if ground else 'not recursive'}.")


def _form(markup: Markup, program: Program, site: Site) -> None:
    try:
        rewrite = interactive_rewrite(program, site)
    except NothingToDoError as reason:
        markup.text(f"Nothing to rewrite: {reason}.")
    except RefusalError as reason:
        markup.text(f"Not rewritten: {reason}.")
    else:
        lines = rewrite.preview.split("\n")
        markup.text("In plain clingo:" if site.is_unsupported else "Monotone form:")
        markup.code("\n".join(lines[:_MAX_PREVIEW_LINES]))
        if len(lines) > _MAX_PREVIEW_LINES:
            markup.text(f"{len(lines) - _MAX_PREVIEW_LINES:,} more lines follow.")
        if rewrite.adds_shows:
            markup.text("The edit also adds `#show` for the program's own predicates, to hide the new atoms.")
