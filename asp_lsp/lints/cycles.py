"""Cycles in messages."""

from __future__ import annotations

from asp_lsp.analysis.graph.recursion import CycleRule
from asp_lsp.lints.model import Place, Related

_MAX_NAMED = 8
_MAX_RELATED = 50


def describe_cycle(cycle: list[CycleRule], through: str) -> str:
    """`ok/0 → #sum → p/1 → ok/0`, where each arrow reads "depends on"."""
    first, *rest = [str(step.head.signature) for step in cycle[:_MAX_NAMED]]
    skipped = [f"({len(cycle) - _MAX_NAMED:,} more)"] if len(cycle) > _MAX_NAMED else []
    return " → ".join([first, through, *rest, *skipped, first])


def cycle_rules(cycle: list[CycleRule]) -> list[Related]:
    return [
        Related(
            Place(step.statement, step.statement.start, step.statement.end),
            f"{step.head.signature} depends on {cycle[(index + 1) % len(cycle)].head.signature} here.",
        )
        for index, step in enumerate(cycle[:_MAX_RELATED])
    ]
