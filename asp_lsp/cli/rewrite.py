"""`asp-lsp rewrite`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.diffs import write_diff
from asp_lsp.cli.output.reports import say_refusals
from asp_lsp.cli.output.terminal import Progress, emit, say
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs, replace_file
from asp_lsp.commands.rewrite import advice_on, rewrite, verified
from asp_lsp.workspace.files import Source


def run(options: Namespace) -> int:
    if options.in_place and options.file == STANDARD_INPUT:
        raise UsageError("--in-place cannot change standard input")
    inputs = Inputs(options.constants, options.companions)
    file = inputs.read(options.file)
    program, document = inputs.program_for(file), file.document
    result = rewrite(program, document, modular=options.modular, everything=options.all)
    for advice in advice_on(program, document):
        say(advice)
    say_refusals(document, result.refusals)
    if options.verify and result.rewritten:
        with Progress("verifying") as progress:
            solving = {"time_limit": options.time_limit, "run_scripts": options.run_scripts}
            result = verified(program, document, result, **solving, on_progress=progress.show)
        if not result.rewritten:
            say(f"{result.refusals[-1].reason} Nothing was written.")
            return FOUND
    if options.diff:
        write_diff(document.name, document.text, result.text, file.encoding)
    elif not options.in_place:
        emit(result.text, file.encoding)
    elif result.rewritten:
        replace_file(file, Source(result.text, file.encoding))
    for note in result.notes:
        say(note)
    if options.in_place or not (result.rewritten or result.refusals):
        say(f"{document.name}: {result.rewritten or 'no'} aggregate{'s' * (result.rewritten != 1)} rewritten.")
    return FOUND if result.refusals else SUCCESS
