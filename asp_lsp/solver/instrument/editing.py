"""Small additions to statements, for the text that clingo gets."""

from __future__ import annotations

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import part_of
from asp_lsp.analysis.variables.binding import bound_variables, global_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.lexer import Lexer
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import variables

Edits = dict[Chunk, list[Edit]]


def insert(offset: int, text: str) -> Edit:
    return Edit(offset, offset, text)


def call(name: str, arguments: list[str]) -> str:
    return f"{name}({','.join(arguments)})"


def parameters_of(program: Program, statement: Statement) -> list[str]:
    return [each.name for each in part_of(program, statement).parameters]


def merged(*all_edits: Edits) -> Edits:
    chunks = {chunk for edits in all_edits for chunk in edits}
    return {chunk: [each for edits in all_edits for each in edits.get(chunk, ())] for chunk in chunks}


def add_to_body(statement: Statement, literals: str) -> Edit:
    """For a statement that can have a body. It may lack one, and then it may still have its `:-` or `:`."""
    tokens = list(Lexer(statement.text, 0).statement())
    stop = max(index for index, token in enumerate(tokens) if token.type == "DOT")
    if n.body_of(statement.tree):
        sign = ";"
    else:
        sign = "" if tokens[stop - 1].text in (":-", ":~", ":") else ":-" if isinstance(statement.tree, n.Rule) else ":"
    return insert(tokens[stop].start, f" {sign} {literals}")


def ground_variables(tree: n.Tree) -> list[str]:
    """The global variables that have a value in each ground rule, in the order of the text."""
    scope = global_variables(tree)
    bound = bound_variables(n.binding_body(tree), scope=scope)
    return [name for name in variables(tree) if name in scope and name in bound]
