"""Rewrites the aggregates and conditional literals of a whole document, one after the other."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.aggregates.verdicts import is_flagged
from asp_lsp.analysis.index.conditional_sums import ConditionalSite, all_sites
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.checking import apply_checked
from asp_lsp.editing.shows import missing_shows
from asp_lsp.refusal import NothingToDoError, RefusalError
from asp_lsp.rewrite.roles import Style
from asp_lsp.rewrite.single import rewrite_aggregate
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.source_map import SourceMap
from asp_lsp.syntax.statement import Statement

_MAX_PASSES = 4

Wanted = Callable[[Program, Site], bool]


class Refused(NamedTuple):
    offset: int
    """In the text as it was given."""
    reason: str


class RewrittenDocument(NamedTuple):
    text: str
    rewritten: int
    refused: list[Refused]
    adds_shows: bool = False
    keeps_external: bool = False
    """Whether clingo may have lost an external atom in a rewritten aggregate, and so print something else now."""


def is_flagged_aggregate(program: Program, site: Site) -> bool:
    return not isinstance(site, ConditionalSite) and is_flagged(program, site)


def rewrite_document(
    program: Program, document: Document, style: Style, wanted: Wanted = is_flagged_aggregate
) -> RewrittenDocument:
    """Leaves the program and the document as they are."""
    table = program.table(all_sites)
    if not any(wanted(program, site) for each in table if each.document is document for site in table[each]):
        return RewrittenDocument(document.text, 0, [])
    program, document = program.with_copy_of(document)
    rewriter = _Rewriter(program, document, style, wanted)
    # A rewrite can give another aggregate new arcs, or write a plain form that is wanted in turn. So passes
    # repeat until one changes nothing.
    for _ in range(_MAX_PASSES):
        if not rewriter.run_pass():
            break
    return rewriter.result._replace(text=document.text)


class _Rewriter:
    """Edits a copy of the document in place, and keeps count of what it has done and refused."""

    def __init__(self, program: Program, document: Document, style: Style, wanted: Wanted) -> None:
        self._program = program
        self._document = document
        self._style = style
        self._wanted = wanted
        # Taken now, since a rewrite can drop a predicate's last mention along with an element that never counts.
        self._to_show = missing_shows(program)
        self._history: list[SourceMap] = []
        self.result = RewrittenDocument("", 0, [])

    def run_pass(self) -> bool:
        """Takes the statements that are there now, and none that it adds. False if it changed nothing."""
        document, before, shift = self._document, self.result.rewritten, 0
        self.result.refused.clear()
        table = self._program.table(all_sites)
        pending = {x.span[0]: [site.aggregate for site in table[x]] for x in table if x.document is document}
        for start, aggregates in sorted(pending.items()):
            start += shift
            # A rewrite can add aggregates to its statement and take others out, so each is looked up anew.
            for index, aggregate in enumerate(aggregates):
                statement = document.chunk_at(start)
                assert isinstance(statement, Statement)
                alike = [site for site in statement.derived(all_sites) if site.aggregate == aggregate]
                if alike := alike[-aggregates[index:].count(aggregate) :]:
                    shift += self._rewrite(alike[0])
        return self.result.rewritten > before

    def _rewrite(self, site: Site) -> int:
        """By how much it moves the statements below."""
        program, result, offset = self._program, self.result, site.span[0]
        if not self._wanted(program, site):
            return 0
        try:
            rewrite = rewrite_aggregate(program, site, self._style, self._to_show)
            keeps_external = bool(lost_externals(program, site, possibly=True))
            apply_checked(program, self._document, rewrite.edits, site.aggregate)
        except NothingToDoError:
            return 0
        except RefusalError as refusal:
            for earlier in reversed(self._history):
                offset = earlier.to_source(offset, offset)[0]
            result.refused.append(Refused(offset, str(refusal)))
            return 0
        self._history.append(SourceMap(rewrite.edits))
        self.result = result._replace(
            rewritten=result.rewritten + 1,
            adds_shows=result.adds_shows or rewrite.adds_shows,
            keeps_external=result.keeps_external or keeps_external,
        )
        above = rewrite.edits[:-1] if rewrite.adds_shows else rewrite.edits
        return sum(len(text) - (end - start) for start, end, text in above)
