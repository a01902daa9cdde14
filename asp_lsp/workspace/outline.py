"""What a file defines, uses and includes, read from its tokens alone.

The parser cannot stop within a statement, and one statement can be megabytes long. This can stop anywhere, takes a
fraction of the time, and builds no tree. A test holds the two to the same result.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from asp_lsp.syntax.dialects import foreign_format
from asp_lsp.syntax.fact_text import punctuation
from asp_lsp.syntax.lexer import IDENTIFIER, STRING
from asp_lsp.syntax.trivia import BLANK, block_comment_end
from asp_lsp.workspace.includes import targets_in

USED, DEFINED, FOUNDED, FACT, GUESSED = 1, 2, 4, 8, 16
"""The roles of a name. It is founded if a statement defines it without requiring it, unlike `e(X,Y) :- e(Y,X).`"""

_ROLE_BITS, _COLUMN_BITS = 5, 27
_MAX_NAMES = 10_000
"""A file is read only up to so many names, since a ground program can have millions."""
_TOKENS_PER_STEP = 48
_MAX_SKIPPED = 1000

_ANY_STRING = r'"(?>[^"\\\n]++|\\[^\n])*+"?'
_TOKEN = re.compile(
    rf'{BLANK}(?:(?!not(?![\w\']))(?P<name>{IDENTIFIER})|(?P<flat>\([^()"%;.]{{0,200}}+\))'
    rf"|(?P<other>%\*|{_ANY_STRING}|#sum\+|#?[\w']++|:[-~]|\.\.|.|\Z))",
    re.DOTALL,
)
_SIGNATURE = re.compile(rf"\s*+(-?)\s*+({IDENTIFIER})\s*+/\s*+(\d{{1,9}})\s*+(?=\.)")
_NAME = re.compile(rf"\s*+({IDENTIFIER})")


def _brackets(levels: int) -> str:
    nested = f"|{_brackets(levels - 1)}" if levels else ""
    return rf'\((?>[^()"%.]++|\.\.|{STRING}{nested})*+\)'


_FACT = re.compile(rf"{BLANK}(-?{IDENTIFIER})((?!\(\s*+\)){_brackets(4)}|)\s*+\.(?!\.)")

_AGGREGATES = frozenset(("#sum", "#sum+", "#count", "#min", "#max", "#avg", "#even", "#odd"))
_WITH_TUPLES = _AGGREGATES | {"#minimize", "#minimise", "#maximize", "#maximise"}
_STARTS_HEAD = _AGGREGATES | {"#external", "#false", "#true", "#inf", "#sup"}
_BEFORE_ATOM = frozenset(("", ",", ";", ":", ":-", ":~", "{", "not", "#external", "#project", "#heuristic"))
_AFTER_ATOM = frozenset((".", ",", ";", ":", ":-", "}", "|", "v", "?", ""))


@dataclass(eq=False, slots=True)
class Outline:
    names: dict[str, int] = field(default_factory=dict)
    """`edge/2`, `#const n` and `#program step`. One number holds the roles and the place, to save memory."""
    includes: list[str] = field(default_factory=list)
    guessed: frozenset[str] = frozenset()

    def has(self, name: str, role: int) -> bool:
        return bool(self.names.get(name, 0) & role)

    def predicates(self, role: int) -> set[str]:
        return {name for name, value in self.names.items() if value & role and name[0] != "#"}

    def span(self, name: str) -> tuple[tuple[int, int], tuple[int, int]]:
        """The lines and columns of the name in its first definition, or else in its first use."""
        line, column = divmod(self.names[name] >> _ROLE_BITS, 1 << _COLUMN_BITS)
        return (line, column), (line, column + len(name.rpartition(" ")[2].partition("/")[0].lstrip("-")))


class _Atom(NamedTuple):
    name: str
    start: int
    negated: bool
    arities: set[int]


class _Statement:
    """Where in a statement the scanner is, and the atoms so far with their offsets."""

    def __init__(self) -> None:
        self.heads: dict[str, int] = {}
        self.uses: dict[str, int] = {}
        self.required: set[str] = set()
        self.first = self.previous = self.sign = ""
        self.in_body = self.in_condition = self.in_theory = self.among_tuples = self.in_tuple = False
        self.guesses, self.braces = False, 0

    @property
    def expects_atom(self) -> bool:
        return self.previous in _BEFORE_ATOM and not self.in_tuple

    @property
    def may_end(self) -> bool:
        """A theory's operators can have a full stop in them."""
        return not (self.in_theory and self.in_tuple)

    def add(self, atom: _Atom) -> None:
        found = self.uses if self.in_body or self.in_condition or atom.negated else self.heads
        for arity in atom.arities or (0,):
            found.setdefault(f"{atom.name}/{arity}", atom.start)
            if self.in_body and not (self.in_condition or self.braces or atom.negated):
                self.required.add(f"{atom.name}/{arity}")

    def advance(self, token: str) -> None:
        if token == "-" and self.expects_atom:
            self.sign = "" if self.sign else "-"
            return
        if not self.previous:
            self.first, self.in_body = token, token[0] == "#" and token not in _STARTS_HEAD
        self.braces += (token == "{") - (token == "}")
        if token in (":-", ":~") and self.may_end:
            self.in_body, self.in_condition, self.in_theory = True, False, False
        elif token == ":" and self.first != "#theory":
            self.guesses |= not self.in_body
            self.in_tuple, self.in_condition = False, self.in_theory or not self.in_tuple
        elif token in (",", ";"):
            self.guesses |= not (self.in_body or self.in_condition)
            if token == ";":
                self.in_tuple, self.in_condition = self.among_tuples, False
                self.in_theory &= self.among_tuples
        elif token == "{":
            self.in_tuple = self.among_tuples = self.in_tuple or self.in_theory or self.previous in _WITH_TUPLES
            self.guesses |= not self.in_body
        elif token == "}" and self.braces <= 0:
            self.in_tuple = self.among_tuples = self.in_condition = self.in_theory = False
        elif token == "&" and self.expects_atom:
            self.in_theory = True
        elif token == "#theory":
            self.in_tuple = self.among_tuples = self.in_theory = True
        self.previous, self.sign = token, ""

    def roles(self) -> Iterator[tuple[int, str, int]]:
        for name, start in self.heads.items():
            if self.first == "#external":
                yield start, name, DEFINED
            elif name in self.required:
                yield start, name, DEFINED | GUESSED * self.guesses
            else:
                yield start, name, DEFINED | FOUNDED | (GUESSED if self.guesses else 0 if self.in_body else FACT)
        yield from ((start, name, USED) for name, start in self.uses.items())


