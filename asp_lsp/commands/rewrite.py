"""A whole file with its aggregates rewritten."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.catalogue import unreadable_text
from asp_lsp.lints.fixes.bulk import rewrite_file, wants_rewrite
from asp_lsp.lints.fixes.other_intents import short_ways
from asp_lsp.lints.fragments import within_the_piece
from asp_lsp.lints.model import Place
from asp_lsp.syntax.document import Document

_SHOWS = "Added #show for the program's own predicates, to hide the new atoms. Add any that only an instance has."
_EXTERNAL = "clingo may print other answer sets now: it could lose an external before (see `explain lost-external`)."


@dataclass(frozen=True)
class Refusal:
    """Why something was not rewritten, and where it stands in the text that was given, counting from 1."""

    line: int
    column: int
    reason: str


@dataclass(frozen=True)
class Rewrite:
    """The result of `rewrite_text`."""

    text: str
    rewritten: int
    """The number of places that were rewritten."""
    refusals: list[Refusal]
    notes: list[str]
    """What the command tells on standard error besides: added `#show` statements, and the verdict of `verify`."""


def advice_on(program: Program, document: Document) -> list[str]:
    """The short ways, for the aggregates that are flagged."""
    sites = sorted((each for each in program.sites(document) if wants_rewrite(program, each)), key=lambda x: x.span)
    places = ((Place.of(site.statement, site.aggregate), site) for site in sites)
    return [f"{place.where}: {advice}" for place, site in places for advice in short_ways(program, site)]


def refusals_in(document: Document, reasons: Iterable[tuple[int, str]]) -> list[Refusal]:
    """Each reason comes with its offset."""
    positioned = ((*document.position(offset), reason) for offset, reason in reasons)
    return [Refusal(line + 1, column + 1, reason) for line, column, reason in positioned]


def rewrite(program: Program, document: Document, *, modular: bool, everything: bool) -> Rewrite:
    result = rewrite_file(program, document, modular=modular, everything=everything)
    # An aggregate in a statement that cannot be read is not rewritten either, and that must not pass for success.
    left_out = unreadable_text.left_out(program, document)
    left_out = list(within_the_piece(document.embedding, left_out)) if document.embedding else left_out
    unread = [(each.place.span[0], each.message.removesuffix(".")) for each in left_out]
    notes = [_SHOWS] * result.adds_shows + [_EXTERNAL] * result.keeps_external
    return Rewrite(result.text, result.rewritten, refusals_in(document, [*unread, *result.refused]), notes)


def verified(
    program: Program,
    document: Document,
    result: Rewrite,
    *,
    time_limit: float | None,
    run_scripts: bool,
    on_progress: Callable[[str], None] = lambda stage: None,
) -> Rewrite:
    """The result with clingo's verdict as a note. If it fails, the old text with the verdict as the last refusal."""
    # A plain `check` imports this module, and the solver's would slow its start.
    from asp_lsp.commands.confirming import verification_of

    passed, verdict = verification_of(
        program, document, result.text, time_limit=time_limit, run_scripts=run_scripts, on_progress=on_progress
    )
    if passed:
        return replace(result, notes=[*result.notes, verdict])
    return Rewrite(document.text, 0, [*result.refusals, Refusal(1, 1, verdict)], [])
