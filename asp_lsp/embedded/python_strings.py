"""Finds the strings of a Python file that hold ASP. The file is parsed, and never run."""

from __future__ import annotations

import ast
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from asp_lsp.embedded.literals import BRACES, PERCENT, literals_in
from asp_lsp.embedded.pieces import Piece, piece_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lexer import KEYWORDS
from asp_lsp.syntax.source_map import Span
from asp_lsp.syntax.statement import Statement

MAX_CHARACTERS = 2_000_000

_IMPORT = re.compile(r"(?<![^\r\n\ufeff])[ \t]*+(?:import|from)[ \t][^#\r\n]*?\b(?:clingo|clorm)")
_MARK = re.compile(r"#[ \t]*+language[ \t]*+=[ \t]*+clingo\b")
_CONTROL = re.compile(r"(?i)(?:^|_)(?:ctl|ctrl|control|prg)\d*$")
_PARSERS = ("parse_string", "parse_program")


def pieces_in(host: Document) -> list[Piece]:
    """None are found in a file that does not parse."""
    text = host.text
    if ("clingo" not in text and "clorm" not in text) or len(text) > MAX_CHARACTERS:
        return []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(text.removeprefix("\ufeff"))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []
    return sorted(_Finder(host, tree).pieces(), key=lambda piece: piece.literals[0].start)


def _is_string(node: ast.AST) -> bool:
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def _name_of(node: ast.AST) -> str:
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""


def _untrimmed(node: ast.expr) -> ast.expr:
    while isinstance(node, ast.Call):
        if _name_of(node.func) in ("dedent", "cleandoc") and node.args:
            node = node.args[0]
        elif isinstance(node.func, ast.Attribute) and node.func.attr.endswith("strip") and not node.args:
            node = node.func.value
        else:
            break
    return node


def _summands(node: ast.expr) -> list[ast.expr]:
    found = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        found.append(node.right)
        node = node.left
    return [node, *found[::-1]]


def _template(node: ast.expr) -> tuple[ast.expr, str, list[ast.AST]]:
    """The string that a format is applied to, the signs that it doubles, and the values."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod) and _is_string(node.left):
        return node.left, PERCENT, [node.right]
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr == "format":
        return node.func.value, BRACES, [*node.args, *node.keywords]
    return node, "", []


def _worked_on(node: ast.AST) -> Iterator[tuple[ast.expr, str | None]]:
    """What this node takes as a template, with the signs that it doubles. None is for one that we cannot follow."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod):
        yield _untrimmed(node.left), PERCENT
    elif isinstance(node, ast.Call):
        name = _name_of(node.func)
        if isinstance(node.func, ast.Attribute) and name in ("format", "format_map", "replace"):
            yield _untrimmed(node.func.value), None if name == "replace" else BRACES
        if name in ("Template", "replace", "sub"):
            yield from ((_untrimmed(each), None) for each in node.args)


@lru_cache(maxsize=4096)
def _reads_as_asp(text: str) -> bool:
    """Whether it has a whole rule or directive, and more that parses than does not. `done.` is a sentence too."""
    if "." not in text:
        return False
    statements = [each for each in Document(text).chunks if not isinstance(each, Statement) or each.end > each.start]
    broken = [each for each in statements if isinstance(each, Statement) and each.broken]

    def is_telling(each: object) -> bool:
        tree = each.tree if isinstance(each, Statement) and not each.broken else None
        return tree is not None and not (
            isinstance(tree, n.Rule) and isinstance(tree.head, n.Literal) and not tree.body
        )

    # A slip is made once. A keyword that clingo lacks and that stands twice belongs to another language.
    keywords = Counter(found[0] for each in broken if (found := re.match(r"#\w+", each.text[each.start :])))
    if any(count > 1 and keyword not in KEYWORDS for keyword, count in keywords.items()):
        return False
    if any(map(is_telling, statements)):
        return text.count(":-") > len(broken) or 2 * len(broken) <= len(statements)
    return bool(statements) and not broken and ")." in text


