"""A trace as the nodes that people see, in a terminal, a picture or an editor."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from asp_lsp.lints.model import Place
from asp_lsp.phrases import listed, shortened, with_values
from asp_lsp.reasons.findings import ABSENT, Step
from asp_lsp.solver.jobs.trace import Trace

FAILURE, CUT = "failure", "cut"
"""The kinds besides those of a step: a rule that fails to give an absent atom, and a step past the limit."""
_TEXT_WIDTH = 100
_MAX_COUNTED = 8


class Node(NamedTuple):
    kind: str
    label: str
    """The literal, or the place of a rule that fails."""
    place: Place | None
    rule: str
    details: list[str]
    children: list[int]


def _counts(job: Trace, step: Step) -> Iterator[str]:
    for span, value, counted, is_all in step.counts:
        assert step.rule is not None
        text = shortened(job.rules.place(step.rule, span).one_line, _TEXT_WIDTH // 2)
        what = listed(counted, most=_MAX_COUNTED) if counted else "nothing"
        if value is None:
            yield f"`{text}` holds" + (f" with {what}" if counted else ", since its condition has no case")
        else:
            yield f"`{text}` has the value {value}" + (
                f", from {what}" if is_all else f"; before this step, {what} counted"
            )


def nodes_of(job: Trace) -> list[Node]:
    """The atom's own comes first. A step that is shared is one node, so the nodes of absent atoms can form a cycle."""
    numbers = {literal: number for number, literal in enumerate(job.steps)}
    further: list[Node] = []

    def add(node: Node) -> int:
        further.append(node)
        return len(job.steps) + len(further) - 1

    def number_of(literal: str) -> int:
        if literal not in numbers:
            numbers[literal] = add(Node(CUT, literal, None, "", [], []))
        return numbers[literal]

    def node_of(step: Step) -> Node:
        place = job.place_of(step)
        details = list(filter(None, [with_values(step.values), *_counts(job, step), step.note]))
        if step.kind != ABSENT:
            rule = shortened(place.one_line, _TEXT_WIDTH) if place and step.kind in ("rule", "choice") else ""
            return Node(step.kind, step.literal, place, rule, details, list(map(number_of, step.because)))
        children = []
        for number, span, values, reason, because in step.failures:
            rule, below = shortened(job.rules.place(number).one_line, _TEXT_WIDTH), list(map(number_of, because))
            at = job.rules.place(number, span)
            children.append(add(Node(FAILURE, at.where, at, rule, [with_values(values, reason)], below)))
        return Node(ABSENT, step.literal, place, "", details, children)

    return [*list(map(node_of, job.steps.values())), *further]
