"""Standard input and output, for a process that speaks a protocol on them."""

import os
from typing import BinaryIO


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """From here on, a stray print goes to standard error, and nothing else can read the input.

    On Windows, a native module that is being loaded looks at standard input, and waits while a thread reads it.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return incoming, outgoing
