"""The jobs that run beside the latest one: a trace in one of its answer sets, and a statement's ground rules."""

from __future__ import annotations

from typing import Any, cast

from lsprotocol import types as lsp

from asp_lsp.server.running.answer_sets import chosen, parameter
from asp_lsp.server.running.jobs import jobs_of, state_of
from asp_lsp.server.running.requests import read_request
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.solver.jobs.ground_rules import Ground
from asp_lsp.solver.jobs.trace import Question, Trace
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Statement

_MAX_STEPS = 1000


def trace(session: Session, params: Any) -> None:
    results, index = chosen(session, params)
    if results.state != state_of(session, results.uri):
        raise DeclinedError("The program has changed since this answer set was found. Run it again first.")
    found, run = results.answer_sets[index], results.run
    question = Question(parameter(params, "atom", ""), found.number, _MAX_STEPS, found.atoms, index + 1)
    run.program.update()
    jobs_of(session).start_aside(params, Trace(run.program, run.options, question), results.uri)


def ground_rules(session: Session, params: Any) -> None:
    opened, (program, options, _) = session.named_in(params), read_request(session, params)
    position = getattr(params, "position", None)
    if not all(type(getattr(position, name, None)) is int for name in ("line", "character")):
        raise DeclinedError("`position` must have a `line` and a `character`.")
    statement = _statement_at(
        opened.document, session.positions.offset(opened.document, cast("lsp.Position", position))
    )
    jobs_of(session).start_aside(
        params, Ground(program, options, statement, parameter(params, "offset", 0)), opened.uri
    )


def _statement_at(document: Document, offset: int) -> Statement | None:
    """The one at the cursor, or else the nearest on its line."""
    start, end = document.text.rfind("\n", 0, offset) + 1, (document.text + "\n").index("\n", offset)
    found: list[Statement] = []
    for chunk in document.chunks_between(max(start - 1, 0), end):
        if isinstance(chunk, FactRun):
            starts = [each for each, _, _ in chunk.facts() if chunk.offset + each <= end]
            before = [each for each in starts if chunk.offset + each <= offset]
            found += (Fact(chunk, each) for each in {*before[-1:], *starts[len(before) :][:1]})
        elif isinstance(chunk, Statement):
            found.append(chunk)
    spans = {each: (each.offset + each.start, each.offset + each.end) for each in found}
    on_line = (each for each, (first, last) in spans.items() if first <= end and last > start)
    return min(on_line, key=lambda each: max(spans[each][0] - offset, offset - spans[each][1] + 1, 0), default=None)
