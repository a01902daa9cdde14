"""Trees back to text, for the nodes that edits and messages write."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.parsing.builder import PRECEDENCE

LINE_WIDTH = 80
"""Longer rules are broken over lines, so that a hover shows them without scrolling sideways."""
INDENT = "    "

Printable: TypeAlias = n.Rule | n.External | n.WeakConstraint

_TIGHTEST = max(PRECEDENCE.values()) + 1


def _terms(terms: Iterable[n.Term]) -> str:
    return ",".join([show(term) for term in terms])


def _operand(term: n.Term, precedence: int, *, leftmost: bool = False) -> str:
    if isinstance(term, n.Binary | n.Interval):
        bracket = PRECEDENCE[term.operator if isinstance(term, n.Binary) else ".."] < precedence
    else:
        signed = (isinstance(term, n.Number) and term.value < 0) or (isinstance(term, n.Unary) and term.operator != "|")
        bracket = signed and not leftmost
    return f"({show(term)})" if bracket else show(term)


def _infix(operator: str, left: n.Term, right: n.Term) -> str:
    level = PRECEDENCE[operator]
    left_level, right_level = (level + 1, level) if operator == "**" else (level, level + 1)
    return _operand(left, left_level, leftmost=True) + operator + _operand(right, right_level)


def _pool(pool: n.Pool) -> str:
    if pool.named:
        functions = n.Atom(pool).functions
        return f"{functions[0].name}({'; '.join([_terms(function.arguments) for function in functions])})"
    return f"({'; '.join([show(each) for each in pool.alternatives])})"


def _conditioned(front: str, condition: Sequence[n.Literal]) -> str:
    return f"{front} : {', '.join(map(show, condition))}".lstrip() if condition else front


def _element(element: n.Element) -> str:
    front = " : ".join(filter(None, [_terms(element.terms), show(element.literal) if element.literal else ""]))
    return _conditioned(front, element.condition) or ":"


def _brackets(aggregate: n.Aggregate) -> tuple[str, str]:
    left = f"{show(aggregate.left.term)} {aggregate.left.operator} " if aggregate.left else ""
    right = f" {aggregate.right.operator} {show(aggregate.right.term)}" if aggregate.right else ""
    return "not " * aggregate.negations + left + f"{aggregate.function} {{".lstrip(), f"}}{right}"


def _aggregate(aggregate: n.Aggregate) -> str:
    opening, closing = _brackets(aggregate)
    return " ".join(filter(None, [opening, "; ".join(map(_element, aggregate.elements)), closing]))


def _separated(items: Sequence[n.BodyItem], texts: Iterable[str]) -> list[str]:
    """Each item with the separator after it. A comma would continue a conditional literal."""
    marks = [";" if isinstance(item, n.Conditional) else "," for item in items[:-1]]
    return [text + mark for text, mark in zip(texts, [*marks, ""], strict=False)]


def show_body(items: Sequence[n.BodyItem]) -> str:
    return " ".join(_separated(items, map(show, items)))


def _front_and_back(statement: Printable) -> tuple[str, str]:
    if isinstance(statement, n.WeakConstraint):
        return ":~", f". [{show(statement.cost)}]"
    if isinstance(statement, n.External):
        value = f" [{show(statement.value)}]" if statement.value else ""
        return f"#external {show(statement.atom)}" + (" :" if statement.body else ""), f".{value}"
    head = show(statement.head) if statement.head else ""
    return f"{head} :-".lstrip() if statement.body or not head else head, "."


def _filled(first: str, words: Iterable[str], column: int) -> list[str]:
    """Adds the words to a line, and goes on at the column when the line is full."""
    lines = [first]
    for word in words:
        if len(lines[-1]) + len(word) < LINE_WIDTH or len(lines[-1]) <= column:
            lines[-1] += f" {word}"
        else:
            lines.append(" " * column + word)
    return lines


def _conditioned_lines(start: str, bare: str, condition: Sequence[n.Literal], end: str) -> list[str]:
    """The condition goes on under its first literal, or below the front where that is too far right."""
    if not condition:
        return [start + bare + end]
    words = _separated(condition, map(show, condition))
    words[-1] += end
    front = start + f"{bare} :".lstrip()
    if len(front) + max(map(len, words)) < LINE_WIDTH:
        return _filled(front, words, len(front) + 1)
    column = len(start) + len(INDENT)
    return [front, *_filled(" " * column + words[0], words[1:], column)]


def _broken(item: n.BodyItem, end: str) -> list[str]:
    """An item that starts a line of its own, and is too long for it."""
    if isinstance(item, n.Conditional):
        return _conditioned_lines(INDENT, show(item.literal), item.condition, end)
    if not isinstance(item, n.Aggregate) or not item.elements:
        return [INDENT + show(item) + end]
    opening, closing = _brackets(item)
    start, lines = f"{INDENT}{opening} ", []
    for index, element in enumerate(item.elements, 1):
        bare = show(element.literal) if element.literal else _terms(element.terms)
        mark = ";" if index < len(item.elements) else f" {closing}{end}"
        lines += _conditioned_lines(start, bare or ":" * (not element.condition), element.condition, mark)
        start = " " * len(start)
    return lines


def layout_body(first: str, items: Sequence[n.BodyItem], end: str = "") -> list[str]:
    """The items after the text of a first line, as many on each line as fit."""
    lines, is_open = [first], True
    for item, mark in zip(items, [*_separated(items, [""] * len(items))[:-1], end], strict=True):
        text = show(item) + mark
        if is_open and len(lines[-1]) + len(text) < LINE_WIDTH:
            lines[-1] += f" {text}"
        else:
            added = [INDENT + text] if len(INDENT + text) <= LINE_WIDTH else _broken(item, mark)
            lines += added
            is_open = len(added) == 1
    return lines


def layout(statement: Printable) -> list[str]:
    """The lines of a statement: one if it fits, else its body indented below its head."""
    if not statement.body:
        return [show(statement)]
    front, back = _front_and_back(statement)
    above = []
    if len(front) > LINE_WIDTH and isinstance(statement, n.Rule) and isinstance(statement.head, n.Disjunction):
        first, *others = statement.head.elements
        above, front = [f"{show(first)} ;"], f"{INDENT}{' ; '.join(map(show, others))} :-"
    return above + layout_body(front, statement.body, back)


def show(node: n.Node) -> str:
    match node:
        case n.Variable(name) | n.Extreme(name):
            return name
        case n.Number(value):
            return str(value)
        case n.String(quoted):
            return quoted
        case n.Function("", arguments):
            return f"({_terms(arguments)}{',' * (len(arguments) == 1)})"
        case n.Function(name, arguments):
            return f"{name}({_terms(arguments)})" if arguments else name
        case n.Call(name, arguments):
            return f"@{name}({_terms(arguments)})"
        case n.Unary("|", operand):
            return f"|{show(operand)}|"
        case n.Unary(operator, operand):
            return operator + _operand(operand, _TIGHTEST, leftmost=True)
        case n.Binary(operator, left, right):
            return _infix(operator, left, right)
        case n.Interval(low, high):
            return _infix("..", low, high)
        case n.Pool():
            return _pool(node)
        case n.Atom(term, negated):
            return "-" * negated + show(term)
        case n.Comparison(left, guards):
            return show(left) + "".join(f" {guard.operator} {show(guard.term)}" for guard in guards)
        case n.Boolean(value):
            return "#true" if value else "#false"
        case n.Literal(atom, negations):
            return "not " * negations + show(atom)
        case n.Conditional(literal, condition):
            return _conditioned(show(literal), condition)
        case n.Element():
            return _element(node)
        case n.Aggregate():
            return _aggregate(node)
        case n.Disjunction(elements):
            return " ; ".join(map(show, elements))
        case n.Cost(weight, priority, terms, condition):
            weighted = show(weight) + (f"@{show(priority)}" if priority else "")
            return _conditioned(",".join([weighted, *map(show, terms)]), condition)
        case n.Rule() | n.External() | n.WeakConstraint():
            front, back = _front_and_back(node)
            return f"{front} {show_body(node.body)}".rstrip() + back
    raise TypeError(f"{type(node).__name__} has no printed form; take its text from the statement")
