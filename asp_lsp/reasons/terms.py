"""Terms under a binding. They are single-valued here: `rules.py` takes out constants, pools, intervals and calls."""

from __future__ import annotations

from typing import Any, TypeAlias, TypeVar

from asp_lsp.analysis.terms.evaluation import ARITHMETIC, Value, integer, show_value, unary, wrap
from asp_lsp.analysis.terms.unification import is_ground, unifies
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.traversal import transform

AnyNode = TypeVar("AnyNode", bound=n.Node)
Binding: TypeAlias = dict[str, Any]
Atom: TypeAlias = tuple[Any, ...]
"""The name of the predicate and the arguments. In a pattern, None stands for any term."""

HIDDEN = "\0"
"""An added variable is named by the text that it stands for, then this, and then a number."""


def value(term: n.Term, binding: Binding) -> Value | None:
    """None if it is undefined, or has a variable without a value."""
    if type(term) is n.Variable:
        return binding.get(term.name)
    if type(term) is n.Function:
        parts = [value(each, binding) for each in term.arguments]
        return None if None in parts else (term.name, *parts)
    if type(term) is n.Number:
        return term.value
    if type(term) is n.Binary:
        left, right = value(term.left, binding), value(term.right, binding)
        result = ARITHMETIC[term.operator](left, right) if type(left) is int and type(right) is int else None
        return None if result is None else wrap(result)
    if type(term) is n.Unary:
        operand = value(term.operand, binding)
        return None if operand is None else unary(term.operator, operand)
    assert isinstance(term, n.String | n.Extreme)
    return term.quoted if isinstance(term, n.String) else term.name


def pattern(term: n.Term, binding: Binding) -> Any:
    """The value, with None for each part that has none."""
    if type(term) is n.Function:
        return (term.name, *[pattern(each, binding) for each in term.arguments])
    return value(term, binding)


def bind(term: n.Term, target: Any, binding: Binding) -> bool:
    """Adds what makes the term equal to the target. Arithmetic that cannot be undone passes, and needs a later test."""
    if target is None:
        return True
    if type(term) is n.Variable:
        return (not is_ground(target) and term.name not in binding) or unifies(
            target, binding.setdefault(term.name, target)
        )
    if type(term) is n.Function:
        if type(target) is not tuple or target[0] != term.name or len(target) != len(term.arguments) + 1:
            return False
        for index, each in enumerate(term.arguments, 1):  # noqa: SIM110 (no recursion through a generator)
            if not bind(each, target[index], binding):
                return False
        return True
    if type(term) is n.Unary and term.operator == "-":
        return (opposite := unary("-", target)) is not None and bind(term.operand, opposite, binding)
    if (known := value(term, binding)) is not None or type(term) is not n.Binary:
        return known is None or known == target
    return type(target) is int and _undo(term, target, binding)


def _undo(term: n.Binary, target: int, binding: Binding) -> bool:
    for unknown, other in ((term.left, term.right), (term.right, term.left)):
        if term.operator in "+-" and type(known := value(other, binding)) is int:
            if term.operator == "+":
                return bind(unknown, target - known, binding)
            return bind(unknown, target + known if unknown is term.left else known - target, binding)
        if term.operator == "*" and (factor := integer(other)):
            return target % factor == 0 and bind(unknown, target // factor, binding)
    return True


def as_term(found: Any) -> n.Term:
    if isinstance(found, tuple):
        return n.Function(found[0], tuple([as_term(each) for each in found[1:]]))
    if found is None:
        return n.Variable("_")
    return n.Number(found) if isinstance(found, int) else n.String(found)


def show_pattern(found: Any) -> str:
    return show_value(found) if is_ground(found) else show(as_term(found))


def with_values(node: AnyNode, binding: Binding) -> AnyNode:
    """For printing. What has no value stays as its author wrote it."""

    def change(each: n.Node) -> n.Node | None:
        if isinstance(each, n.Variable | n.Unary | n.Binary) and (known := value(each, binding)) is not None:
            return as_term(known)
        return n.Variable(each.name.partition(HIDDEN)[0]) if isinstance(each, n.Variable) else None

    return transform(node, change)
