"""Makes the grounder call back for each ground rule and each ground element, with the same ground program as before.

gringo matches the literals of a body from the cheapest to the dearest. A call without arguments comes first, and starts
the statement's clock. A call with a huge interval comes last, so it sees only true ground rules. It is made once for
each: nothing else uses the interval's value, so gringo does not try a second.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import assigned_terms, bound_variables, split_scopes
from asp_lsp.lints.model import Place
from asp_lsp.navigation.atoms import place_of
from asp_lsp.solver.instrument.editing import Edits, add_to_body, call, ground_variables, insert
from asp_lsp.solver.instrument.names import COUNTER, OWN_VARIABLE
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.facts import Fact, FactRun
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import contains, variables

_LAST = "-2000000000..2000000000"
_MAX_WITHOUT_VARIABLES = 1000
"""In a ground program, counting would cost more than grounding."""


class Meter(NamedTuple):
    """One call in a statement."""

    place: Place
    counts: bool = False
    """Otherwise it only starts the clock."""
    names: Sequence[str] = ()
    """The variables whose values it is given."""
    atom: n.Atom | None = None
    """The atom that it sees derived."""
    is_assigned: bool = False
    """Whether it counts the elements of an aggregate like `S = #count {..}`, which are repeated for each value."""


class Counters:
    """The meters of a program, numbered, and the edits that put them in."""

    def __init__(self, program: Program, *, counting: bool = True, only: Place | None = None) -> None:
        """Without `counting` there are only clocks, which hardly slow the grounder."""
        self.all: list[Meter] = []
        self.shared: dict[int, int] = {}
        """See `ProfileRequest`."""
        self.edits: Edits = {}
        for statement in (each for each in _costly(program) if only in (None, place_of(each))):
            self._place = place_of(statement)
            chunk, shift = cast("Chunk", self._place.anchor), self._place.start - statement.start
            for start, end, text in self._instrument(statement, counting):
                self.edits.setdefault(chunk, []).append(Edit(start + shift, end + shift, text))

    def _clock(self) -> str:
        self.all.append(Meter(self._place))
        return f"0=@{COUNTER}{len(self.all) - 1}()"

    def _counter(self, names: list[str], atom: n.Atom | None, *more: str, is_assigned: bool = False) -> str:
        self.all.append(Meter(self._place, True, names, atom, is_assigned))
        return "0=" + call(f"@{COUNTER}{len(self.all) - 1}", [*names, _LAST, *more])

    def _instrument(self, statement: Statement, counting: bool) -> Iterator[Edit]:
        tree = statement.tree
        assert tree is not None
        names, body = ground_variables(tree), n.body_of(tree)
        head = n.head_of(tree)
        given = bound_variables([item for item in body if isinstance(item, n.Literal)])
        aggregates = (item for item in body if isinstance(item, n.Aggregate))
        assigned = [x for each in aggregates if set(variables(*assigned_terms(each))) - given for x in each.elements]
        derived = head.elements if isinstance(head, n.Aggregate | n.Disjunction) else ()
        for scope in split_scopes(tree)[1]:
            assert isinstance(scope, n.Element | n.Conditional | n.TheoryElement | n.Cost)
            literal = scope.literal if isinstance(scope, n.Element | n.Conditional) else None
            literals = [self._clock()] if isinstance(scope, n.Cost) and scope.condition else []
            if counting and (scope.condition or literal):
                bound = bound_variables(scope.condition, names)
                atom = n.positive_atom(literal) if any(scope is each for each in derived) else None
                is_assigned = any(scope is each for each in assigned)
                literals.append(
                    self._counter([x for x in variables(scope) if x in bound], atom, is_assigned=is_assigned)
                )
            if literals:
                sign = "," if scope.condition else "" if statement.source(scope).endswith(":") else ":"
                yield insert(scope.end, f" {sign} {', '.join(literals)}")
        if not isinstance(tree, n.WithBody) or (isinstance(head, n.TheoryAtom) and not body):
            return
        nested = isinstance(head, n.TheoryAtom) or not all(isinstance(item, n.Literal) for item in body)
        literals = [self._clock()] if nested or len(body) > 1 or not counting else []
        # gringo makes the lone element of a head without bounds a rule of its own, which is counted already.
        if counting and not (isinstance(head, n.Aggregate) and len(head.elements) == 1 and not head.guards):
            heads = [each.atom for each in summary(statement).heads if not each.condition]
            atom = heads[0] if heads and not isinstance(head, n.TheoryAtom) else None
            if assigned:
                names.sort(key=lambda name: name not in given)
                self.shared[len(self.all)] = len(given.intersection(names))
            # gringo copies the body into each element, except for aggregates and for what depends on them.
            literals += [f"{OWN_VARIABLE}=#count{{}}"] * nested
            literals.append(self._counter(names, atom, *[OWN_VARIABLE] * nested))
        if literals:
            yield add_to_body(statement, "; ".join(literals))


def _costly(program: Program) -> list[Statement]:
    """The statements to count, which are all but the plain facts."""
    general: list[Statement] = []
    ground: list[Statement] = []
    for chunk in (chunk for document in program.documents for chunk in document.chunks):
        if isinstance(chunk, Statement) and isinstance(chunk.tree, n.WithBody | n.Optimize):
            if contains(n.Variable, chunk.tree):
                general.append(chunk)
            elif not is_fact(chunk) or contains((n.Interval, n.Pool, n.Call), chunk.tree):
                ground.append(chunk)
        elif len(ground) < _MAX_WITHOUT_VARIABLES:
            ground += _facts_with_intervals(chunk)
    return general + sorted(ground, key=lambda each: ".." not in each.text)[:_MAX_WITHOUT_VARIABLES]


def _facts_with_intervals(chunk: Chunk) -> list[Fact]:
    if not isinstance(chunk, FactRun) or ".." not in chunk.text:
        return []
    return [Fact(chunk, start) for start, _, arguments in chunk.facts() if ".." in arguments]
