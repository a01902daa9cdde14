"""`asp-lsp explain`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.cli.main import SUCCESS
from asp_lsp.cli.output.terminal import emit
from asp_lsp.commands.errors import UsageError
from asp_lsp.lints.registry import LINTS
from asp_lsp.workspace.configuration import did_you_mean


def run(options: Namespace) -> int:
    if options.code is None:
        emit("".join(f"{lint.code:32}{lint.severity.value}\n" for lint in LINTS.values()))
    elif options.code in LINTS:
        emit(LINTS[options.code].page)
    else:
        raise UsageError(f"`{options.code}` is not a diagnostic code: {did_you_mean(options.code, LINTS)}")
    return SUCCESS
