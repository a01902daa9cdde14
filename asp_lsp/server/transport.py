"""The server's loop: one thread reads messages, and the main thread handles them in order.

Work that can wait, such as diagnostics, runs only when no message is queued. So edits that pile up are merged, and no
delay is needed.
"""

from __future__ import annotations

import json
import logging
import re
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from enum import Enum
from functools import partial
from queue import SimpleQueue
from typing import Any, BinaryIO, cast

from cattrs import Converter
from lsprotocol import types as lsp
from pygls import io_
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol, default_converter
from pygls.protocol.language_server import lsp_method

from asp_lsp import __version__
from asp_lsp.streams import take_standard_streams

log = logging.getLogger("asp_lsp")

_NOTICES = (
    *(lsp.ShowMessageParams, lsp.ShowMessageRequestParams, lsp.LogMessageParams, lsp.ResponseError),
    *(lsp.WorkDoneProgressBegin, lsp.WorkDoneProgressReport, lsp.WorkDoneProgressEnd, lsp.ChangeAnnotation),
)
"""The protocol calls their text plain, but editors make links in it, and in VS Code a link can run a command."""
_BEFORE_TARGET = re.compile(r"\](?=\()|<(?=[A-Za-z][\w+.-]*[:/ ])")


def _inert(text: str) -> str:
    """One line of visible characters, with a space that breaks each `[text](target)`, `<target>` and HTML link."""
    line = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in " ".join(text.splitlines()))
    return _BEFORE_TARGET.sub(r"\g<0> ", line)


def make_converter() -> Converter:
    """Converts all typed messages, pygls's own too. So this is the one way out for the text of a notice."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call,unused-ignore]

    def as_notice(convert: Callable[[Any], dict[str, Any]], notice: object) -> dict[str, Any]:
        return {key: _inert(value) if isinstance(value, str) else value for key, value in convert(notice).items()}

    for kind in _NOTICES:
        converter.register_unstructure_hook(kind, partial(as_notice, converter.get_unstructure_hook(kind)))
    # A client may know values that came after our version of the protocol. They stay as they were sent.
    for kind in vars(lsp).values():
        if isinstance(kind, type) and issubclass(kind, Enum):
            converter.register_structure_hook(kind, lambda value, kind: next((x for x in kind if x == value), value))
    return converter


class Phase(Enum):
    NEW = 0
    RUNNING = 1
    SHUT_DOWN = 2


_PHASE_AFTER: dict[str | None, Phase] = {lsp.INITIALIZE: Phase.RUNNING, lsp.SHUTDOWN: Phase.SHUT_DOWN}


class DeclinedError(JsonRpcException):
    """An answer to the user, and no fault: it stays out of the log."""

    def __init__(self, message: str, code: lsp.LSPErrorCodes = lsp.LSPErrorCodes.RequestFailed) -> None:
        super().__init__(message, code.value)


def _is_fault(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], DeclinedError))


class _Protocol(LanguageServerProtocol):
    """Leaves the text of documents to us: pygls splits lines at form feeds, and walks the whole file on each edit.

    These are plain methods since pygls keeps a future for good each time that a generator handles a notification.
    """

    @lsp_method(lsp.TEXT_DOCUMENT_DID_OPEN)
    def lsp_text_document__did_open(self, params: lsp.DidOpenTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_OPEN](params)

    @lsp_method(lsp.TEXT_DOCUMENT_DID_CHANGE)
    def lsp_text_document__did_change(self, params: lsp.DidChangeTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_CHANGE](params)

    @lsp_method(lsp.TEXT_DOCUMENT_DID_CLOSE)
    def lsp_text_document__did_close(self, params: lsp.DidCloseTextDocumentParams) -> None:
        self.fm.features[lsp.TEXT_DOCUMENT_DID_CLOSE](params)

    @lsp_method(lsp.NOTEBOOK_DOCUMENT_DID_OPEN)
    def lsp_notebook_document__did_open(self, params: lsp.DidOpenNotebookDocumentParams) -> None:
        self.fm.features[lsp.NOTEBOOK_DOCUMENT_DID_OPEN](params)

    @lsp_method(lsp.NOTEBOOK_DOCUMENT_DID_CHANGE)
    def lsp_notebook_document__did_change(self, params: lsp.DidChangeNotebookDocumentParams) -> None:
        self.fm.features[lsp.NOTEBOOK_DOCUMENT_DID_CHANGE](params)

    @lsp_method(lsp.NOTEBOOK_DOCUMENT_DID_CLOSE)
    def lsp_notebook_document__did_close(self, params: lsp.DidCloseNotebookDocumentParams) -> None:
        self.fm.features[lsp.NOTEBOOK_DOCUMENT_DID_CLOSE](params)


class _Inbox:
    """Stands in for the protocol in pygls's reader, queues what it reads, and turns away what comes out of turn."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._queued: dict[int | str, bool] = {}
        """The requests that wait for the main thread, and whether each has been cancelled."""

    def structure_message(self, data: dict[str, Any]) -> object:
        if "jsonrpc" in data and "method" in data:
            data.setdefault("params", {})
        try:
            return self._server.protocol.structure_message(data)  # type: ignore[no-untyped-call,unused-ignore]
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                # pygls would leave the client waiting for an answer.
                self._server.post(partial(self._refuse, data["id"], error.code, error.message))
            raise

    def handle_message(self, message: Any) -> None:
        method, request = getattr(message, "method", None), getattr(message, "id", None)
        if method == lsp.CANCEL_REQUEST:
            if message.params.id in self._queued:
                self._queued[message.params.id] = True
            return
        if method and request is not None:
            self._queued[request] = False
        self._server.post(partial(self._handle, message, method, request))

    def _handle(self, message: Any, method: str | None, request: int | str | None) -> None:
        server = self._server
        refusal: tuple[int, str] | None = None
        if method and request is not None and self._queued.pop(request, False):
            refusal = lsp.LSPErrorCodes.RequestCancelled.value, "The request was cancelled."
        elif server.phase is Phase.NEW and method not in (lsp.INITIALIZE, lsp.EXIT):
            refusal = lsp.ErrorCodes.ServerNotInitialized.value, "The server has not been initialized."
        elif server.phase is Phase.RUNNING and method == lsp.INITIALIZE:
            refusal = lsp.ErrorCodes.InvalidRequest.value, "The server has been initialized already."
        elif server.phase is Phase.SHUT_DOWN and method != lsp.EXIT:
            refusal = lsp.ErrorCodes.InvalidRequest.value, "The server has been shut down."
        if refusal is None:
            server.protocol.handle_message(message)
            server.phase = _PHASE_AFTER.get(method, server.phase)
        elif method and request is not None:
            self._refuse(request, *refusal)

    def _refuse(self, request: int | str, code: int, message: str) -> None:
        response = lsp.ResponseErrorMessage(request, lsp.ResponseError(code, message))
        self._server.send(json.dumps(self._server.protocol.fm.converter.unstructure(response)))


