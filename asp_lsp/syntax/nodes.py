"""The syntax tree.

Nodes compare and hash by structure. Their spans are offsets into the text of their own statement, so an edit elsewhere
leaves them valid. Treat nodes as immutable: they are not frozen only because that makes building them slow.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias, TypeVar, dataclass_transform

_Class = TypeVar("_Class")


@dataclass_transform(field_specifiers=(field,))
def node(cls: type[_Class]) -> type[_Class]:
    structural = not hasattr(cls, "_parts")
    return dataclass(slots=True, eq=structural, unsafe_hash=structural)(cls)


class Signature(NamedTuple):
    """A predicate. The name starts with `-` under classical negation and with `&` for a theory atom."""

    name: str
    arity: int

    def __str__(self) -> str:
        return f"{self.name}/{self.arity}"


@node
class Node:
    start: int = field(default=0, compare=False, repr=False, kw_only=True)
    end: int = field(default=0, compare=False, repr=False, kw_only=True)


# Terms


class _Nesting(Node):
    """A term that holds terms.

    The methods that `dataclass` writes recurse through C, which Python 3.12 stops at a few hundred levels whatever the
    recursion limit is. These call each other directly.
    """

    __slots__ = ()

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        """What tells it from others of its class, and the terms in it."""
        raise NotImplementedError

    def __hash__(self) -> int:
        label, terms = self._parts()
        result = hash(label)
        for term in terms:
            result = hash((result, term.__hash__()))
        return result

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return False
        (label, terms), (other_label, other_terms) = self._parts(), other._parts()
        if label != other_label or len(terms) != len(other_terms):
            return False
        for term, other_term in zip(terms, other_terms):  # noqa: B905 (the lengths are equal, and `strict` is slow)
            if term is not other_term and term.__eq__(other_term) is not True:
                return False
        return True


@node
class Number(Node):
    value: int


@node
class String(Node):
    quoted: str


@node
class Extreme(Node):
    """`#inf` or `#sup`."""

    name: str


@node
class Variable(Node):
    name: str


@node
class Function(_Nesting):
    """A symbol or a compound term; a tuple when the name is empty. The name stands at `start`."""

    name: str
    arguments: tuple[Term, ...] = ()

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return self.name, self.arguments


@node
class Call(_Nesting):
    """`@name(..)`, computed by a script."""

    name: str
    arguments: tuple[Term, ...] = ()

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return self.name, self.arguments


@node
class Unary(_Nesting):
    """`-t`, `~t`, or `|t|` with the operator `|`."""

    operator: str
    operand: Term

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return self.operator, (self.operand,)


@node
class Binary(_Nesting):
    operator: str
    left: Term
    right: Term

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return self.operator, (self.left, self.right)


@node
class Interval(_Nesting):
    low: Term
    high: Term

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return "..", (self.low, self.high)


@node
class Pool(_Nesting):
    """`(a;b)`, or `p(a;b)` when `named`. Brackets around a single name make a pool of one."""

    alternatives: tuple[Term, ...]
    named: bool = False

    def _parts(self) -> tuple[object, tuple[Term, ...]]:
        return self.named, self.alternatives


Term: TypeAlias = Number | String | Extreme | Variable | Function | Call | Unary | Binary | Interval | Pool


# Literals


@node
class Atom(Node):
    term: Function | Pool
    negated: bool = False

    @property
    def functions(self) -> tuple[Function, ...]:
        """The alternatives of `p(a;b,c)`, or the one function of a plain atom."""
        if isinstance(self.term, Function):
            return (self.term,)
        return tuple(each for each in self.term.alternatives if isinstance(each, Function))

    def signature_of(self, function: Function) -> Signature:
        return Signature("-" + function.name if self.negated else function.name, len(function.arguments))

    @property
    def signature(self) -> Signature:
        """The predicate of an atom that is not pooled."""
        return self.signature_of(self.functions[0])


@node
class Guard(Node):
    """An operator and the term beyond it. Operators are normalised to `<`, `<=`, `>`, `>=`, `=` and `!=`."""

    operator: str
    term: Term


@node
class Comparison(Node):
    left: Term
    guards: tuple[Guard, ...]

    def links(self) -> list[tuple[Term, str, Term]]:
        """`a < b < c` as its two comparisons."""
        lefts = (self.left, *(guard.term for guard in self.guards))
        return [(left, guard.operator, guard.term) for left, guard in zip(lefts, self.guards, strict=False)]


@node
class Boolean(Node):
    value: bool


@node
class Literal(Node):
    atom: Atom | Comparison | Boolean
    negations: int = 0


@node
class Conditional(Node):
    """`literal : condition`, in a body or a disjunction."""

    literal: Literal
    condition: tuple[Literal, ...] = ()


@node
class Element(Node):
    """`terms : condition` in a body aggregate. Sets have a literal instead of terms, and head aggregates both."""

    terms: tuple[Term, ...]
    condition: tuple[Literal, ...] = ()
    literal: Literal | None = None


MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
COMPLEMENT = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
NOT_IN_CLINGO = ("#avg", "#even", "#odd")


@node
class Aggregate(Node):
    """The function is `#sum` or the like, and empty for a set. The span holds the guards but not `not`."""

    function: str
    elements: tuple[Element, ...]
    left: Guard | None = None
    right: Guard | None = None
    negations: int = 0
    literal_start: int = field(default=0, compare=False, repr=False, kw_only=True)

    @property
    def guards(self) -> tuple[Guard, ...]:
        """Both guards, each read as `aggregate operator term`."""
        left = self.left and Guard(MIRRORED[self.left.operator], self.left.term)
        return tuple(guard for guard in (left, self.right) if guard)


@node
class TheoryTerm(Node):
    """Anything compound in a theory atom. Only a theory knows its structure, so the tree keeps just its leaves."""

    parts: tuple[Term | TheoryTerm, ...]


@node
class TheoryElement(Node):
    terms: tuple[Term | TheoryTerm, ...]
    condition: tuple[Literal, ...] = ()


@node
class TheoryAtom(Node):
    name: Function | Pool
    elements: tuple[TheoryElement, ...] = ()
    guard: Term | TheoryTerm | None = None
    negations: int = 0


@node
class Disjunction(Node):
    elements: tuple[Conditional, ...]


Head: TypeAlias = Literal | Disjunction | Aggregate | TheoryAtom
BodyItem: TypeAlias = Literal | Conditional | Aggregate | TheoryAtom
Body: TypeAlias = tuple[BodyItem, ...]


# Statements


@node
class Rule(Node):
    head: Head | None
    body: Body = ()


@node
class Cost(Node):
    """`weight@priority,terms : condition`."""

    weight: Term
    priority: Term | None
    terms: tuple[Term, ...]
    condition: tuple[Literal, ...] = ()


@node
class WeakConstraint(Node):
    body: Body
    cost: Cost


@node
class Optimize(Node):
    maximize: bool
    costs: tuple[Cost, ...]


@node
class SignatureDirective(Node):
    """`#show p/1.`, `#defined p/1.` or `#project p/1.`; `#show.` has no signature."""

    keyword: str
    signature: Signature | None
    name_start: int = field(default=0, compare=False, repr=False, kw_only=True)


@node
class Show(Node):
    term: Term
    body: Body = ()


@node
class Project(Node):
    atom: Atom
    body: Body = ()


@node
class External(Node):
    atom: Atom
    body: Body = ()
    value: Term | None = None


@node
class Heuristic(Node):
    atom: Atom
    body: Body
    terms: tuple[Term, ...]


@node
class Edge(Node):
    endpoints: tuple[Term, ...]
    body: Body = ()


@node
class Const(Node):
    name: Function
    value: Term
    mode: str = ""


@node
class Script(Node):
    language: str
    code: str


@node
class Include(Node):
    """`#include "target".`, or `#include <target>.` when `builtin`."""

    target: str
    builtin: bool = False


@node
class ProgramPart(Node):
    name: str
    parameters: tuple[Function, ...] = ()


@node
class TheoryDefinition(Node):
    name: str


@node
class Query(Node):
    """ASP-Core-2's `p(X)?`."""

    atom: Atom


