"""Parses the statement at an offset."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar, cast

from asp_lsp.syntax import dialects
from asp_lsp.syntax.lexer import Lexer, Token
from asp_lsp.syntax.nodes import (
    Node,
    Tree,
)
from asp_lsp.syntax.parsing import boundaries, explanations
from asp_lsp.syntax.parsing.engine import UnexpectedTokenError, parse_tokens
from asp_lsp.syntax.parsing.excess import excess
from asp_lsp.syntax.parsing.separators import gringo3_separators
from asp_lsp.syntax.problems import Problem, ProblemError, ProblemKind
from asp_lsp.syntax.trivia import without_comments

if TYPE_CHECKING:
    from asp_lsp.syntax.document import Document

Result = TypeVar("Result")


class Chunk:
    """A stretch of a document. Chunks tile the text: each holds the comments and white space before its code."""

    __slots__ = ("document", "lookahead", "slot", "text")
    document: Document

    def __init__(self, text: str, lookahead: int) -> None:
        self.text = text
        self.lookahead = lookahead
        """How many characters after its end decided where it ends."""
        self.slot = 0

    @property
    def offset(self) -> int:
        """Where the chunk starts in its document now. Add a node's `start` to place the node."""
        return self.document.offset_of(self)


class Statement(Chunk):
    """One statement. It has no tree if it is broken past repair, or is only the comments at the end of a file."""

    __slots__ = ("_derived", "end", "names", "problems", "start", "tree")

    def __init__(self, text: str, lookahead: int, tree: Tree | None, start: int, end: int) -> None:
        super().__init__(text, lookahead)
        self.tree = tree
        self.start = start
        self.end = end
        self.problems: tuple[Problem, ...] = ()
        self.names: frozenset[str] = frozenset()
        """The identifiers of a statement without a tree: predicates that it may be meant to define."""
        self._derived: dict[object, Any] = {}

    @property
    def broken(self) -> bool:
        """Whether its meaning is in doubt. A stray character or DLV's `v` leaves the meaning clear."""
        if not self.problems:
            return False
        return self.tree is None or any(problem.kind is ProblemKind.SYNTAX for problem in self.problems)

    def derived(self, compute: Callable[[Statement], Result]) -> Result:
        """`compute(self)`, computed once. It may depend on nothing but this statement's text."""
        try:
            return cast("Result", self._derived[compute])
        except KeyError:
            result = self._derived[compute] = compute(self)
            return result

    @property
    def span(self) -> tuple[int, int]:
        """Where it stands in its document now, without the comments before it."""
        offset = self.offset
        return offset + self.start, offset + self.end

    @property
    def code(self) -> str:
        """Its text without the comments."""
        return without_comments(self.text, self.start)

    def source(self, node: Node) -> str:
        return self.text[node.start : node.end]


def parse_statement(text: str, origin: int) -> Statement:
    lexer = Lexer(text, origin, flat_terms=True)
    tree: Tree | None
    problem: Problem | None = None
    try:
        tree, tokens = parse_tokens(lexer.statement()), lexer.tokens
    except (UnexpectedTokenError, ProblemError):
        # Errors, other dialects and `#program p(t)` are judged token by token.
        lexer = Lexer(text, origin)
        try:
            tree, tokens = parse_tokens(lexer.statement()), lexer.tokens
        except (UnexpectedTokenError, ProblemError) as error:
            tree, tokens, problem = _recover(lexer, error)
    start, end = tokens[0].start, tokens[-1].end
    if tree is not None:
        tree.start, tree.end = start, end
        if reason := excess(tree, tokens):
            tree, problem = (
                None,
                Problem(ProblemKind.LIMIT, start, tokens[0].end, f"This statement is not analysed: {reason}."),
            )
    statement = Statement(text[origin : origin + end], lexer.reach - origin - end, tree, start, end)
    if problem or lexer.problems:
        statement.problems = (*(each for each in lexer.problems if each.end <= end), *filter(None, [problem]))
    if tree is None:
        statement.names = frozenset(token.text for token in tokens if token.type == "ID")
    return statement


def _recover(
    lexer: Lexer, error: UnexpectedTokenError | ProblemError
) -> tuple[Tree | None, list[Token], Problem | None]:
    failed = len(lexer.tokens) - 1
    if lexer.tokens[0].type == "END":
        return None, lexer.tokens, None
    tokens = boundaries.own_tokens(lexer)
    last = tokens[-1]
    if len(tokens) <= failed and last.type in boundaries.CAN_END:
        with suppress(UnexpectedTokenError, ProblemError):
            tree = parse_tokens([*tokens, Token("DOT", ".", last.end, last.end)])
            return tree, tokens, explanations.missing_stop(last)
    if len(tokens) < failed:
        # The error came from within the next statement. This one's own is that it ends here.
        failed = len(tokens)
        try:
            parse_tokens([*tokens, Token("END", "", last.end, last.end)])
        except (UnexpectedTokenError, ProblemError) as own_error:
            error = own_error
    if foreign := dialects.foreign_statement(tokens):
        return None, tokens, Problem(ProblemKind.DIALECT, foreign[0].start, foreign[0].end, foreign[1])
    if older := gringo3_separators(lexer.text[lexer.origin : lexer.origin + last.end], tokens):
        return None, tokens, older
    if isinstance(error, ProblemError):
        return None, tokens, error.problem
    return None, tokens, explanations.explain(tokens, failed, error.expected)
