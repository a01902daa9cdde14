from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.program import Program, signature_directive, sites_of
from asp_lsp.analysis.index.program_parts import has_parts
from asp_lsp.analysis.values.inputs import needs_no_instance
from asp_lsp.editing.lines import margin_of
from asp_lsp.editing.shows import hides_atoms
from asp_lsp.editing.statements import replaced_statement
from asp_lsp.formatting.edits import realigned
from asp_lsp.lints.assignments import assigned_variable
from asp_lsp.lints.fixes.spacing import kept_apart
from asp_lsp.lints.model import Finding, Fix, Lint, Place, Related, Severity, by_statement, may_change_meaning
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.hazards import check_source
from asp_lsp.rewrite.objectives import Objective, elementwise, keeps_sums_apart, may_meet_others, objective_on
from asp_lsp.rewrite.roles import Roles, Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit, apply_edits
from asp_lsp.syntax.printer import LINE_WIDTH, show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.trivia import comments

LINT = Lint(
    "minimized-assignment",
    Severity.HINT,
    """The value of a sum is assigned only to be minimised or maximised. The grounder makes a rule for every value that
the sum can take, and the solver no longer sees what each atom costs. The sum's elements can be the costs themselves.

```clingo
bill(B) :- B = #sum { C,P : buy(P), price(P,C) }.     % one rule for each possible sum
#minimize { B : bill(B) }.

#minimize { C,P : buy(P), price(P,C) }.               % in place of both
```

The fix deletes the atom that held the value. It is marked if that atom is printed, if an instance or a script out of
sight could use it, or if the old cost could count once together with another. Otherwise each answer set keeps its cost,
though clingo prints no cost of 0 for a sum that has no element at all. The fix is no part of fix-all.""",
)
_TITLE = "Optimise the sum's elements directly"


def _check(program: Program, statement: Statement) -> Iterator[Finding]:
    for site in sites_of(statement):
        value = assigned_variable(site) if site.aggregate.function in ("", "#count", "#sum", "#sum+") else None
        objective = value and site.elements and objective_on(program, site, value)
        if objective and not all(is_fixed(program, use.signature) for use in site.uses):
            name = objective.value.name
            message = f"`{name}` is only optimised, yet the grounder makes a rule for each of its possible values."
            related = [Related(Place.of(objective.statement, objective.written), "It is optimised here.")]
            yield LINT.at(Place.of(statement, site.aggregate), message, partial(_fixes, program, objective), related)


def _directives(program: Program, objective: Objective) -> dict[Statement, n.SignatureDirective]:
    table = program.table(signature_directive) if objective.carrier else {}
    return {statement: each for statement, each in table.items() if each.signature == objective.carrier}


def _doubt(program: Program, objective: Objective) -> str | None:
    """About the atom that goes."""
    if (carrier := objective.carrier) is None:
        return None
    keywords = {each.keyword for each in _directives(program, objective).values()}
    if "#show" in keywords or not hides_atoms(program):
        return f"since `{carrier}` is no longer printed"
    if keywords:
        return f"since `{min(keywords)}` names `{carrier}`"
    return None if needs_no_instance(program) else f"if an instance or a script has `{carrier}` too"


def _fixes(program: Program, objective: Objective) -> Iterator[Fix]:
    site, statement, written = objective.site, objective.statement, objective.written
    try:
        check_source(program, site)
        if statement.document is not site.statement.document:
            raise RefusalError(f"the objective stands in another file, {statement.document.name}")
        if isinstance(statement.tree, n.Optimize) and any(comments(statement.text, written.start, written.end)):
            raise RefusalError("a comment stands in the text that would go")
    except RefusalError as reason:
        yield Fix(_TITLE, refusal=f"Not rewritten: {reason}.")
        return
    meets = partial(may_meet_others, program, objective, environment=Roles(program, site, Variant.REFINED).environment)
    costs = list(elementwise(objective))
    if meets(costs):
        costs = list(elementwise(objective, n.String(f'"{objective.carrier.name if objective.carrier else "sum"}"')))
    doubt = _doubt(program, objective)
    if meets([written]) or meets(costs) or not keeps_sums_apart(objective):
        doubt = "since equal tuples count once"
    elif has_parts(program):
        doubt = doubt or "if solving steps give equal tuples"
    [change], (start, end) = realigned(statement, [_new_costs(objective, costs)]), statement.span
    edits = [change, *_removals(program, objective)]
    fix = may_change_meaning(_TITLE, edits, doubt) if doubt else Fix(_TITLE, edits, rewrites=site.aggregate)
    yield fix._replace(preview=apply_edits(statement.document.text[start:end], [change.moved(-start)]))


def _new_costs(objective: Objective, costs: list[n.Cost]) -> Edit:
    statement, document = objective.statement, objective.statement.document
    if isinstance(statement.tree, n.WeakConstraint):
        return replaced_statement(statement, [n.WeakConstraint(x.condition, replace(x, condition=())) for x in costs])
    place = Place.of(statement, objective.written)
    column, texts = document.lines.position(place.span[0])[1], list(map(show, costs))
    margin = margin_of(statement).ljust(column)
    return kept_apart(
        place, ("; " if column + len("; ".join(texts)) < LINE_WIDTH else f";{document.newline}{margin}").join(texts)
    )


def _removals(program: Program, objective: Objective) -> Iterator[Edit]:
    rule = objective.site.statement
    if objective.carrier:
        yield replaced_statement(rule, [])
    shows = [each for each, directive in program.table(signature_directive).items() if directive.keyword == "#show"]
    naming = _directives(program, objective)
    own = [each for each in shows if each in naming and each.document is rule.document]
    for statement in own:
        # Without any `#show`, clingo would print all atoms.
        yield replaced_statement(statement, []) if len(own) < len(shows) else Edit(*statement.span, "#show.")


check = by_statement(_check, among=sites_of)
