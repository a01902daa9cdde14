"""Sends answer sets in batches, since a message for each would take longer than finding it."""

from __future__ import annotations

import threading
from typing import Any

from asp_lsp.solver.messages import AnswerSets, Report

_SECONDS_TO_GATHER = 0.02
_MAX_ATOMS = 20_000


class Outbox:
    """The first answer set after a pause goes at once. One that follows closely waits for others, for a moment."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._lock = threading.RLock()
        self._rows: list[tuple[Any, ...]] = []
        self._atoms = 0
        self._timer: threading.Timer | None = None

    def add(self, row: tuple[Any, ...], atoms: int) -> None:
        with self._lock:
            self._rows.append(row)
            self._atoms += atoms + 1
            if self._timer is None:
                self._tick()
            elif self._atoms > _MAX_ATOMS:
                self.flush()

    def send(self, news: object) -> None:
        """Other news, which must not overtake the answer sets."""
        with self._lock:
            self.flush()
            self._report(news)

    def flush(self) -> None:
        with self._lock:
            rows, self._rows, self._atoms = self._rows, [], 0
            if rows:
                self._report(AnswerSets(rows))

    def _tick(self) -> None:
        with self._lock:
            self._timer = threading.Timer(_SECONDS_TO_GATHER, self._tick) if self._rows else None
            self.flush()
            if self._timer:
                self._timer.daemon = True
                self._timer.start()
