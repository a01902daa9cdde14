"""The arcs of a rule between atoms, and how far each moves an argument."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from typing import Any

from asp_lsp.analysis.graph.domains import only_copies_facts
from asp_lsp.analysis.graph.element_weights import supporting_conditions
from asp_lsp.analysis.index.heads_and_uses import Head, Site, Use, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import Environment
from asp_lsp.analysis.terms.linear_forms import Linear, linear_form, subtract
from asp_lsp.analysis.terms.unification import ArgumentPath, atom_pattern, subterms
from asp_lsp.analysis.values.argument_ranges import informed_context
from asp_lsp.analysis.variables.binding import comparisons, global_variables, is_single_valued
from asp_lsp.analysis.variables.integer_ranges import ANYTHING, Context, Range, exactly
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import substitute, variables

Shifts = dict[tuple[ArgumentPath, ArgumentPath], Range]
"""For a subterm of the head and one of the body atom: by how much the first exceeds the second."""

_MAX_SUBTERMS = 24


@dataclass(frozen=True)
class View:
    """What the analysis may rely on. A rewrite uses a cautious view: no facts, and no values of constants."""

    program: Program
    environment: Environment
    cautious: bool = False

    def context(self, items: list[n.BodyItem]) -> Context:
        return Context(items, self.environment) if self.cautious else informed_context(self.program, items)


@dataclass(eq=False, slots=True)
class Arc:
    statement: Statement
    head: Head
    use: Use
    source: tuple[Any, ...]
    target: tuple[Any, ...]
    active: bool
    """False for an atom that only works against its aggregate: no arc, but it can still be in the component."""


def rule_arcs(view: View, statement: Statement, component: frozenset[n.Signature]) -> list[Arc]:
    """The arcs of a rule between predicates of the component."""
    if only_copies_facts(view.program, statement):
        return []
    found = summary(statement)
    supporting: dict[Site, set[frozenset[n.Literal]]] = {}

    def is_active(use: Use) -> bool:
        if view.cautious or not isinstance(use.owner, Site):
            return True
        if use.owner not in supporting:
            supporting[use.owner] = supporting_conditions(view.program, use.owner)
        return frozenset(use.condition) in supporting[use.owner]

    def targets(uses: list[Use]) -> list[tuple[Use, tuple[Any, ...], bool]]:
        inside = (use for use in uses if use.positive and use.signature in component)
        return [(use, atom_pattern(use.atom, view.environment), is_active(use)) for use in inside]

    body = targets(found.uses)
    arcs = []
    for head in found.heads:
        if head.signature in component:
            source = atom_pattern(head.atom, view.environment)
            arcs += [
                Arc(statement, head, use, source, target, active) for use, target, active in body + targets(head.uses)
            ]
    return arcs


def shifts(view: View, arc: Arc, by_depth: bool) -> Shifts:
    """The differences in value, or in depth of nesting, that are bounded on at least one side."""
    key = ("shifts", view, arc.head, arc.use, by_depth)
    return view.program.memo.get(key, lambda: _shifts(view, arc, by_depth), arc.statement)


def _shifts(view: View, arc: Arc, by_depth: bool) -> Shifts:
    head, condition = arc.head.atom, arc.head.condition
    if arc.use not in arc.head.uses and (names := variables(head, *condition)):
        # The head's local variables are not the body's, even under the same names.
        scope = global_variables(arc.statement.tree)
        apart = {name: n.Variable(name + "'head") for name in names if name not in scope}
        head, condition = substitute(head, apart), tuple(substitute(each, apart) for each in condition)
    heads = list(subterms(head.functions[0]))[:_MAX_SUBTERMS]
    bodies = list(subterms(arc.use.atom.functions[0]))[:_MAX_SUBTERMS]
    if by_depth:
        measure = _depth_difference
    else:
        items = [*n.body_of(arc.statement.tree), *condition, *arc.use.condition]
        measure = _Differences(view, items).between
    pairs = (((first, second), measure(above, below)) for first, above in heads for second, below in bodies)
    return {paths: shift for paths, shift in pairs if shift.low > -inf or shift.high < inf}


def _inside(part: n.Term, whole: n.Term) -> bool:
    return isinstance(whole, n.Function) and any(part == each for _, each in subterms(whole))


def _is_one_term(term: n.Term) -> bool:
    return is_single_valued(term, set(variables(term)))


def _depth_difference(above: n.Term, below: n.Term) -> Range:
    if not (_is_one_term(above) and _is_one_term(below)):
        return ANYTHING
    if above == below:
        return exactly(0)
    return Range(1, inf) if _inside(below, above) else Range(-inf, -1) if _inside(above, below) else ANYTHING


class _Differences:
    """Bounds on the difference of two terms, from their own offsets and from the rule's comparisons."""

    def __init__(self, view: View, items: list[n.BodyItem]) -> None:
        self._view = view
        self._items = items
        self._steps: list[tuple[object, object, int]] = []
        """Each says that its second expression is at least its first plus its number."""
        for left, relation, right in list(comparisons(items))[:_MAX_SUBTERMS]:
            first, second = linear_form(left, view.environment), linear_form(right, view.environment)
            if first is not None and second is not None:
                if relation in ("<", "<=", "="):
                    self._add(first, second, relation == "<")
                if relation in (">", ">=", "="):
                    self._add(second, first, relation == ">")

    def _add(self, lower: Linear, upper: Linear, strict: bool) -> None:
        self._steps.append((_key(lower), _key(upper), lower.constant - upper.constant + strict))

    def _at_least(self, lower: Linear, upper: Linear) -> float:
        best: dict[object, float] = {_key(lower): 0}
        for _ in range(min(len(self._steps), 4)):
            for source, target, step in self._steps:
                best[target] = max(best.get(target, -inf), best.get(source, -inf) + step)
        return best.get(_key(upper), -inf) + upper.constant - lower.constant

    def between(self, above: n.Term, below: n.Term) -> Range:
        if above == below and _is_one_term(above):
            return exactly(0)
        first, second = linear_form(above, self._view.environment), linear_form(below, self._view.environment)
        if first is None or second is None:
            return ANYTHING
        difference = subtract(first, second)
        if not difference.factors:
            return exactly(difference.constant)
        if len(difference.factors) == 1 and first.factors.keys() & second.factors.keys():
            # `T+D` against `T`: the sign of D decides.
            [(name, factor)] = difference.factors.items()
            step = self._view.context(self._items).range(n.Variable(name)).times(exactly(factor))
            return ANYTHING if step.empty else step.plus(exactly(difference.constant))
        return Range(self._at_least(second, first), -self._at_least(first, second))


def _key(form: Linear) -> object:
    return frozenset(form.factors.items())
