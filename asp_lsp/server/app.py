"""Wires the features to the protocol, and follows the life of the session and its documents."""

from __future__ import annotations

import gc
import logging
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from lsprotocol import types as lsp

from asp_lsp.refusal import RefusalError
from asp_lsp.server.diagnostics import Publisher
from asp_lsp.server.embedded.notebooks import Notebooks
from asp_lsp.server.embedded.python_files import ANSWERED, PythonFiles
from asp_lsp.server.methods import COMMANDS, FEATURES, Feature
from asp_lsp.server.positions import Positions
from asp_lsp.server.running.check_on_save import CheckOnSave
from asp_lsp.server.session import Session, path_of
from asp_lsp.server.settings import SECTION, read_settings
from asp_lsp.server.status import Status
from asp_lsp.server.transport import DeclinedError, Server
from asp_lsp.server.watching import Watcher
from asp_lsp.syntax.parsing import engine


class Application:
    """The whole server: its connection, its state, and the work that is done between messages."""

    def __init__(self) -> None:
        self.server = Server()
        self.session = Session(self.server)
        self.publisher = Publisher(self.session)
        self.check_on_save = CheckOnSave(self.session)
        self.watcher = Watcher(self.session)
        self.status = Status(self.session)
        self.notebooks = Notebooks(self.session, self.publisher)
        self.python_files = PythonFiles(self.session, self.publisher)
        self._unloaded: list[Feature] = []
        self._configured = False
        self._reported_index: int | None = None
        """The index's version when the status was last sent. None once anything else has changed."""
        for feature in FEATURES:
            self._register(feature.method, partial(self._answer, feature), feature.options)
        for command in COMMANDS:
            self._register_command(command)
        self._register(lsp.INITIALIZE, self._initialize)
        self._register(lsp.INITIALIZED, self._initialized)
        self._register(lsp.SHUTDOWN, lambda params: self.check_on_save.stop())
        self._register(lsp.TEXT_DOCUMENT_DID_OPEN, self._opened)
        self._register(lsp.TEXT_DOCUMENT_DID_CHANGE, self._changed)
        self._register(lsp.TEXT_DOCUMENT_DID_SAVE, self._saved)
        self._register(lsp.TEXT_DOCUMENT_DID_CLOSE, self._closed)
        self._register(lsp.NOTEBOOK_DOCUMENT_DID_OPEN, self.notebooks.opened)
        self._register(lsp.NOTEBOOK_DOCUMENT_DID_CHANGE, self.notebooks.changed)
        self._register(lsp.NOTEBOOK_DOCUMENT_DID_SAVE, self.notebooks.saved)
        self._register(lsp.NOTEBOOK_DOCUMENT_DID_CLOSE, self.notebooks.closed)
        self._register(lsp.WORKSPACE_DID_CHANGE_CONFIGURATION, self._settings_changed)
        self._register(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, self._files_changed)
        self._register(lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS, lambda params: self._read_folders())

    def _register(self, method: str, handler: Callable[[Any], Any], options: object = None) -> None:
        # pygls sets attributes on a handler, which a bound method does not allow.
        self.server.feature(method, options)(lambda params: handler(params))

    def _register_command(self, command: Feature) -> None:
        self.server.command(command.method)(lambda *arguments: self._answer(command, arguments))

    def _answer(self, feature: Feature, params: Any) -> Any:
        """A request of the protocol about a document that is not open has no result."""
        while self.python_files.step():
            pass
        document = getattr(params, "text_document", None)
        if document and document.uri in self.python_files.hosts and feature.method in ANSWERED:
            position = params.range.start if isinstance(params, lsp.CodeActionParams) else params.position
            if string := self.python_files.string_at(document.uri, position):
                document.uri = string.uri
        if document and document.uri not in self.session.files:
            return None
        try:
            return feature.load()(self.session, params)
        except RefusalError as reason:
            raise DeclinedError(f"Not {feature.outcome}: {reason}.") from None

    def idle(self) -> bool:
        if self.python_files.step() or self.publisher.step() or self.check_on_save.step():
            self._reported_index = None
            return True
        if self._reported_index != (version := self.session.indexer.current().version):
            self._reported_index = version
            self.watcher.update()
            self.status.update()
            if self.session.after_changes:
                self.session.after_changes()
            return True
        return bool(self._unloaded and self._unloaded.pop().load()) or self.session.indexer.step()

    def _read_folders(self) -> None:
        workspace = self.server.workspace
        uris = [*workspace.folders] or [workspace.root_uri or ""]
        self.session.workspace.sources.set_folders([path for uri in uris if (path := path_of(uri))])
        self.session.everything_changed()

    def _files_changed(self, params: lsp.DidChangeWatchedFilesParams) -> None:
        if any(map(self.watcher.matters, params.changes)):
            self.session.everything_changed()

    def _initialize(self, params: lsp.InitializeParams) -> None:
        session = self.session
        encoding = self.server.workspace.position_encoding or "utf-16"
        session.positions = Positions(getattr(encoding, "value", encoding), session.is_open)
        session.client_name = params.client_info.name if params.client_info else None
        self._read_folders()
        self._configured = self._configure(params.initialization_options)

    def _initialized(self, params: lsp.InitializedParams) -> None:
        self.watcher.update()
        if not self._configured:
            self._ask_for_settings()
        self._unloaded = FEATURES[::-1]
        engine.load()
        # What is loaded by now lives to the end, so the collector need not go over it between keystrokes.
        gc.freeze()

    def _settings_changed(self, params: lsp.DidChangeConfigurationParams) -> None:
        if not self._configure(params.settings):
            self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        if self.session.supports("workspace.configuration"):
            params = lsp.ConfigurationParams([lsp.ConfigurationItem(section=SECTION)])
            self.server.ask(lsp.WORKSPACE_CONFIGURATION, params, lambda answer: answer and self._configure(answer[0]))

    def _configure(self, sent: object) -> bool:
        """False if our settings are not among what was sent."""
        if not (found := read_settings(sent)):
            return False
        session, (settings, errors) = self.session, found
        for error in errors:
            session.tell(lsp.MessageType.Warning, f"the setting {error}")
        if settings != session.settings:
            session.settings, session.workspace.overrides = settings, settings.overrides
            self.check_on_save.stop()
            self.python_files.read_all_again()
            session.reports.clear()
            session.everything_changed()
        return True

    def _opened(self, params: lsp.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        if item.language_id == "python":
            self.python_files.open(item)
        else:
            self.publisher.reopened(self.session.open(item.uri, item.version, item.text))

    def _changed(self, params: lsp.DidChangeTextDocumentParams) -> None:
        if params.text_document.uri in self.python_files.hosts:
            self.python_files.change(params)
        elif opened := self.session.files.get(params.text_document.uri):
            opened.version = params.text_document.version
            self.session.edited(opened)
            self.publisher.touch(opened)
            self.session.positions.apply(opened.document, params.content_changes)

    def _saved(self, params: lsp.DidSaveTextDocumentParams) -> None:
        if params.text_document.uri in self.python_files.hosts:
            return
        self.session.everything_changed()
        if opened := self.session.files.get(params.text_document.uri):
            opened.file.look_at_disk()
            self.publisher.touch(opened)
            self.session.ask_for_check(opened)

    def _closed(self, params: lsp.DidCloseTextDocumentParams) -> None:
        self.python_files.close(params.text_document.uri)
        if opened := self.session.files.get(params.text_document.uri):
            self.session.close(opened.uri)
            self.publisher.reopened(opened)


def serve() -> NoReturn:
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    application = Application()
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()
    status = 1
    try:
        application.server.run(application.idle)
    except SystemExit as stop:
        status = int(bool(stop.code))
    finally:
        application.check_on_save.stop()
        sys.stderr.flush()
        # The reading thread still waits for a message, and Python's orderly exit would trip over its lock.
        os._exit(status)
