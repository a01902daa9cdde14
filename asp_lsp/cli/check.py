"""`asp-lsp check`."""

from __future__ import annotations

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from functools import partial

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.main import FOUND, SUCCESS, WRONG_CALL
from asp_lsp.cli.reports import WRITERS, Row, row_of, summarise, where
from asp_lsp.cli.terminal import Progress
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs, files_at, replace_file
from asp_lsp.lints.catalogue.not_grounded import NOT_GROUNDED
from asp_lsp.lints.fixes.bulk import fix_all
from asp_lsp.lints.model import Finding, Place
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.charset import with_encoding_finding
from asp_lsp.workspace.files import Source, is_wide
from asp_lsp.workspace.sources import SourceFile, located
from asp_lsp.workspace.workspace import Includers, Workspace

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
    inputs.look_for_includers(near, map(located, filter(os.path.isfile, names)))
    errors = _fix(inputs, options.paths) if options.fix else []
    rows: list[Row] = []
    with Progress("checking") as progress:
        for done, outcome in enumerate(_outcomes(inputs, options, names), 1):
            progress.show(f"checked {done:,} of {len(names):,} files")
            if isinstance(outcome, UsageError):
                errors.append(outcome)
            else:
                rows += outcome
    rows = list(dict.fromkeys(rows))
    WRITERS[options.format](rows, sys.stdout)
    sys.stdout.flush()
    for message in dict.fromkeys(map(str, errors)):
        print(f"asp-lsp: {message}", file=sys.stderr)
    if options.format == "text" and len(errors) < len(names):
        print(summarise(rows, len(names) - len(errors)), file=sys.stderr)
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
        return rows_for(inputs, options, inputs.read(name))
    except UsageError as error:
        inputs.workspace.forget_configuration()
        return error


def rows_for(inputs: Inputs, options: Namespace, file: SourceFile) -> list[Row]:
    workspace, program = inputs.workspace, inputs.program_for(file)
    report = None
    if options.ground:
        from asp_lsp.commands.solving import ground_report

        report = ground_report(program, time_limit=options.time_limit, run_scripts=options.run_scripts)
    documents, rows = _reported(workspace, program, file), []
    if report and NOT_GROUNDED.code not in program.options.ignore:
        if all(each.code != NOT_GROUNDED.code for each in report.findings):
            report.findings += _without_instance(inputs, program)
        # That grounding has not worked bears on every file.
        elsewhere = (each for each in report.findings if each.place.document not in documents)
        rows = [row_of(each) for each in elsewhere if each.code == NOT_GROUNDED.code]
    for document in documents:
        found = with_encoding_finding(diagnose(program, document, report), workspace.sources.file_of(document))
        rows += map(row_of, found)
    workspace.keep_only([program])
    return rows


def _reported(workspace: Workspace, program: Program, file: SourceFile) -> list[Document]:
    """Of a program that was not asked for but only includes the file, just the file and its own includes."""
    inclusions = program.surroundings.inclusions
    if file.document not in inclusions or any(workspace.entries_with(file.location, file.path)):
        return program.documents
    below = [file.document]
    for document, inclusion in inclusions.items():
        below += [document] * (inclusion.document in below)
    return below


def _without_instance(inputs: Inputs, program: Program) -> list[Finding]:
    from asp_lsp.analysis.values.inputs import input_predicates
    from asp_lsp.workspace.candidates import missing_instance

    if not input_predicates(program):
        return []
    index = inputs.index_around(program.surroundings.locations[program.documents[0]])
    advice = "Name an instance with `--with FILE`, or in a [[program]] of asp-lsp.toml."
    missing = missing_instance(index, program)
    return [missing.finding(program, inputs.workspace.sources.base, advice)] if missing else []


def _fix(inputs: Inputs, paths: list[str]) -> list[UsageError]:
    names = dict.fromkeys(name for path in paths for name in files_at(path, to_edit=True))
    if STANDARD_INPUT in names:
        raise UsageError("--fix cannot change standard input; `asp-lsp rewrite -` prints the rewritten text")
    errors = []
    for name in filter(os.path.isfile, names):
        try:
            _fix_file(inputs, inputs.read(name))
        except UsageError as error:
            errors.append(error)
    return errors


def _fix_file(inputs: Inputs, file: SourceFile) -> None:
    """A file that another includes is fixed as part of that one, whose rules may close a cycle."""
    fixed = fix_all(inputs.program_for(file), file.document)
    for offset, reason in fixed.refused:
        print(f"{where(Place(file.document, offset, offset))}: not rewritten: {reason}.", file=sys.stderr)
    wide = is_wide(file.encoding) and not file.document.unread
    if fixed.fixes or wide:
        replace_file(file, Source(fixed.text, "utf-8" if wide else file.encoding))
        shows = ", and added #show to hide the new atoms" * fixed.adds_shows
        print(f"{file.document.name}: fixed {max(fixed.fixes, 1)}{shows}.", file=sys.stderr)
