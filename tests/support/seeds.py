"""How long the random tests run: a part of their seeds by default, and all of them with CI=true."""

import os


def how_many(few, every):
    """The number of seeds, or of blocks of seeds."""
    return every if os.environ.get("CI") else few
