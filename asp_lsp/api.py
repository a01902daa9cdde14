"""The commands `check`, `rewrite` and `format` for programs in strings. Import these names from `asp_lsp`."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress

from asp_lsp.commands.check import check_file
from asp_lsp.commands.diagnostics import Diagnostic, diagnostic_of
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import Inputs
from asp_lsp.commands.rewrite import Refusal, Rewrite, rewrite, verified
from asp_lsp.formatting.formatter import format_document
from asp_lsp.limits import allow_deep_terms
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.files import Source
from asp_lsp.workspace.sources import SourceFile

__all__ = ["Diagnostic", "Refusal", "Rewrite", "check_text", "format_text", "rewrite_text"]

_NAME = "<text>"
_LOCK = threading.Lock()
_earlier_limits: list[int] = []
"""One for each call under way. All threads share the limit, so the caller's own comes back when the last call ends."""


def check_text(
    text: str,
    *,
    constants: Mapping[str, int | str] | None = None,
    with_files: Iterable[str | os.PathLike[str]] = (),
    ground: bool = False,
    time_limit: float | None = None,
    run_scripts: bool = False,
) -> list[Diagnostic]:
    """The diagnostics of a program, as `asp-lsp check -` gives them in the working directory.

    `constants` are those of `-c`, and `with_files` join the program. With `ground`, clingo also grounds it in a child
    process, for at most `time_limit` seconds, and runs its `#script` code only with `run_scripts`.

    Raises ValueError for a wrong option, a file that cannot be read, or a mistake in the configuration.
    """
    with _call(text, time_limit):
        inputs, file = _holding(text, constants, with_files)
        findings = check_file(inputs, file, ground=ground, time_limit=time_limit, run_scripts=run_scripts)
        return list(map(diagnostic_of, findings))


def rewrite_text(
    text: str,
    *,
    constants: Mapping[str, int | str] | None = None,
    with_files: Iterable[str | os.PathLike[str]] = (),
    all: bool = False,
    modular: bool = False,
    verify: bool = False,
    time_limit: float | None = None,
    run_scripts: bool = False,
) -> Rewrite:
    """The program with its flagged aggregates rewritten, as `asp-lsp rewrite -` prints it.

    `all` takes every body aggregate that is not monotone, and `modular` saturates every atom. With `verify`, clingo
    compares the answer sets; if that fails, the text comes back unchanged, with a refusal. The other keywords and the
    errors are those of `check_text`.
    """
    with _call(text, time_limit):
        inputs, file = _holding(text, constants, with_files)
        program = inputs.program_for(file)
        result = rewrite(program, file.document, modular=modular, everything=all)
        if verify and result.rewritten:
            return verified(program, file.document, result, time_limit=time_limit, run_scripts=run_scripts)
        return result


def format_text(text: str) -> str:
    """The program with its spacing and indentation set. Statements with a syntax error stay as they are."""
    with _call(text), suppress(RefusalError):
        return format_document(Document(text, _NAME))
    return text


@contextmanager
def _call(text: object, time_limit: float | None = None) -> Iterator[None]:
    """Checks the arguments, gives errors their public type, and raises the recursion limit for the time of the call.

    Left raised, the limit would turn a runaway recursion in the caller into a crash of the interpreter.
    """
    if not isinstance(text, str):
        raise TypeError(f"the program must be a str, not {type(text).__name__}")
    if time_limit is not None and not 0 < time_limit < 1e6:
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit}")
    with _LOCK:
        _earlier_limits.append(sys.getrecursionlimit())
        allow_deep_terms()
    try:
        yield
    except UsageError as error:
        raise ValueError(str(error)) from None
    finally:
        with _LOCK:
            sys.setrecursionlimit(_earlier_limits.pop())


def _holding(
    text: str, constants: Mapping[str, int | str] | None, with_files: Iterable[str | os.PathLike[str]]
) -> tuple[Inputs, SourceFile]:
    if isinstance(with_files, str | os.PathLike):
        raise TypeError("with_files must be a list of paths, not one path")
    # To `Inputs`, a plain `-` is standard input.
    companions = [os.path.join(os.curdir, each) for each in with_files]
    inputs = Inputs((f"{name}={value}" for name, value in (constants or {}).items()), companions)
    sources = inputs.workspace.sources
    return inputs, sources.hold(sources.base / _NAME, Source(text), _NAME)