class _Finder:
    def __init__(self, host: Document, tree: ast.Module) -> None:
        self._host, self._tree = host, tree
        self._imports = bool(_IMPORT.search(host.text))
        self._marks = {host.lines.line_at(each.start()) for each in _MARK.finditer(host.text)}
        nodes = list(ast.walk(tree))
        stores = Counter(_name_of(x) for x in nodes if isinstance(getattr(x, "ctx", None), ast.Store))
        stores.update(each.arg for each in nodes if isinstance(each, ast.arg))
        values = {
            _name_of(target): _untrimmed(each.value)
            for each in nodes
            if isinstance(each, ast.Assign | ast.AnnAssign) and each.value
            for target in (each.targets if isinstance(each, ast.Assign) else [each.target])
            if _name_of(target)
        }
        makers = {name: _name_of(getattr(value, "func", value)) for name, value in values.items()}
        self._controls = {name for name, maker in makers.items() if maker == "Control"}
        self._sets = {name for name, value in values.items() if isinstance(value, ast.Set) or makers[name] == "set"}
        programs = [_untrimmed(x) for each in nodes if isinstance(each, ast.Call) and (x := self._program_in(each))]
        self._read_whole = {values.get(_name_of(x), x) if stores[_name_of(x)] == 1 else x for x in programs}
        """The strings that clingo gets as they are: directly, or through a name that has no other value."""
        self._uses = {values.get(_name_of(text), text): use for each in nodes for text, use in _worked_on(each)}

    def _program_in(self, call: ast.Call) -> ast.expr | None:
        name, arguments = _name_of(call.func), call.args
        named = next((each.value for each in call.keywords if each.arg == "program"), None)
        if name in _PARSERS and self._imports:
            receiver = _name_of(call.func.value) if isinstance(call.func, ast.Attribute) else "ast"
            return named or (arguments[0] if len(arguments) > 1 and receiver in ("ast", "_ast", "clingo") else None)
        if name != "add" or not isinstance(call.func, ast.Attribute):
            return None
        if len(arguments) == 3 and isinstance(arguments[1], ast.List | ast.Tuple):
            return arguments[2]
        receiver = _name_of(call.func.value)
        is_control = self._imports and receiver not in self._sets
        is_control = is_control and (receiver in self._controls or bool(_CONTROL.search(receiver)))
        return named or (arguments[-1] if len(arguments) in (1, 3) else None) if is_control else None

    def _offset(self, line: int | None, column: int | None) -> int:
        """`ast` counts the bytes of a line."""
        start, text = self._host.lines.start((line or 1) - 1), self._host.lines.text((line or 1) - 1)
        mark = int(start == 0 and text.startswith("\ufeff"))
        return start + mark + len(text[mark:].encode(errors="replace")[:column].decode(errors="ignore"))

    def _span(self, node: ast.expr) -> Span:
        return self._offset(node.lineno, node.col_offset), self._offset(node.end_lineno, node.end_col_offset)

    def pieces(self) -> Iterator[Piece]:
        pending: list[tuple[ast.AST, int]] = [(self._tree, 0)]
        while pending:
            node, line = pending.pop()
            inner: list[ast.AST] = []
            if isinstance(node, ast.Expr) and _is_string(node.value) and not self._is_marked(node.lineno):
                continue
            summands = [(each, *_template(each)) for each in _summands(node)] if isinstance(node, ast.expr) else []
            if any(_is_string(string) for _, string, _, _ in summands):
                inner = [x for each, string, _, values in summands for x in (values if _is_string(string) else [each])]
                assert isinstance(node, ast.expr)
                yield from filter(None, [self._piece(node, [each[:3] for each in summands], line)])
            else:
                inner = [each for each, *_ in summands] if summands[1:] else list(ast.iter_child_nodes(node))
            # A mark above an assignment is for its value.
            line = node.lineno if isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign | ast.Return) else line
            pending += ((each, 0 if isinstance(each, ast.stmt) else line) for each in inner)

    def _is_marked(self, *lines: int) -> bool:
        return any(line - 2 in self._marks for line in lines)

    def _piece(self, node: ast.expr, summands: list[tuple[ast.expr, ast.expr, str]], line: int) -> Piece | None:
        if (later := self._uses.get(node, "")) is None:
            return None
        is_whole, is_marked = node in self._read_whole and not later, self._is_marked(line, node.lineno)
        is_sure = is_whole or is_marked
        strings = (each for _, string, _ in summands for each in ast.walk(string) if isinstance(each, ast.Constant))
        if not (is_sure or (self._imports and any("." in str(each.value) for each in strings))):
            return None
        try:
            parts = [
                part
                for whole, string, doubled in summands
                for part in (
                    literals_in(self._host.text, *self._span(string), doubled or later)
                    if _is_string(string)
                    else [self._span(whole)]
                )
            ]
        except ValueError:
            return None
        piece = piece_of(self._host, parts, is_whole=is_whole)
        piece.is_marked = is_marked
        return piece if is_sure or _reads_as_asp(piece.text) else None
