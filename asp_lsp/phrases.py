"""Counts and lists in the sentences that users read."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(items: Sequence[Item], show: Callable[[Item], str] = str, most: int = 3) -> str:
    *first, last = [*map(show, items[:most]), *([f"{len(items) - most:,} more"] if len(items) > most else [])]
    return f"{', '.join(first)} and {last}" if first else last


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def with_values(values: Mapping[str, str], clause: str = "") -> str:
    """As in `for X=1, Y=2` and `for X=1, p(1) holds`."""
    named = ", ".join(f"{name}={value}" for name, value in values.items())
    return f"for {named}{', ' * bool(clause)}{clause}" if named else clause
