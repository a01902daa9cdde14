"""The child process: one JSON request on standard input, then JSON lines on standard output."""

from __future__ import annotations

import json
import os
import signal
import threading
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, BinaryIO, NoReturn

from asp_lsp.limits import allow_deep_terms
from asp_lsp.solver.loading import RejectedError, Request
from asp_lsp.solver.memory import limit_memory

_RUNNING = {"run": "enumeration", "why": "conflict", "profile": "counting"}


def _take_standard_input() -> BinaryIO:
    """On Windows, a native module that is being loaded looks at standard input, and waits while a thread reads it."""
    requests = os.fdopen(os.dup(0), "rb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return requests


def _exit_with_parent(requests: BinaryIO) -> None:
    requests.read()
    os._exit(1)


def perform(request: Request, progress: Callable[[object], None]) -> Any:
    """Loads only what the task needs: the compiler takes as long to import as clingo does."""
    task = request["task"]
    if task in _RUNNING:
        return getattr(import_module(f"asp_lsp.solver.running.in_child.{_RUNNING[task]}"), task)(request, progress)
    from asp_lsp.compiler.model import FormatError
    from asp_lsp.solver.tasks import Tasks

    try:
        return getattr(Tasks(request, progress), task)()
    except FormatError as error:
        raise RejectedError(str(error)) from None


def main() -> None:
    allow_deep_terms()
    # Ctrl-C reaches both processes, and the parent decides what follows.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests = _take_standard_input()
    # What a script prints goes to standard error, and not into the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(key: str, value: object) -> None:
        # One write for each line, since several threads send.
        replies.write(json.dumps({key: value}).encode() + b"\n")
        replies.flush()

    def finish(key: str, value: object) -> NoReturn:
        send(key, value)
        os._exit(0)

    request = json.loads(requests.readline())
    threading.Thread(target=_exit_with_parent, args=(requests,), daemon=True).start()
    if request["megabytes"]:
        limit_memory(request["megabytes"], partial(finish, "out of memory", True))
    try:
        finish("result", perform(request, partial(send, "progress")))
    except RejectedError as error:
        finish("out of memory" if "bad_alloc" in str(error) else "error", str(error))
    except MemoryError:
        finish("out of memory", True)
