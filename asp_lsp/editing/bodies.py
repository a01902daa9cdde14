"""Takes items out of a body."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.source_map import Span
from asp_lsp.syntax.statement import Statement


def removals(statement: Statement, items: Sequence[n.BodyItem]) -> Iterator[Span]:
    """Each item with the separator after it, or for the last ones with that before it. One item must stay."""
    body = n.body_of(statement.tree)
    last_kept = max(index for index, item in enumerate(body) if item not in items)
    for index, item in enumerate(body):
        if item in items:
            yield (
                (n.start_of(item), n.start_of(body[index + 1]))
                if index < last_kept
                else (body[index - 1].end, item.end)
            )
