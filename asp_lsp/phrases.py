"""Counts and lists in the sentences that users read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(items: Sequence[Item], show: Callable[[Item], str] = str, most: int = 3) -> str:
    *first, last = [*map(show, items[:most]), *([f"{len(items) - most:,} more"] if len(items) > most else [])]
    return f"{', '.join(first)} and {last}" if first else last
