"""The start and the end of the child process. Pickled messages come on standard input and go on standard output."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
from functools import partial
from importlib import import_module
from typing import BinaryIO, NoReturn

from asp_lsp.limits import allow_deep_terms
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.child.memory import limit_memory
from asp_lsp.solver.messages import TOO_DEEP, Report, Setup, SolverError
from asp_lsp.streams import take_standard_streams


def _exit_with_parent(requests: BinaryIO) -> None:
    requests.read()
    os._exit(1)


def perform(task: str, setup: Setup, request: object, report: Report) -> None:
    """Loads only what the task needs: the compiler takes as long to import as clingo does."""
    try:
        report(import_module(f"asp_lsp.solver.child.{task}").perform(setup, request, report))
    except RefusalError as error:
        raise SolverError(str(error)) from None
    except RecursionError:
        raise SolverError(TOO_DEEP) from None


def main() -> None:
    allow_deep_terms()
    # Ctrl-C reaches both processes, and the parent decides what follows.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, replies = take_standard_streams()

    def send(news: object) -> None:
        # One write for each message, since several threads send.
        replies.write(pickle.dumps(news))
        replies.flush()

    def finish(error: Exception | None) -> NoReturn:
        send(error)
        os._exit(0)

    # A child that is started early loads clingo while its parent reads the program.
    for task in sys.argv[2:]:
        import_module(f"asp_lsp.solver.child.{task}")
    task, setup, request, megabytes = pickle.load(requests)
    threading.Thread(target=_exit_with_parent, args=(requests,), daemon=True).start()
    if megabytes:
        limit_memory(megabytes, partial(finish, MemoryError()))
    try:
        perform(task, setup, request, send)
    except (SolverError, MemoryError) as error:
        finish(error)
    finish(None)
