"""`asp-lsp.toml`, or `[tool.asp-lsp]` in `pyproject.toml`."""

from __future__ import annotations

import glob
import os
import re
import shlex
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from asp_lsp.command_line.options import Arguments
from asp_lsp.command_line.reading import read_command_line
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import parse_statement
from asp_lsp.workspace.files import FileError, read_source
from asp_lsp.workspace.sources import located, real

FILE_NAMES = ("asp-lsp.toml", "pyproject.toml")
TARGETS = ("clingo", "asp-core-2")


class SettingError(Exception):
    """A mistake in the configuration, on the command line or in the editor's settings."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"`{key}` {problem}" if key else problem)
        self.key = key
        self.path: Path | None = None


class ProgramEntry(NamedTuple):
    files: Mapping[Path, Path]
    """Each file's real path, and the location by which it is named."""
    constants: Mapping[str, n.Term]
    parts: tuple[n.Function, ...] | None = None
    active: bool = False
    arguments: Arguments = MappingProxyType({})


@dataclass(frozen=True)
class Configuration:
    """The checked settings of one `asp-lsp.toml`, or those of the command line or the editor."""

    target: str | None = None
    ignore: frozenset[str] = frozenset()
    constants: Mapping[str, n.Term] = field(default_factory=dict)
    programs: tuple[ProgramEntry, ...] = ()
    parts: tuple[n.Function, ...] = ()
    endings: tuple[str, ...] = ()
    path: Path | None = None


def did_you_mean(word: object, choices: Collection[str]) -> str:
    close = get_close_matches(str(word), choices, n=1)
    return f"did you mean `{close[0]}`?" if close else f"use one of {', '.join(f'`{each}`' for each in choices)}"


def read_constant(key: str, name: str, value: object) -> n.Term:
    """The value of `-c name=value`."""
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise SettingError(key, "must be an integer, or a string that holds a term")
    text = f"#const {name}={value}\n."
    statement = parse_statement(text, 0)
    tree = statement.tree
    if statement.problems or statement.text != text or not isinstance(tree, n.Const) or tree.name.name != name:
        raise SettingError(key, f"must give a lower-case name a term without variables, and `{name}={value}` does not")
    return tree.value


def read_assignments(key: str, texts: Iterable[str]) -> dict[str, n.Term]:
    """Each is written `name=value`."""
    pairs = (text.partition("=") for text in texts)
    return {name.strip(): read_constant(key, name.strip(), value) for name, _, value in pairs}


def read_target(key: str, value: object) -> str:
    if not isinstance(value, str) or value not in TARGETS:
        raise SettingError(key, f"cannot be `{value}`: {did_you_mean(value, TARGETS)}")
    return value


def _strings(key: str, value: object) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(each, str) for each in value):
        raise SettingError(key, "must be a list of strings")
    return value


def read_codes(key: str, value: object) -> frozenset[str]:
    for code in _strings(key, value):
        # Loading every lint takes longer than a small run.
        from asp_lsp.lints.registry import LINTS

        if code not in LINTS:
            raise SettingError(key, f"has the unknown code `{code}`: {did_you_mean(code, LINTS)}")
    return frozenset(_strings(key, value))


def read_endings(key: str, value: object) -> tuple[str, ...]:
    for ending in _strings(key, value):
        if not re.fullmatch(r"(\.[\w+-]+)+", ending):
            raise SettingError(key, f"has `{ending}`, which is not a file ending such as `.gringo`")
    return tuple(_strings(key, value))


