"""How long the random and the very large tests run: short by default, and in full with CI=true."""

import os


def how_many(few, every):
    """The number of seeds, of blocks of seeds, or of statements."""
    return every if os.environ.get("CI") else few
