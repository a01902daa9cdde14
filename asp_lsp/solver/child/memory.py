"""The child's cap on its own memory."""

from __future__ import annotations

import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_SECONDS_BETWEEN_LOOKS = 0.02


def _peak_bytes() -> int:
    if sys.platform == "win32":
        import psutil

        return int(psutil.Process().memory_info().peak_pagefile)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def limit_memory(megabytes: int, on_excess: Callable[[], object]) -> None:
    """Linux refuses the allocation. Windows has no such limit and macOS rejects it, so there a thread keeps watch."""
    cap = megabytes * 2**20
    if sys.platform == "linux":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
            return

    def watch() -> None:
        while _peak_bytes() <= cap:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        on_excess()

    # A way of measuring that does not work must fail the run, and not just the thread.
    _peak_bytes()
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def without_collection() -> Iterator[None]:
    """A ground program is many small objects and no garbage. Looking for some takes a third of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
