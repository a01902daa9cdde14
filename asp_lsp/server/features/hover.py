"""Hover on aggregates, directives, predicates, constants and variables."""

from __future__ import annotations

from itertools import islice

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program, declaration_of
from asp_lsp.lints.fixes.shrinking import SHRINKING
from asp_lsp.lints.model import Finding
from asp_lsp.navigation.documentation import declarations, describe, written_form
from asp_lsp.navigation.keywords import keyword_at
from asp_lsp.navigation.occurrences import Located, NameKind, occurrence_at
from asp_lsp.server.features.aggregate_hover import describe_aggregate, sites_at
from asp_lsp.server.features.markup import Markup
from asp_lsp.server.features.outside import describe_suppliers
from asp_lsp.server.session import Session
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lines import LINE_END
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement

_MAX_LISTED = 8
_HEAD_AGGREGATE = "It chooses among its atoms. Its bounds act as a constraint, so it is never recursive."


def hover(session: Session, params: lsp.HoverParams) -> lsp.Hover | None:
    program, document, offset = session.locate(params)
    markup = Markup(session.supports("text_document.hover.content_format"))
    span = None
    if located := occurrence_at(document, offset):
        _symbol(markup, session, program, located)
        span = located.span if markup else None
    statement = document.chunk_at(offset)
    if isinstance(statement, Statement):
        within = offset - statement.offset
        head = n.head_of(statement.tree)
        if not markup and isinstance(head, n.Aggregate) and head.start <= within < head.end:
            markup.text(_HEAD_AGGREGATE, title="Head aggregate.")
            span = statement.offset + head.start, statement.offset + head.end
        for site in sites_at(program, statement, within):
            markup.rule()
            describe_aggregate(markup, program, site, session.reports.get(program))
            span = span or site.span
        for finding in session.findings(program, document):
            if finding.code in SHRINKING and finding.place.span[0] <= offset < finding.place.span[1]:
                _smaller_form(markup, finding)
                span = span or finding.place.span
    if not markup and (named := keyword_at(document, offset)):
        keyword, span = named
        markup.code(keyword.example)
        markup.text(keyword.meaning)
    return lsp.Hover(markup.content(), session.positions.range(document, *span)) if span else None


def _smaller_form(markup: Markup, finding: Finding) -> None:
    for fix in finding.fixes():
        markup.rule()
        markup.text(fix.refusal or f"{fix.title}:")
        if fix.preview:
            markup.code(LINE_END.sub("\n", fix.preview))


def _symbol(markup: Markup, session: Session, program: Program, located: Located) -> None:
    symbol = located.occurrence.symbol
    if symbol.kind is NameKind.PREDICATE:
        _predicate(markup, session, program, located)
    elif symbol.kind is NameKind.GLOBAL:
        markup.text(f"`{symbol.name}` is a global variable: it has one value throughout each ground rule.")
    elif symbol.kind is NameKind.LOCAL:
        markup.text(f"`{symbol.name}` is a local variable: it takes all its values within this element or condition.")
    elif symbol.name in program.environment.parameters:
        markup.text(f"`{symbol.name}` is a parameter of a `#program` part.")
    elif symbol.name in program.options.constants:
        markup.code(f"-c {symbol.name}={show(program.options.constants[symbol.name])}")
    else:
        for statement, each in program.table(declaration_of).items():
            if isinstance(each, n.Const) and each.name.name == symbol.name:
                markup.code(statement.source(each))
                link = _link(session, statement.document, statement.offset + each.start, located)
                markup.links("Defined at ", [link], ".")
        describe_suppliers(markup, session, program, symbol)


def _link(session: Session, document: Document, offset: int, hovered: Located) -> tuple[str, str]:
    line = document.position(offset)[0] + 1
    label = f"line {line}" if document is hovered.chunk.document else f"{document.name}:{line}"
    # The address of a cell has no room for a line.
    return label, session.uri_of(document) + f"#L{line}" * (not document.cell)


def _predicate(markup: Markup, session: Session, program: Program, located: Located) -> None:
    signature = located.occurrence.symbol.signature
    markup.code(f"{written_form(program, signature)}   % {signature}")
    if description := describe(program, signature):
        markup.quoted(description)
    if places := list(islice(declarations(program, signature), _MAX_LISTED + 1)):
        links = (_link(session, each.chunk.document, each.span[0], located) for each in places[:_MAX_LISTED])
        markup.links("Defined at ", dict.fromkeys(links), " and more." if len(places) > _MAX_LISTED else ".")
    else:
        markup.text("Not defined here: it is an input, or always false.")
    describe_suppliers(markup, session, program, located.occurrence.symbol)
    if component := program.component(signature):
        others = [f"`{each}`" for each in sorted(component - {signature})]
        more = f" and {len(others) - _MAX_LISTED:,} more" if len(others) > _MAX_LISTED else ""
        markup.text(f"On a positive cycle with {', '.join(others[:_MAX_LISTED]) or 'itself'}{more}.")
