from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.analysis.names.meant_predicates import meant_predicate
from asp_lsp.analysis.names.solver_dialects import timeless
from asp_lsp.analysis.values.inputs import has_instance, is_supplied, names_in_doubt
from asp_lsp.editing.lines import insert_below
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "undefined-predicate",
    Severity.INFORMATION,
    """No fact, rule, `#external` or `#defined` gives this predicate any atom, so it is always false. The usual
cause is a slip in the name or in the number of arguments, and the message suggests the predicate that was
probably meant.

An encoding that is opened without its instance is full of predicates that only the instance defines. So every
undefined predicate is reported only when the instance is in sight: when companion files with facts are named, or
when the program has facts of its own and lacks only a few predicates, each used once. Otherwise only likely slips
are, such as one `edge/1` among several `edge/2`. `#defined p/1.` declares an input. What may well be
intended, such as `not debug` or a `#show` for another file's predicate, gets only a hint.

In a telingo program, `'p`, `p'` and `_p` count as `p`. A name that stands in a theory atom is left to its solver.""",
)


def _uses(statement: Statement) -> dict[n.Signature, int]:
    """Where the name of each predicate first stands."""
    starts = {use.signature: use.atom.term.start for use in reversed(summary(statement).all_uses())}
    directive = signature_directive(statement)
    if directive and directive.signature and directive.keyword != "#defined":
        starts[directive.signature] = directive.name_start
    return starts


def _check(complete: bool, program: Program, statement: Statement) -> Iterator[Finding]:
    for written, start in _uses(statement).items():
        if program.is_defined(written) or is_supplied(program, written):
            continue
        signature = timeless(program, written)
        meant = meant_predicate(program, signature, complete)
        if meant and not program.is_defined(meant) and signature != written:
            continue
        if meant or complete:
            name = signature.name.lstrip("-")
            first = start + written.name.lstrip("-").index(name)
            place = Place(statement, first, first + len(name))
            message = f"`{signature}` is never defined." + (f" Did you mean `{meant}`?" if meant else "")
            severity = Severity.HINT if _may_be_intended(program, statement, written, meant) else None
            yield LINT.at(place, message, partial(_fixes, statement, place, signature, meant), severity=severity)


def _may_be_intended(program: Program, statement: Statement, signature: n.Signature, meant: n.Signature | None) -> bool:
    if meant:
        # Of two arities that are each used once, both may be inputs.
        return meant.name == signature.name and not (program.is_defined(meant) or program.is_used_repeatedly(meant))
    # `#show` may be for another file, and `not debug` is a switch.
    uses = (use for use in summary(statement).all_uses() if use.signature == signature)
    return bool(signature_directive(statement)) or not (signature.arity or any(use.positive for use in uses))


def _fixes(statement: Statement, place: Place, signature: n.Signature, meant: n.Signature | None) -> Iterator[Fix]:
    if meant and meant.name != signature.name and meant.name.startswith("-") == signature.name.startswith("-"):
        yield from respelt(place, meant.name.lstrip("-"))
    yield Fix(f"Declare `{signature}` as an input with #defined", [insert_below(statement, [f"#defined {signature}."])])


_CHECKS = {complete: by_statement(partial(_check, complete)) for complete in (False, True)}


def check(program: Program, document: Document) -> Iterator[Finding]:
    excused = names_in_doubt(program)
    for finding in _CHECKS[has_instance(program)](program, document):
        anchor, start, end = finding.place
        if anchor.text[start:end] not in excused:
            yield finding
