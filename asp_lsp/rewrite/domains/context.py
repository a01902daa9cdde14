"""Literals that bind the aggregate's global variables in the new rules, without a positive dependency on its cycle."""

from __future__ import annotations

from collections.abc import Sequence

from asp_lsp.analysis.index.conditional_sums import ConditionalSite
from asp_lsp.analysis.variables.binding import assigned_terms, bound_variables, determined_variables, global_variables
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.domains.binders import binders, fewest
from asp_lsp.rewrite.domains.derived_domains import DerivedDomains
from asp_lsp.rewrite.draft import Draft, Section
from asp_lsp.rewrite.forms.weights import average_assignment
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show_body
from asp_lsp.syntax.traversal import contains, variables, walk

_MAX_REPEATED = 45
"""In characters. Longer literals get a name of their own."""
_MAX_OFTEN_REPEATED = 23


def can_bind(item: n.BodyItem) -> bool:
    if contains(n.Call, item):
        return False
    if isinstance(item, n.Aggregate):
        return bool(assigned_terms(item)) and item.function not in n.NOT_IN_CLINGO
    return isinstance(item, n.Literal) and (isinstance(item.atom, n.Comparison) or bool(n.positive_atom(item)))


def borrow(draft: Draft, stem: str, names: Sequence[str], condition: Sequence[n.BodyItem]) -> n.Literal:
    """An atom that is true wherever the grounder finds the condition possible. It depends on nothing."""
    body, borrowed = tuple(dict.fromkeys(condition)), draft.sections[Section.BORROWED]
    for known in borrowed:
        if isinstance(known, n.External) and known.body == body and variables(known.atom) == list(names):
            return n.Literal(known.atom)
    seen = draft.fresh_atom(f"{stem}_seen", names)
    assert isinstance(seen.atom, n.Atom)
    borrowed.append(n.External(seen.atom, body, n.Function("true")))
    return seen


class RuleContext:
    """The rest of the aggregate's rule, as far as it gives values to the aggregate's global variables."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.domains = DerivedDomains(draft)
        self._rest = [item for item in (*draft.site.rest, *draft.guard_equations) if can_bind(item)]
        assigned = variables(*assigned_terms(draft.aggregate))
        surely_bound = bound_variables([*draft.site.rest, *draft.guard_equations], scope=draft.scope, cautious=True)
        self.assigns = not surely_bound.issuperset(assigned)
        """Whether the aggregate may give one of its variables a value."""
        self._outer = [item for item in self._rest if self._is_outer(item)]
        self._binding = self._binders(self._outer)
        if self._binding is None and not self.assigns and self._outer == self._rest:
            # They rely on a constant being a number, and so does the user's rule.
            self._binding = self._binders(self._outer, cautious=False)
        self._literals: list[n.Literal] | None = None
        self.is_recursive = self._binding is None
        """Whether the values of the global variables come from atoms on the cycle."""

    def _is_outer(self, item: n.BodyItem) -> bool:
        atoms = (node for node in walk(item) if isinstance(node, n.Atom))
        return all(self._draft.roles.is_outer(atom.signature_of(each)) for atom in atoms for each in atom.functions)

    def _binders(self, items: Sequence[n.BodyItem], *, cautious: bool = True) -> list[n.BodyItem] | None:
        draft = self._draft
        # An aggregate is copied only where the plain literals surely suffice.
        plain: list[n.BodyItem] = [item for item in items if isinstance(item, n.Literal)]
        found = binders([item for item in plain if item not in draft.definitions.values()], draft.globals, draft.scope)
        return binders(items, draft.globals, draft.scope, cautious=cautious) if found is None else found

    def literals(self, *, often: bool = False) -> list[n.Literal]:
        """True at least wherever the rest of the body is. Asking for them adds the rules that they need.

        `often` says that three or more rules will repeat them. The first answer stands for all.
        """
        if self._literals is None:
            self._literals = self._shortest(_MAX_OFTEN_REPEATED if often else _MAX_REPEATED)
        return self._literals

    def _shortest(self, width: int) -> list[n.Literal]:
        draft = self._draft
        binding = self._with_domains() if self._binding is None else self._binding
        if binding is None:
            return [borrow(draft, draft.stem, draft.globals, self._condition_to_borrow())]
        plain = [item for item in binding if isinstance(item, n.Literal)]
        if len(plain) == len(binding):
            if len(plain) <= 1 or (len(show_body(plain)) <= width and self._names_only_its_own(plain)):
                return plain
            atoms = [item for item in plain if n.positive_atom(item)]
            if len(atoms) == 1 and bound_variables(atoms, cautious=True) >= {*draft.globals, *variables(*atoms)}:
                return atoms
        scope = draft.fresh_atom(f"{draft.stem}_scope", draft.globals)
        draft.add(Section.SCOPE, scope, binding)
        return [scope]

    def _names_only_its_own(self, literals: list[n.Literal]) -> bool:
        """Any other variable would multiply the ground rules of each rule that repeats the literals."""
        return determined_variables(literals, self._draft.globals).issuperset(variables(*literals))

    def _with_domains(self) -> list[n.BodyItem] | None:
        def binding(listed: list[n.Literal]) -> list[n.BodyItem] | None:
            return self._binders([item for item in self._rest if item in self._outer or item in listed])

        inner = (item for item in self._rest if isinstance(item, n.Literal) and item not in self._outer)
        listed = fewest(filter(self.domains.can_list, inner), lambda each: binding(each) is not None)
        if listed is None:
            return None
        return [
            self.domains.listing(x) if isinstance(x, n.Literal) and x in listed else x for x in binding(listed) or ()
        ]

    def as_grounded(self) -> n.Literal:
        """An atom that is true wherever the grounder finds the aggregate, as it was written, possible."""
        draft, site = self._draft, self._draft.site
        itself = site.conditional if isinstance(site, ConditionalSite) else draft.aggregate
        return borrow(
            draft, draft.stem, draft.globals, [*self._condition_to_borrow(), *draft.with_definitions([itself])]
        )

    def _condition_to_borrow(self) -> list[n.BodyItem]:
        draft = self._draft
        itself: list[n.BodyItem] = [draft.aggregate] if self.assigns else []
        if self.assigns and draft.aggregate.function == "#avg":
            itself = average_assignment(draft.aggregate, draft.site.elements, draft.namer)
            draft.scope |= global_variables(n.Rule(None, tuple(itself)))
        condition = self._binders([*self._rest, *filter(can_bind, itself)], cautious=False)
        if condition is None:
            raise RefusalError(
                "its variables get their values from a script call or from an aggregate that clingo lacks, "
                "which cannot be repeated in another rule"
            )
        return condition
