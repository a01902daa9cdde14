from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asp_lsp.analysis.index.aggregate_elements import Namer
from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.similar_names import is_near
from asp_lsp.analysis.names.vocabulary import words
from asp_lsp.analysis.variables.binding import assigned_terms
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.analysis.variables.unsafe_causes import Cause, Obstacle, cause_of
from asp_lsp.lints.fixes.respelling import respelt
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Severity, by_statement, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables, walk

LINT = Lint(
    "unsafe-variable",
    Severity.ERROR,
    """Nothing gives the variable its values, so clingo rejects the statement. A variable is bound by a positive
atom, by an equation or an assignment whose other side is bound, or by integer bounds on both sides, as in `0 < X
< 5`.

```clingo
p(X) :- not q(X).                   % negation binds nothing
p(X) :- d(X), not q(X).             % safe
city(Paris).                        % a capital makes a variable
expert(P) :- has(P,S) : skill(S).   % a conditional literal binds no global variable
cell(R,C) :- size(R;C).             % a pool makes two rules, each with one variable
root(X) :- square(X*X).             % clingo solves only for a single X with a constant factor
```

A variable that occurs outside all elements and conditions is global, and must be bound outside them. The message
names the cause. There are fixes for a capital in a fact, for a pool, and for a misspelt or lower-case variable.""",
)


_MAX_QUOTED = 60
_MAX_EXPLAINED = 20
_REASONS = {
    Obstacle.FACT: "a capital makes it a variable, and a fact has no body to bind it. A constant starts in lower case",
    Obstacle.ANONYMOUS: "it stands for any value, which only an atom of a body or a condition can match",
    Obstacle.POOL: "the pool {} makes one copy of the {} for each alternative, and not every copy binds it",
    Obstacle.ARITHMETIC: "clingo cannot work its value out from the arithmetic in {}. Bind it by another atom",
    Obstacle.CONDITIONAL: "the conditional literal {} binds no variable that also occurs outside it",
    Obstacle.ELEMENT: "it also occurs outside the elements of {}, so it is global, and they cannot bind it",
    Obstacle.NEGATION: "negation binds nothing, so {} needs a positive atom for it in the {}",
    Obstacle.EQUATION: "the equation {} binds it only if the other side is bound and clingo can solve for it",
    Obstacle.COMPARISON: "the comparison {} only tests it. Bind it by a positive atom, or bound it on both sides",
    Obstacle.ABSENT: "no positive atom or equation of the {1} binds it",
}


def _quoted(statement: Statement, node: n.Node) -> str:
    text = " ".join(statement.text[n.start_of(node) : node.end].split())
    return f"`{text}`" if len(text) <= _MAX_QUOTED else f"`{text[:_MAX_QUOTED]}…`"


def _are_siblings(first: str, second: str) -> bool:
    """As `X1` and `Y1` are, or `XL` and `XR`."""
    return len(first) == len(second) <= 2 and first != second[::-1]


def _slip(statement: Statement, variable: n.Variable) -> tuple[n.Node, str] | None:
    """A word of the statement that was probably meant to be another, with that other."""
    assert statement.tree is not None
    name, spelt = variable.name, words(statement)
    atoms = [use.atom.functions[0] for use in summary(statement).all_uses() if use.positive]
    for node in walk(*(argument for atom in atoms for argument in atom.arguments)):
        if isinstance(node, n.Function) and not node.arguments and node.name.lower() == name.lower():
            return node, name
        if isinstance(node, n.Variable) and is_near(node.name, name) and not _are_siblings(node.name, name):
            if spelt[node.name] == 1 and (spelt[name] > 1 or len(node.name) > len(name)):
                return node, name
            if spelt[name] == 1:
                return variable, node.name
    return None


def _shown_atom(statement: Statement) -> Finding | None:
    tree = statement.tree
    if not (isinstance(tree, n.Show) and not tree.body and isinstance(tree.term, n.Function) and tree.term.name):
        return None
    place, signature = Place.of(statement, tree.term), n.Atom(tree.term).signature
    message = f"Nothing gives the variables of this term their values. To show a predicate, write `#show {signature}.`"
    return LINT.at(place, message, partial(respelt, place, str(signature)))


def _lone_aggregate(statement: Statement) -> Finding | None:
    head = n.head_of(statement.tree)
    # The elements of a head that is meant have two colons.
    if not (isinstance(head, n.Aggregate) and head.function) or any(element.condition for element in head.elements):
        return None
    message = (
        "An aggregate that stands alone is a head: it chooses atoms, and gives no value. Put it into a body, "
        f"as in `total(N) :- N = {head.function} {{ .. }}.`"
    )
    fixes = partial(_into_a_body, statement, head)
    return None if n.body_of(statement.tree) else LINT.at(Place.of(statement, head), message, fixes)


def _into_a_body(statement: Statement, head: n.Aggregate) -> Iterator[Fix]:
    place = Place(statement, head.start, head.start)
    value = next((each.name for each in assigned_terms(head) if isinstance(each, n.Variable)), None)
    if value or not head.guards:
        name = value or Namer(variables(head)).fresh("N").name
        text = f"total({name}) :- " + f"{name} = " * (not value)
        yield may_change_meaning(f"Write `{text}..`", [place.replaced_by(text)])


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    assert statement.tree is not None
    if misread := _lone_aggregate(statement) or _shown_atom(statement):
        yield misread
        return
    for index, variable in enumerate(statement.derived(unsafe_variables)):
        place, message = Place.of(statement, variable), f"Unsafe variable `{variable.name}`"
        if index >= _MAX_EXPLAINED:
            yield LINT.at(place, message + ".")
            continue
        cause = cause_of(statement.tree, variable)
        owner = "condition" if cause.is_local else "rule" if cause.obstacle is Obstacle.POOL else "body"
        message += f": {_REASONS[cause.obstacle].format(_quoted(statement, cause.culprit), owner)}."
        slip = _slip(statement, variable)
        if slip:
            message += f" Did you mean `{slip[1]}` for `{statement.source(slip[0])}`?"
        yield LINT.at(place, message, partial(_fixes, statement, variable, cause, slip))


def _fixes(statement: Statement, variable: n.Variable, cause: Cause, slip: tuple[n.Node, str] | None) -> Iterator[Fix]:
    assert statement.tree is not None
    if slip:
        yield from respelt(Place.of(statement, slip[0]), slip[1])
    if cause.obstacle is Obstacle.FACT and variable.name[0].isupper():
        places = {Place.of(statement, node) for node in walk(statement.tree) if node == variable}
        for constant in (variable.name[0].lower() + variable.name[1:], f'"{variable.name}"'):
            if constant != "not":
                yield may_change_meaning(
                    f"Change to `{constant}`",
                    [each.replaced_by(constant) for each in sorted(places, key=lambda each: each.start)],
                )
    elif isinstance(pool := cause.culprit, n.Pool) and pool.named:
        functions = n.Atom(pool).functions
        arguments = tuple(argument for function in functions for argument in function.arguments)
        # `size(R;C)` is `size(R,C)` with a slip, or gringo 3's way to write `size(R), size(C)`.
        options = [show(n.Function(functions[0].name, arguments))]
        in_body = any(item.start == pool.start for item in n.body_of(statement.tree) if n.positive_atom(item))
        if in_body and len({len(function.arguments) for function in functions}) == 1:
            options.insert(0, ", ".join(map(show, functions)))
        for text in options:
            yield may_change_meaning(f"Write `{text}`", [Place.of(statement, pool).replaced_by(text)])


check = by_statement(_check, among=unsafe_variables)
