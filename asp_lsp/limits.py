"""The sizes past which asp-lsp refuses instead of hanging. docs/limits.md states them for users."""

import sys

MAX_FILE_BYTES = 128 * 2**20
MAX_STATEMENTS = 200_000
"""In one file, not counting plain facts."""
MAX_BROKEN_STATEMENTS = 2000
MAX_TOKENS = 1_000_000
"""In one statement."""
MAX_NESTING = 1000
MAX_POOL_EXPANSION = 20_000
MAX_AGGREGATES = 200
MAX_VARIABLES = 1000
MAX_ARCS = 250_000
"""These four hold for one statement."""
MAX_INTERACTIVE_ELEMENTS = 1000
"""In an aggregate whose rewrite an editor previews or offers."""
MAX_DIAGNOSTICS = 500


def allow_deep_terms() -> None:
    """Tree walks recurse, with a few frames for each level of nesting. Each process of ours starts with this call."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 12 * MAX_NESTING))
