"""The commands `check`, `rewrite` and `format` for programs in strings. Import these names from `asp_lsp`."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields

from asp_lsp.cli.check import rows_for
from asp_lsp.cli.reports import row_of
from asp_lsp.cli.rewrite import notes_on
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import Inputs
from asp_lsp.commands.solving import verification_of
from asp_lsp.formatting.formatter import format_document
from asp_lsp.lints.catalogue import unreadable_text
from asp_lsp.lints.fixes.bulk import rewrite_file
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.files import Source
from asp_lsp.workspace.sources import SourceFile

_NAME = "<text>"


@dataclass(frozen=True)
class Diagnostic:
    """An entry of `asp-lsp check --format json`. Lines and columns count from 1, and the end is exclusive."""

    file: str
    """`<text>`, or the name of an included or added file."""
    line: int
    column: int
    end_line: int
    end_column: int
    code: str
    severity: str
    """`error`, `warning`, `information` or `hint`."""
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


@dataclass(frozen=True)
class Refusal:
    """Why something was not rewritten, and where it stands in the text that was given, counting from 1."""

    line: int
    column: int
    reason: str


@dataclass(frozen=True)
class Rewrite:
    """The result of `rewrite_text`."""

    text: str
    rewritten: int
    """The number of places that were rewritten."""
    refusals: list[Refusal]
    notes: list[str]
    """What the command tells on standard error besides: added `#show` statements, and the verdict of `verify`."""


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
    options = _options(constants, with_files, time_limit, ground=ground, run_scripts=run_scripts)
    with _holding(text, options) as (inputs, file):
        rows = rows_for(inputs, options, file)
    return [Diagnostic(*(getattr(row, each.name) for each in fields(Diagnostic))) for row in rows]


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
    options = _options(constants, with_files, time_limit, run_scripts=run_scripts)
    with _holding(text, options) as (inputs, file):
        program, document = inputs.program_for(file), file.document
    result = rewrite_file(program, document, modular=modular, everything=all)
    unread = map(row_of, unreadable_text.left_out(program, document))
    refusals = [Refusal(row.line, row.column, row.message) for row in unread]
    for offset, reason in result.refused:
        line, column = document.lines.position(offset)
        refusals.append(Refusal(line + 1, column + 1, reason))
    notes = notes_on(result)
    if verify and result.rewritten:
        passed, verdict = verification_of(
            program, document, result.text, time_limit=time_limit, run_scripts=run_scripts
        )
        if not passed:
            return Rewrite(text, 0, [*refusals, Refusal(1, 1, verdict)], [])
        notes.append(verdict)
    return Rewrite(result.text, result.rewritten, refusals, notes)


def format_text(text: str) -> str:
    """The program with its spacing and indentation set. Statements with a syntax error stay as they are."""
    return format_document(Document(_checked(text), _NAME))


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise TypeError(f"the program must be a str, not {type(text).__name__}")
    return text


def _options(
    constants: Mapping[str, int | str] | None,
    with_files: Iterable[str | os.PathLike[str]],
    time_limit: float | None,
    **switches: bool,
) -> Namespace:
    if isinstance(with_files, str | os.PathLike):
        raise TypeError("with_files must be a list of paths, not one path")
    if time_limit is not None and not 0 < time_limit < 1e6:
        raise ValueError(f"time_limit must be a positive number of seconds, not {time_limit}")
    return Namespace(
        constants=[f"{name}={value}" for name, value in (constants or {}).items()],
        # On the command line, a plain `-` is standard input.
        companions=[os.path.join(os.curdir, each) for each in with_files],
        time_limit=time_limit,
        **switches,
    )


@contextmanager
def _holding(text: str, options: Namespace) -> Iterator[tuple[Inputs, SourceFile]]:
    try:
        inputs = Inputs(options.constants, options.companions)
        sources = inputs.workspace.sources
        yield inputs, sources.hold(sources.base / _NAME, Source(_checked(text)), _NAME)
    except UsageError as error:
        raise ValueError(str(error)) from None
