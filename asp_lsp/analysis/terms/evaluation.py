"""Ground terms as Python values, and clingo's arithmetic and order on them."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any, TypeAlias

from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import IDENTIFIER, STRING

Value: TypeAlias = int | str | tuple[Any, ...]
"""A number; a string with its quotes, `#inf` or `#sup`; or a function as its name followed by its arguments."""
Binding: TypeAlias = Mapping[str, Value]

INTEGERS = range(-(2**31), 2**31)
MAX_VALUES = 1000
RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class UnknownError(Exception):
    """The answer depends on something that is not in sight, or would take too long."""


@dataclass(eq=False)
class Environment:
    """What the names in terms stand for."""

    constants: Mapping[str, Value | None] = field(default_factory=dict)
    """None marks a constant whose value is not known or must not be relied on."""
    parameters: frozenset[str] = frozenset()
    """The parameters of `#program` parts, which act like variables."""

    def is_replaced(self, name: str) -> bool:
        return name in self.constants or name in self.parameters


NO_CONSTANTS = Environment()


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


ARITHMETIC: dict[str, Callable[[int, int], int | None]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: _quotient(left, right) if right else None,
    "\\": lambda left, right: left - _quotient(left, right) * right if right else None,
    "**": lambda left, right: pow(left, right, 2**32) if right >= 0 else 0 if left else None,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
}


def wrap(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def negate_name(name: str) -> str:
    return name[1:] if name.startswith("-") else "-" + name


def unary(sign: str, value: Value) -> Value | None:
    if isinstance(value, int):
        return wrap(-value if sign == "-" else ~value if sign == "~" else abs(value))
    return (negate_name(value[0]), *value[1:]) if sign == "-" and isinstance(value, tuple) else None


def combinations(choices: list[list[Value]]) -> list[tuple[Value, ...]]:
    size = 1
    for choice in choices:
        size *= len(choice)
        if size > MAX_VALUES:
            raise UnknownError
    return list(product(*choices))


def evaluate(term: n.Term, environment: Environment = NO_CONSTANTS, binding: Binding | None = None) -> list[Value]:
    """The values of a term: several for an interval or pool, none where arithmetic is undefined."""
    match term:
        case n.Number(value):
            return [value]
        case n.String(text) | n.Extreme(text):
            return [text]
        case n.Variable(name) if binding and name in binding:
            return [binding[name]]
        case n.Function(name, ()) if environment.is_replaced(name):
            constant = None if name in environment.parameters else environment.constants[name]
            if constant is not None:
                return [constant]
        case n.Function(name, arguments):
            return [(name, *row) for row in combinations([evaluate(each, environment, binding) for each in arguments])]
        case n.Pool(alternatives):
            return [value for each in alternatives for value in evaluate(each, environment, binding)]
        case n.Unary(sign, operand):
            results = (unary(sign, value) for value in evaluate(operand, environment, binding))
            return [result for result in results if result is not None]
        case n.Binary(sign, left, right):
            numbers = (ARITHMETIC[sign](*pair) for pair in _number_pairs(left, right, environment, binding))
            return [wrap(number) for number in numbers if number is not None]
        case n.Interval(low, high):
            spans = [range(first, last + 1) for first, last in _number_pairs(low, high, environment, binding)]
            if sum(map(len, spans)) <= MAX_VALUES:
                return [number for span in spans for number in span]
    raise UnknownError


def _number_pairs(
    left: n.Term, right: n.Term, environment: Environment, binding: Binding | None
) -> list[tuple[int, int]]:
    sides = [evaluate(left, environment, binding), evaluate(right, environment, binding)]
    if any(isinstance(value, tuple) and len(value) == 1 for side in sides for value in side) and not binding:
        # A bare name in arithmetic is a constant that `-c` will supply.
        raise UnknownError
    return [(a, b) for a, b in combinations(sides) if isinstance(a, int) and isinstance(b, int)]


def single_value(term: n.Term, environment: Environment = NO_CONSTANTS) -> Value | None:
    try:
        values = evaluate(term, environment)
    except UnknownError:
        return None
    return values[0] if len(values) == 1 else None


def integer(term: n.Term, environment: Environment = NO_CONSTANTS) -> int | None:
    value = single_value(term, environment)
    return value if isinstance(value, int) else None


def evaluate_atom(atom: n.Atom, environment: Environment, binding: Binding | None = None) -> list[Value]:
    """Like `evaluate`, except that a constant never replaces the name of a predicate."""
    return [
        (atom.signature_of(function).name, *row)
        for function in atom.functions
        for row in combinations([evaluate(each, environment, binding) for each in function.arguments])
    ]


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: "\n" if found[1] == "n" else found[1], text) if "\\" in text else text


def order(value: Value) -> tuple[Any, ...]:
    """A sort key for clingo's order on ground terms."""
    if isinstance(value, int):
        return (1, value)
    if isinstance(value, str):
        return (0,) if value == "#inf" else (6,) if value == "#sup" else (4, _unescaped(value[1:-1]))
    negated, name = value[0].startswith("-"), value[0].lstrip("-")
    if len(value) == 1:
        return (3 if negated else 2, name)
    # Flat, since Python 3.12 cannot compare deeply nested tuples.
    return (5, negated, len(value), name, *[part for argument in value[1:] for part in order(argument)])


def holds(left: Value, relation: str, right: Value) -> bool:
    return RELATIONS[relation](order(left), order(right))


def show_value(value: Value) -> str:
    if not isinstance(value, tuple):
        return str(value)
    name, arguments = value[0], ",".join([show_value(each) for each in value[1:]])
    if name.lstrip("-"):
        return f"{name}({arguments})" if arguments else str(name)
    return f"{name}({arguments}{',' * (len(value) == 2)})"


_FACT_TOKEN = re.compile(rf"(-?\d+)|(-?{STRING})|({IDENTIFIER})?(\()|({IDENTIFIER})|\)")


def read_fact(name: str, arguments: str, environment: Environment) -> tuple[Any, ...]:
    """The value of a plain fact, from the two pieces of text that a run of facts gives."""
    open_terms: list[list[Any]] = [[name]]
    for number, string, function, bracket, symbol in _FACT_TOKEN.findall(arguments.strip()[1:-1]):
        if bracket:
            open_terms.append([function])
            continue
        value: Value | None
        if symbol:
            value = environment.constants.get(symbol)
            value = (symbol,) if value is None else value
        elif number or string:
            value = int(number) if number else string
        else:
            closed = open_terms.pop()
            value = closed[1] if len(closed) == 2 and not closed[0] else tuple(closed)
        open_terms[-1].append(value)
    return tuple(open_terms[0])
