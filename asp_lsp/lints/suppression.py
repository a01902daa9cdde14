"""`% asp-lsp: ignore[code]` above a statement, inside it, or after it on its last line."""

from __future__ import annotations

import re

from asp_lsp.analysis.index.program import Program
from asp_lsp.editing.lines import comment
from asp_lsp.lints.model import Finding, Fix
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_MARK = "asp-lsp:"
_DIRECTIVE = re.compile(rf"{_MARK}\s*ignore\[([^\]\n]*)\]")
_TRAILING_COMMENT = re.compile(r"[ \t]*+%[^\r\n]*")


def may_suppress(document: Document) -> bool:
    return _MARK in document.text


def is_suppressed(finding: Finding) -> bool:
    statement = finding.place.anchor
    if not isinstance(statement, Statement):
        return False
    text, offset = statement.text, statement.offset
    trailing = _TRAILING_COMMENT.match(statement.document.text, offset + statement.end)
    texts = [trailing.group()] if trailing else []
    if _MARK in text:
        # A comment on the line of the statement before belongs to that one.
        earlier = _TRAILING_COMMENT.match(text) if offset else None
        texts += [text[start:end] for start, end in comments(text) if not earlier or start >= earlier.end()]
    lists = (codes for each in texts for codes in _DIRECTIVE.findall(each))
    return any(finding.code in re.split(r"[\s,]+", codes) for codes in lists)


def suppression_fix(finding: Finding) -> Fix | None:
    statement = finding.place.anchor
    if not isinstance(statement, Statement):
        return None
    document, start = statement.document, statement.offset + statement.start
    line, column = document.lines.position(start)
    before, newline = document.lines.text(line)[:column], document.newline
    directive = comment(document, f"{_MARK} ignore[{finding.code}]")
    text = f"{newline}{directive}{newline}" if before.strip() else f"{directive}{newline}{before}"
    return Fix(f"Ignore {finding.code} for this statement", [Edit(start, start, text)])


def is_reported(program: Program, finding: Finding) -> bool:
    return finding.code not in program.options.ignore and not is_suppressed(finding)
