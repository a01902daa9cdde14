"""Turns a rewrite into edits that keep the user's comments, layout and line ends."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence

from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.index.heads_and_uses import Site
from asp_lsp.editing.bodies import removals
from asp_lsp.editing.lines import comment
from asp_lsp.editing.statements import lines_of
from asp_lsp.formatting.edits import realigned
from asp_lsp.formatting.style import style_of
from asp_lsp.rewrite.forms.tidying import without_lone_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit, apply_edits, difference
from asp_lsp.syntax.lines import LINE_END
from asp_lsp.syntax.printer import INDENT, LINE_WIDTH, layout_body, show_body
from asp_lsp.syntax.trivia import comments

_COMMENT_WIDTH = 86
"""Leaves room for a margin within 100 columns. A comment that stays on one line is easier to put back."""
_COMMENT = re.compile("%|#!")


def replace_in_statement(site: Site, items: Sequence[n.BodyItem], dropped: Sequence[n.BodyItem]) -> Edit:
    """Puts the items in the place of the aggregate, and takes out the `dropped`. A formatted statement stays so."""
    statement, aggregate = site.statement, site.aggregate
    document, (start, end) = statement.document, statement.span
    line, column = document.lines.position(start)
    margin = document.lines.text(line)[:column]
    spans = list(removals(statement, dropped))
    cuts = [] if any(_COMMENT.search(statement.text, *span) for span in spans) else [Edit(*span, "") for span in spans]
    before = apply_edits(statement.text[: aggregate.literal_start], [x for x in cuts if x.start < aggregate.start])
    after = apply_edits(statement.text[: statement.end], [x for x in cuts if x.start > aggregate.start])
    before, after = before[statement.start :], after[aggregate.end :]
    items = items or [n.Literal(n.Boolean(True))]
    text = _fitted(margin + before, items, after, document.newline).removeprefix(margin)
    return realigned(statement, [difference(document.text[start:end], text).moved(start)])[0]


def _fitted(before: str, items: Sequence[n.BodyItem], after: str, newline: str) -> str:
    """The three joined. `before` begins with the statement's first line."""
    flat, front = show_body(items), before.rstrip()
    rest_of_line, *below = LINE_END.split(after)
    rest_of_line = rest_of_line.partition("%")[0]

    def fits(start: str, end: str) -> bool:
        return len(_last_line(start) + flat + end) <= LINE_WIDTH

    # The line breaks around the aggregate were there for its length.
    if (
        LINE_END.search(before, len(front))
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
    return LINE_END.split(text)[-1]


def _original(site: Site) -> tuple[list[str], list[str]]:
    """The lines of the aggregate as it was written, and apart from them the comments that stood in it."""
    statement, aggregate = site.statement, site.aggregate
    start, offset = aggregate.literal_start, statement.offset
    spans = list(comments(statement.text, start, aggregate.end))
    written = statement.text[start : aggregate.end]
    bare = apply_edits(written, [Edit(first - start, last - start, " ") for first, last in spans])
    parts = [stripped for each in LINE_END.split(bare) if (stripped := each.strip())]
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
    lines = [comment(document, f"The {kind} of the rule above, rewritten with the same answer sets:")]
    lines += [comment(document, f"  {each}") for each in original] + kept
    for purpose, statements in sections.items():
        follows_fact = False
        for index, statement in enumerate(dict.fromkeys(map(without_lone_variables, statements))):
            # The comment is what tells a borrowed `#external` from one of the user's, so each gets it.
            if purpose and (index == 0 or isinstance(statement, n.External)):
                lines.append(comment(document, purpose))
                follows_fact = False
            first, *others = lines_of(statement, style_of(document))
            shares_line = follows_fact and not statement.body and len(lines[-1] + first) < LINE_WIDTH
            lines += [f"{lines.pop()} {first}" if shares_line else first, *others]
            follows_fact = not statement.body
    return lines
