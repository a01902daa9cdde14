"""The situations in which a rewrite could change the answer sets, and is refused."""

from __future__ import annotations

from asp_lsp.analysis.index.dependencies import components, dependents
from asp_lsp.analysis.index.heads_and_uses import Site, is_fact, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.index.program_parts import has_parts, is_kept_to_its_step, part_of
from asp_lsp.analysis.terms.evaluation import INTEGERS
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.editing.hazards import line_of
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite.draft import Draft, Section
from asp_lsp.rewrite.overflow import largest_total
from asp_lsp.rewrite.roles import Variant
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import contains, walk


def _is_broken(statement: Statement) -> bool:
    return statement.broken


def _is_data(chunk: Chunk) -> bool:
    """Whether it is what an instance holds. A rewrite is right for any such statements."""
    if not isinstance(chunk, Statement) or chunk.tree is None:
        return True
    return is_fact(chunk) or isinstance(chunk.tree, n.Const | n.Include)


def check_source(program: Program, site: Site) -> None:
    if broken := program.table(_is_broken):
        place = line_of(min(broken, key=program.position), site.statement.document)
        raise RefusalError(f"the statement on {place} cannot be read, and it may bear on the aggregate")
    for inclusion in program.surroundings.unreadable:
        raise RefusalError(
            f"the included file `{inclusion.include.target}` cannot be read, and it may bear on the aggregate"
        )
    for name in program.surroundings.missing:
        raise RefusalError(f"clingo also gets `{name}`, which cannot be read, and may bear on the aggregate")
    for document in program.documents:
        if document.unread:
            raise RefusalError(f"{document.name} is not analysed, and it may bear on the aggregate")
    for rival in program.rivals(site.statement.document):
        for other in sorted(set(rival) ^ set(program.documents), key=lambda each: each.name):
            if not all(map(_is_data, other.chunks)):
                raise RefusalError(
                    f"the file is part of several programs, and the rules of {other.name} are in only one"
                )
    if unsafe := site.statement.derived(unsafe_variables):
        raise RefusalError(f"the variable `{unsafe[0].name}` is unsafe")
    if contains(n.Call, site.aggregate):
        raise RefusalError("it calls a script, which may answer differently each time the rewrite repeats the call")


def check_result(draft: Draft) -> None:
    program, site = draft.program, draft.site
    if isinstance(site.statement.tree, n.External) and draft.statements:
        raise RefusalError("it stands in the condition of an `#external`, which only the grounder evaluates")
    for atom in dict.fromkeys(draft.saturated):
        if draft.roles.is_external(atom.signature):
            raise RefusalError(
                f"`{atom.signature}` is declared `#external` and also defined by a rule, "
                "and its atoms would stop being external in the new rule heads"
            )
        # clingo rejects a head with an atom of another step as a redefinition.
        if has_parts(program) and not is_kept_to_its_step(program, draft.part, atom):
            raise RefusalError(
                f"`{show(atom)}` may belong to another solving step, and cannot stand in a new rule head"
            )
    if draft.style.variant is Variant.MODULAR and any(isinstance(each, n.External) for each in draft.statements):
        _check_other_externals(draft)
    if draft.sections[Section.BORROWED] and program.environment.is_replaced("true"):
        raise RefusalError("it needs an `#external` that is `[true]`, and the constant `true` would replace that word")
    if draft.weight_copies and draft.weight_copies * largest_total(program, site) not in INTEGERS:
        raise RefusalError("the weights in sight could add up to more than clingo's 32 bits hold in the new form")
    if draft.statements:
        _check_disjunctions(draft)
        for name in (each.name for each in draft.part.parameters if each.name in program.environment.constants):
            raise RefusalError(f"`{name}` is a constant too, so the new atoms would be the same in each solving step")
    if has_parts(program):
        _check_repeated_heads(draft)


def _check_repeated_heads(draft: Draft) -> None:
    """clingo lets a later step define an atom again only if it is settled, and a rewrite can leave it open."""
    program, statement = draft.program, draft.site.statement
    roots = [head.signature for head in summary(statement).heads] + [atom.signature for atom in draft.saturated]
    for signature in sorted(dependents(program, roots)):
        parts = {part_of(program, chunk) for chunk in program.defining(signature)}
        is_repeated = sum(not part.parameters for part in parts) > 1
        for rule, head in program.heads(signature):
            parameters = part_of(program, rule).parameters
            stamps = {each for each in parameters if each.name not in program.environment.constants}
            # A variable can bring the parameter from the body into the head.
            scope = rule.tree if rule.tree and contains(n.Variable, head.atom) else head.atom
            if stamps.isdisjoint(walk(scope)) if parameters else is_repeated:
                place = line_of(rule, statement.document)
                raise RefusalError(f"the rule on {place} gives atoms of `{signature}` that another step may define too")


def _check_disjunctions(draft: Draft) -> None:
    """gringo 5.8 can ground a recursive disjunction with a condition wrongly, depending on the rules of its cycle."""
    program, statement = draft.program, draft.site.statement
    roots = [head.signature for head in summary(statement).heads] + [atom.signature for atom in draft.saturated]
    cycle = components(program, roots)
    own = {cycle[each] for each in roots}
    for rule, head in (pair for each in cycle if cycle[each] in own for pair in program.heads(each)):
        is_conditional = isinstance(rule.tree, n.Rule) and isinstance(rule.tree.head, n.Disjunction) and head.condition
        if is_conditional and any(cycle[use.signature] == cycle[head.signature] for use in summary(rule).all_uses()):
            raise RefusalError(
                f"the disjunction on {line_of(rule, statement.document)} has a condition and is recursive, "
                "and clingo can ground it wrongly once its cycle has further rules"
            )


def _check_other_externals(draft: Draft) -> None:
    """Borrowing a domain ties more predicates into one recursion of the grounder, where clingo can lose externals."""
    program = draft.program
    for signature in program.externals:
        for statement in program.usages.get(signature, ()):
            for use in summary(statement).uses if summary(statement).heads else ():
                if use.signature == signature and use.positive and use.owner not in (None, draft.site):
                    raise RefusalError(
                        f"the modular form could make clingo lose the external `{signature}` on "
                        f"{line_of(statement, draft.site.statement.document)}"
                    )
