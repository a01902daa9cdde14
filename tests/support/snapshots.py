"""Set UPDATE_SNAPSHOTS=1 to write the snapshots anew, then read the diff."""

import os


def snapshot(path, current):
    """The stored text, for a test to compare with the current one."""
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(current, encoding="utf-8")
    return path.read_text(encoding="utf-8")
