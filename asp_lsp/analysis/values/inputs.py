"""The model of inputs: which predicates get their atoms from elsewhere, and whether the instance is in sight.

An input is a predicate that the program uses and gives no atom. All else here builds on that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.names.meant_predicates import feeds, meant_predicate
from asp_lsp.analysis.names.solver_dialects import is_up_to_solver, timeless
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.statement import Statement

_MAX_MISSING = 3
QUERY = n.Signature("query", 1)
"""The external by which `<incmode>`, and most control scripts, name the last step."""


def _names_in_broken(statement: Statement) -> frozenset[str]:
    return statement.names


def names_in_doubt(program: Program) -> frozenset[str]:
    """A statement that is broken for the moment may be the one that defines a name."""
    return frozenset().union(*program.table(_names_in_broken).values())


def _is_script(statement: Statement) -> bool:
    return isinstance(statement.tree, n.Script)


def lacks_text(program: Program) -> bool:
    """Whether a file of the program could not be read."""
    surroundings = program.surroundings
    return bool(surroundings.unreadable or surroundings.missing) or any(each.unread for each in program.documents)


def _declared(program: Program) -> set[n.Signature]:
    def collect() -> set[n.Signature]:
        directives = program.table(signature_directive).values()
        found = {each.signature for each in directives if each.signature and each.keyword == "#defined"}
        return found | {QUERY} if is_incremental(program) else found

    return program.memo.get("declared", collect)


def is_supplied(program: Program, signature: n.Signature) -> bool:
    """Whether `#defined` or a solver says that the predicate gets atoms from elsewhere."""
    if signature.name[0] == "&" or is_up_to_solver(program, signature):
        return True
    return timeless(program, signature) in _declared(program)


def has_instance(program: Program) -> bool:
    """Whether the facts that the program runs on seem to be in sight."""
    if lacks_text(program) or program.table(_is_script):
        return False
    if program.surroundings.has_companions:
        return _has_named_instance(program)
    missing = []
    for signature in program.undefined - _declared(program):
        if not is_supplied(program, signature):
            missing.append(signature)
            if len(missing) > _MAX_MISSING:
                return False
    if len(program.with_facts) < max(1, 2 * len(missing) - 1):
        return False
    # Encodings hold facts too, such as `location(table).` What gives them away is an input that several rules read,
    # or one that relates more things than any fact does.
    widest = max(1, *(each.arity for each in program.with_facts)) if missing else 0
    doubtful = (each for each in missing if program.is_used_repeatedly(each) or each.arity > widest)
    slips = ((each, meant_predicate(program, each, complete=True)) for each in doubtful)
    return all(meant and not feeds(program, each, meant) for each, meant in slips)


def _has_named_instance(program: Program) -> bool:
    return program.surroundings.has_companions and bool(program.with_facts)


def _self_fed(statement: Statement) -> set[n.Signature]:
    found = summary(statement)
    plain = {use.signature for use in found.uses if use.positive and use.owner is None and use.signature.arity}
    return plain.intersection(head.signature for head in found.heads)


def is_input(program: Program, signature: n.Signature) -> bool:
    """Whether nothing defines the predicate, or only rules that need it already, like `edge(X,Y) :- edge(Y,X).`"""
    if program.stating_facts(signature) or program.declaring_external(signature):
        return False
    if not all(signature in rule.derived(_self_fed) for rule in program.rules(signature)):
        return False
    return not is_up_to_solver(program, signature) and not (signature == QUERY and is_incremental(program))


def _inputs(program: Program) -> Iterator[n.Signature]:
    return (each for each in chain(program.undefined, *program.table(_self_fed).values()) if is_input(program, each))


def input_predicates(program: Program) -> set[n.Signature]:
    return set(_inputs(program))


def may_get_more_atoms(program: Program, signature: n.Signature) -> bool:
    """Whether an instance may add atoms. Beside `#defined`, facts are only defaults until an instance is named."""
    is_declared = is_supplied(program, signature) and not _has_named_instance(program)
    return is_declared or is_input(program, signature)


def needs_no_instance(program: Program, disregarding: Callable[[n.Signature], bool] = lambda signature: False) -> bool:
    """Whether the program has no input, or the user has named its instance."""
    if lacks_text(program) or program.table(_is_script):
        return False
    return _has_named_instance(program) or all(each == QUERY or disregarding(each) for each in _inputs(program))
