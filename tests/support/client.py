"""A small protocol client for a real server process. The benchmarks use it too."""

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from asp_lsp.syntax.lines import LINE_END
from tests.support.forking import ForkedServer

ROOT = Path(__file__).parents[2]
SERVER = [sys.executable, "-m", "asp_lsp", "serve", "--stdio"]
PATIENCE = 120
"""Seconds after which a silent server counts as hung."""

LITERALS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}
EDITOR = {
    "workspace": {"workspaceEdit": {"documentChanges": True}},
    "textDocument": {
        "codeAction": {
            **LITERALS,
            "resolveSupport": {"properties": ["edit"]},
            "disabledSupport": True,
            "isPreferredSupport": True,
        },
        "completion": {"completionItem": {"snippetSupport": True}, "completionItemKind": {}},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "publishDiagnostics": {
            "relatedInformation": True,
            "codeDescriptionSupport": True,
            "tagSupport": {"valueSet": [1, 2]},
        },
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    },
}


class ResponseError(Exception):
    def __init__(self, message, code):
        super().__init__(message)
        self.code = code


class Client:
    def __init__(
        self,
        root=None,
        capabilities=EDITOR,
        encoding="utf-16",
        settings=None,
        command=SERVER,
        folders=None,
        initialize=True,
        cwd=ROOT,
        patch="",
    ):
        """Without a `command`, the server is forked where the system can, and the code `patch` runs in it first."""
        self.root, self.encoding = root, encoding
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (closed by `stop`)
        if not command and hasattr(os, "fork"):
            self.process = ForkedServer(self._log, patch)
        else:
            command = command or [sys.executable, "-c", f"{patch}\nfrom asp_lsp.server.app import serve; serve()"]
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log, cwd=cwd
            )
        self._inbox = queue.SimpleQueue()
        self._last_id = 0
        self.notifications, self.texts, self.versions, self.published = [], {}, {}, {}
        threading.Thread(target=self._read, daemon=True).start()
        self.answers = {}
        """What to answer to the server's requests, by method: a function of their parameters."""
        self.initialize_params = {
            "processId": None,
            "workspaceFolders": folders and [{"uri": each.as_uri(), "name": each.name} for each in folders],
            "rootUri": root and root.as_uri(),
            "capabilities": {**capabilities, "general": {"positionEncodings": [encoding]}},
            "initializationOptions": settings,
        }
        if initialize:
            self.initialize()

    def initialize(self):
        self.capabilities = self.request("initialize", self.initialize_params)["capabilities"]
        self.notify("initialized", {})

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            if not header.startswith(b"Content-Length: "):
                self._inbox.put({"stray": header})
                return
            while stream.readline().strip():
                pass
            self._inbox.put(json.loads(stream.read(int(header.split()[1]))))
        self._inbox.put({"stray": "the end of the output"})

    def _receive(self):
        message = self._inbox.get(timeout=PATIENCE)
        assert "stray" not in message, (message, self.log)
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published.pop(message["params"]["uri"], None)
            self.published[message["params"]["uri"]] = message["params"]
        elif "method" in message:
            self.notifications.append(message)
            if "id" in message:
                answer = self.answers.get(message["method"], lambda params: None)
                self.send({"id": message["id"], "result": answer(message.get("params"))})
        return message

    def sent(self, method, until=lambda params: True):
        """The parameters of the server's last message with this method, once they satisfy `until`."""
        while True:
            found = [each["params"] for each in self.notifications if each["method"] == method]
            if found and until(found[-1]):
                return found[-1]
            self._receive()

    def response(self, number):
        while "method" in (message := self._receive()) or message["id"] != number:
            pass
        return message

    def send(self, *messages):
        bodies = (json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages)
        self.process.stdin.write(b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(body), body) for body in bodies))
        self.process.stdin.flush()

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def request(self, method, params):
        self._last_id += 1
        self.send({"id": self._last_id, "method": method, "params": params})
        if "error" in (message := self.response(self._last_id)):
            raise ResponseError(message["error"]["message"], message["error"]["code"])
        return message["result"]

    @property
    def log(self):
        self._log.seek(0)
        return self._log.read().decode(errors="replace")

    def forget_log(self):
        """For a test that expects a fault: any other fails if the server logged one."""
        self._log.truncate(0)

    def stop(self):
        self.process.kill()
        self.process.wait()
        self._log.close()

    # Positions

    def _units(self, text):
        return len(text.encode("utf-8")) if self.encoding == "utf-8" else len(text.encode("utf-16-le")) // 2

    def position(self, uri, offset):
        *lines, last = LINE_END.split(self.texts[uri][:offset])
        return {"line": len(lines), "character": self._units(last)}

    def offset(self, uri, position):
        text = self.texts[uri]
        offset = [0, *(found.end() for found in LINE_END.finditer(text))][position["line"]]
        units = position["character"]
        while units > 0:
            units, offset = units - self._units(text[offset]), offset + 1
        return offset

    def text_of(self, uri, span):
        return self.texts[uri][self.offset(uri, span["start"]) : self.offset(uri, span["end"])]

    def at(self, uri, marker):
        """Parameters for the place of `marker` in the text, or for that of a `^` within it."""
        offset = self.texts[uri].index(marker.replace("^", "")) + max(marker.find("^"), 0)
        return {"textDocument": {"uri": uri}, "position": self.position(uri, offset)}

    # Documents

    def open(self, text, name="main.lp", uri=None):
        uri = uri or (self.root / name).as_uri()
        self.texts[uri], self.versions[uri] = text, 1
        self.published.pop(uri, None)
        self.notify(
            "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "asp", "version": 1, "text": text}}
        )
        return uri

    def close(self, uri):
        del self.versions[uri]
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def change_message(self, uri, start, end, text):
        span = {"start": self.position(uri, start), "end": self.position(uri, end)}
        self.texts[uri] = self.texts[uri][:start] + text + self.texts[uri][end:]
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        changes = [{"range": span, "text": text}]
        return {"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": changes}}

    def replace(self, uri, old, new):
        start = self.texts[uri].index(old)
        self.send(self.change_message(uri, start, start + len(old), new))

    def save(self, uri):
        self.notify("textDocument/didSave", {"textDocument": {"uri": uri}})

    def diagnostics(self, uri, until=lambda codes: True):
        """Those of the current version, once their codes satisfy `until`."""
        while True:
            found = self.published.get(uri)
            current = found and found.get("version") == self.versions.get(uri)
            if current and until([each.get("code") for each in found["diagnostics"]]):
                return found["diagnostics"]
            self._receive()

    def codes(self, uri, until=lambda codes: True):
        return [each.get("code") for each in self.diagnostics(uri, until)]

    # Features

    def hover(self, uri, marker):
        found = self.request("textDocument/hover", self.at(uri, marker))
        return found and found["contents"]["value"]

    def actions(self, uri, marker, only=None):
        position = self.at(uri, marker)["position"]
        context = {"diagnostics": [], **({"only": only} if only else {})}
        params = {"textDocument": {"uri": uri}, "range": {"start": position, "end": position}, "context": context}
        return self.request("textDocument/codeAction", params)

    def apply(self, action):
        self.apply_edit((action if "edit" in action else self.request("codeAction/resolve", action))["edit"])

    def apply_edit(self, edit):
        changes = edit.get("changes", {})
        for each in edit.get("documentChanges", []):
            uri = each["textDocument"]["uri"]
            assert each["textDocument"]["version"] == self.versions.get(uri)
            changes[uri] = each["edits"]
        for uri, edits in changes.items():
            spans = [
                (*(self.offset(uri, each["range"][end]) for end in ("start", "end")), each["newText"]) for each in edits
            ]
            for span in sorted(spans, key=lambda span: span[:2])[::-1]:
                self.send(self.change_message(uri, *span))
