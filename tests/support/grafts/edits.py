"""What asp-lsp writes for a generated program. Every call of the second generator into a command is here."""

from typing import NamedTuple

from asp_lsp.analysis.index.program import Options, Program
from asp_lsp.lints.fixes.bulk import fix_all, rewrite_file
from asp_lsp.lints.fixes.safety_net import checked_edits
from asp_lsp.lints.model import Severity
from asp_lsp.lints.registry import diagnose
from asp_lsp.lints.suppression import suppression_fix
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document, apply_edits
from tests.support.solving import load

MARKS = ("may change the answer sets", "changes what clingo prints")


class Edited(NamedTuple):
    text: str
    refusals: list[str]
    keeps_external: bool = False
    """Whether the user is told that clingo prints something else now."""


def opened(text, name):
    """A file as a program of its own."""
    document = Document(text, name)
    return Program([document]), document


def rewritten(program, document, *, modular, everything):
    result = rewrite_file(program, document, modular=modular, everything=everything)
    return Edited(result.text, [each.reason for each in result.refused], result.keeps_external)


def fixed_in_bulk(program, document, neighbours):
    """`check --fix`. `neighbours` are the present texts of the other files that the same command fixes."""
    result = fix_all(program, document, neighbours=neighbours)
    return Edited(result.text, [each.reason for each in result.refused])


def _applied(program, document, finding, fix):
    """Through the editor's check."""
    try:
        if fix.refusal:
            raise RefusalError(fix.refusal)
        return Edited(apply_edits(document.text, checked_edits(program, document, fix, [finding])), [])
    except RefusalError as refusal:
        return Edited(document.text, [str(refusal)])


def quick_fixes(program, document, codes=None):
    """A code, a title and the result of every unmarked fix."""
    for finding in diagnose(program, document):
        for fix in finding.fixes() if codes is None or finding.code in codes else ():
            if not any(mark in fix.title for mark in MARKS):
                yield finding.code, fix.title, _applied(program, document, finding, fix)


def silenced(program, document):
    """The comment that silences a finding is written in one way for all codes, so one finding will do."""
    for finding in [each for each in diagnose(program, document) if each.severity is not Severity.ERROR][-1:]:
        if fix := suppression_fix(finding):
            yield _applied(program, document, finding, fix)


def with_instance(grafted):
    """The program with its instance and its `-c` values, as `compile` gets it."""
    constants = load("".join(f"#const {name} = {value}." for name, value in grafted.constants.items()))[0]
    options = Options({each.tree.name.name: each.tree.value for each in constants.statements})
    return Program([Document(grafted.text)], options)
