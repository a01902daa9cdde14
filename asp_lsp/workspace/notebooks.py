"""The program of each ASP cell of a notebook: what its command line says, with the files as they are by then."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from asp_lsp.command_line.options import Arguments
from asp_lsp.command_line.reading import CommandLine
from asp_lsp.embedded.cells import STANDARD_INPUT, CellRole
from asp_lsp.syntax.nodes import Term
from asp_lsp.workspace.configuration import SettingError, read_assignments
from asp_lsp.workspace.files import Source
from asp_lsp.workspace.includes import targets_in
from asp_lsp.workspace.sources import SourceFile, Sources, located

Written = Mapping[Path, Sequence[SourceFile]]
"""For each file that the notebook has written, the cells that hold its text."""


class Command(NamedTuple):
    """One run of clingo."""

    inputs: Sequence[SourceFile | Path | str]
    """Cells, files on the disk, and the words of which only the kernel knows what they stand for."""
    constants: Mapping[str, Term]
    arguments: Arguments
    written: Written


def hold_cell(sources: Sources, notebook: Path, key: str, text: str) -> SourceFile:
    """It lies beside the notebook, where the kernel runs."""
    return sources.hold(notebook.with_name(f"{notebook.name}#{key}"), Source(text))


def name_cell(file: SourceFile, notebook: str, number: int) -> None:
    file.document.name, file.document.cell = f"{notebook}:cell {number}", number


def _command(line: CommandLine, folder: Path, cell: SourceFile | None, written: Written) -> Command:
    inputs: list[SourceFile | Path | str] = [cell] if cell and STANDARD_INPUT not in line.files else []
    for name in line.files:
        if name == STANDARD_INPUT or any(sign in name for sign in "${*<\0"):
            inputs.append(cell if cell and name == STANDARD_INPUT else name)
        else:
            inputs += written.get(path := located(folder / name), [path])
    constants: dict[str, Term] = {}
    for text in line.constants:
        # A value such as `$n` is the kernel's to fill in.
        with suppress(SettingError):
            constants |= read_assignments("-c", [text])
    return Command(inputs, constants, line.arguments, dict(written))


def commands_by_cell(
    folder: Path, cells: Sequence[tuple[CellRole, SourceFile | None]]
) -> dict[SourceFile, list[Command]]:
    """For each ASP cell, the commands that read it. One that no command reads is a program by itself."""
    written: dict[Path, list[SourceFile]] = {}
    found: dict[SourceFile, list[Command]] = defaultdict(list)
    alone: dict[SourceFile, Command] = {}
    for role, cell in cells:
        if cell:
            whole = [cell]
            if role.writes and "\0" not in role.writes:
                path = located(folder / role.writes)
                whole = written[path] = [*(written.get(path, ()) if role.appends else ()), cell]
            alone[cell] = Command(whole, {}, {}, dict(written))
        for line in role.commands:
            command = _command(line, folder, cell, written)
            readers = [each for each in command.inputs if isinstance(each, SourceFile)]
            for reader in readers:
                found[reader].append(command)
                included = (
                    x
                    for name in targets_in(reader.document.text)
                    if "\0" not in name
                    for x in written.get(located(folder / name), ())
                )
                readers += (each for each in dict.fromkeys(included) if each not in readers)

    def is_incomplete(command: Command) -> bool:
        return any(isinstance(each, str) for each in command.inputs)

    return {cell: sorted(found[cell], key=is_incomplete) or [own] for cell, own in alone.items()}
