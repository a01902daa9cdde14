"""Runs one request in a child process, under caps. clingo can abort or crash, and must not take its caller along."""

from __future__ import annotations

import atexit
import os
import pickle
import subprocess
import sys
import tempfile
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from asp_lsp.solver.messages import TOO_DEEP, CapError, Report, Setup, SolverError, out_of_time

# `-P` keeps the working directory, which may be a stranger's project, off the child's import path.
_BOOT = "import sys; sys.path.append(sys.argv[1]); from asp_lsp.solver.child.main import main; main()"
_COMMAND = [sys.executable, "-P", "-c", _BOOT, str(Path(__file__).parents[2])]
_SIGNS_OF_NO_MEMORY = ("bad_alloc", "MemoryError", "allocate memory")


class Caps(NamedTuple):
    seconds: float | None = None
    megabytes: int | None = None


DEFAULT_CAPS = Caps(10, 2048)
RUN_SECONDS = 60
"""The default cap for run, why and profile."""


class _Process:
    """A child that waits for its request."""

    def __init__(self, *tasks: str) -> None:
        # An empty or relative entry would bring the working directory back.
        paths = filter(os.path.isabs, os.environ.get("PYTHONPATH", "").split(os.pathsep))
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
        with ExitStack() as stack:
            self._errors = stack.enter_context(tempfile.TemporaryFile())
            if os.name == "nt":
                # Windows lets no one remove a file that the child has open, so this process clears its folder away.
                environment["TMPDIR"] = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
            pipe, command = subprocess.PIPE, [*_COMMAND, *tasks]
            self.popen = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=self._errors, env=environment)
            self._resources = stack.pop_all()

    def end(self) -> str:
        """Returns what it wrote on standard error."""
        # Leaving the inner block closes the pipes and waits for the process.
        with self._resources:
            with suppress(OSError), self.popen:
                self.popen.kill()
            self._errors.seek(0)
            return self._errors.read(100_000).decode(errors="replace").strip()


_started_early: list[_Process] = []


def start_early(task: str) -> None:
    """For a command that is about to need a child. The next `Child` takes this process."""
    with suppress(OSError):
        _started_early.append(_Process(task))
        atexit.register(lambda: _started_early and _started_early.pop().end())


class Child:
    """One child process. `stop` may be called from any thread, before or during `run`."""

    def __init__(self, caps: Caps) -> None:
        self._caps = caps
        self.grace = 0.0
        """The seconds past the cap that a child gets if it watches the time itself."""
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped: SolverError | None = None

    def stop(self, reason: SolverError) -> None:
        with self._lock:
            self._stopped = self._stopped or reason
            if self._process:
                self._process.kill()

    def run(self, task: str, setup: Setup, request: object, on_news: Report) -> None:
        """`task` names a module in `child`. Its result is the last of the news."""
        seconds, megabytes = self._caps
        with self._lock:
            if self._stopped:
                raise self._stopped
            started = _started_early.pop() if _started_early else _Process()
            process = self._process = started.popen
        timer = threading.Timer((seconds or 0) + self.grace, self.stop, [out_of_time(seconds or 0)])
        timer.daemon = True
        try:
            if seconds:
                timer.start()
            end = _converse(process, (task, setup, request, megabytes), on_news)
        finally:
            timer.cancel()
            complaint = started.end()
        if end is None:
            return
        if self._stopped:
            raise self._stopped
        if isinstance(end, MemoryError) or any(sign in complaint for sign in _SIGNS_OF_NO_MEMORY):
            raise CapError(f"it needed more than {megabytes:,} MB of memory" if megabytes else "it ran out of memory")
        if isinstance(end, SolverError):
            raise end
        raise SolverError(f"clingo crashed with status {process.returncode}. {complaint[-500:]}".strip())


def _converse(process: subprocess.Popen[bytes], order: object, on_news: Report) -> Exception | None:
    """Returns what ended the child, or None if it has done its work."""
    assert process.stdin and process.stdout
    try:
        data = pickle.dumps(order)
    except RecursionError:
        return SolverError(TOO_DEEP)
    with suppress(OSError):
        # The pipe stays open: the child ends itself when it closes, so it cannot outlive this process.
        process.stdin.write(data)
        process.stdin.flush()
    while True:
        try:
            news = pickle.load(process.stdout)
        except (EOFError, pickle.UnpicklingError) as error:
            return error
        if news is None or isinstance(news, Exception):
            return news
        on_news(news)
