"""The net under every edit that claims to keep the answer sets: it parses, is safe, and is not flagged again."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from asp_lsp.analysis.aggregates.verdicts import has_recursive_condition, is_flagged
from asp_lsp.analysis.index.conditional_sums import ConditionalSite, all_sites
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit, apply_edits, difference
from asp_lsp.syntax.source_map import SourceMap, Span
from asp_lsp.syntax.statement import Statement

_MAX_SINGLE_EDITS = 20


class _Faults(NamedTuple):
    problems: int
    broken: int
    unsafe: int
    unsafe_with_constants: bool


def failed(reason: str) -> RefusalError:
    return RefusalError(f"the edit failed its check, since {reason}. That is a fault of asp-lsp")


def _statements(document: Document, spans: Iterable[Span]) -> set[Statement]:
    return {chunk for span in spans for chunk in document.chunks_between(*span) if isinstance(chunk, Statement)}


def _faults(program: Program, document: Document, statements: set[Statement]) -> _Faults:
    return _Faults(
        sum(len(each.problems) for each in statements),
        sum(each.broken for each in statements) + bool(document.unread),
        sum(bool(each.derived(unsafe_variables)) for each in statements),
        any(unsafe_variables(each, program.environment) for each in statements),
    )


def _new_fault(before: _Faults, after: _Faults) -> str | None:
    if after.problems > before.problems or after.broken > before.broken:
        return "the result does not parse"
    is_unsafe = after.unsafe > before.unsafe or after.unsafe_with_constants > before.unsafe_with_constants
    # A statement that could not be read may well have hidden faults.
    return "the result has an unsafe variable" if is_unsafe and not before.broken else None


def _is_flagged(program: Program, site: Site) -> bool:
    return has_recursive_condition(program, site) if isinstance(site, ConditionalSite) else is_flagged(program, site)


def apply_checked(
    program: Program, document: Document, edits: Sequence[Edit], rewrites: n.Aggregate | None = None
) -> None:
    """Edits the document and updates the program, or leaves the text as it was and raises RefusalError.

    `rewrites` is the aggregate that the edits replace. Then nothing that they write may be flagged.
    """
    text, old = document.text, _statements(document, (edit[:2] for edit in edits))
    before = _faults(program, document, old)
    if len(edits) > _MAX_SINGLE_EDITS:
        document.edit(*difference(text, apply_edits(text, edits)))
    else:
        for edit in sorted(edits, key=lambda edit: edit[:2])[::-1]:
            document.edit(*edit)
    program.update()
    new = _statements(document, SourceMap(edits).written)
    fault = _new_fault(before, _faults(program, document, new))
    if rewrites and not fault:
        kept = Counter(site.aggregate for each in old for site in each.derived(all_sites)) - Counter([rewrites])
        flagged = Counter(x.aggregate for each in new for x in each.derived(all_sites) if _is_flagged(program, x))
        fault = "the result is flagged again" if flagged - kept else None
    if fault:
        document.set_text(text)
        program.update()
        raise failed(fault)
