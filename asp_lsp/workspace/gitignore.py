"""Which files git ignores. git itself is not asked, since a downloaded repository's configuration can make it run code.

A test holds the verdicts against git's own.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import lru_cache
from glob import escape
from pathlib import Path
from typing import NamedTuple

from asp_lsp.workspace.files import FileError, read_source, stamp

_CLASSES = {"alnum": "a-zA-Z0-9", "alpha": "a-zA-Z", "digit": "0-9", "lower": "a-z", "upper": "A-Z", "space": " \t"}
_SPECIAL = re.compile(r"\\(.)|\[([!^]?+)(\]?+(?>\[:\w+:\]|\\.|[^\]])*+)\]|([\[\\].*)")
"""An escaped character, a set of characters, or the start of either without its end."""


class _Pattern(NamedTuple):
    parts: list[str]
    """For each name of a path, a pattern of `fnmatch`. `**` stands for any number of names."""
    literal: str
    """Every path that matches has this in it. Looking for it first spares compiling thousands of patterns."""
    only_folders: bool
    ignores: bool

    def matches(self, names: list[str]) -> bool:
        reached = [0]
        for part in self.parts:
            if part == "**":
                reached = list(range(min(reached, default=len(names) + 1), len(names) + 1))
            else:
                reached = [at + 1 for at in reached if at < len(names) and fnmatchcase(names[at], part)]
        return len(names) in reached


def _for_fnmatch(special: re.Match[str]) -> str:
    """A NUL stands for what cannot match, since no name has one."""
    if special[3] is None:
        return escape(special[1] or "\0")
    members = re.sub(r"\[:(\w+):\]|\\(.)", lambda each: each[2] or _CLASSES.get(each[1], "\0"), special[3])
    return f"[{'!' * bool(special[2])}{members}]".replace("/", "\0")


def _pattern(line: str) -> _Pattern:
    text = line.rstrip(" ") + " " * line.rstrip(" ").endswith("\\")
    body = text.removeprefix("!").removesuffix("/")
    path = body.removeprefix("/") if "/" in body else f"**/{body}"
    parts = [re.sub(r"\*{3,}", "**", each) for each in _SPECIAL.sub(_for_fnmatch, path).split("/")]
    # `a/**` is all that lies in `a`, and not `a` itself.
    parts += ["*"] * (parts[-1] == "**")
    return _Pattern(parts, max(re.split("[*?/]", _SPECIAL.sub("*", body)), key=len), text[-1:] == "/", text[:1] != "!")


def _bytes_of(path: Path) -> bytes:
    with suppress(FileError):
        source = read_source(path)
        return source.text.encode(source.encoding)
    return b""


@lru_cache(maxsize=256)
def _patterns(content: bytes) -> list[_Pattern]:
    """The last first, since that one decides. As for git, each byte is a character."""
    lines = re.split(r"\r?\n", content.removeprefix(b"\xef\xbb\xbf").decode("latin-1"))
    return [_pattern(line) for line in reversed(lines) if line.strip(" ") and line[0] != "#"]


@lru_cache(maxsize=16)
def _tracked(index: Path, version: object, hash_bytes: int) -> frozenset[str]:
    """The files in a git index, and their folders. See gitformat-index(5)."""
    data, found, name, start = index.read_bytes(), set(), b"", 12
    with suppress(IndexError, ValueError):
        for _ in range(int.from_bytes(data[8:12])):
            flags = start + 40 + hash_bytes
            first, dropped = flags + (4 if data[flags] & 0x40 else 2), len(name)
            if is_compressed := data[7] == 4:
                # The name goes on from the one before, less a number of bytes that is written 7 bits at a time.
                dropped, first = data[first] & 0x7F, first + 1
                while data[first - 1] & 0x80 and dropped < len(name):
                    dropped, first = (dropped + 1) << 7 | data[first] & 0x7F, first + 1
            end = data.index(0, first)
            name = (name[: len(name) - dropped] + data[first:end])[:4096]
            start = end + 1 if is_compressed else start + (end - start + 8) // 8 * 8
            path = os.fsdecode(name)
            while path and path not in found:
                found.add(path)
                path = path.rpartition("/")[0]
    return frozenset(found)


def _linked(folder: Path, name: str) -> Path:
    """The folder that a file such as a work tree's `.git` names."""
    return folder / os.fsdecode(_bytes_of(folder / name).removeprefix(b"gitdir:").strip().replace(b"\0", b""))


class Ignores(NamedTuple):
    """What decides, within one folder, whether git ignores a file."""

    patterns: tuple[tuple[Path, list[_Pattern]], ...] = ()
    """With the folder that they apply to, the innermost first."""
    repository: Path = Path()
    tracked: tuple[frozenset[str], ...] = ()
    only_tracked: bool = False
    """Whether the folder itself is ignored. No pattern brings a file in it back."""

    def hides(self, path: Path, *, is_folder: bool = False) -> bool:
        if not self._excludes(path, is_folder):
            return False
        return not any(path.relative_to(self.repository).as_posix() in each for each in self.tracked)

    def _excludes(self, path: Path, is_folder: bool) -> bool:
        for folder, patterns in () if self.only_tracked else self.patterns:
            text = os.fsencode(path.relative_to(folder).as_posix()).decode("latin-1")
            for each in patterns:
                if each.literal in text and (is_folder or not each.only_folders) and each.matches(text.split("/")):
                    return each.ignores
        return self.only_tracked

    def entering(self, folder: Path) -> Ignores:
        outer = _of_repository(folder) if os.path.lexists(folder / ".git") else self
        own = _patterns(_bytes_of(folder / ".gitignore"))
        is_ignored = outer is self and self._excludes(folder, True)
        return outer._replace(patterns=((folder, own),) * bool(own) + outer.patterns, only_tracked=is_ignored)


def _of_repository(root: Path) -> Ignores:
    own = root / ".git" if os.path.isdir(root / ".git") else _linked(root, ".git")
    common, tracked = _linked(own, "commondir"), []
    hash_bytes = 32 if b"objectformat = sha256" in _bytes_of(common / "config") else 20
    with suppress(OSError, FileError):
        for index in (own / "index", *own.glob("sharedindex.*")):
            tracked.append(_tracked(index, stamp(index), hash_bytes))
    return Ignores(((root, _patterns(_bytes_of(common / "info/exclude"))),), root, tuple(tracked))


def repository_of(folder: Path) -> Path | None:
    return next((each for each in (folder, *folder.parents) if os.path.lexists(each / ".git")), None)


def ignores_in(folder: Path) -> Ignores:
    ignores, root = Ignores(), repository_of(folder) or folder
    for each in (*reversed(folder.parents), folder):
        ignores = ignores.entering(each) if each.is_relative_to(root) else ignores
    # Whoever opens an ignored folder wants to work in it.
    return Ignores().entering(folder) if ignores.only_tracked else ignores
