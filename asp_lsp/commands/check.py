"""The findings of a file, and its fixes in place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from asp_lsp.analysis.index.program import Program
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.hosts import Host, read_host
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.catalogue.not_grounded import NOT_GROUNDED
from asp_lsp.lints.fixes.bulk import Fixed, fix_all
from asp_lsp.lints.model import Finding
from asp_lsp.lints.registry import diagnose
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.whole import Refused
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.embedding import Unparsed
from asp_lsp.workspace.charset import with_encoding_finding
from asp_lsp.workspace.files import FileError, is_wide, read_source
from asp_lsp.workspace.sources import SourceFile
from asp_lsp.workspace.workspace import Workspace


def check_file(
    inputs: Inputs, file: SourceFile, *, ground: bool, time_limit: float | None, run_scripts: bool
) -> list[Finding]:
    workspace, program = inputs.workspace, inputs.program_for(file)
    report = None
    # A string need not be a whole program.
    if ground and not file.document.embedding:
        from asp_lsp.commands.confirming import ground_report

        report = ground_report(program, time_limit=time_limit, run_scripts=run_scripts)
    documents, findings = _reported(workspace, program, file), []
    if report and NOT_GROUNDED.code not in program.options.ignore:
        if all(each.code != NOT_GROUNDED.code for each in report.findings):
            report.findings += _without_instance(inputs, program)
        # That grounding has not worked bears on every file.
        elsewhere = (each for each in report.findings if each.place.document not in documents)
        findings = [each for each in elsewhere if each.code == NOT_GROUNDED.code]
    for document in documents:
        findings += with_encoding_finding(diagnose(program, document, report), workspace.sources.file_of(document))
    workspace.keep_only([program])
    return findings


def _reported(workspace: Workspace, program: Program, file: SourceFile) -> list[Document]:
    """Of a program that was not asked for but only includes the file, just the file and its own includes."""
    if file.document.cell or file.document.embedding:
        return [file.document]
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

    if not input_predicates(program) or any(each.cell for each in program.documents):
        return []
    index = inputs.index_around(program.surroundings.locations[program.documents[0]])
    advice = "Name an instance with `--with FILE`, or in a [[program]] of asp-lsp.toml."
    missing = missing_instance(index, program)
    return [missing.finding(program, inputs.workspace.sources.base, advice)] if missing else []


def fix_files(inputs: Inputs, names: Sequence[str]) -> Iterator[tuple[Document, Fixed] | UsageError]:
    """The files may later be run together, so the new names in each avoid all that the others hold by then."""
    texts = {}
    for name in names:
        with suppress(FileError):
            texts[name] = read_source(Path(name)).text
    for name in names:
        try:
            host, outcomes = read_host(inputs, name), []
            # clingo rejects UTF-16 and UTF-32, so saving such a file as UTF-8 is a fix too.
            wide = host.parts == [host.file] and is_wide(host.file.encoding) and not host.file.document.unread
            for part in host.parts:
                # The positions in a refusal are those of the text before the change.
                before = Unparsed(part.document.text, part.document.name) if part.document.cell else part.document
                fixed = _fixed(inputs, host, part, list(texts.values()))
                outcomes.append((before, fixed._replace(fixes=fixed.fixes or int(wide))))
                texts[name] = host.text if fixed.fixes else texts.get(name, "")
            if any(fixed.fixes for _, fixed in outcomes):
                host.save("utf-8" if wide else None)
        except UsageError as error:
            yield error
        else:
            yield from outcomes


def _fixed(inputs: Inputs, host: Host, part: SourceFile, neighbours: Sequence[str]) -> Fixed:
    """A file that another includes is fixed as part of that one, whose rules may close a cycle."""
    fixed = fix_all(inputs.program_for(part), part.document, neighbours)
    try:
        if fixed.fixes:
            host.change(part, fixed.text)
    except RefusalError as reason:
        return Fixed(part.document.text, 0, False, [Refused(0, str(reason))])
    return fixed
