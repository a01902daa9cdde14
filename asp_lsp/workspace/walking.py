"""Finds the ASP files below a folder and around a file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from asp_lsp.workspace.configuration import FILE_NAMES, endings_for
from asp_lsp.workspace.gitignore import Ignores, ignores_in
from asp_lsp.workspace.sources import located, real

ENDINGS = (".lp", ".asp", ".clingo")
NOTEBOOK, PYTHON = ".ipynb", ".py"
"""Such files hold ASP, and are none."""
ROLE_WORDS = re.compile(
    r"(?i)inst(?:ance)?s?|data|facts?|inputs?|examples?|tests?|bench(?:mark)?s?|problems?"
    r"|(?P<encoding>enc(?:oding)?s?|src|rules|programs?|main|lp|asp)"
)
"""The names that tell what a file or folder is for, and not what it is about."""

ENTRIES_NEARBY = 5000


class Area(NamedTuple):
    """A folder to search, with the limits of that search."""

    folder: Path
    entries: int = 500_000
    """After this many files and folders the search ends: a workspace can be someone's whole disk."""
    only_roles: bool = False
    """Whether to enter only subfolders with names such as `instances`."""


def areas_around(location: Path) -> list[Area]:
    """Where the companions of a file are kept, when no workspace says how far to look."""
    return [Area(location.parent, ENTRIES_NEARBY), Area(location.parent.parent, ENTRIES_NEARBY, only_roles=True)]


def shared_folders(first: Path, second: Path) -> int:
    count = 0
    for one, other in zip(first.parts[:-1], second.parts[:-1], strict=False):
        if one != other:
            break
        count += 1
    return count


def steps_between(first: Path, second: Path) -> int:
    """How many folders one leaves or enters on the way from one file to the other."""
    return len(first.parts) + len(second.parts) - 2 * (shared_folders(first, second) + 1)


def _listed(folder: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except OSError:
        return []


def _is_entered(entry: os.DirEntry[str]) -> bool:
    return not entry.name.startswith(".") and entry.name != "node_modules" and os.path.isdir(entry)


def _endings(folder: Path, entries: list[os.DirEntry[str]], above: tuple[str, ...] | None) -> tuple[str, ...]:
    configured = above is None or any(entry.name in FILE_NAMES for entry in entries)
    return (*ENDINGS, *endings_for(located(folder))) if configured else above or ()


def programs_below(folder: Path, above: tuple[str, ...] | None = None) -> list[Path]:
    """All the ASP files below a folder, without hidden folders and `node_modules`."""
    entries = _listed(folder)
    endings = _endings(folder, entries, above)
    found = [folder / each.name for each in entries if each.name.endswith(endings) and os.path.isfile(each)]
    inner = (folder / each.name for each in entries if _is_entered(each) and not each.is_symlink())
    return found + [path for each in inner for path in programs_below(each, endings)]


def walk(area: Area, more_endings: tuple[str, ...] = ()) -> Iterator[Path | None]:
    """The ASP files that git does not ignore, the nearest first, and None for each other entry."""
    pending: list[tuple[Path, Ignores, tuple[str, ...] | None]] = [(area.folder, ignores_in(area.folder), None)]
    entered, left = [real(area.folder)], area.entries
    for folder, ignores, above in pending:
        entries = _listed(folder)[:left]
        left -= len(entries)
        endings = _endings(folder, entries, above)
        for entry in entries:
            is_named = entry.name.endswith(endings + more_endings) and not entry.name.endswith((NOTEBOOK, PYTHON))
            is_program = is_named and os.path.isfile(entry)
            yield folder / entry.name if is_program and not ignores.hides(folder / entry.name) else None
            if not _is_entered(entry) or ignores.hides(path := folder / entry.name, is_folder=True):
                continue
            if area.only_roles and folder == area.folder and not ROLE_WORDS.fullmatch(entry.name):
                continue
            if entry.is_symlink():
                # Large instances are often linked in from another disk.
                if any(real(path).is_relative_to(each) or each.is_relative_to(real(path)) for each in entered):
                    continue
                entered.append(real(path))
            pending.append((path, ignores.entering(path), endings))
        if not left:
            return
