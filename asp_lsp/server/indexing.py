"""Keeps the index of the workspace up to date while the server is idle, and shows the progress."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from itertools import count
from pathlib import Path

from lsprotocol import types as lsp

from asp_lsp.server.transport import Server
from asp_lsp.syntax.nodes import Signature
from asp_lsp.workspace.index import WorkspaceIndex
from asp_lsp.workspace.walking import Area, areas_around

_STEPS_AT_ONCE = 500
"""A request waits for so many steps, a few hundredths of a second. So a small workspace is never seen half indexed."""
_STEPS_FOR_CERTAINTY = 20_000
_STEPS_UNTIL_PROGRESS = 2000
_STEPS_PER_REST, _REST_SECONDS = 6, 0.00005


class Indexer:
    """Builds the index between messages. A request chooses how fresh an index it waits for."""

    def __init__(self, server: Server, index: WorkspaceIndex, on_change: Callable[[], None]) -> None:
        self._server, self._index, self._on_change = server, index, on_change
        self._areas: list[Area] = []
        self._allowance = _STEPS_AT_ONCE
        self._steps = 0
        self._tokens = map("indexing-{}".format, count())
        self._token: str | None = None
        self._percentage = 0
        self._answers: dict[tuple[Path, str], bool] = {}
        """What the lints were told of other files. It can change as the index grows."""
        self._version = index.version
        index.workspace.defined_beside = self._is_defined_beside

    def _is_defined_beside(self, location: Path, signature: Signature) -> bool:
        question = location, str(signature)
        self._answers[question] = self._index.is_defined_beside(*question)
        return self._answers[question]

    def cover(self, open_files: Iterable[Path]) -> None:
        """Asks for a new pass over the workspace folders, and around the open files that lie outside them."""
        sources = self._index.workspace.sources
        around = (area for location in open_files if not sources.folder_of(location) for area in areas_around(location))
        self._areas = [*map(Area, sources.folders), *dict.fromkeys(around)]
        self._refresh()

    def _refresh(self) -> None:
        self._index.refresh(self._areas)
        if self._index.most_entries < _STEPS_AT_ONCE:
            self._allowance = _STEPS_AT_ONCE

    def current(self) -> WorkspaceIndex:
        """The index as far as it has come."""
        if self._allowance:
            self._index.run(self._allowance)
            self._allowance = 0
            self._follow()
        return self._index

    def fresh(self) -> WorkspaceIndex:
        """For a request that the user has made on purpose. Not every client reports changes."""
        self._refresh()
        return self.current()

    def certain(self) -> WorkspaceIndex:
        """Checked against the disk. A long build is not waited for, so it may be incomplete."""
        self._refresh()
        self._index.run(_STEPS_FOR_CERTAINTY if self._index.is_complete else _STEPS_UNTIL_PROGRESS)
        self._follow()
        return self._index

    def step(self) -> bool:
        """False if there is nothing to do."""
        index = self._index
        worked = index.step()
        self._follow()
        self._steps = 0 if index.is_complete else self._steps + 1
        if self._steps % _STEPS_PER_REST == _STEPS_PER_REST - 1:
            # On a busy machine, the thread that reads messages would otherwise wait for this one's time slice to end.
            time.sleep(_REST_SECONDS)
        if self._steps == _STEPS_UNTIL_PROGRESS and self._server.supports("window.work_done_progress"):
            token = next(self._tokens)
            params = lsp.WorkDoneProgressCreateParams(token)
            self._server.ask(lsp.WINDOW_WORK_DONE_PROGRESS_CREATE, params, lambda answer: self._begin(token))
        if self._token and index.is_complete:
            self._show(lsp.WorkDoneProgressEnd())
            self._token = None
        elif self._token and (percentage := 100 * index.scanned // max(index.to_scan, 1)) > self._percentage:
            self._percentage = percentage
            message = f"{index.scanned:,} of {index.to_scan:,} files"
            self._show(lsp.WorkDoneProgressReport(message=message, percentage=percentage))
        return worked

    def _begin(self, token: str) -> None:
        if self._token is None:
            self._token, self._percentage = token, 0
            self._show(lsp.WorkDoneProgressBegin("Indexing", percentage=0))

    def _show(self, value: object) -> None:
        self._server.progress(lsp.ProgressParams(self._token or "", value))

    def _follow(self) -> None:
        index, workspace = self._index, self._index.workspace
        if self._version != index.version:
            self._version = index.version
            if any(index.is_defined_beside(*question) != answer for question, answer in self._answers.items()):
                self._answers.clear()
                self._on_change()
        if (earlier := workspace.includers) is not self._index.includers:
            workspace.set_includers(self._index.includers)
            if earlier != workspace.includers:
                self._on_change()
