"""The rewrite of an aggregate as fixes."""

from __future__ import annotations

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.hazards import external_at_risk
from asp_lsp.limits import MAX_INTERACTIVE_ELEMENTS
from asp_lsp.lints.model import Fix, may_change_meaning
from asp_lsp.refusal import NothingToDoError, RefusalError
from asp_lsp.rewrite.roles import Variant
from asp_lsp.rewrite.single import RewriteEdits, default_style, rewrite_aggregate


def interactive_rewrite(program: Program, site: Site, variant: Variant = Variant.REFINED) -> RewriteEdits:
    """The rewrite for a hover or a fix. Editors ask at every move of the cursor, so it must be quick."""
    if len(site.elements) > MAX_INTERACTIVE_ELEMENTS:
        raise RefusalError(f"it has more than {MAX_INTERACTIVE_ELEMENTS:,} elements; use `asp-lsp rewrite`")
    return rewrite_aggregate(program, site, default_style(program, site, variant))


def rewrite_fixes(program: Program, site: Site) -> list[Fix]:
    """The refined rewrite, then the modular one where it differs. Empty if there is nothing to rewrite."""
    goal = "plain clingo" if site.is_unsupported else "monotone form"
    fixes: list[Fix] = []
    for variant in [Variant.MODULAR] if program.surroundings.is_fragment else Variant:
        is_first = not fixes
        title = f"Rewrite into {goal}" + ", modular: stays right when rules are added" * (variant is Variant.MODULAR)
        try:
            rewrite = interactive_rewrite(program, site, variant)
        except NothingToDoError:
            break
        except RefusalError as refusal:
            fixes.append(Fix(title, refusal=f"Not rewritten: {refusal}."))
            continue
        if is_first or rewrite.edits != fixes[0].edits:
            note = " (adds #show to hide the new atoms)" if rewrite.adds_shows else ""
            if lost_externals(program, site):
                note += " (changes what clingo prints: it keeps the external)"
            elif reason := external_at_risk(program, [site]):
                note, is_first = may_change_meaning(note, (), reason).title, False
            fixes.append(
                Fix(title + note, rewrite.edits, preferred=is_first, rewrites=site.aggregate, preview=rewrite.preview)
            )
    return fixes
