"""Whether a cycle of rules can build ever larger terms, so that only its bodies' turning false ends the grounding.

Each argument of the cycle gets a rank: how many steps of nesting or arithmetic its terms can be away from those that
come from outside. The terms are finite if the ranks are (Lierler and Lifschitz, 2009). `endless_cycles.py` goes on from
the same measures to the rarer case that nothing can end it.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from asp_lsp.analysis.terms.linear_forms import linear_form, subtract
from asp_lsp.analysis.variables.binding import assigned_terms, bound_variables, comparisons, matched_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.traversal import children, unpool, variables

_MAX_RANK = 24
"""A rank beyond this is taken to rise for ever."""
_LIMITED = -inf
"""The rank of a term with few values, which no step raises."""
_Ranks = Mapping[tuple[n.Signature, int], float]


class Derivation(NamedTuple):
    """One head of a rule, with all that must hold for it."""

    head: n.Atom
    body: Sequence[n.BodyItem]


def places(term: n.Term) -> Iterator[tuple[n.Term, int]]:
    """The parts of a term that are no function or tuple, each with the number of those around it."""
    pending = [(term, 0)]
    while pending:
        term, depth = pending.pop()
        if isinstance(term, n.Function):
            pending += ((argument, depth + 1) for argument in term.arguments)
        else:
            yield term, depth


def slopes(items: Iterable[n.Node]) -> Iterator[dict[str, int] | None]:
    """For each comparison, how much a rise of each variable helps it hold; None unless it is a linear inequality."""
    for left, relation, right in comparisons(items):
        first, second = linear_form(left), linear_form(right)
        if first is None or second is None or relation[0] not in "<>":
            yield None
        else:
            yield (subtract(first, second) if relation[0] == ">" else subtract(second, first)).factors


class _Rule:
    """Works out the ranks of a rule's variables from those of the cycle's arguments."""

    def __init__(self, body: Sequence[n.BodyItem], cycle: Collection[n.Signature], outer: Iterable[str] = ()) -> None:
        literals = [item for item in body if isinstance(item, n.Literal)]
        atoms = {item: unpool(atom) for item in literals if (atom := n.positive_atom(item))}
        recursive = [item for item, each in atoms.items() if any(atom.signature in cycle for atom in each)]
        self._atoms = [atoms[item] for item in recursive]
        self.limited = bound_variables([item for item in literals if item not in recursive], outer)
        self._open = set(variables(*body)) - self.limited
        self._slopes = list(filter(None, slopes(literals)))
        equations = [(left, right) for left, relation, right in comparisons(literals) if relation == "="]
        self._equations = equations + [pair[::-1] for pair in equations]
        self._assignments = [
            (term, item, [_Rule(_condition(each), cycle, self.limited) for each in item.elements])
            for item in body
            if isinstance(item, n.Aggregate)
            for term in assigned_terms(item)
        ]

    def sources(self) -> set[n.Signature]:
        inside = (rule.sources() for _, _, rules in self._assignments for rule in rules)
        return {atom.signature for each in self._atoms for atom in each}.union(*inside)

    def variable_ranks(self, ranks: _Ranks, outer: Mapping[str, float]) -> dict[str, float]:
        """A variable is limited by each place that binds it, so the lowest counts. Unbound ones are left out."""
        found = {**outer, **dict.fromkeys(self.limited, _LIMITED)}

        def bind(term: n.Term, rank: float) -> None:
            for part, depth in places(term):
                for variable in matched_variables(part):
                    # Matching `T-1` computes `T`, in the other direction.
                    own = rank - depth + (part != variable and not self._is_stopped(part, -1))
                    found[variable.name] = min(own, found.get(variable.name, inf))

        for alternatives in self._atoms:
            arguments = [
                (term, ranks.get((atom.signature, index), 0))
                for atom in alternatives
                for index, term in enumerate(atom.functions[0].arguments)
            ]
            highest = max((rank for _, rank in arguments), default=0)
            for term, rank in arguments:
                bind(term, highest if len(alternatives) > 1 else rank)
        # Each round binds at least one more variable, until none is left.
        for _ in range(min(len(self._equations) + len(self._assignments), _MAX_RANK)):
            for unknown, source in self._equations:
                bind(unknown, self.rank(source, found, variables(unknown) if isinstance(unknown, n.Variable) else ()))
            for term, aggregate, rules in self._assignments:
                bind(term, _value_rank(aggregate, rules, ranks, found))
        return found

    def rank(self, term: n.Term, found: Mapping[str, float], aliases: Iterable[str] = ()) -> float:
        """`aliases` are variables that stand for the whole term."""
        highest = _LIMITED
        for part, depth in places(term):
            # A remainder is as limited as its divisor.
            source = part.right if isinstance(part, n.Binary) and part.operator == "\\" else part
            step = bool(children(part)) and not self._is_stopped(part, 1, () if depth else aliases)
            highest = max([highest, *(found.get(name, inf) + depth + step for name in variables(source))])
        return highest

    def _is_stopped(self, term: n.Term, sign: int, aliases: Iterable[str] = ()) -> bool:
        """Whether the term moves one variable in a known direction, in which a comparison limits it."""
        form = linear_form(term)
        if form is None or list(form.factors.values()) != [1]:
            return False
        return any(
            slope.get(name, 0) * form.constant * sign < 0 and self._open.isdisjoint(slope.keys() - {name})
            for name in (*form.factors, *aliases)
            for slope in self._slopes
        )


def _condition(element: n.Element) -> list[n.Literal]:
    return [*filter(None, [element.literal]), *element.condition]


def _value_rank(aggregate: n.Aggregate, rules: list[_Rule], ranks: _Ranks, outer: Mapping[str, float]) -> float:
    """A minimum or maximum is one of the weights. A sum or count can be new whenever a tuple is."""
    picks_one = aggregate.function in ("#min", "#max")
    highest = _LIMITED
    for element, rule in zip(aggregate.elements, rules, strict=True):
        found = rule.variable_ranks(ranks, outer)
        terms = element.terms or tuple(map(n.Variable, variables(element)))
        highest = max([highest, *(rule.rank(term, found) for term in (terms[:1] if picks_one else terms))])
    return highest + (not picks_one)


def growing(derivations: Sequence[Derivation]) -> int | None:
    """For the rules of one cycle, the index of one that can enlarge a term each time round, if any can."""
    cycle = {each.head.signature for each in derivations}
    rules = [_Rule(each.body, cycle) for each in derivations]
    users = defaultdict(list)
    for index, rule in enumerate(rules):
        for signature in rule.sources():
            users[signature].append(index)
    ranks: dict[tuple[n.Signature, int], float] = {}
    pending = deque(sorted({index for signature in cycle for index in users[signature]}))
    waiting = set(pending)
    while pending:
        waiting.remove(index := pending.popleft())
        head, rule = derivations[index].head, rules[index]
        found = rule.variable_ranks(ranks, {})
        for position, term in enumerate(head.functions[0].arguments):
            if (rank := rule.rank(term, found)) > _MAX_RANK:
                return index
            if rank > ranks.get((head.signature, position), 0):
                ranks[head.signature, position] = rank
                pending += (each for each in users[head.signature] if each not in waiting)
                waiting.update(users[head.signature])
    return None
