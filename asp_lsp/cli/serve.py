"""`asp-lsp serve`."""

from __future__ import annotations

from argparse import Namespace

from asp_lsp.server.app import serve


def run(options: Namespace) -> int:
    serve()
