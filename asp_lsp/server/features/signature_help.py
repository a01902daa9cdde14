"""Signature help: the parameters of the atom that the cursor is in."""

from __future__ import annotations

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.navigation.cursor import Cursor
from asp_lsp.navigation.documentation import describe, parameter_names
from asp_lsp.server.session import Session
from asp_lsp.syntax.nodes import Signature


def signature_help(session: Session, params: lsp.SignatureHelpParams) -> lsp.SignatureHelp | None:
    program, document, offset = session.locate(params)
    cursor = Cursor(document, offset)
    calls = [step for step in cursor.path() if step.name]
    if not calls or cursor.in_prose:
        return None
    name, argument = calls[0]
    known = [each for each in program.signatures() if each.name == name and each.arity]
    signatures = sorted([each for each in known if program.is_defined(each)] or known)
    if not signatures:
        return None
    active = next((index for index, each in enumerate(signatures) if each.arity > argument), len(signatures) - 1)
    return lsp.SignatureHelp([_information(session, program, each) for each in signatures], active, argument)


def _information(session: Session, program: Program, signature: Signature) -> lsp.SignatureInformation:
    names = parameter_names(program, signature)
    takes = session.supports("text_document.signature_help.signature_information.parameter_information")
    label, parameters = signature.name + "(", []
    for name in names:
        span = session.positions.length(label), session.positions.length(label + name)
        parameters.append(lsp.ParameterInformation(span if takes and takes.label_offset_support else name))
        label += name + ", "
    return lsp.SignatureInformation(label[:-2] + ")", describe(program, signature) or None, parameters)
