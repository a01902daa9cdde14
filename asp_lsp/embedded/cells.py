"""What a cell is, by its magic line, and the commands in it that run clingo."""

from __future__ import annotations

import re
import shlex
from typing import NamedTuple

from asp_lsp.command_line.reading import CommandLine, read_command_line

_SOLVER = r"(?:python3? -m |\S*/)?(?:clingo(?:-?dl)?|clingcon|gringo)(?:\.exe)?(?!\S)"
_RUNS = re.compile(rf"\s*+%%(?:script[ \t]++(?>--\S++[ \t]++)*+)?{_SOLVER}([^\r\n]*)")
_WRITES = re.compile(r"\s*+%%(?:write)?file[ \t]++([^\r\n]*)")
_IS_SHELL = re.compile(r"\s*+%%(?:bash|sh)\b")
_COMMAND = re.compile(rf"(?:\A|[|;&]|\bdo |\btime )[ \t]*+{_SOLVER}([^|;&>#]*)")
_MAX_LINE = 2000

STANDARD_INPUT = "-"


class CellRole(NamedTuple):
    commands: list[CommandLine]
    is_input: bool = False
    """Whether the cell is the standard input of its one command."""
    writes: str | None = None
    """The name of the ASP file that it writes."""
    appends: bool = False

    @property
    def is_asp(self) -> bool:
        return self.is_input or self.writes is not None


def _words(text: str) -> list[str]:
    try:
        return shlex.split(text[:_MAX_LINE])
    except ValueError:
        return text[:_MAX_LINE].split()


def role_of(text: str, endings: tuple[str, ...]) -> CellRole:
    if runs := _RUNS.match(text):
        return CellRole([read_command_line(_words(runs[1]))], is_input=True)
    if writes := _WRITES.match(text):
        words = _words(writes[1])
        name = next((each for each in words if each.endswith(endings)), None)
        return CellRole([], writes=name, appends="-a" in words or "--append" in words)
    lines = text.replace("\\\n", " ").split("\n") if "ingo" in text or "clingcon" in text else []
    if not _IS_SHELL.match(text):
        lines = [line.lstrip()[1:] for line in lines if line.lstrip().startswith("!")]
    found = (each[1].removesuffix(" 2") for line in lines for each in _COMMAND.finditer(line[:_MAX_LINE]))
    return CellRole([read_command_line(_words(each)) for each in found])
