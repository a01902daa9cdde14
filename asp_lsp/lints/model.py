"""What a lint is, and what it finds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from typing import NamedTuple

from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.nodes import Aggregate, Node
from asp_lsp.syntax.statement import Chunk, Statement


class Severity(Enum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


class Place(NamedTuple):
    """A span that stays valid while other statements are edited."""

    anchor: Chunk | Document
    start: int
    end: int

    @classmethod
    def of(cls, statement: Statement, node: Node) -> Place:
        return cls(statement, node.start, node.end)

    @property
    def document(self) -> Document:
        return self.anchor if isinstance(self.anchor, Document) else self.anchor.document

    @property
    def span(self) -> tuple[int, int]:
        offset = 0 if isinstance(self.anchor, Document) else self.anchor.offset
        return offset + self.start, offset + self.end

    @property
    def is_current(self) -> bool:
        """Whether no edit has replaced its statement."""
        return self.anchor is self.document or self.anchor in self.document.chunks

    @property
    def line(self) -> int:
        """Counting from 1."""
        return self.document.position(self.span[0])[0] + 1

    @property
    def where(self) -> str:
        return self.document.name + (f":{self.line}" if self.is_current else "")

    @property
    def one_line(self) -> str:
        """Its text, with one space for each run of white space."""
        return " ".join(self.anchor.text[self.start : self.end].split())

    def replaced_by(self, text: str) -> Edit:
        return Edit(*self.span, text)


class Related(NamedTuple):
    place: Place
    message: str


class Fix(NamedTuple):
    """An edit that is offered for a finding, or the reason why it cannot be made."""

    title: str
    edits: Sequence[Edit] = ()
    preferred: bool = False
    """Only a fix that keeps the answer sets is preferred."""
    refusal: str | None = None
    keeps_meaning: bool = True
    """Such a fix is checked before it is applied."""
    rewrites: Aggregate | None = None
    """The aggregate that it replaces. Such a fix sees to its own hazards."""
    preview: str = ""
    """The statements that a rewrite writes. Editors offer to verify such a fix."""
    constant: tuple[str, str] | None = None
    """A name and a value to set in the configuration. Such a fix has no edits."""


def may_change_meaning(title: str, edits: Sequence[Edit], when: str = "") -> Fix:
    return Fix(f"{title} (may change the answer sets{when and ' '}{when})", edits, keeps_meaning=False)


@dataclass(frozen=True, eq=False)
class Finding:
    """What a lint has to say about one place. The server and the command line show it as a diagnostic."""

    code: str
    severity: Severity
    place: Place
    message: str
    related: Sequence[Related] = ()
    fixes: Callable[[], Iterable[Fix]] = tuple
    """Called only when a fix is asked for, so that it sees the text as it is then."""
    faded: bool = False
    """Editors dim the text, as they do an unused name."""


Check = Callable[[Program, Document], Iterable[Finding]]


class Lint(NamedTuple):
    """A kind of finding, under the code by which users look it up or silence it."""

    code: str
    severity: Severity
    explanation: str
    """Markdown. `asp-lsp explain` prints it, and docs/diagnostics.md is made from it."""

    @property
    def page(self) -> str:
        return f"## {self.code}\n\nSeverity: {self.severity.value}.\n\n{self.explanation}\n"

    def at(
        self,
        place: Place,
        message: str,
        fixes: Callable[[], Iterable[Fix]] = tuple,
        related: Sequence[Related] = (),
        severity: Severity | None = None,
    ) -> Finding:
        return Finding(self.code, severity or self.severity, place, message, related, partial(_aligned, place, fixes))


def _aligned(place: Place, fixes: Callable[[], Iterable[Fix]]) -> Iterator[Fix]:
    # What only a fix needs is loaded with the first one, so that a run starts sooner.
    from asp_lsp.formatting.edits import realigned

    for fix in fixes():
        yield fix._replace(edits=realigned(place.anchor, fix.edits)) if isinstance(place.anchor, Statement) else fix


def _vetted(program: Program, statement: Statement, fixes: Callable[[], Iterable[Fix]]) -> Iterator[Fix]:
    """Marks each fix that claims to keep the answer sets and runs into a hazard. A rewrite sees to its own."""
    from asp_lsp.editing.hazards import doubt

    for fix in fixes():
        reason = doubt(program, statement, fix.edits) if fix.edits and fix.keeps_meaning and not fix.rewrites else None
        yield may_change_meaning(fix.title, fix.edits, reason)._replace(preview=fix.preview) if reason else fix


def by_statement(
    check: Callable[[Program, Statement], Iterable[Finding]], among: Callable[[Statement], object] | None = None
) -> Check:
    """Runs a check on the intact statements that `among` picks, and again only when something that it read changes."""

    def compute(program: Program, statement: Statement) -> list[Finding]:
        found = () if statement.broken else check(program, statement)
        return [replace(each, fixes=partial(_vetted, program, statement, each.fixes)) for each in found]

    def run(program: Program, document: Document) -> list[Finding]:
        results = program.results(compute, among)
        return [finding for statement, found in results.items() if statement.document is document for finding in found]

    return run
