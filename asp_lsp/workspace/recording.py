"""Writes the user's choices into the configuration, and keeps its comments and layout."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from asp_lsp.command_line.options import Arguments, as_words
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.workspace.candidates import name_from
from asp_lsp.workspace.configuration import FILE_NAMES, Configuration, settings_in
from asp_lsp.workspace.files import FileError, Source, read_source, write_source
from asp_lsp.workspace.sources import SourceFile, real
from asp_lsp.workspace.workspace import Workspace, given_by_instance

_Change = tuple[tuple[Any, ...], Any]
"""The keys that lead to a setting, and its new value. None takes a switch away."""


def _stored(value: n.Term) -> int | str:
    return value.value if isinstance(value, n.Number) else show(value)


def record_program(
    workspace: Workspace,
    file: SourceFile,
    locations: Sequence[Path],
    constants: Mapping[str, n.Term] | None = None,
    arguments: Arguments | None = None,
) -> Path:
    """Makes the files at `locations` the program in which `file` is judged. Returns the configuration's path."""
    configuration, path = _configuration(workspace, file, locations)
    entries, paths = configuration.programs, [real(each) for each in locations]
    chosen = next((number for number, each in enumerate(entries) if set(each.files) == set(paths)), len(entries))
    # Chosen from an instance, the program is to be its encoding's too.
    of_encoding = list(workspace.entries_with(locations[0], paths[0]))
    competing = [*workspace.entries_with(file.location, file.path), *of_encoding]
    others = [number for number, each in enumerate(entries) if number != chosen and each in competing]

    changes: list[_Change] = [(("program", number, "active"), None) for number in others if entries[number].active]
    stored = (settings_in(path) or {}).get("program", []) if entries else []
    given: dict[str, Any] = {"options": as_words(arguments)} if arguments else {}
    values = {name: _stored(value) for name, value in (constants or {}).items()}
    if chosen == len(entries):
        entry: dict[str, Any] = {"files": [name_from(path.parent, each) for each in locations]}
        if of_encoding and of_encoding[0] in entries:
            model = stored[entries.index(of_encoding[0])]
            entry |= {key: model[key] for key in ("parts", "options") if key in model}
            # A constant that was set for another instance would override this one's own.
            own = _set_by_instances(workspace, [each for each in locations if real(each) not in of_encoding[0].files])
            values = {name: value for name, value in model.get("constants", {}).items() if name not in own} | values
        changes.append((("program", chosen), entry | ({"constants": values} if values else {}) | given))
    else:
        given |= {"constants": stored[chosen].get("constants", {}) | values} if values else {}
        changes += [(("program", chosen, key), value) for key, value in given.items()]
    _edit(path, changes + [(("program", chosen, "active"), True)] * bool(others))
    return path


def _set_by_instances(workspace: Workspace, locations: Sequence[Path]) -> set[object]:
    found: set[object] = set()
    for location in locations:
        with suppress(FileError):
            found |= given_by_instance(workspace.sources.read(location).document)
    return found


def record_constant(workspace: Workspace, file: SourceFile, name: str, value: n.Term) -> Path:
    path = _configuration(workspace, file, [file.location])[1]
    _edit(path, [(("constants", name), _stored(value))])
    return path


def _configuration(workspace: Workspace, file: SourceFile, locations: Sequence[Path]) -> tuple[Configuration, Path]:
    """The one that applies to the file. A new one goes into the folder that has all the files, within the workspace."""
    workspace.forget_configuration()
    for each in (file.location, *locations):
        if not os.path.isfile(each):
            raise RefusalError(f"{each.name} is not saved as a file")
    configuration = workspace.configuration_of(file.location, file.path)
    if configuration.path in workspace.errors:
        raise RefusalError(f"{configuration.path} has a mistake: {workspace.errors[configuration.path]}")
    limit = workspace.sources.folder_of(file.location) or file.location.parent.parent
    folders = (each for each in file.location.parents if each.is_relative_to(limit))
    common = next((x for x in folders if all(each.is_relative_to(x) for each in locations)), file.location.parent)
    return configuration, configuration.path or common / FILE_NAMES[0]


