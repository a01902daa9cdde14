"""A Python string may be one piece of a program. Only what is true of its own statements is reported."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from asp_lsp.lints.model import Finding, Fix, may_change_meaning
from asp_lsp.syntax.embedding import TEMPLATE, Embedding
from asp_lsp.syntax.statement import Statement

_NEED_THE_WHOLE = frozenset(
    {
        "minimized-assignment",
        "missing-include",
        "never-holds",
        "not-asp",
        "redefined-atom",
        "show-hides-nothing",
        "undefined-predicate",
        "unset-constant",
    }
)
"""A missing piece could explain any of these."""

_TAIL = re.compile(r"[,;=.)}\]]|:(?![-~])|[^({]*[)}]")


def is_in_doubt(embedding: Embedding, statement: Statement) -> bool:
    """Whether clingo may get another statement than this one."""
    (start, end), text = statement.span, statement.document.text
    if any(not hole.is_term and hole.start < end and start < hole.end for hole in embedding.holes):
        return True
    if embedding.is_whole:
        return False
    code = statement.text[statement.start :]
    if statement.broken and (
        TEMPLATE.search(code + text[end:].partition("\n")[0]) or not re.search(r"\.(?!\.)", text[start:])
    ):
        return True
    may_be_a_tail = not statement.offset and "\n" not in statement.text[: statement.start]
    return may_be_a_tail and (bool(_TAIL.match(code)) or not re.search(r":[-~]|^#", code))


def _marked(finding: Finding) -> Iterator[Fix]:
    for fix in finding.fixes():
        is_sure = fix.edits and fix.keeps_meaning
        yield may_change_meaning(fix.title, fix.edits, "if Python fills in a variable") if is_sure else fix


def within_the_piece(embedding: Embedding, findings: list[Finding]) -> Iterator[Finding]:
    for finding in findings:
        statement = finding.place.anchor
        if finding.code in _NEED_THE_WHOLE:
            continue
        if not isinstance(statement, Statement):
            yield finding
        elif not is_in_doubt(embedding, statement):
            start, end = statement.span
            if not any(start <= hole.start < end for hole in embedding.holes):
                yield finding
            elif finding.code not in ("lone-variable", "unsafe-variable"):
                # Those two are left out, since the hole may bring variables.
                yield replace(finding, fixes=partial(_marked, finding))
