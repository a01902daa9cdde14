"""`asp-lsp trace`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import deque
from collections.abc import Iterator
from functools import partial

from asp_lsp.cli.jobs import as_json, performed
from asp_lsp.cli.main import FOUND, SUCCESS
from asp_lsp.cli.pictures import Line, Picture, Shape, draw
from asp_lsp.cli.terminal import emit, emit_json, paint, say, show
from asp_lsp.lints.model import Place
from asp_lsp.phrases import listed, shortened, with_values
from asp_lsp.reasons.findings import ABSENT, Failure, Step
from asp_lsp.solver.jobs.trace import Question, Trace

_LIMITS = {"text": 20, "dot": 200, "mermaid": 200}
_MAX_BRANCHES = 8
_MAX_DEPTH = 12
"""A deeper step starts a tree of its own, so that a long chain does not leave the screen."""
_RULE_WIDTH = 100

Node = str | Failure
"""A literal, or a rule that fails to give an absent atom."""


class _Tree:
    def __init__(self, job: Trace, *, is_full: bool) -> None:
        self._job, self._steps, self._is_full = job, job.steps, is_full
        self._roots = deque([next(iter(self._steps))])
        self._is_of_absence = self._steps[self._roots[0]].kind == ABSENT
        self._seen: dict[str, str] = {}
        """For each literal, where it is explained."""
        self.is_cut = False

    def write(self) -> None:
        while self._roots:
            self._seen.pop(root := self._roots.popleft(), None)
            pending: list[tuple[Node | None, str, str]] = [(root, "", "")]
            while pending:
                node, before, below = pending.pop()
                branches = self._write(node, before, below)
                for index, branch in reversed(list(enumerate(branches, 1))):
                    marks = ("└─ ", "   ") if index == len(branches) else ("├─ ", "│  ")
                    pending.append((branch, below + marks[0], below + marks[1]))
            if self._roots:
                show()

    def _write(self, node: Node | None, before: str, below: str) -> list[Node | None]:
        """Returns its branches, where None stands for those that are left out."""
        dim = partial(paint, sys.stdout, "dim")
        if node is None:
            show(before + "…")
            return []
        if isinstance(node, str) and node not in self._seen and len(below) >= 3 * _MAX_DEPTH and self._branches(node):
            self._seen[node] = "below"
            self._roots.append(node)
        if isinstance(node, str) and node in self._seen:
            show(before + node, dim(f" (see {self._seen[node]})"))
            return []
        if isinstance(node, Failure):
            show(before + _quoted(self._job.rules.place(node.rule)))
            details = [with_values(node.values, node.reason)]
        else:
            self._seen[node] = "above"
            origin, *details = self._describe(self._steps[node])
            show(before + node, *[dim(f" {origin}")] * bool(origin))
        branches = self._branches(node)
        kept = [each for each in branches if not isinstance(each, str) or each in self._steps]
        kept = kept if self._is_full else kept[:_MAX_BRANCHES]
        for detail in details:
            show(below + ("│ " if branches else "  "), dim(detail))
        self.is_cut |= len(kept) < len(branches)
        return [*kept, *[None] * (len(kept) < len(branches))]

    def _branches(self, node: Node) -> list[Node]:
        step = node if isinstance(node, Failure) else self._steps[node]
        if isinstance(step, Step) and step.kind == ABSENT:
            return [*step.failures] if self._is_full or self._is_of_absence else []
        return [*step.because]

    def _describe(self, step: Step) -> list[str]:
        """Where it comes from, and then the details."""
        if step.kind == ABSENT or not (place := self._job.place_of(step)):
            return [step.note or ""]
        if step.kind in ("fact", "external"):
            return [f"{step.kind}, {place.where}"]
        details = [with_values(step.values), *_counts(self._job, step), step.note]
        return ["chosen, " * (step.kind == "choice") + _quoted(place), *filter(None, details)]


def _quoted(rule: Place) -> str:
    return f"{rule.where}: {shortened(rule.one_line, _RULE_WIDTH)}"


def _counts(job: Trace, step: Step) -> Iterator[str]:
    for span, value, counted in step.counts:
        assert step.rule is not None
        text = shortened(job.rules.place(step.rule, span).one_line, _RULE_WIDTH // 2)
        what = listed(counted, most=_MAX_BRANCHES) if counted else "nothing"
        yield f"`{text}` " + (f"holds with {what}" if value is None else f"has the value {value}, from {what}")


def _picture(job: Trace) -> Picture:
    """An arrow leads from a literal to what it rests on."""
    picture, numbers = Picture("trace"), {literal: number for number, literal in enumerate(job.steps)}
    for literal, step in job.steps.items():
        place = job.place_of(step)
        where = [f"{step.kind} {place.where}"] if place and step.kind != ABSENT else []
        label = "\n".join([literal, *where, *[with_values(step.values)] * bool(step.values)])
        picture.add(label, Shape.BOX if step.kind == "rule" else Shape.ROUND, is_marked=not numbers[literal])
    more = None
    for literal, step in job.steps.items():
        sources = [(numbers[literal], step.because)] if step.kind != ABSENT else []
        for failure in step.failures:
            label = f"{job.rules.place(failure.rule).where}\n{failure.reason.replace('`', '')}"
            sources.append((picture.add(label, Shape.BOX), failure.because))
            picture.lines[numbers[literal], sources[-1][0]] = Line.DASHED
        for source, because in sources:
            for each in because:
                if each not in numbers and more is None:
                    more = picture.add("… (--full draws all steps)", Shape.ROUND)
                picture.lines[source, numbers.get(each, more or 0)] = Line.DASHED if each[:4] == "not " else Line.PLAIN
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
        (tree := _Tree(job, is_full=options.full)).write()
        if tree.is_cut:
            show("Steps are left out at each …. `--full` shows them all, and `--atom` starts at any of them.")
    elif not job.failed:
        if job.traced:
            emit(draw(_picture(job), options.format))
        say(job.message)
    return SUCCESS if job.traced and not job.failed else FOUND
