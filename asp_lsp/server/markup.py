"""Text for hovers and documentation. What the user wrote stays text, whatever Markdown or HTML it holds."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lsprotocol import types as lsp

_MARKDOWN_SIGN = re.compile(r"[\\`*_\[\]<>#|~&!$]|^\s*[-+=]|(?<=\d)[.)](?=\s)|:(?=//)|(?<=www)\.|@")
_CODE_SPAN = re.compile(r"(`[^`\n]+`)")


class Markup:
    def __init__(self, formats: Sequence[lsp.MarkupKind] | None) -> None:
        self._markdown = not formats or lsp.MarkupKind.Markdown in formats
        self._blocks: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._blocks)

    def _escaped(self, line: str) -> str:
        return (
            _MARKDOWN_SIGN.sub(lambda sign: sign.group()[:-1] + "\\" + sign.group()[-1], line)
            if self._markdown
            else line
        )

    def text(self, text: str, *, title: str = "") -> None:
        """A paragraph of ours, in which backticks mark code."""
        # The user's backticks can only stand in a string, and then they would pair up wrongly with ours.
        pieces = [text] if '"' in text else _CODE_SPAN.split(text)
        body = "".join(piece if index % 2 else self._escaped(piece) for index, piece in enumerate(pieces))
        heading = f"**{self._escaped(title)}**" if self._markdown else title
        self._blocks.append(f"{heading} {body}".strip() if title else body)

    def quoted(self, text: str) -> None:
        """The user's own words."""
        self._blocks.append(
            ("  \n" if self._markdown else "\n").join(self._escaped(x.strip()) for x in text.splitlines())
        )

    def code(self, text: str) -> None:
        fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", text)))
        self._blocks.append(f"{fence}asp\n{text}\n{fence}" if self._markdown else text)

    def rule(self) -> None:
        if self._blocks:
            self._blocks.append("---")

    def content(self) -> lsp.MarkupContent:
        kind = lsp.MarkupKind.Markdown if self._markdown else lsp.MarkupKind.PlainText
        return lsp.MarkupContent(kind, "\n\n".join(self._blocks))
