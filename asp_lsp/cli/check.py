"""`asp-lsp check`."""

from __future__ import annotations

import gc
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

from asp_lsp.cli.main import FOUND, SUCCESS, WRONG_CALL
from asp_lsp.cli.output.reports import WRITERS, Row, row_of, say_refusals, summarise
from asp_lsp.cli.output.terminal import Progress, say
from asp_lsp.commands.check import check_file, fix_files
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.hosts import read_host
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs, files_at
from asp_lsp.commands.rewrite import refusals_in
from asp_lsp.workspace.sources import located
from asp_lsp.workspace.walking import NOTEBOOK, PYTHON
from asp_lsp.workspace.workspace import Includers

_MIN_FILES_FOR_WORKERS = 40
_FILES_PER_BATCH = 8

Outcome = list[Row] | UsageError


def run(options: Namespace) -> int:
    # Trees hold no garbage, so collecting as often as Python does by default only costs time.
    gc.set_threshold(50_000)
    names = list(dict.fromkeys(name for path in options.paths for name in files_at(path)))
    inputs = Inputs(options.constants, options.companions)
    near = (
        located(path) / "file" if os.path.isdir(path) else located(path)
        for path in options.paths
        if os.path.exists(path)
    )
    inputs.look_for_includers(
        near, (located(x) for x in names if os.path.isfile(x) and not x.lower().endswith((NOTEBOOK, PYTHON)))
    )
    errors = list(_fix(inputs, options.paths)) if options.fix else []
    rows: list[Row] = []
    with Progress("checking") as progress:
        for done, outcome in enumerate(_outcomes(inputs, options, names), 1):
            progress.show(f"checked {done:,} of {len(names):,} files")
            if isinstance(outcome, UsageError):
                errors.append(outcome)
            else:
                rows += outcome
    rows = list(dict.fromkeys(rows))
    WRITERS[options.format](rows)
    for message in dict.fromkeys(map(str, errors)):
        say(f"asp-lsp: {message}")
    if options.format == "text" and len(errors) < len(names):
        say(summarise(rows, len(names) - len(errors)))
    return WRONG_CALL if errors else FOUND if any(row.fails for row in rows) else SUCCESS


def _outcomes(inputs: Inputs, options: Namespace, names: list[str]) -> Iterator[Outcome]:
    piped = any(not os.path.isfile(name) for name in (*names, *options.companions))
    if len(names) < _MIN_FILES_FOR_WORKERS or piped or (os.cpu_count() or 1) < 2:
        yield from (_check(inputs, options, name) for name in names)
        return
    from asp_lsp.cli.workers import in_workers

    batches = [names[start : start + _FILES_PER_BATCH] for start in range(0, len(names), _FILES_PER_BATCH)]
    for outcomes in in_workers(partial(_check_batch, options, inputs.workspace.includers), batches):
        yield from outcomes


def _check_batch(options: Namespace, includers: Includers, names: Sequence[str]) -> list[Outcome]:
    inputs = Inputs(options.constants, options.companions, includers)
    return [_check(inputs, options, name) for name in names]


def _check(inputs: Inputs, options: Namespace, name: str) -> Outcome:
    try:
        grounding = {"time_limit": options.time_limit, "run_scripts": options.run_scripts}
        parts = read_host(inputs, name).parts
        return [row_of(each) for part in parts for each in check_file(inputs, part, ground=options.ground, **grounding)]
    except UsageError as error:
        inputs.workspace.forget_configuration()
        return error


def _fix(inputs: Inputs, paths: list[str]) -> Iterator[UsageError]:
    names = dict.fromkeys(name for path in paths for name in files_at(path, to_edit=True))
    if STANDARD_INPUT in names:
        raise UsageError("--fix cannot change standard input; `asp-lsp rewrite -` prints the rewritten text")
    for outcome in fix_files(inputs, list(filter(os.path.isfile, names))):
        if isinstance(outcome, UsageError):
            yield outcome
            continue
        document, fixed = outcome
        say_refusals(document, refusals_in(document, fixed.refused))
        if fixed.fixes:
            shows = ", and added #show to hide the new atoms" * fixed.adds_shows
            say(f"{document.name}: fixed {fixed.fixes}{shows}.")
