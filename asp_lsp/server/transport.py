"""The server's loop: one thread reads messages, and the main thread handles them in order.

Work that can wait, such as diagnostics, runs only when no message is queued. So edits that pile up are merged, and no
delay is needed.
"""

from __future__ import annotations

import json
import logging
import os
import sys
import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any, BinaryIO, cast

from lsprotocol import types as lsp
from pygls import io_
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.protocol import LanguageServerProtocol
from pygls.protocol.language_server import lsp_method

from asp_lsp import __version__

log = logging.getLogger("asp_lsp")


class DeclinedError(JsonRpcException):
    """An answer to the user, and no fault: it stays out of the log."""

    def __init__(self, message: str, code: lsp.LSPErrorCodes = lsp.LSPErrorCodes.RequestFailed) -> None:
        super().__init__(message, code.value)


def _is_fault(record: logging.LogRecord) -> bool:
    return not (record.exc_info and isinstance(record.exc_info[1], DeclinedError)) and "Cancel" not in str(record.msg)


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


class _Inbox:
    """Stands in for the protocol in pygls's reader, and queues what it reads."""

    def __init__(self, server: Server) -> None:
        self._server = server

    def structure_message(self, data: dict[str, Any]) -> object:
        try:
            return self._server.protocol.structure_message(data)  # type: ignore[no-untyped-call,unused-ignore]
        except JsonRpcException as error:
            if "id" in data and "method" in data:
                # pygls would leave the client waiting for an answer.
                reply = {"jsonrpc": "2.0", "id": data["id"], "error": {"code": error.code, "message": error.message}}
                self._server.post(partial(self._server.send, json.dumps(reply)))
            raise

    def handle_message(self, message: Any) -> None:
        self._server.post(partial(self._server.protocol.handle_message, message))


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("asp-lsp", __version__, protocol_cls=_Protocol)
        logging.getLogger("pygls.protocol.json_rpc").addFilter(_is_fault)
        self._queue: SimpleQueue[Callable[[], object]] = SimpleQueue()

    def post(self, task: Callable[[], object]) -> None:
        """Have the main thread run a task. Any thread may call this."""
        self._queue.put(task)

    def send(self, message: str) -> None:
        """Sends a message that is JSON already, which spares the conversion of typed ones."""
        body = message.encode()
        assert self.protocol.writer is not None
        self.protocol.writer.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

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
        # From here on, a stray print cannot reach the client.
        self.protocol.set_writer(io_.StdoutWriter(os.fdopen(os.dup(1), "wb")))
        os.dup2(2, 1)
        threading.Thread(target=self._read, args=(sys.stdin.buffer,), daemon=True).start()
        while True:
            try:
                if not (self._queue.empty() and when_idle()):
                    self._queue.get()()
            except BrokenPipeError:
                sys.exit(1)
            except Exception:
                log.exception("A task failed")
