"""What can be wrong with the text of a statement."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Kind(Enum):
    SYNTAX = "syntax"
    CHARACTER = "character"
    DIALECT = "dialect"
    LIMIT = "limit"


class Problem(NamedTuple):
    kind: Kind
    start: int
    end: int
    message: str
    replacement: str | None = None
    """Text for the span that mends the problem, where the author's intent is plain."""


class ProblemError(Exception):
    def __init__(self, start: int, end: int, message: str, kind: Kind = Kind.SYNTAX) -> None:
        super().__init__(message)
        self.problem = Problem(kind, start, end, message)
