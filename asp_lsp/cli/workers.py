"""Spreads work over the machine's cores."""

from __future__ import annotations

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import ExitStack, chdir
from multiprocessing import get_context, parent_process
from typing import TypeVar

from asp_lsp.commands.errors import UsageError
from asp_lsp.limits import allow_deep_terms

Task = TypeVar("Task")
Result = TypeVar("Result")


def in_workers(work: Callable[[Task], Result], tasks: Iterable[Task]) -> Iterator[Result]:
    """Like `map`, in other processes."""
    setup = os.getcwd(), gc.get_threshold()[0]
    try:
        with ExitStack() as stack:
            # multiprocessing starts Python without `-P`, so each process first imports from the working directory,
            # which may be a stranger's project. They all start in this block, in the standard library's own folder.
            with chdir(os.path.dirname(os.__file__)):
                pool = ProcessPoolExecutor(min(os.cpu_count() or 1, 8), get_context("spawn"), _set_up, setup)
                results = stack.enter_context(pool).map(work, tasks)
            yield from results
    except BrokenProcessPool:
        raise UsageError("a worker process was killed, perhaps for lack of memory") from None


def _set_up(folder: str, collector_threshold: int) -> None:
    os.chdir(folder)
    allow_deep_terms()
    gc.set_threshold(collector_threshold)
    # Ctrl+C reaches the workers too, and each would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker that outlived a killed parent would hold its output open, and whoever reads that would wait forever."""
    if parent := parent_process():
        parent.join()
        os._exit(1)
