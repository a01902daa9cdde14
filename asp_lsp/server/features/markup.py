"""Text for hovers and documentation. What the user wrote stays text, whatever Markdown or HTML it holds.

Neovim shows the backslash of an escape, so there are none: a word that would be taken for markup is set as code.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from urllib.parse import quote

from lsprotocol import types as lsp

from asp_lsp.syntax.lexer import STRING

_MARKUP = re.compile(
    r"[`\[\]~]|\\(?!\w)|\\_|\S\*|\*\S"  # code, links, escapes, emphasis; a `*` between spaces is none
    r"|(?<![^\W_])_|_(?![^\W_])"  # nor is a `_` within a word
    r"|<[A-Za-z/!?]|&#?\w+;|://|(?i:www)\.|\S@"  # HTML, and what becomes a link by itself
)
_OPENS_BLOCK = re.compile(r"[-+*=>|:]|#+(?!\S)|\d+[.)](?!\S)")
_WORD = re.compile(r"\S+")
# The user's backticks can only stand in a string, where they must not pair up with ours.
_CODE = rf"(?>{STRING}|[^`\n])++"
_OUR_CODE = re.compile(rf"`({_CODE})`|({STRING})")
_OUR_WORD = re.compile(rf"(?>`{_CODE}`|{STRING}|\S)++")


def _fence(text: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", text))])


def _as_code(text: str) -> str:
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return f"{fence}{padding}{text}{padding}{fence}"


def _users_word(word: re.Match[str]) -> str:
    return _as_code(word.group()) if _MARKUP.search(word.group()) else word.group()


def _our_word(word: re.Match[str]) -> str:
    prose = _OUR_CODE.sub(lambda found: found.group(2) or "code", word.group())
    if _MARKUP.search(prose):
        return _as_code(_OUR_CODE.sub(lambda found: found.group(1) or found.group(2), word.group()))
    return _OUR_CODE.sub(lambda found: found.group(2) or _as_code(found.group(1)), word.group())


def _in_paragraph(line: str) -> str:
    """After a non-breaking space, nothing starts a heading, a list, a quotation or a table."""
    return "\xa0" + line if _OPENS_BLOCK.match(line) else line


class Markup:
    """Collects paragraphs, in Markdown or plain text: whichever comes first among the client's `formats`."""

    def __init__(self, formats: Sequence[lsp.MarkupKind] | None) -> None:
        self._markdown = next((x for x in formats or () if x in list(lsp.MarkupKind)), None) == lsp.MarkupKind.Markdown
        self._blocks: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._blocks)

    def text(self, text: str, *, title: str = "") -> None:
        """A paragraph of ours, in which backticks mark code."""
        if self._markdown:
            text = _in_paragraph(_OUR_WORD.sub(_our_word, " ".join(text.splitlines())))
            title = title and f"**{_OUR_WORD.sub(_our_word, title)}**"
        self._blocks.append(f"{title} {text}".strip(" "))

    def quoted(self, text: str) -> None:
        """The user's own words."""
        lines = [line.strip() for line in text.splitlines()]
        if self._markdown:
            self._blocks.append("  \n".join(_in_paragraph(_WORD.sub(_users_word, line)) for line in lines))
        else:
            self._blocks.append("\n".join(lines))

    def links(self, before: str, targets: Iterable[tuple[str, str]], after: str) -> None:
        """A sentence of ours around a list of labels, each with its URI."""
        shown = (
            f"[{_WORD.sub(_users_word, ' '.join(label.split()))}]({quote(uri, safe='%/:#@')})"
            if self._markdown
            else label
            for label, uri in targets
        )
        self._blocks.append(before + ", ".join(shown) + after)

    def code(self, text: str) -> None:
        fence = _fence(text, 3)
        self._blocks.append(f"{fence}asp\n{text}\n{fence}" if self._markdown else text)

    def rule(self) -> None:
        if self._blocks:
            self._blocks.append("---")

    def content(self) -> lsp.MarkupContent:
        kind = lsp.MarkupKind.Markdown if self._markdown else lsp.MarkupKind.PlainText
        return lsp.MarkupContent(kind, "\n\n".join(self._blocks))