WithBody: TypeAlias = Rule | WeakConstraint | Show | Project | External | Heuristic | Edge
Tree: TypeAlias = (
    WithBody | Optimize | SignatureDirective | Const | Script | Include | ProgramPart | TheoryDefinition | Query
)


def head_of(tree: Tree | None) -> Head | None:
    return tree.head if isinstance(tree, Rule) else None


def body_of(tree: Tree | None) -> Body:
    return tree.body if isinstance(tree, WithBody) else ()


def start_of(item: Node) -> int:
    """With any `not` before it, which an aggregate's own span leaves out."""
    return item.literal_start if isinstance(item, Aggregate) else item.start


def binding_body(tree: Tree | None) -> Body:
    """The body, and the atom of `#project` or `#heuristic`, which binds variables as a body atom does."""
    return (*tree.body, Literal(tree.atom)) if isinstance(tree, Project | Heuristic) else body_of(tree)


def compare(left: Term, operator: str, right: Term) -> Literal:
    return Literal(Comparison(left, (Guard(operator, right),)))


def atom_literal(name: str, arguments: tuple[Term, ...] = (), negations: int = 0) -> Literal:
    return Literal(Atom(Function(name, arguments)), negations)


def positive_atom(item: Node | None) -> Atom | None:
    """The atom of a literal that is an atom with no `not` before it."""
    if isinstance(item, Literal) and not item.negations and isinstance(item.atom, Atom):
        return item.atom
    return None
