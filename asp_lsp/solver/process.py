"""Runs one request in a child process, under caps. clingo can abort or crash, and must not take its caller along."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any, NamedTuple

# `-P` keeps the working directory, which may be a stranger's project, off the child's import path.
_BOOT = "import sys; sys.path.append(sys.argv[1]); from asp_lsp.solver.child import main; main()"
_COMMAND = [sys.executable, "-P", "-c", _BOOT, str(Path(__file__).parents[2])]


class Caps(NamedTuple):
    seconds: float | None = None
    megabytes: int | None = None


DEFAULT_CAPS = Caps(10, 2048)
RUN_SECONDS = 60
"""The default cap for run, why and profile."""


class SolverError(Exception):
    """The run did not finish. The message is a clause that says why."""


class CapError(SolverError):
    @classmethod
    def after(cls, seconds: float) -> CapError:
        return cls(f"it took more than {seconds:g} s")


class CancelledError(SolverError):
    pass


class Child:
    """`cancel` and `stop` may be called from any thread, before or during `run`."""

    def __init__(self, caps: Caps, on_progress: Callable[[Any], None] = lambda news: None) -> None:
        self._caps = caps
        self._on_progress = on_progress
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped: SolverError | None = None

    def cancel(self) -> None:
        self.stop(CancelledError("it was cancelled"))

    def stop(self, reason: SolverError) -> None:
        with self._lock:
            self._stopped = self._stopped or reason
            if self._process:
                self._process.kill()

    def run(self, request: dict[str, Any]) -> dict[str, Any]:
        seconds, megabytes = self._caps
        timer = threading.Timer(seconds or 0, self.stop, [CapError.after(seconds or 0)])
        timer.daemon = True
        # The child unlinks its files at once, so nothing stays if both processes are killed. Windows lets no one remove
        # an open file, so there the child gets a folder that this process clears away.
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True) if sys.platform == "win32" else nullcontext()
        with tempfile.TemporaryFile() as errors, folder as scratch:
            with self._lock:
                if self._stopped:
                    raise self._stopped
                self._process = subprocess.Popen(_COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors)
            try:
                if seconds:
                    timer.start()
                reply = self._converse(self._process, {**request, "megabytes": megabytes, "scratch": scratch})
            finally:
                timer.cancel()
                self._process.kill()
                self._close(self._process)
            errors.seek(0)
            complaint = errors.read(100_000).decode(errors="replace").strip()
        if "result" in reply:
            return dict(reply["result"])
        if self._stopped:
            raise self._stopped
        if "out of memory" in reply or any(
            sign in complaint for sign in ("bad_alloc", "MemoryError", "allocate memory")
        ):
            raise CapError(f"it needed more than {megabytes:,} MB of memory" if megabytes else "it ran out of memory")
        crash = f"clingo crashed with status {self._process.returncode}. {complaint[-500:]}".strip()
        raise SolverError(reply.get("error") or crash)

    def _converse(self, process: subprocess.Popen[bytes], request: dict[str, Any]) -> dict[str, Any]:
        assert process.stdin and process.stdout
        with suppress(OSError):
            # The pipe stays open: the child ends itself when it closes, so it cannot outlive this process.
            process.stdin.write(json.dumps(request).encode() + b"\n")
            process.stdin.flush()
        for line in process.stdout:
            message: dict[str, Any] = json.loads(line) if line.endswith(b"\n") else {}
            if "progress" not in message:
                return message
            self._on_progress(message["progress"])
        return {}

    @staticmethod
    def _close(process: subprocess.Popen[bytes]) -> None:
        process.wait()
        for pipe in filter(None, (process.stdin, process.stdout)):
            with suppress(OSError):
                pipe.close()
