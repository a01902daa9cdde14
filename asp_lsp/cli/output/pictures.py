"""A graph in the languages of Graphviz and Mermaid."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum

_RED = "#d1242f"


class Shape(Enum):
    ROUND = 0
    BOX = 1


class Line(Enum):
    DASHED = 0
    PLAIN = 1
    MARKED = 2


class Picture:
    def __init__(self, name: str) -> None:
        self.name = name
        self.nodes: list[tuple[str, Shape, bool]] = []
        self.lines: dict[tuple[int, int], Line] = {}

    def add(self, label: str, shape: Shape, *, is_marked: bool = False) -> int:
        self.nodes.append((label, shape, is_marked))
        return len(self.nodes) - 1


def _entities(text: str, prefix: str, line_break: str) -> str:
    """Both languages give signs in a label a meaning, and both take any character as a numbered entity."""
    escaped = re.sub(r"[^\w /,(){}=!.…+\n-]", lambda found: f"{prefix}#{ord(found.group())};", text)
    return escaped.replace("\n", line_break)


def _dot(picture: Picture) -> Iterator[str]:
    yield f"digraph {picture.name} {{"
    red = f'color="{_RED}", penwidth=2'
    for number, (text, shape, is_marked) in enumerate(picture.nodes):
        label = _entities(text.replace("\\", "\\\\"), "&", "\\n")
        yield f'  n{number} [label="{label}"{", shape=box" * (shape is Shape.BOX)}{f", {red}" * is_marked}];'
    styles = {Line.DASHED: " [style=dashed]", Line.PLAIN: "", Line.MARKED: f" [{red}]"}
    yield from (f"  n{source} -> n{target}{styles[line]};" for (source, target), line in picture.lines.items())
    yield "}"


def _mermaid(picture: Picture) -> Iterator[str]:
    yield "flowchart TD"
    for number, (text, shape, _) in enumerate(picture.nodes):
        label = _entities(text, "", "<br>")
        yield f'  n{number}["{label}"]' if shape is Shape.BOX else f'  n{number}(["{label}"])'
    styles = {Line.DASHED: "-.->", Line.PLAIN: "-->", Line.MARKED: "==>"}
    yield from (f"  n{source} {styles[line]} n{target}" for (source, target), line in picture.lines.items())
    marked = (number for number, (_, _, is_marked) in enumerate(picture.nodes) if is_marked)
    yield from (f"  style n{number} stroke:{_RED},stroke-width:3px" for number in marked)
    if lines := [str(index) for index, line in enumerate(picture.lines.values()) if line is Line.MARKED]:
        yield f"  linkStyle {','.join(lines)} stroke:{_RED}"


def draw(picture: Picture, language: str) -> str:
    return "\n".join({"dot": _dot, "mermaid": _mermaid}[language](picture)) + "\n"
