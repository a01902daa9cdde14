"""`asp-lsp format`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.main import FOUND, SUCCESS, WRONG_CALL
from asp_lsp.cli.output.diffs import write_diff
from asp_lsp.cli.output.terminal import emit, say, show
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.hosts import read_host
from asp_lsp.commands.inputs import STANDARD_INPUT, Inputs, files_at
from asp_lsp.formatting.formatter import format_document, is_left_out
from asp_lsp.phrases import counted
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import Statement


def run(options: Namespace) -> int:
    names = list(dict.fromkeys(name for path in options.paths for name in files_at(path, to_edit=True)))
    preview = options.check or options.diff
    changed = failed = 0
    for name in names:
        try:
            changed += _format(name, options)
        except UsageError as error:
            failed += 1
            say(f"asp-lsp: {error}")
    if failed < len(names) and (preview or names != [STANDARD_INPUT]):
        verb = "would be formatted" if preview else "formatted"
        say(f"{counted(changed, 'file')} {verb}, {counted(len(names) - changed - failed, 'file')} unchanged.")
    return WRONG_CALL if failed else FOUND if preview and changed else SUCCESS


def _format(name: str, options: Namespace) -> bool:
    host = read_host(Inputs(), name)
    file, document = host.file, host.file.document
    for part in host.parts:
        _note_left_out(part.document)
        try:
            if (formatted := format_document(part.document)) != part.document.text:
                host.change(part, formatted, is_layout=True)
        except RefusalError as reason:
            if not part.document.embedding:
                raise UsageError(f"{document.name} is left as it was: {reason}") from None
            line = document.lines.line_at(part.document.in_host(0, 0)[1]) + 1
            say(f"{document.name}:{line}: not formatted: {reason}.")
    text = host.text
    changed = text != document.text
    if options.check:
        if changed:
            show(document.name)
    elif options.diff:
        write_diff(document.name, document.text, text, file.encoding)
    elif file.stamp is None:
        emit(text, file.encoding)
    elif changed:
        host.save()
    return changed


def _note_left_out(document: Document) -> None:
    if document.embedding:
        return
    if document.unread:
        say(f"{document.name}: not formatted. {document.unread.message}")
    elif left_out := [each for each in document.chunks if isinstance(each, Statement) and is_left_out(each)]:
        line = document.lines.line_at(left_out[0].offset + left_out[0].problems[0].start) + 1
        which = f"this statement and {len(left_out) - 1:,} more are" if left_out[1:] else "this statement is"
        say(f"{document.name}:{line}: {which} not formatted: `asp-lsp check` tells what is wrong.")
