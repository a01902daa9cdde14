"""A fresh server process for each test, without the cost of a start: it is forked from one that has loaded the code."""

import atexit
import json
import os
import signal
import socket
import subprocess
import sys
import traceback
from functools import cache
from pathlib import Path


@cache
def _template():
    """The connection to the process that forks. It ends when the connection does."""
    ours, theirs = socket.socketpair()
    with theirs:
        process = subprocess.Popen([sys.executable, "-m", __name__], stdin=theirs, cwd=Path(__file__).parents[2])
    atexit.register(lambda: (ours.close(), process.wait()))
    return ours


class ForkedServer:
    """As much of `subprocess.Popen` as the client needs, without an exit status. `patch` is code to run first."""

    def __init__(self, log, patch):
        (its_input, requests), (replies, its_output) = os.pipe(), os.pipe()
        socket.send_fds(_template(), [b"."], [its_input, its_output, log.fileno()])
        _template().sendall(json.dumps([dict(os.environ), patch]).encode() + b"\n")
        os.close(its_input)
        os.close(its_output)
        self.stdin, self.stdout = os.fdopen(requests, "wb"), os.fdopen(replies, "rb")
        self.pid = int(_template().recv(32))

    def kill(self):
        # The template reaps no child, so the id cannot have passed to another process.
        os.kill(self.pid, signal.SIGKILL)

    def wait(self):
        pass


def _load():
    """Most of a start goes into imports, and into the converters that cattrs makes for each type of message."""
    from lsprotocol import types as lsp

    from asp_lsp.server import app, transport
    from asp_lsp.syntax.parsing import engine

    engine.load()
    converter = transport.make_converter()
    transport.make_converter = lambda: converter
    for feature in app.FEATURES:
        feature.load()
    for method in (*(each.method for each in app.FEATURES), lsp.INITIALIZE, lsp.TEXT_DOCUMENT_DID_OPEN):
        if method in lsp.METHOD_TO_TYPES:
            request, response, *_ = lsp.METHOD_TO_TYPES[method]
            converter.get_structure_hook(request)
            converter.get_unstructure_hook(response or request)
    return app.serve


def _fork_on_request():
    serve, connection = _load(), socket.socket(fileno=os.dup(0))
    while descriptors := socket.recv_fds(connection, 1, 3)[1]:
        environment, patch = json.loads(connection.makefile("rb").readline())
        pid = os.fork()
        for target, descriptor in enumerate(descriptors):
            if not pid:
                os.dup2(descriptor, target)
            os.close(descriptor)
        if not pid:
            try:
                connection.close()
                os.environ.clear()
                os.environ.update(environment)
                exec(patch, {})
                serve()
            finally:
                traceback.print_exc()
                os._exit(1)
        connection.sendall(b"%d" % pid)


if __name__ == "__main__":
    _fork_on_request()
