"""The one way out for what the commands print, with colour and progress on a terminal.

File names, strings and configuration keys come from a stranger. Printed raw, a control character among them could
drive the terminal, and a line break could forge a line of our own or a command to GitHub Actions.
"""

from __future__ import annotations

import json
import os
import re
import sys
import threading
import time
from typing import Self, TextIO

_CODES = {"bold": "1", "dim": "2", "error": "1;31", "warning": "1;33", "information": "1;34", "hint": "1;36"}
_TICK_SECONDS = 0.4
# Besides the control characters: Unicode's line breaks, its changes of direction, and the byte-order mark.
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]")


class OutputError(Exception):
    """A stream takes no more, as on a full disk. It is no OSError, so that nothing takes it for a fault of its own."""


class _Painted(str):
    """Escaped already, and with colour codes of our own."""


def printable(text: str) -> str:
    """On one line, with each control character written as its escape."""
    if isinstance(text, _Painted):
        return text
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text).replace("\t", "    ")


def paint(stream: TextIO, style: str, text: str) -> str:
    coloured = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return _Painted(f"\x1b[{_CODES[style]}m{printable(text)}\x1b[0m") if coloured else text


def show(*parts: str, stream: TextIO | None = None) -> None:
    """One line, on standard output by default."""
    write(stream or sys.stdout, " ".join(map(printable, parts)) + "\n")


def say(message: str) -> None:
    """One line on standard error."""
    show(message, stream=sys.stderr)


def emit(text: str, encoding: str | None = None) -> None:
    """A program, a diff or JSON on standard output. It is escaped for a terminal, and exact for a file or a pipe."""
    if sys.stdout.isatty():
        text, encoding = "\n".join(map(printable, re.split("\r?\n", text))), None
    write(sys.stdout, text, encoding)


def emit_json(value: object) -> None:
    emit(json.dumps(value, indent=2) + "\n")


def write(stream: TextIO, text: str, encoding: str | None = None) -> None:
    """For text that is harmless already. With an `encoding`, its line ends stay as they are."""
    text = text if encoding else text.replace("\n", os.linesep)
    data = text.encode(encoding or stream.encoding, "backslashreplace")
    try:
        stream.flush()
        # Under `python -u`, one call may write only a part, and the text layer would not notice.
        while data:
            data = data[stream.buffer.write(data) :]
        stream.flush()
    except OSError as error:
        # Python would try the rest again at exit, and complain.
        with open(os.devnull, "wb") as nothing:
            os.dup2(nothing.fileno(), stream.fileno())
        raise OutputError((error.strerror or str(error)).lower()) from error


class Progress:
    """One line on standard error that appears once the work takes a while, and is wiped when it ends."""

    def __init__(self, stage: str) -> None:
        self._stage = stage
        self._done = threading.Event()
        self._lock = threading.Lock()
        self._drawn = False
        self._thread = threading.Thread(target=self._draw, daemon=True)

    def show(self, stage: str) -> None:
        self._stage = stage

    def write(self, text: str) -> None:
        """Writes to standard output, which may be the same terminal."""
        with self._lock:
            self._wipe()
            write(sys.stdout, text)
            if sys.stdout.isatty() and not text.endswith("\n"):
                self._done.set()

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._done.set()
        if self._thread.is_alive():
            self._thread.join()

    def _draw(self) -> None:
        start = time.monotonic()
        while not self._done.wait(_TICK_SECONDS):
            with self._lock:
                write(sys.stderr, f"\r\x1b[K{printable(self._stage)} ({time.monotonic() - start:.0f} s)")
                self._drawn = True
        self._wipe()

    def _wipe(self) -> None:
        if self._drawn:
            write(sys.stderr, "\r\x1b[K")
            self._drawn = False
