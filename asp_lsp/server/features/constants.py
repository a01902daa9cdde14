"""The constants that a run lacks, and the values that the user gives them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from asp_lsp.lints.catalogue.unset_constant import unset_constants
from asp_lsp.server.features.programs import record, roots_of
from asp_lsp.server.rendering import Json
from asp_lsp.server.running.requests import read_request
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.syntax.printer import show
from asp_lsp.workspace.candidates import missing_instance
from asp_lsp.workspace.configuration import SettingError, read_assignments, read_constant


@cache
def _left_unset(session: Session) -> set[tuple[tuple[Path, ...], str]]:
    """The names that the user has passed over, each with the files of its program."""
    return set()


def constants(session: Session, params: Any) -> list[Json]:
    """`asp-lsp/constants`: what to ask for before a run. With `all`, also those that are set, to change them."""
    program = read_request(session, params)[0]
    values = unset_constants(program)
    if getattr(params, "all", False):
        values |= {name: show(value) for name, value in program.options.constants.items()}
    elif values and (missing := missing_instance(session.indexer.certain(), program)) and missing.candidates:
        # The instance that has yet to be chosen may set them.
        values = {}
    else:
        files = tuple(roots_of(program).values())
        values = {name: value for name, value in values.items() if (files, name) not in _left_unset(session)}
    return [{"name": name, "value": value} for name, value in values.items()]


def set_program_constants(session: Session, arguments: Sequence[Any]) -> None:
    from asp_lsp.workspace.recording import record_program

    match arguments:
        case [uri, [*texts]] if all(isinstance(each, str) for each in texts):
            opened = session.opened(uri)
        case _:
            raise DeclinedError("The arguments are a document's URI and a list of texts such as n=3.")
    files = tuple(roots_of(session.program(opened)).values())
    given = [each for each in texts if each.partition("=")[2].strip()]
    try:
        values = read_assignments("-c", given)
    except SettingError as error:
        raise DeclinedError(f"Not recorded: {error}.") from None
    _left_unset(session).update((files, each.partition("=")[0]) for each in texts if each not in given)
    if values and opened.is_file:
        record(session, opened, lambda: record_program(session.workspace, opened.file, files, values), ", ".join(given))
    elif values:
        session.workspace.unsaved_constants.setdefault(opened.file.path, {}).update(values)
        session.everything_changed()


def set_constant(session: Session, arguments: Sequence[Any]) -> None:
    from asp_lsp.workspace.recording import record_constant

    match arguments:
        case [uri, str(name), str(text)]:
            opened = session.opened(uri)
        case _:
            raise DeclinedError("The arguments are a document's URI, a name and a value.")

    def write() -> Path:
        return record_constant(session.workspace, opened.file, name, read_constant(name, name, text))

    record(session, opened, write, f"{name} is {text}")
