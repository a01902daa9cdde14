"""`asp-lsp rewrite`."""

from __future__ import annotations

import sys
from argparse import Namespace

from asp_lsp.analysis.index.program import Program
from asp_lsp.cli.diffs import write_diff
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.reports import row_of, where, write_text
from asp_lsp.cli.terminal import Progress
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs, replace_file
from asp_lsp.commands.solving import verification_of
from asp_lsp.lints.catalogue import unreadable_text
from asp_lsp.lints.fixes.bulk import rewrite_file
from asp_lsp.lints.model import Place
from asp_lsp.rewrite.whole import RewrittenDocument
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.files import Source


def _note(message: str) -> None:
    print(message, file=sys.stderr)


def run(options: Namespace) -> int:
    if options.in_place and options.file == STANDARD_INPUT:
        raise UsageError("--in-place cannot change standard input")
    inputs = Inputs(options.constants, options.companions)
    file = inputs.read(options.file)
    program, document = inputs.program_for(file), file.document
    result = rewrite_file(program, document, modular=options.modular, everything=options.all)

    # An aggregate in a statement that cannot be read is not rewritten either, and that must not pass for success.
    unread = unreadable_text.left_out(program, document)
    write_text([row_of(each) for each in unread], sys.stderr)
    for offset, reason in result.refused:
        _note(f"{where(Place(document, offset, offset))}: not rewritten: {reason}.")
    if options.verify and result.rewritten and not _passes(program, document, result.text, options):
        return FOUND
    if options.in_place:
        if result.rewritten:
            replace_file(file, Source(result.text, file.encoding))
    elif options.diff:
        write_diff(document.name, document.text, result.text, file.encoding)
    else:
        sys.stdout.buffer.write(result.text.encode(file.encoding))
    sys.stdout.flush()
    for note in notes_on(result):
        _note(note)
    if options.in_place or not (result.rewritten or result.refused):
        _note(f"{document.name}: {result.rewritten or 'no'} aggregate{'s' * (result.rewritten != 1)} rewritten.")
    return FOUND if result.refused or unread else SUCCESS


def notes_on(result: RewrittenDocument) -> list[str]:
    """How the rewrite changes what clingo prints."""
    shows = "Added #show for the program's own predicates, to hide the new atoms. Add any that only an instance has."
    external = "clingo prints other answer sets now: it lost an external atom before (see `explain lost-external`)."
    return [shows] * result.adds_shows + [external] * result.keeps_external


def _passes(program: Program, document: Document, text: str, options: Namespace) -> bool:
    with Progress("verifying") as progress:
        passes, verdict = verification_of(
            program,
            document,
            text,
            time_limit=options.time_limit,
            run_scripts=options.run_scripts,
            on_progress=progress.show,
        )
    _note(verdict if passes else f"{verdict} Nothing was written.")
    return passes