class Server(LanguageServer):
    """The connection to the client, and the loop that runs every task on the main thread."""

    def __init__(self) -> None:
        notebooks = lsp.NotebookDocumentSyncOptions([lsp.NotebookDocumentFilterWithNotebook("jupyter-notebook")], True)
        super().__init__(
            "asp-lsp",
            __version__,
            notebook_document_sync=notebooks,
            protocol_cls=_Protocol,
            converter_factory=make_converter,
        )
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_fault)
        self._queue: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self.phase = Phase.NEW

    def supports(self, capability: str) -> Any:
        """The client's capability at a dotted path, or None."""
        value: object = self.client_capabilities
        for name in capability.split("."):
            value = getattr(value, name, None)
        return value

    def post(self, task: Callable[[], object]) -> None:
        """Have the main thread run a task. Any thread may call this."""
        self._queue.put(task)

    def send(self, message: str) -> None:
        """Sends a message that is JSON already, which spares the conversion of typed ones."""
        body = message.encode()
        assert self.protocol.writer is not None
        self.protocol.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def ask(self, method: str, params: object, then: Callable[[Any], object]) -> None:
        """Sends a request. `then` gets the answer on the main thread, unless the client fails to give one."""

        def answered(future: Future[Any]) -> None:
            if not future.cancelled() and future.exception() is None:
                self.post(partial(then, future.result()))

        self.protocol.send_request(method, params).add_done_callback(answered)

    def report_server_error(self, error: Exception, source: object) -> None:
        """Faults go to the log. pygls would open a message box for each."""
        if not isinstance(error, DeclinedError):
            log.error("%s %s", error, getattr(error, "data", None) or "")

    def _read(self, stream: BinaryIO) -> None:
        try:
            io_.run(threading.Event(), stream, cast("Any", _Inbox(self)))
        finally:
            self.post(partial(sys.exit, 1))

    def run(self, when_idle: Callable[[], bool]) -> None:
        """Ends with SystemExit. `when_idle` does one piece of waiting work, and says whether there was one."""
        messages, replies = take_standard_streams()
        self.protocol.set_writer(io_.StdoutWriter(replies))
        # A message that comes during waiting work would otherwise lie unread for 5 ms.
        sys.setswitchinterval(0.0002)
        threading.Thread(target=self._read, args=(messages,), daemon=True).start()
        while True:
            try:
                if not (self._queue.empty() and self.phase is Phase.RUNNING and when_idle()):
                    self._queue.get()()
            except BrokenPipeError:
                sys.exit(1)
            except Exception:
                log.exception("A task failed")
