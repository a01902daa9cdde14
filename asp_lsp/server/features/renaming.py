"""Rename, with the user's consent for the files outside the program that must follow."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import partial

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.navigation import rename as renaming
from asp_lsp.navigation.occurrences import Located, NameKind, Symbol, in_documents
from asp_lsp.phrases import listed
from asp_lsp.refusal import RefusalError
from asp_lsp.server.features.references import name_at
from asp_lsp.server.session import Session
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.candidates import name_from
from asp_lsp.workspace.files import FileError
from asp_lsp.workspace.index import IndexedFile
from asp_lsp.workspace.relatives import Relatives

_MAX_NAMED = 8
_MAX_BYTES = 2_000_000
"""The limit for the files outside the program. Each place in them is one edit, which the editor must preview."""


def prepare_rename(session: Session, params: lsp.PrepareRenameParams) -> lsp.Range | None:
    if not (name := name_at(session, params)):
        return None
    renaming.check_renamable(*name)
    return session.positions.range(name[1].chunk.document, *name[1].span)


def rename(session: Session, params: lsp.RenameParams) -> lsp.WorkspaceEdit | None:
    name = name_at(session, params)
    if name and not name[1].occurrence.symbol.is_variable and params.new_name != name[1].occurrence.symbol.written:
        if not session.indexer.certain().is_complete:
            raise RefusalError("the workspace is still being indexed, and other files may use the name")
        # The index may have found a file that includes this one.
        name = name_at(session, params)
        return name and _rename_everywhere(session, *name, params.new_name)
    return name and session.workspace_edit(renaming.rename(*name, params.new_name))


def _mentions(session: Session, symbol: Symbol, file: IndexedFile) -> bool:
    if symbol.kind is NameKind.PREDICATE:
        return any(f"{sign}{symbol.written}/{symbol.number}" in file.outline.names for sign in ("", "-"))
    sources = session.workspace.sources
    with suppress(FileError):
        if re.search(rf"{symbol.name}(?<![\w']{symbol.name})(?![\w'(])", sources.text(file.path)):
            return file.size > _MAX_BYTES or any(in_documents([sources.read(file.location).document], symbol))
    return False


def _rename_everywhere(session: Session, program: Program, located: Located, new: str) -> lsp.WorkspaceEdit:
    symbol, index, sources = located.occurrence.symbol, session.indexer.current(), session.workspace.sources
    renaming.check_name(program, located, new)
    own = index.known(sources.file_of(each).path for each in renaming.bound_documents(program))
    mentions = partial(_mentions, session, symbol)
    relatives = Relatives(index, mentions).of(own, symbol.name if symbol.kind is NameKind.CONSTANT else None)
    folder = session.base_of(sources.file_of(located.chunk.document).location)
    following = list(filter(mentions, relatives))
    for file in filter(partial(_mentions, session, symbol._replace(name=new)), relatives):
        raise RefusalError(f"{name_from(folder, file.location)}, which goes with this program, has `{new}` already")
    if symbol.kind is NameKind.CONSTANT:
        for file in (*own, *following):
            for entry in session.workspace.entries_with(file.location, file.path):
                for name in entry.constants.keys() & {symbol.name, new}:
                    raise RefusalError(f"`{name}` gets its value from the configuration")
    if not following:
        return session.workspace_edit(renaming.rename(program, located, new))
    names = listed(following, lambda each: name_from(folder, each.location), _MAX_NAMED)
    old = symbol.signature if symbol.kind is NameKind.PREDICATE else symbol.name
    edits = session.supports("workspace.workspace_edit")
    can_ask = edits and edits.document_changes and edits.change_annotation_support is not None
    if not can_ask or sum(each.size for each in following) > _MAX_BYTES:
        advice = "To rename it there too, name the files in a [[program]] of asp-lsp.toml"
        raise RefusalError(f"`{old}` is also in {names}, outside this program. {advice}")
    documents: list[Document] = []
    for file in following:
        try:
            documents.append(sources.read(file.location).document)
        except FileError as error:
            raise RefusalError(f"{name_from(folder, file.location)} cannot be read: {error}") from None
    # One annotation for all: the program's own edits must not be applied alone by default.
    annotation = lsp.ChangeAnnotation(f"Rename {old} outside the program too", True, names)
    return session.workspace_edit(renaming.rename(program, located, new, documents), annotation)
