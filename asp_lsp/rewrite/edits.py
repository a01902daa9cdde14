"""Turns a rewrite into edits that keep the user's comments, layout and line ends."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence

from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.analysis.index.program import Program, include_of, signature_directive
from asp_lsp.formatting.edits import realigned
from asp_lsp.formatting.formatter import format_document
from asp_lsp.rewrite.forms.tidying import without_lone_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit, apply_edits, difference
from asp_lsp.syntax.printer import INDENT, LINE_WIDTH, layout, layout_body, show_body
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

_COMMENT_WIDTH = 86
"""Leaves room for a margin within 100 columns. A comment that stays on one line is easier to put back."""
_BLANKS = re.compile(r"[ \t]*")
_COMMENT = re.compile("%|#!")
_LINE_END = re.compile(r"\r\n|[\r\n]")
_REST_OF_LINE = re.compile(r"[ \t]*+(?:%(?!\*)[^\n]*?)?(?=\r?\n|\Z)")


def _comment(document: Document, text: str) -> str:
    # clingo does not end a comment at a lone CR, so there it would swallow the rest of the file. In a block comment,
    # `%` would start such a comment.
    return f"%* {text.replace('%', ' percent ')} *%" if document.newline == "\r" else f"% {text}"


def replace_in_statement(site: Site, items: Sequence[n.BodyItem]) -> Edit:
    """Puts the items in the place of the aggregate. A statement that was formatted stays so."""
    statement, aggregate = site.statement, site.aggregate
    document, offset = statement.document, statement.offset
    start, end = offset + statement.start, offset + statement.end
    line, column = document.lines.position(start)
    margin = document.lines.text(line)[:column]
    before = document.text[start : offset + aggregate.literal_start]
    after = document.text[offset + aggregate.end : end]
    items = items or [n.Literal(n.Boolean(True))]
    text = _fitted(margin + before, items, after, document.newline).removeprefix(margin)
    change = difference(document.text[start:end], text)
    return realigned(statement, [Edit(start + change.start, start + change.end, change.text)])[0]


def _fitted(before: str, items: Sequence[n.BodyItem], after: str, newline: str) -> str:
    """The three joined. `before` begins with the statement's first line."""
    flat, front = show_body(items), before.rstrip()
    rest_of_line, *below = _LINE_END.split(after)
    rest_of_line = rest_of_line.partition("%")[0]

    def fits(start: str, end: str) -> bool:
        return len(_last_line(start) + flat + end) <= LINE_WIDTH

    # The line breaks around the aggregate were there for its length.
    if (
        _LINE_END.search(before, len(front))
        and not _COMMENT.search(_last_line(front))
        and fits(f"{front} ", rest_of_line)
    ):
        before = f"{front} "
    if len(below) == 1 and rest_of_line.strip() in (",", ";") and not _COMMENT.search(after):
        joined = f"{rest_of_line.strip()} {below[0].lstrip()}"
        after = joined if fits(before, joined) else after
    if fits(before, rest_of_line):
        return before + flat + after

    line = _last_line(before)
    indent = line[: len(line) - len(line.lstrip())] + INDENT * (line == before)
    first, *others = layout_body(line.rstrip() or " " * LINE_WIDTH, items)
    lines = [first] * bool(line.strip()) + [indent + each.removeprefix(INDENT) for each in others]
    if len(lines[-1] + rest_of_line) > LINE_WIDTH and rest_of_line[:1] in (",", ";") and rest_of_line[1:].strip():
        after = after[0] + newline + indent + after[1:].lstrip(" \t")
    return before.removesuffix(line) + newline.join(lines) + after


def _last_line(text: str) -> str:
    return _LINE_END.split(text)[-1]


def _original(site: Site) -> tuple[list[str], list[str]]:
    """The lines of the aggregate as it was written, and apart from them the comments that stood in it."""
    statement, aggregate = site.statement, site.aggregate
    start, offset = aggregate.literal_start, statement.offset
    spans = list(comments(statement.text, start, aggregate.end))
    written = statement.text[start : aggregate.end]
    bare = apply_edits(written, [Edit(first - start, last - start, " ") for first, last in spans])
    parts = [stripped for each in _LINE_END.split(bare) if (stripped := each.strip())]
    width = _COMMENT_WIDTH
    parts = [" ".join(parts)] if len(" ".join(parts)) <= width else parts
    lines = [line for each in parts for line in textwrap.wrap(each, width, break_on_hyphens=False)]
    kept = [statement.document.text[offset + first : offset + last] for first, last in spans]
    return [lines[0], *(INDENT + each for each in lines[1:])], kept


def new_lines(site: Site, sections: Mapping[str, Sequence[n.Rule | n.External]]) -> list[str]:
    """What goes below the rule: the aggregate as a comment, its own comments, then each group of new statements."""
    document = site.statement.document
    original, kept = _original(site)
    kind = "conditional literal" if isinstance(site, ConditionalSite) else "aggregate"
    lines = [_comment(document, f"The {kind} of the rule above, rewritten with the same answer sets:")]
    lines += [_comment(document, f"  {each}") for each in original] + kept
    for purpose, statements in sections.items():
        lines += [_comment(document, purpose)] * bool(purpose and statements)
        follows_fact = False
        for statement in dict.fromkeys(map(without_lone_variables, statements)):
            first, *others = format_document(Document("\n".join(layout(statement)))).split("\n")
            shares_line = follows_fact and not statement.body and len(lines[-1] + first) < LINE_WIDTH
            lines += [f"{lines.pop()} {first}" if shares_line else first, *others]
            follows_fact = not statement.body
    return lines


def insert_below(statement: Statement, lines: Sequence[str]) -> Edit:
    document = statement.document
    newline, end = document.newline, statement.offset + statement.end
    first_line = document.lines.text(document.lines.position(statement.offset + statement.start)[0])
    indent = first_line[: len(first_line) - len(first_line.lstrip(" \t"))]
    text = "".join(newline + indent + line for line in lines)
    rest = _REST_OF_LINE.match(document.text.replace("\r", "\n") if newline == "\r" else document.text, end)
    if rest:
        return Edit(rest.end(), rest.end(), text)
    following = _BLANKS.match(document.text, end)
    return Edit(end, following.end() if following else end, text + newline + indent)


def missing_shows(program: Program) -> list[n.Signature] | None:
    """The predicates to name in `#show` so that new ones stay hidden; None if the program hides atoms already."""
    directives = program.table(signature_directive).values()
    if any(each.keyword == "#show" for each in directives):
        return None
    signatures = program.signatures().union(each.signature for each in directives if each.signature)
    if n.Include("incmode", builtin=True) in program.table(include_of).values():
        signatures.add(n.Signature("query", 1))
    return sorted(signatures, key=lambda each: (each.name.lstrip("-"), each))


def show_lines(document: Document, signatures: Sequence[n.Signature]) -> list[str]:
    lines = [_comment(document, "Hide the auxiliary atoms. Add any predicate that only an instance has."), ""]
    for directive in [f"#show {signature}." for signature in signatures] or ["#show."]:
        if len(lines[-1]) + len(directive) >= LINE_WIDTH and lines[-1]:
            lines.append("")
        lines[-1] = f"{lines[-1]} {directive}".lstrip()
    return lines


def append_lines(document: Document, lines: Sequence[str]) -> Edit:
    """Adds lines after a blank one, and leaves the file with or without a final line end, as it was."""
    newline, end = document.newline, len(document.text)
    text = newline + newline.join(lines)
    return Edit(end, end, text + newline if document.text.endswith(("\n", "\r")) else newline + text)
