"""The order in which atoms are shown. Both processes need it."""

from __future__ import annotations

import re
from typing import Any

_NUMBER = re.compile(r"((?<!\w)-\d{1,20}|\d{1,20})")


def natural(text: str) -> list[Any]:
    """A sort key that puts `p(2)` before `p(10)`."""
    pieces: list[Any] = _NUMBER.split(text)
    pieces[1::2] = map(int, pieces[1::2])
    return pieces
