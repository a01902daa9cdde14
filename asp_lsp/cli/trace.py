"""`asp-lsp trace`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import deque
from functools import partial

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.output.pictures import Line, Picture, Shape, draw
from asp_lsp.cli.output.terminal import emit, emit_json, paint, say, show
from asp_lsp.commands.trace_nodes import CUT, FAILURE, Node, nodes_of
from asp_lsp.phrases import shortened
from asp_lsp.reasons.findings import ABSENT
from asp_lsp.solver.jobs.trace import Question, Trace

_LIMITS = {"text": 20, "dot": 200, "mermaid": 200}
_MAX_BRANCHES = 8
_MAX_WIDTH = 200
_MAX_INDENT = 36
"""A deeper step starts a tree of its own, so that a long chain does not leave the screen."""


class _Tree:
    def __init__(self, nodes: list[Node], *, is_full: bool) -> None:
        self._nodes, self._is_full = nodes, is_full
        self._roots = deque([0])
        self._seen: dict[int, str] = {}
        """For each node, where it is explained."""
        self.is_cut = False

    def write(self) -> None:
        while self._roots:
            self._seen.pop(root := self._roots.popleft(), None)
            pending: list[tuple[int | None, str, str]] = [(root, "", "")]
            while pending:
                number, before, below = pending.pop()
                branches = self._write(number, before, below)
                for index, branch in reversed(list(enumerate(branches, 1))):
                    marks = ("└─ ", "   ") if index == len(branches) else ("├─ ", "│  ")
                    pending.append((branch, below + marks[0], below + marks[1]))
            if self._roots:
                show()

    def _write(self, number: int | None, before: str, below: str) -> list[int | None]:
        """Returns its branches, where None stands for those that are left out."""
        if number is None:
            show(before + "…")
            return []
        node, dim = self._nodes[number], partial(paint, sys.stdout, "dim")
        if not self._is_full:
            details = [shortened(each, _MAX_WIDTH) for each in node.details]
            node = node._replace(label=shortened(node.label, _MAX_WIDTH), details=details)
        # Beside a derivation, the rules that fail to give an absent atom are an aside.
        is_aside = node.kind == ABSENT and self._nodes[0].kind != ABSENT and not self._is_full
        branches = [] if is_aside else node.children
        if number not in self._seen and len(below) >= _MAX_INDENT and branches and node.kind != FAILURE:
            self._seen[number] = "below"
            self._roots.append(number)
        if number in self._seen:
            show(before + node.label, dim(f" (see {self._seen[number]})"))
            return []
        self._seen[number] = "above"
        origin = _origin(node)
        show(before + node.label, *[dim(f" {origin}")] * bool(origin))
        for detail in () if is_aside else node.details:
            show(below + ("│ " if branches else "  "), dim(detail))
        kept = [each for each in branches if self._nodes[each].kind != CUT][: None if self._is_full else _MAX_BRANCHES]
        self.is_cut |= len(kept) < len(branches)
        return [*kept, *[None] * (len(kept) < len(branches))]


def _origin(node: Node) -> str:
    if node.kind in (FAILURE, ABSENT) or not node.place:
        return node.rule
    return (
        {"rule": "", "choice": "chosen, "}.get(node.kind, f"{node.kind}, ")
        + node.place.where
        + f": {node.rule}" * bool(node.rule)
    )


def _picture(nodes: list[Node]) -> Picture:
    """An arrow leads from a literal to what it rests on. All steps past the limit share a node."""
    picture = Picture("trace")
    numbers: dict[object, int] = {}
    keys = [CUT if each.kind == CUT else number for number, each in enumerate(nodes)]
    for key, node in zip(keys, nodes, strict=True):
        where = [f"{node.kind} {node.place.where}"] if node.place and node.kind not in (ABSENT, FAILURE) else []
        label = "… (--full draws all steps)" if key == CUT else "\n".join([node.label, *where, *node.details])
        if key not in numbers:
            numbers[key] = picture.add(
                label.replace("`", ""), Shape.BOX if node.rule else Shape.ROUND, is_marked=not key
            )
    for key, node in zip(keys, nodes, strict=True):
        for child in node.children:
            is_negative = nodes[child].kind in (ABSENT, FAILURE)
            picture.lines[numbers[key], numbers[keys[child]]] = Line.DASHED if is_negative else Line.PLAIN
    return picture


def run(options: Namespace) -> int:
    question = Question(options.atom, options.answer, None if options.full else _LIMITS.get(options.format))
    if (job := performed(partial(Trace, question=question), options)) is None:
        return FOUND
    if options.format == "json":
        emit_json(as_json(job))
    elif job.traced and options.format == "text":
        show(job.message)
        show()
        (tree := _Tree(nodes_of(job), is_full=options.full)).write()
        if tree.is_cut:
            show("Steps are left out at each …. `--full` shows them all, and `--atom` starts at any of them.")
    elif not job.failed:
        if job.traced:
            emit(draw(_picture(nodes_of(job)), options.format))
        say(job.message)
    return SUCCESS if job.traced and not job.failed else FOUND
