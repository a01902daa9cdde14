"""A thread waits for a job's child, while the main thread goes on serving."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from asp_lsp.server.session import Session
from asp_lsp.solver.job import Job
from asp_lsp.solver.jobs.blame import waits


def in_background(
    session: Session, job: Job[Any], then: Callable[[bool], object], on_news: Callable[[], object] = lambda: None
) -> None:
    """`then` runs on the main thread after each wait, and is told whether that was the last."""
    pending = waits(job)

    def wait(current: Job[Any]) -> None:
        try:
            current.wait(on_news)
        finally:
            session.server.post(go_on)

    def go_on() -> None:
        job.program.update()
        if current := next(pending, None):
            threading.Thread(target=wait, args=[current], daemon=True).start()
        if current is not job:
            then(current is None)

    go_on()
