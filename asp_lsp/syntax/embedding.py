"""How a document lies in a text of another language, its host."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import NamedTuple

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.source_map import SourceMap

TEMPLATE = re.compile(r"\{\{|\{[\w.]*\}|%[sd(]|\$[{a-z]|<[A-Z_a-z]+>")
"""Signs that a string may be filled in elsewhere."""


class Unparsed(Document):
    """A text that is not ASP. It has lines and takes edits."""

    def _reparse(self, start: int, old_end: int, new_end: int) -> None:
        pass


class Hole(NamedTuple):
    """Where a name stands in for text that the host fills in later."""

    start: int
    end: int
    is_term: bool
    """Otherwise it can be anything, and nothing is known of its statement."""


@dataclass
class Embedding:
    host: Document
    source_map: SourceMap
    """From the host's text to the document's."""
    holes: list[Hole]
    is_whole: bool
    """Whether clingo reads the text as it is. Otherwise its first and last statements may go on elsewhere."""
