"""Asks the client to report changes to the files that matter."""

from __future__ import annotations

import re
from itertools import count
from pathlib import Path
from typing import Any

from lsprotocol import types as lsp

from asp_lsp.server.session import Session, path_of
from asp_lsp.workspace.configuration import FILE_NAMES
from asp_lsp.workspace.walking import ENDINGS

_METHOD = lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES
_ALWAYS = (*FILE_NAMES, ".gitignore")


def _literal(name: str) -> str:
    """Clients do not agree on how to escape a sign in a pattern, and a wildcard matches it for them all."""
    return re.sub(r"[][{}*,]", "?", name)


class Watcher:
    """Keeps the file patterns that the client watches up to date, and says which of its events matter."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._endings: set[str] = set()
        self._names: set[str] = set()
        self._outside: set[Path] = set()
        self._ids = map("files-{}".format, count())
        self._id: str | None = None

    def update(self) -> None:
        """Follows the open programs: they can include files with any ending, in any place."""
        session = self._session
        if not session.is_told_of_changes:
            return
        workspace = session.workspace
        endings, names, outside = {*ENDINGS, *workspace.overrides.endings, *workspace.endings()}, set(_ALWAYS), set()
        suffixes = tuple(endings)
        for program in {opened.program for opened in session.files.values() if opened.program}:
            names |= {Path(each.include.target).name for each in program.surroundings.unreadable}
            for document, location in program.surroundings.locations.items():
                if not session.is_open(document):
                    path = workspace.sources.file_of(document).path
                    names |= {location.name, path.name}
                    outside |= {each.parent for each in (location, path) if not workspace.sources.folder_of(each)}
        names = {name for name in names if name and not name.endswith(suffixes)}
        if (endings, names, outside) != (self._endings, self._names, self._outside):
            self._endings, self._names, self._outside = endings, names, outside
            self._register()

    def _register(self) -> None:
        server = self._session.server
        patterns = [*(f"*{_literal(each)}" for each in sorted(self._endings)), *map(_literal, sorted(self._names))]
        watchers: list[dict[str, Any]] = [{"globPattern": f"**/{pattern}"} for pattern in patterns]
        # When a folder is moved or deleted, the only event is for the folder.
        watchers.append({"globPattern": "**/*", "kind": lsp.WatchKind.Create.value | lsp.WatchKind.Delete.value})
        if self._session.supports("workspace.did_change_watched_files.relative_pattern_support"):
            watchers += [{"globPattern": {"baseUri": each.as_uri(), "pattern": "*"}} for each in sorted(self._outside)]
        earlier, self._id = self._id, next(self._ids)
        registration = lsp.Registration(self._id, _METHOD, {"watchers": watchers})
        server.client_register_capability(lsp.RegistrationParams([registration]))
        if earlier:
            server.client_unregister_capability(lsp.UnregistrationParams([lsp.Unregistration(earlier, _METHOD)]))

    def matters(self, event: lsp.FileEvent) -> bool:
        path = path_of(event.uri)
        if path is None or not {".git", "node_modules"}.isdisjoint(path.parts):
            return False
        if self._id is None or path.name in self._names or path.name.endswith(tuple(self._endings)):
            return True
        # What has been deleted can only be taken for a folder by its name.
        return path.is_dir() or (event.type == lsp.FileChangeType.Deleted and not path.suffix)
