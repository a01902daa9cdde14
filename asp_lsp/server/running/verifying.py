"""`--verify` for the rewrite at the cursor. The verdict comes as a message, which every editor can show."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.server.features.code_actions import rewrite_at
from asp_lsp.server.running.background import in_background
from asp_lsp.server.running.jobs import jobs_of
from asp_lsp.server.running.outcomes import plain
from asp_lsp.server.running.requests import title_of
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.verify import VERIFY_SECONDS, Outcome, Verify
from asp_lsp.syntax.document import apply_edits

_MAX_MESSAGE = 1000


def verify_rewrite(session: Session, arguments: Sequence[Any]) -> None:
    match arguments:
        case [uri, {"line": int(line), "character": int(character)}] if min(line, character) >= 0:
            opened = session.opened(uri)
        case _:
            raise DeclinedError("The arguments must be a document's URI and a position.")
    offset = session.positions.offset(opened.document, lsp.Position(line, character))
    program, fix = session.program(opened), rewrite_at(session, opened, offset)
    if fix is None:
        raise DeclinedError("There is no rewrite at the cursor.")
    options = JobOptions(session.settings.caps._replace(seconds=VERIFY_SECONDS), session.settings.run_scripts)
    job = Verify(program, options, opened.document, apply_edits(opened.document.text, fix.edits))
    title = title_of(program, {})

    def tell(is_last: bool) -> None:
        if is_last and not job.is_cancelled:
            is_good = job.verdict()[0] in (Outcome.SAME, Outcome.SAMPLED)
            kind = lsp.MessageType.Info if is_good else lsp.MessageType.Warning
            text = plain(job.message)
            # The end says on which side an answer set is missing.
            text = f"{text[: _MAX_MESSAGE - 100]} … {text[-100:]}" if len(text) > _MAX_MESSAGE else text
            session.tell(kind, f"{text} ({title})")

    jobs_of(session).set_aside(job)
    session.tell(lsp.MessageType.Info, f"verifying the rewrite on {title}, for up to {VERIFY_SECONDS} s…")
    in_background(session, job, tell)
