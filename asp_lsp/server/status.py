"""`asp-lsp/status`: the files of each open document's program, and the state of its check on save."""

from __future__ import annotations

import json
from weakref import WeakKeyDictionary

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import names_in_doubt
from asp_lsp.server.session import OpenFile, Session
from asp_lsp.workspace.candidates import MissingInstance, missing_instance, name_from


class Status:
    """Sends a document's status whenever it differs from the last one sent."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._sent: dict[OpenFile, str] = {}
        self._missing: WeakKeyDictionary[Program, MissingInstance | None] = WeakKeyDictionary()

    def update(self) -> None:
        session = self._session
        wishes = session.supports("experimental")
        if not (isinstance(wishes, dict) and wishes.get("aspLspStatus")):
            return
        current = {
            each: self._message(each, each.program) for each in session.files.values() if each.program and not each.host
        }
        for opened, message in current.items():
            if message != self._sent.get(opened):
                session.server.send(message)
        self._sent = current

    def _message(self, opened: OpenFile, program: Program) -> str:
        session = self._session
        folder = session.base_of(opened.file.location)
        unsaved = {each.document for each in session.files.values() if not each.is_file}
        files = [
            {"uri": session.uri_of(each), "name": each.name if each in unsaved else name_from(folder, location)}
            for each, location in program.surroundings.locations.items()
        ]
        state, message = session.checks.get(program, ("none", "Save the file to check it with clingo."))
        texts = [each.text for each in program.documents]
        if state not in ("none", "running") and session.checked_texts.get(program, texts) != texts:
            state, message = "none", "The program has changed since its check. Save it to check it again."
        if not session.settings.ground_on_save:
            state, message = "off", "The check on save is turned off."
        # A broken rule defines nothing, so its head would look like an input. The last answer stands meanwhile.
        if opened.document.cell:
            self._missing[program] = None
        elif program not in self._missing or not names_in_doubt(program):
            self._missing[program] = missing_instance(session.indexer.current(), program)
        if state not in ("capped", "failed") and (missing := self._missing[program]):
            state, message = "no-instance", f"No instance: {missing.describe(folder)}".replace("`", "")
        params = {"uri": opened.uri, "files": files, "check": state, "message": message}
        return json.dumps({"jsonrpc": "2.0", "method": "asp-lsp/status", "params": params})
