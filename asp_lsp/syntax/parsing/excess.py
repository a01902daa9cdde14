"""Statements that would take too long to analyse."""

from __future__ import annotations

from collections import Counter

from asp_lsp import limits
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import Token
from asp_lsp.syntax.traversal import count_alternatives, depth, variables, walk

_UNPOOLED = (
    n.Atom,
    n.Comparison,
    n.Element,
    n.Guard,
    n.Conditional,
    n.Cost,
    n.TheoryElement,
    n.Show,
    n.External,
    n.Heuristic,
    n.Edge,
)
"""The nodes that are ever expanded as a whole."""


def excess(tree: n.Tree, tokens: list[Token]) -> str | None:
    """The limit that the statement is past, as a clause. Most statements are too short to reach any."""
    if len(tokens) < 40 and tree.end - tree.start < limits.MAX_VARIABLES:
        return None
    if len(tokens) > limits.MAX_NESTING // 2 and depth(tree) > limits.MAX_NESTING:
        return f"its terms nest more than {limits.MAX_NESTING:,} levels deep"
    kinds = Counter(token.type for token in tokens)
    # Alternatives that are written out cost no more than their text; only products of pools can explode.
    allowed = limits.MAX_POOL_EXPANSION + 3 * len(tokens)
    units = (node for node in walk(tree) if isinstance(node, _UNPOOLED))
    if kinds["SEMICOLON"] > 10 and sum(count_alternatives(unit, allowed + 2) - 1 for unit in units) > allowed:
        return f"its pools expand to more than {limits.MAX_POOL_EXPANSION:,} alternatives"
    if (
        kinds["LBRACE"] > limits.MAX_AGGREGATES
        and sum(isinstance(x, n.Aggregate) for x in n.body_of(tree)) > limits.MAX_AGGREGATES
    ):
        return f"it has more than {limits.MAX_AGGREGATES:,} aggregates"
    if tree.end - tree.start > limits.MAX_VARIABLES and len(variables(tree)) > limits.MAX_VARIABLES:
        return f"it has more than {limits.MAX_VARIABLES:,} variables"
    if isinstance(tree, n.Rule) and tree.head and kinds["SEMICOLON"] + kinds["COMMA"] > 10:
        heads = _atoms(allowed, tree.head)
        if heads > 1 and heads * _atoms(allowed, *tree.body) > limits.MAX_ARCS:
            return f"its head atoms times its body atoms come to more than {limits.MAX_ARCS:,}"
    return None


def _atoms(cap: int, *roots: n.Node) -> int:
    return sum(count_alternatives(node, cap) for node in walk(*roots) if isinstance(node, n.Atom))