def _edit(path: Path, changes: list[_Change]) -> None:
    prefix, is_new = ("tool", "asp-lsp") * (path.name == "pyproject.toml"), not os.path.lexists(path)
    try:
        old = Source("") if is_new else read_source(path)
        mark, newline = "\ufeff" * old.text.startswith("\ufeff"), "\r\n" if "\r\n" in old.text else "\n"
        new = text = old.text.removeprefix(mark).replace("\r\n", "\n")
        for keys, value in changes:
            new = _changed(new, (*prefix, *keys), value)
        if is_new:
            path.touch(exist_ok=False)
        if new != text:
            write_source(path, old._replace(text=mark + new.replace("\n", newline)))
    except (FileError, OSError, ValueError) as error:
        with suppress(OSError):
            if is_new and not path.stat().st_size:
                path.unlink()
        raise RefusalError(f"{path} cannot be written: {getattr(error, 'strerror', None) or error}") from None


def _changed(text: str, keys: tuple[Any, ...], value: Any) -> str:
    """tomlkit moves the comments around tables, so it only gets what a change of lines cannot do: inline tables."""
    for each in (None, False) if value is None else (value,):
        for attempt in (_by_lines, lambda text, *change: tomlkit.dumps(_set(tomlkit.parse(text), *change))):
            with suppress(ValueError, LookupError, TOMLKitError):
                new = attempt(text, keys, each)
                if tomllib.loads(new) == _set(tomllib.loads(text), keys, each) and new.count("#") >= text.count("#"):
                    return new
    raise FileError("its layout does not allow the change")


def _set(content: Any, keys: tuple[Any, ...], value: Any) -> Any:
    key, *inner = keys
    if inner and (isinstance(key, int) or key in content):
        _set(content[key], keys[1:], value)
    elif inner:
        content[key] = _set([] if isinstance(inner[0], int) else {}, keys[1:], value)
    elif value is None:
        del content[key]
    elif isinstance(key, int):
        content.append(value)
    else:
        content[key] = value
    return content


def _line(key: str, value: Any) -> str:
    # In an array, tomlkit writes a table inline.
    (holder := tomlkit.array()).append(value)
    return f"{tomlkit.key(key).as_string()} = {holder.as_string()[1:-1]}\n"


def _by_lines(text: str, keys: tuple[Any, ...], value: Any) -> str:
    """Adds a table at the end, or changes one line in a table. The caller checks the result."""
    *table, key = keys
    name, number = ".".join(each for each in table if isinstance(each, str)), table[-1]
    text += "\n" * (text[-1:] not in "\n")
    if isinstance(key, int):
        return text + "\n" * bool(text) + f"[[{name}]]\n" + "".join(_line(*each) for each in value.items())
    line = "" if value is None else _line(key, value)
    bodies = list(re.finditer(rf"(?m)^[ \t]*\[+ *{re.escape(name)} *\].*\n((?:(?![ \t]*\[).*\n)*)", text))
    if not bodies:
        return text + "\n" * bool(text) + f"[{name}]\n{line}"
    start, end = bodies[number if isinstance(number, int) else 0].span(1)
    if old := re.compile(rf"(?m)^([ \t]*){re.escape(key)} *=[^#\n]*?([ \t]*#.*)?\n").search(text, start, end):
        return text[: old.start()] + (line and f"{old[1]}{line[:-1]}{old[2] or ''}\n") + text[old.end() :]
    # Comments at the end of a table are about the next one, so the line goes after the last setting.
    end = max((each.end() for each in re.compile(r"(?m)^[ \t]*[^#\s].*\n").finditer(text, start, end)), default=start)
    return text[:end] + line + text[end:]
