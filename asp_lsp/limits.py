"""The sizes past which asp-lsp refuses instead of hanging. docs/limits.md states them for users."""

import sys

MAX_FILE_BYTES = 256 * 1024 * 1024
MAX_NESTING = 1000
MAX_POOL_EXPANSION = 20_000
MAX_DIAGNOSTICS = 500

# Tree walks recurse, with a few frames for each level of nesting.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 12 * MAX_NESTING))
