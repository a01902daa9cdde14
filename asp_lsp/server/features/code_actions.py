"""Quick fixes, the rewrite as a refactoring, and fix-all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program, sites_of
from asp_lsp.commands.rewrite import rewrite
from asp_lsp.lints.fixes.bulk import FIXED_BY_REWRITE, FIXED_IN_BULK, fix_all, has_bulk_fixes
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.fixes.safety_net import checked_edits
from asp_lsp.lints.model import Finding, Fix, Place, Severity
from asp_lsp.lints.suppression import suppression_fix
from asp_lsp.refusal import RefusalError
from asp_lsp.server.features.programs import use_with_actions
from asp_lsp.server.methods import APPLY_EDIT, FIX_ALL, QUICK_FIX, REFACTOR, SET_CONSTANT, VERIFY, VERIFY_REWRITE
from asp_lsp.server.rendering import Json, as_diagnostic
from asp_lsp.server.session import OpenFile, Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.syntax.document import Document, Edit, difference
from asp_lsp.syntax.statement import Statement

_MAX_AT_ONCE = 20
_OUTDATED = "The program has changed since this fix was offered. Ask for it again."


class _Offer(NamedTuple):
    action: Json
    edits: Callable[[], Sequence[Edit]] | None
    """None for a refusal, and for a command."""
    is_rewrite: bool = False


def code_actions(session: Session, params: lsp.CodeActionParams) -> list[Json]:
    opened, start, end = session.selection(params)
    only = [getattr(kind, "value", kind) for kind in params.context.only or ()]
    lazy = session.supports("text_document.code_action.resolve_support")
    origin = {"uri": opened.uri, "revision": opened.revision, "asked": [start, end, only]}
    offers = _offers(session, opened, start, end, only)
    for index, (action, edits, _) in enumerate(offers):
        if edits and lazy and "edit" in lazy.properties:
            action["data"] = origin | {"index": index}
        elif edits:
            try:
                action["edit"] = session.workspace_edit({opened.document: edits()})
            except RefusalError as reason:
                action |= _disabled(session, action["title"], f"Not applied: {reason}.")
    takes = session.supports("text_document.code_action") or lsp.CodeActionClientCapabilities()
    unknown = {"isPreferred": not takes.is_preferred_support, "disabled": not takes.disabled_support}
    actions = [{key: value for key, value in each.action.items() if not unknown.get(key)} for each in offers]
    if takes.code_action_literal_support or lazy:
        return actions
    # The oldest clients take nothing but commands.
    can_edit = session.supports("workspace.apply_edit")
    return [
        each.get("command") or {"title": each["title"], "command": APPLY_EDIT, "arguments": [origin, each["edit"]]}
        for each in actions
        if "command" in each or ("edit" in each and can_edit)
    ]


def apply_edit(session: Session, arguments: Sequence[Any]) -> None:
    match arguments:
        case [{"uri": uri, "revision": revision}, edit] if session.opened(uri).revision == revision:
            params = session.server.protocol.fm.converter.structure({"edit": edit}, lsp.ApplyWorkspaceEditParams)
            session.server.ask(lsp.WORKSPACE_APPLY_EDIT, params, lambda answer: None)
        case _:
            raise DeclinedError(_OUTDATED, lsp.LSPErrorCodes.ContentModified)


def resolve(session: Session, action: lsp.CodeAction) -> lsp.CodeAction:
    """Works the edit out anew, so that it is right for the other files and the configuration as they are now."""
    if not isinstance(origin := action.data, dict):
        return action
    opened = session.files.get(origin.get("uri", ""))
    if opened and opened.revision == origin.get("revision"):
        for index, (offered, edits, _) in enumerate(_offers(session, opened, *origin["asked"])):
            if edits and (index, offered["title"]) == (origin["index"], action.title):
                action.edit = session.workspace_edit({opened.document: edits()})
                return action
    raise DeclinedError(_OUTDATED, lsp.LSPErrorCodes.ContentModified)


def _offers(session: Session, opened: OpenFile, start: int, end: int, only: list[str]) -> list[_Offer]:
    program, document = session.program(opened), opened.document

    def wanted(kind: str) -> bool:
        return not only or any(kind == each or kind.startswith(f"{each}.") or not each for each in only)

    here = _findings_at(session, opened, start, end)
    offers: list[_Offer] = []
    if wanted(QUICK_FIX):
        offers += [_Offer(action, None) for action in use_with_actions(session, opened, start)]
        offers += _quick_fixes(session, opened, here)
    if wanted(REFACTOR):
        offers += [_offer(session, opened, REFACTOR, fix) for fix in _refactorings(program, document, start, end, here)]
    can_verify = wanted(VERIFY) and session.supports("workspace.execute_command")
    if can_verify and (rewrite_at(session, opened, start) if only else any(each.is_rewrite for each in offers)):
        title, (line, character) = "Verify the rewrite with clingo", session.positions.pair(document, start)
        arguments = [opened.uri, {"line": line, "character": character}]
        command = {"title": title, "command": VERIFY_REWRITE, "arguments": arguments}
        offers.append(_Offer({"title": title, "kind": VERIFY, "command": command}, None))
    # Unless it is asked for by kind, as on save, fix-all is listed only at a diagnostic that it fixes.
    listed = only or any(each.code in FIXED_IN_BULK for each in here)
    if wanted(FIX_ALL) and listed and has_bulk_fixes(program, document):
        title = "Fix all in this file, keeping the answer sets"
        offers.append(_Offer({"title": title, "kind": FIX_ALL}, partial(_fix_all, program, document)))
    return offers


def _findings_at(session: Session, opened: OpenFile, start: int, end: int) -> list[Finding]:
    findings = session.findings(session.program(opened), opened.document)
    return [each for each in findings if each.place.span[0] <= end and start <= each.place.span[1]][:_MAX_AT_ONCE]


def rewrite_at(session: Session, opened: OpenFile, offset: int) -> Fix | None:
    """The first that is offered at the cursor, or else anywhere in its statement."""
    program, document = session.program(opened), opened.document
    chunk = document.chunk_at(max(offset - 1, 0))
    for start, end in ((offset, offset), *([chunk.span] if isinstance(chunk, Statement) else ())):
        here = _findings_at(session, opened, start, end)
        fixes = chain(*(each.fixes() for each in here), _refactorings(program, document, start, end, here))
        if fix := next((each for each in fixes if each.preview), None):
            return fix
    return None


def _quick_fixes(session: Session, opened: OpenFile, findings: list[Finding]) -> Iterator[_Offer]:
    # Two findings can have the same fix, as for an unsupported aggregate on a cycle. It is offered once.
    fixes: dict[tuple[object, ...], tuple[Fix, list[Finding]]] = {}
    silencing = ((each, suppression_fix(each)) for each in findings if each.severity is not Severity.ERROR)
    for finding, fix in (*((each, fix) for each in findings for fix in each.fixes()), *silencing):
        if fix and (not fix.constant or opened.is_file):
            fixes.setdefault((fix.title, *fix.edits), (fix, []))[1].append(finding)
    for fix, fixed in fixes.values():
        offer = _offer(session, opened, QUICK_FIX, fix, fixed)
        offer.action["diagnostics"] = [as_diagnostic(session, finding) for finding in fixed]
        yield offer


def _refactorings(program: Program, document: Document, start: int, end: int, shown: list[Finding]) -> Iterator[Fix]:
    with_quick_fix = {each.place for each in shown if each.code in FIXED_BY_REWRITE}
    statements = [chunk for chunk in document.chunks_between(start, end) if isinstance(chunk, Statement)]
    sites = [site for each in statements for site in sites_of(each) if site.span[0] <= end and start <= site.span[1]]
    for site in sites[:_MAX_AT_ONCE]:
        if Place.of(site.statement, site.aggregate) not in with_quick_fix:
            yield from (fix._replace(preferred=False) for fix in rewrite_fixes(program, site))


def _fix_all(program: Program, document: Document) -> list[Edit]:
    text = fix_all(program, document).text
    return [difference(document.text, text)] if text != document.text else []


def _disabled(session: Session, title: str, reason: str) -> Json:
    # A client that cannot grey an action out still shows its title.
    told = session.supports("text_document.code_action.disabled_support")
    return {"title": title if told else reason, "disabled": {"reason": reason}}


def _offer(session: Session, opened: OpenFile, kind: str, fix: Fix, fixed: Sequence[Finding] = ()) -> _Offer:
    action: Json = {"title": fix.title, "kind": kind}
    if fix.refusal:
        return _Offer(action | _disabled(session, fix.title, fix.refusal), None)
    if fix.constant:
        command = {"title": fix.title, "command": SET_CONSTANT, "arguments": [opened.uri, *fix.constant]}
        return _Offer(action | {"command": command}, None)
    edits = partial(checked_edits, session.program(opened), opened.document, fix, fixed)
    return _Offer(action | {"isPreferred": fix.preferred}, edits, bool(fix.preview))


def rewritten_file(session: Session, params: Any) -> Json:
    """`asp-lsp/rewrite`: the whole text as `asp-lsp rewrite` prints it, for the editors' diff commands."""
    opened = session.named_in(params)
    document, modular, everything = opened.document, getattr(params, "modular", False), getattr(params, "all", False)
    result = rewrite(session.program(opened), document, modular=bool(modular), everything=bool(everything))
    refused = [{"line": each.line - 1, "reason": each.reason} for each in result.refusals]
    return {"text": result.text, "rewritten": result.rewritten, "refused": refused}
