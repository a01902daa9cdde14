from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.analysis.names.meant_predicates import meant_predicate
from asp_lsp.analysis.names.solver_dialects import timeless
from asp_lsp.analysis.terms.evaluation import negate_name
from asp_lsp.analysis.values.inputs import has_instance, is_supplied, names_in_doubt
from asp_lsp.editing.lines import insert_below
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import Statement

LINT = Lint(
    "undefined-predicate",
    Severity.INFORMATION,
    """No fact, rule, `#external` or `#defined` gives this predicate any atom, so it is always false. The usual
cause is a slip in the name or in the number of arguments. The message suggests a predicate only if that one is defined,
and is neither the classical opposite nor a sibling, as `xpos` is of `ypos`.

An encoding that is opened without its instance is full of predicates that only the instance defines. So every
undefined predicate is reported only when the instance is in sight: when companion files with facts are named, or
when the program has facts of its own and lacks only a few predicates, each used once. Otherwise only likely slips
are, such as one `edge/1` among several `edge/2`.

A predicate counts as an input if `#defined p/1.` declares it, or a comment calls `p/1` one. Until companions are named,
so does one that another file in or below the folder defines. What may well be intended, such as `not debug` or a
`#show` for another file's predicate, gets only a hint.

In a telingo program, `'p`, `p'` and `_p` count as `p`. A name that stands in a theory atom is left to its solver.""",
)


class _Undefined(NamedTuple):
    place: Place
    signature: n.Signature
    alike: n.Signature | None
    is_alike_defined: bool
    may_be_intended: bool


def _uses(statement: Statement) -> dict[n.Signature, int]:
    """Where the name of each predicate first stands."""
    starts = {use.signature: use.atom.term.start for use in reversed(summary(statement).all_uses())}
    directive = signature_directive(statement)
    if directive and directive.signature and directive.keyword != "#defined":
        starts[directive.signature] = directive.name_start
    return starts


def _undefined(complete: bool, program: Program, statement: Statement) -> list[_Undefined]:
    found = []
    for written, start in () if statement.broken else _uses(statement).items():
        if program.is_defined(written) or is_supplied(program, written) or _is_a_default(program, statement, written):
            continue
        signature = timeless(program, written)
        alike = meant_predicate(program, signature, complete)
        is_defined = alike is not None and program.is_defined(alike)
        if complete or (alike and (is_defined or signature == written)):
            name = signature.name.lstrip("-")
            first = start + written.name.lstrip("-").index(name)
            intended = _may_be_intended(program, statement, written, alike)
            found.append(_Undefined(Place(statement, first, first + len(name)), signature, alike, is_defined, intended))
    return found


def _is_a_default(program: Program, statement: Statement, signature: n.Signature) -> bool:
    """`p :- not -p.` leaves room for exceptions that may never come."""
    opposite = signature._replace(name=negate_name(signature.name))
    uses = [use for use in summary(statement).all_uses() if use.signature == signature]
    return bool(uses) and not any(use.positive for use in uses) and program.is_defined(opposite)


def _may_be_intended(program: Program, statement: Statement, signature: n.Signature, meant: n.Signature | None) -> bool:
    if meant:
        # Of two arities that are each used once, both may be inputs.
        return meant.name == signature.name and not (program.is_defined(meant) or program.is_used_repeatedly(meant))
    # `#show` may be for another file, and `not debug` is a switch.
    uses = (use for use in summary(statement).all_uses() if use.signature == signature)
    return bool(signature_directive(statement)) or not (signature.arity or any(use.positive for use in uses))


def _fixes(found: _Undefined, meant: n.Signature | None) -> Iterator[Fix]:
    statement, signature = found.place.anchor, found.signature
    assert isinstance(statement, Statement)
    if meant and meant.name != signature.name:
        yield from respelt(found.place, meant.name.lstrip("-"))
    yield Fix(f"Declare `{signature}` as an input with #defined", [insert_below(statement, [f"#defined {signature}."])])


def _is_documented(document: Document, signature: n.Signature) -> bool:
    """Whether a line of a comment names it, and speaks of an input."""
    for found in re.finditer(rf"{re.escape(str(signature))}(?!\d)", document.text):
        line, column = document.lines.position(found.start())
        text = document.lines.text(line)
        if re.search(r"%(?:.*[^\w'-])?\Z", text[:column][-200:]) and re.search(r"(?i)\binput|\boptional", text):
            return True
    return False


_UNDEFINED = {complete: partial(_undefined, complete) for complete in (False, True)}


def check(program: Program, document: Document) -> Iterator[Finding]:
    results = program.results(_UNDEFINED[has_instance(program)])
    excused, surroundings = names_in_doubt(program), program.surroundings

    def is_input(signature: n.Signature) -> bool:
        return not surroundings.has_companions and surroundings.is_defined_beside(document, signature)

    for found in (each for statement in results if statement.document is document for each in results[statement]):
        if found.place.one_line in excused:
            continue
        if (not found.alike and _is_documented(document, found.signature)) or is_input(found.signature):
            continue
        meant = found.alike if found.alike and (found.is_alike_defined or is_input(found.alike)) else None
        message = f"`{found.signature}` is never defined." + (f" Did you mean `{meant}`?" if meant else "")
        if found.alike and not meant:
            message += f" Nor is `{found.alike}`. If they are meant to be one input, one of them has a slip."
        severity = Severity.HINT if found.may_be_intended else None
        yield LINT.at(found.place, message, partial(_fixes, found, meant), severity=severity)