class Scanner:
    """Reads a text into its `outline`, a few tokens at a time."""

    def __init__(self, text: str, length: Callable[[str], int] = len) -> None:
        """`length` measures columns."""
        self.outline = Outline()
        self._text = text.removeprefix("\ufeff") if "\n" in text else text.removeprefix("\ufeff").replace("\r", "\n")
        self._length = length
        self._position = self._tokens = 0
        self._place = 0, 0, 0

    def steps(self) -> Iterator[None]:
        """Fills in the outline, in steps of some tens of microseconds."""
        text, shapes = self._text, set()
        if foreign_format(text):
            return
        self.outline.includes = targets_in(text)
        while self._position < len(text) and len(self.outline.names) < _MAX_NAMES:
            # A fact with the name and the punctuation of an earlier one adds nothing.
            fact = _FACT.match(text, self._position, self._position + _MAX_SKIPPED)
            shape = fact and (fact[1], punctuation(fact[2]))
            if fact and shape in shapes:
                self._position = fact.end()
                self._tokens += 1
                if not self._tokens % _TOKENS_PER_STEP:
                    yield
            else:
                shapes.add(shape)
                yield from self._statement()
        self.outline.guessed = frozenset(self.outline.predicates(GUESSED))

    def _next(self) -> tuple[str | None, str]:
        while True:
            found = _TOKEN.match(self._text, self._position)
            assert found and found.lastgroup
            self._position, token = found.end(), found[found.lastgroup]
            if token != "%*":
                self._tokens += 1
                return found.lastgroup, token
            self._position = block_comment_end(self._text, self._position - 2) or len(self._text)

    def _brackets(self, arities: set[int]) -> Iterator[None]:
        """Reads up to the closing bracket, or to a full stop if there is none."""
        depth, arity, in_bars = 1, 0, False
        while depth:
            token = self._next()[1]
            if not self._tokens % _TOKENS_PER_STEP:
                yield
            if token in (".", ""):
                self._position -= len(token)
                return
            in_bars ^= token == "|"
            if depth == 1 and (token == ")" or (token == ";" and not in_bars)):
                arities.add(arity)
                arity = 0
            elif depth == 1:
                arity = max(arity, 1) + (token == ",")
            depth += (token in ("(", "[")) - (token in (")", "]"))

    def _statement(self) -> Iterator[None]:
        """A name is an atom's if the tokens before it and after its arguments allow that, and it is in no tuple."""
        state, atom = _Statement(), None
        while len(state.heads) + len(state.uses) < _MAX_NAMES:
            kind, token = self._next()
            if not self._tokens % _TOKENS_PER_STEP:
                yield
            if kind == "flat" or token in ("(", "["):
                arities: set[int] = atom.arities if atom else set()
                if kind == "flat":
                    arities.add(token.count(",") + 1 if token[1:-1].strip() else 0)
                else:
                    yield from self._brackets(arities)
                # The weight of a weak constraint comes after its full stop, and so before the next statement.
                state.previous = state.previous if token == "[" else ")"
                continue
            if atom and token in _AFTER_ATOM:
                state.add(atom)
                kind, token = ("other", ";") if token in ("|", "v") else (kind, token)
            atom = None
            if kind == "name" and state.expects_atom:
                atom = _Atom(state.sign + token, self._position - len(token), state.previous == "not", set())
            elif not token or (token == "." and state.may_end):
                break
            elif token[0] == "#" and not state.previous:
                self._directive(token, state.uses)
            state.advance(token)
        for start, name, roles in sorted(state.roles()):
            self._note(name, start, roles)

    def _directive(self, keyword: str, uses: dict[str, int]) -> None:
        text, position = self._text, self._position
        if keyword == "#script":
            end = text.find("#end", position)
            self._position = len(text) if end < 0 else end
        elif keyword in ("#const", "#program") and (found := _NAME.match(text, position)):
            self._note(f"{keyword} {found[1]}", found.start(1), DEFINED)
        elif keyword in ("#show", "#defined", "#project") and (found := _SIGNATURE.match(text, position)):
            uses[f"{found[1]}{found[2]}/{int(found[3])}"] = found.start(2)

    def _note(self, name: str, offset: int, roles: int) -> None:
        known = self.outline.names.get(name, 0)
        if not known or roles & ~known & DEFINED:
            start, line, column = self._place
            if breaks := self._text.count("\n", start, offset):
                start, line, column = self._text.rfind("\n", start, offset) + 1, line + breaks, 0
            column += self._length(self._text[start:offset])
            self._place = offset, line, column
            known = (line << _COLUMN_BITS | column) << _ROLE_BITS | known % (1 << _ROLE_BITS)
        self.outline.names[sys.intern(name)] = known | roles
