"""`asp-lsp serve`."""

from __future__ import annotations

import gc
from argparse import Namespace


def run(options: Namespace) -> int:
    # Imports make many objects and no garbage. The server turns the collector on again.
    gc.disable()
    from asp_lsp.server.app import serve

    serve()
