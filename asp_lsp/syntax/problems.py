"""What can be wrong with the text of a statement."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class ProblemKind(Enum):
    SYNTAX = "syntax"
    CHARACTER = "character"
    DIALECT = "dialect"
    LIMIT = "limit"


class Guess(NamedTuple):
    """A replacement that mends the syntax, but may not be what the author meant."""

    title: str
    text: str


class Problem(NamedTuple):
    kind: ProblemKind
    start: int
    end: int
    message: str
    replacement: str | None = None
    """Text for the span that mends the problem, where the author's intent is plain."""
    guess: Guess | None = None


class ProblemError(Exception):
    """A statement fits the grammar but is not valid."""

    def __init__(self, start: int, end: int, message: str) -> None:
        super().__init__(message)
        self.problem = Problem(ProblemKind.SYNTAX, start, end, message)


class UnreadError(Exception):
    """A whole file is left unread."""

    def __init__(self, reason: str, kind: ProblemKind = ProblemKind.LIMIT) -> None:
        super().__init__(reason)
        self.problem = Problem(kind, 0, 0, f"This file is not analysed: {reason}.")
