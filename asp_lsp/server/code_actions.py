"""Quick fixes, the rewrite as a refactoring, and fix-all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.analysis.program import Program, sites_of
from asp_lsp.analysis.verdicts import is_flagged
from asp_lsp.lints.bulk import FIXED_IN_BULK, fix_all, rewrite_file
from asp_lsp.lints.model import Finding, Fix, Severity
from asp_lsp.lints.rewrites import rewrite_fixes
from asp_lsp.lints.suppression import suppression_fix
from asp_lsp.server.features import FIX_ALL, QUICK_FIX, REFACTOR
from asp_lsp.server.rendering import Json, as_diagnostic
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.syntax.document import Document, Edit, difference
from asp_lsp.syntax.statement import Statement

_MAX_AT_ONCE = 20

_Offer = tuple[Document, Callable[[], Sequence[Edit]]]


def _offers(session: Session) -> list[_Offer]:
    """The edits that await `codeAction/resolve`. Any change drops them, so a stale one can never be resolved."""
    return session.until_changed(("offers",), list)


def code_actions(session: Session, params: lsp.CodeActionParams) -> list[Json]:
    if not (found := session.locate(params.text_document.uri, params.range.start)):
        return []
    program, document, start = found
    end = session.positions.offset(document, params.range.end)
    only = [getattr(kind, "value", kind) for kind in params.context.only or ()]

    def wanted(kind: str) -> bool:
        return not only or any(kind == each or kind.startswith(f"{each}.") or not each for each in only)

    findings = session.findings(program, document)
    here = [each for each in findings if each.place.span[0] <= end and start <= each.place.span[1]][:_MAX_AT_ONCE]
    actions = list(_quick_fixes(session, document, here)) if wanted(QUICK_FIX) else []
    if wanted(REFACTOR):
        actions += [_action(session, document, REFACTOR, fix) for fix in _refactorings(program, document, start, end)]
    if wanted(FIX_ALL) and any(each.code in FIXED_IN_BULK for each in (findings if only else here)):
        title = "Fix all in this file, keeping the answer sets"
        actions.append(
            {"title": title, "kind": FIX_ALL} | _edit(session, document, partial(_fix_all, program, document))
        )
    return actions


def _quick_fixes(session: Session, document: Document, findings: list[Finding]) -> Iterator[Json]:
    # An unsupported aggregate on a cycle has two findings with the same fixes.
    fixes: dict[tuple[object, ...], tuple[Fix, list[Finding]]] = {}
    silencing = ((each, suppression_fix(each)) for each in findings if each.severity is not Severity.ERROR)
    for finding, fix in (*((each, fix) for each in findings for fix in each.fixes()), *silencing):
        if fix:
            fixes.setdefault((fix.title, *fix.edits), (fix, []))[1].append(finding)
    for fix, fixed in fixes.values():
        diagnostics = [as_diagnostic(session, finding) for finding in fixed]
        yield _action(session, document, QUICK_FIX, fix) | {"diagnostics": diagnostics}


def _refactorings(program: Program, document: Document, start: int, end: int) -> Iterator[Fix]:
    statements = [chunk for chunk in document.chunks_between(start, end) if isinstance(chunk, Statement)]
    sites = [site for each in statements for site in sites_of(each) if site.span[0] <= end and start <= site.span[1]]
    for site in sites[:_MAX_AT_ONCE]:
        if not is_flagged(program, site):
            yield from (fix._replace(preferred=False) for fix in rewrite_fixes(program, site))


def _fix_all(program: Program, document: Document) -> list[Edit]:
    text = fix_all(program, document).text
    return [difference(document.text, text)] if text != document.text else []


def _action(session: Session, document: Document, kind: str, fix: Fix) -> Json:
    if fix.refusal:
        # A client that cannot grey an action out still shows its title.
        told = session.supports("text_document.code_action.disabled_support")
        return {"title": fix.title if told else fix.refusal, "kind": kind, "disabled": {"reason": fix.refusal}}
    return {"title": fix.title, "kind": kind, "isPreferred": fix.preferred} | _edit(
        session, document, lambda: fix.edits
    )


def _edit(session: Session, document: Document, edits: Callable[[], Sequence[Edit]]) -> Json:
    lazy = session.supports("text_document.code_action.resolve_support")
    if not (lazy and "edit" in lazy.properties):
        return {"edit": session.workspace_edit({document: edits()})}
    offers = _offers(session)
    offers.append((document, edits))
    return {"data": {"generation": session.generation, "offer": len(offers) - 1}}


def resolve(session: Session, action: lsp.CodeAction) -> lsp.CodeAction:
    if isinstance(action.data, dict):
        offers, index = _offers(session), action.data.get("offer", -1)
        if action.data.get("generation") != session.generation or index not in range(len(offers)):
            message = "The text has changed since this fix was offered. Ask for it again."
            raise DeclinedError(message, lsp.LSPErrorCodes.ContentModified)
        document, edits = offers[index]
        action.edit = session.workspace_edit({document: edits()})
    return action


def rewritten_file(session: Session, params: Any) -> Json:
    """`asp-lsp/rewrite`: the whole text as `asp-lsp rewrite` prints it, for the editors' diff commands."""
    opened = session.files.get(params.textDocument.uri)
    if opened is None:
        raise DeclinedError("The document is not open.")
    document, modular, everything = opened.document, getattr(params, "modular", False), getattr(params, "all", False)
    result = rewrite_file(session.program(opened), document, modular=bool(modular), everything=bool(everything))
    refused = [{"line": document.lines.position(offset)[0], "reason": reason} for offset, reason in result.refused]
    return {"text": result.text, "rewritten": result.rewritten, "refused": refused}