def read_switch(key: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise SettingError(key, "must be true or false")
    return value


def _table(key: str, value: object, allowed: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise SettingError(key, "must be a table")
    for name in value:
        if allowed is not None and name not in allowed:
            path = f"{key}.{name}".lstrip(".")
            if "script" in name.lower():
                raise SettingError(path, "cannot be set by a project: use `--run-scripts`, or your own editor settings")
            raise SettingError(path, f"is not a setting: {did_you_mean(name, allowed)}")
    return value


def _constants(key: str, value: object) -> dict[str, n.Term]:
    return {name: read_constant(f"{key}.{name}", name, each) for name, each in _table(key, value).items()}


def _parts(key: str, value: object) -> tuple[n.Function, ...]:
    parts = []
    for text in _strings(key, value):
        try:
            part = read_constant(key, "part", text)
        except SettingError:
            part = None
        if not (isinstance(part, n.Function) and part.name):
            raise SettingError(key, f"has `{text}`, which is not a part with its arguments, such as `step(1)`")
        if part != n.Function("base"):
            parts.append(part)
    return tuple(parts)


def read_options(key: str, value: object) -> tuple[dict[str, n.Term], Arguments]:
    """The constants and the harmless options of a command line without files, given as one string or as its words."""
    try:
        words = shlex.split(value) if isinstance(value, str) else _strings(key, value)
    except ValueError:
        raise SettingError(key, "has a quotation mark that is not closed") from None
    line = read_command_line(words)
    if line.problems or line.files:
        problem = line.problems[0] if line.problems else f"`{line.files[0]}` is not an option"
        raise SettingError(key, f"has a mistake: {problem}")
    return read_assignments(key, line.constants), line.arguments


def _program(folder: Path, value: object) -> ProgramEntry:
    entry = _table("program", value, ("files", "constants", "parts", "active", "options"))
    files: dict[Path, Path] = {}
    for pattern in _strings("program.files", entry.get("files")):
        literal = os.path.isfile(folder / pattern)
        matches = [pattern] if literal else sorted(glob.glob(pattern, root_dir=folder, recursive=True))
        found = [located(folder / each) for each in matches if os.path.isfile(folder / each)]
        if not found:
            raise SettingError("program.files", f"names `{pattern}`, which matches no file")
        for location in found:
            files.setdefault(real(location), location)
    constants, arguments = read_options("program.options", entry.get("options", []))
    return ProgramEntry(
        files,
        constants | _constants("program.constants", entry.get("constants", {})),
        _parts("program.parts", entry["parts"]) if "parts" in entry else None,
        read_switch("program.active", entry.get("active", False)),
        arguments,
    )


def settings_in(path: Path) -> dict[str, Any] | None:
    shared = path.name == "pyproject.toml"
    try:
        text = read_source(path).text.removeprefix("\ufeff")
        if shared and "asp-lsp" not in text:
            return None
        content = tomllib.loads(text)
    except FileError as error:
        raise SettingError("", f"cannot be read: {error}") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise SettingError("", f"is not valid TOML: {error}") from None
    if shared:
        if "asp-lsp" not in _table("tool", content.get("tool", {})):
            return None
        content = _table("tool.asp-lsp", content["tool"]["asp-lsp"])
    return content


def _read(path: Path) -> Configuration | None:
    if (content := settings_in(path)) is None:
        return None
    settings = _table("", content, ("target", "ignore", "constants", "parts", "endings", "program"))
    if not isinstance(programs := settings.get("program", []), list):
        raise SettingError("program", "must be a list of tables: write `[[program]]`")
    return Configuration(
        read_target("target", settings["target"]) if "target" in settings else None,
        read_codes("ignore", settings.get("ignore", [])),
        _constants("constants", settings.get("constants", {})),
        tuple(_program(path.parent, each) for each in programs),
        _parts("parts", settings.get("parts", [])),
        read_endings("endings", settings.get("endings", [])),
        path,
    )


def endings_for(folder: Path) -> tuple[str, ...]:
    """That one key of the configuration that applies. Its mistakes are reported when a file below it is judged."""
    for path in (each / name for each in (folder, *folder.parents) for name in FILE_NAMES):
        try:
            if os.path.isfile(path) and (content := settings_in(path)) is not None:
                return read_endings("endings", content.get("endings", []))
        except SettingError:
            break
    return ()


def configuration_in(folder: Path) -> Configuration | None:
    for name in FILE_NAMES:
        path = folder / name
        try:
            if os.path.isfile(path) and (found := _read(path)):
                return found
        except SettingError as error:
            error.path = path
            raise
    return None
