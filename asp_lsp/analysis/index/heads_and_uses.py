"""What one statement defines and uses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from asp_lsp.analysis.index.aggregate_elements import tuple_elements
from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import unpool, variables

_GROWING = {"": ">", "#count": ">", "#sum+": ">", "#max": ">", "#min": "<"}


@dataclass(eq=False)
class Site:
    """A body aggregate in its statement."""

    statement: Statement
    aggregate: n.Aggregate
    elements: list[n.Element]
    uses: list[Use] = field(default_factory=list)

    @cached_property
    def scope(self) -> frozenset[str]:
        """The global variables of the statement."""
        return global_variables(self.statement.tree)

    @cached_property
    def globals(self) -> list[str]:
        """The global variables that the guards and the elements mention."""
        return [name for name in variables(self.aggregate, *self.elements) if name in self.scope]

    @property
    def rest(self) -> n.Body:
        """The body without this aggregate."""
        return tuple(item for item in n.binding_body(self.statement.tree) if item is not self.aggregate)

    @property
    def is_plainly_monotone(self) -> bool:
        """As gringo sees it, by the function and the relations alone."""
        direction = _GROWING.get(self.aggregate.function)
        return direction is not None and all(guard.operator[0] == direction for guard in self.aggregate.guards)

    @property
    def is_unsupported(self) -> bool:
        """Whether clingo lacks its function."""
        return self.aggregate.function in n.NOT_IN_CLINGO

    @property
    def label(self) -> str:
        return self.aggregate.function or "{…}"

    @property
    def span(self) -> tuple[int, int]:
        offset = self.statement.offset
        return offset + self.aggregate.start, offset + self.aggregate.end


@dataclass(eq=False, slots=True)
class Use:
    """An atom in a body or a condition, without pools."""

    atom: n.Atom
    signature: n.Signature
    positive: bool
    """Whether no `not` stands before it, nor before its aggregate."""
    owner: Site | n.Conditional | n.TheoryAtom | None = None
    condition: tuple[n.Literal, ...] = ()
    """The condition that it stands in or under."""
    element: n.Element | None = None
    in_condition: bool = False


@dataclass(eq=False, slots=True)
class Head:
    """An atom that a rule can derive, without pools."""

    atom: n.Atom
    signature: n.Signature
    guessed: bool
    condition: tuple[n.Literal, ...] = ()
    uses: list[Use] = field(default_factory=list)


@dataclass(eq=False, slots=True)
class Summary:
    """The atoms of one statement, sorted by their part in it."""

    heads: list[Head] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)
    """Those of the body. The uses in a head's condition are with that head."""
    sites: list[Site] = field(default_factory=list)
    externals: list[Head] = field(default_factory=list)
    """The atoms that an `#external` declares."""

    @property
    def declared(self) -> list[Head]:
        """The atoms that the statement makes possible, as a rule or as an `#external`."""
        return self.heads or self.externals

    def all_uses(self) -> list[Use]:
        return self.uses + [use for head in self.heads for use in head.uses]

    def positive_arcs(self) -> set[tuple[n.Signature, n.Signature]]:
        """From each head to the predicates that it needs, where an aggregate needs every positive atom in it."""
        body = {use.signature for use in self.uses if use.positive}
        arcs = {(head, used) for head in {head.signature for head in self.heads} for used in body}
        arcs.update((head.signature, use.signature) for head in self.heads for use in head.uses if use.positive)
        return arcs


def is_fact(statement: Statement) -> bool:
    tree = statement.tree
    return isinstance(tree, n.Rule) and isinstance(tree.head, n.Literal) and not tree.body


def summary(statement: Statement) -> Summary:
    return statement.derived(_summarise)


def _atoms(atom: n.Atom) -> list[n.Atom]:
    simple = (n.Variable, n.Number, n.String)
    if isinstance(atom.term, n.Function) and all(isinstance(each, simple) for each in atom.term.arguments):
        return [atom]
    return unpool(atom)


def _uses(
    literals: Iterable[n.Literal],
    owner: Site | n.Conditional | n.TheoryAtom | None = None,
    condition: tuple[n.Literal, ...] = (),
    element: n.Element | None = None,
    *,
    positive: bool = True,
) -> list[Use]:
    return [
        Use(atom, atom.signature, positive and not literal.negations, owner, condition, element, literals is condition)
        for literal in literals
        if isinstance(literal.atom, n.Atom)
        for atom in _atoms(literal.atom)
    ]


def _theory_atoms(theory: n.TheoryAtom) -> list[n.Atom]:
    """A theory atom in a head derives the same atom in a body, so each name counts as a predicate."""
    name = n.Atom(theory.name).functions[0].name
    return [n.Atom(n.Function("&" + name), start=theory.start, end=theory.end)]


def _head_literals(head: n.Head) -> Iterator[tuple[n.Literal, tuple[n.Literal, ...]]]:
    if isinstance(head, n.Literal):
        yield head, ()
    elif isinstance(head, n.Disjunction | n.Aggregate):
        yield from ((element.literal, element.condition) for element in head.elements if element.literal)


def _add_head(found: Summary, head: n.Head) -> None:
    if isinstance(head, n.TheoryAtom):
        found.heads += [Head(atom, atom.signature, guessed=True) for atom in _theory_atoms(head)]
        for element in head.elements:
            found.uses += _uses(element.condition, head, element.condition, positive=False)
    for literal, condition in _head_literals(head):
        if atom := n.positive_atom(literal):
            guessed, uses = not isinstance(head, n.Literal), _uses(condition, None, condition)
            found.heads += [Head(each, each.signature, guessed, condition, uses) for each in _atoms(atom)]
        else:
            found.uses += _uses((literal, *condition), positive=False)


def _add_body_item(found: Summary, statement: Statement, item: n.BodyItem, tree: n.Tree) -> None:
    if isinstance(item, n.Literal):
        found.uses += _uses((item,))
    elif isinstance(item, n.Conditional):
        found.uses += _uses((item.literal,), item, item.condition) + _uses(item.condition, item, item.condition)
    elif isinstance(item, n.Aggregate):
        site = Site(statement, item, tuple_elements(item, tree))
        for element in site.elements:
            site.uses += _uses(element.condition, site, element.condition, element, positive=not item.negations)
        found.sites.append(site)
        found.uses += site.uses
    else:
        found.uses += [Use(atom, atom.signature, not item.negations, item) for atom in _theory_atoms(item)]
        for each in item.elements:
            found.uses += _uses(each.condition, item, each.condition, positive=not item.negations)


def _summarise(statement: Statement) -> Summary:
    found, tree = Summary(), statement.tree
    if tree is None:
        return found
    if isinstance(tree, n.Rule) and tree.head:
        _add_head(found, tree.head)
    elif isinstance(tree, n.External):
        found.externals = [Head(each, each.signature, guessed=True) for each in _atoms(tree.atom)]
    elif isinstance(tree, n.Project | n.Heuristic | n.Query):
        found.uses += _uses((n.Literal(tree.atom),))
    elif isinstance(tree, n.Optimize):
        for cost in tree.costs:
            found.uses += _uses(cost.condition, None, cost.condition)
    for item in n.body_of(tree):
        _add_body_item(found, statement, item, tree)
    return found
