"""`asp-lsp rewrite`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.diffs import write_diff
from asp_lsp.cli.output.reports import say_refusals
from asp_lsp.cli.output.terminal import Progress, emit, say
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.hosts import Host, read_host
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs
from asp_lsp.commands.rewrite import Rewrite, advice_on, refusals_in, rewrite, verified
from asp_lsp.refusal import RefusalError
from asp_lsp.workspace.sources import SourceFile


def run(options: Namespace) -> int:
    if options.in_place and options.file == STANDARD_INPUT:
        raise UsageError("--in-place cannot change standard input")
    inputs = Inputs(options.constants, options.companions)
    host, results = read_host(inputs, options.file), []
    file, name = host.file, host.file.document.name
    for part in host.parts:
        if (result := _rewritten(options, inputs, host, part)) is None:
            return FOUND
        results.append(result)
    count, is_refused = sum(each.rewritten for each in results), any(each.refusals for each in results)
    if options.diff:
        write_diff(name, file.document.text, host.text, file.encoding)
    elif not options.in_place:
        emit(host.text, file.encoding)
    elif count:
        host.save()
    for note in dict.fromkeys(note for each in results for note in each.notes):
        say(note)
    if options.in_place or not (count or is_refused):
        say(f"{name}: {count or 'no'} aggregate{'s' * (count != 1)} rewritten.")
    return FOUND if is_refused else SUCCESS


def _rewritten(options: Namespace, inputs: Inputs, host: Host, part: SourceFile) -> Rewrite | None:
    """None if it fails its verification."""
    program, document = inputs.program_for(part), part.document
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
            return None
    try:
        if result.rewritten:
            host.change(part, result.text)
    except RefusalError as reason:
        result = Rewrite(document.text, 0, refusals_in(document, [(0, str(reason))]), [])
        say_refusals(document, result.refusals)
    return result
