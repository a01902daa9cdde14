"""What is wrong with a file's encoding, which its text alone does not show."""

from __future__ import annotations

from asp_lsp.lints.catalogue.unreadable_text import INVALID_CHARACTER
from asp_lsp.lints.model import Finding, Place
from asp_lsp.workspace.files import is_wide
from asp_lsp.workspace.sources import SourceFile


def with_encoding_finding(findings: list[Finding], file: SourceFile) -> list[Finding]:
    """An editor hides the byte-order mark and decodes UTF-16, and clingo rejects the saved file all the same."""
    document = file.document
    shows_mark = document.text.startswith("\ufeff")
    if document.unread or not (is_wide(file.encoding) or (file.saved_with_mark and not shows_mark)):
        return findings
    cause = file.encoding[:6].upper() if is_wide(file.encoding) else "a byte-order mark"
    message = (
        f"This file is saved with {cause}, which clingo rejects. Save it as plain UTF-8, or run `asp-lsp check --fix`."
    )
    others = [each for each in findings if not (shows_mark and each.place.span == (0, 1))]
    return [INVALID_CHARACTER.at(Place(document, 0, 0), message), *others]
