"""Renames a predicate, a constant or a variable, and refuses where that would merge or split two of them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asp_lsp.analysis.index.program import Program, declaration_of
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.names.solver_dialects import is_temporal, is_up_to_solver, timeless
from asp_lsp.analysis.terms.evaluation import negate_name
from asp_lsp.analysis.values.inputs import lacks_text
from asp_lsp.navigation.occurrences import Located, NameKind, Symbol, all_occurrences, in_documents, occurrences
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk

_VARIABLE = r"[_']*[A-Z][A-Za-z0-9_']*"
_ON_NUMBERS = frozenset({"diff", "sum", "sus", "dom", "distinct", "minimize", "maximize", "show", "in"})
"""The theory atoms whose terms are known to name variables, and no predicates."""
_INCMODE_NAMES = frozenset({"query", "imin", "imax", "istop"})


def check_renamable(program: Program, located: Located) -> None:
    symbol = located.occurrence.symbol
    if symbol.kind is NameKind.CONSTANT:
        declarations = program.table(declaration_of).values()
        if symbol.name in program.environment.parameters:
            raise RefusalError(f"`{symbol.name}` is a parameter of a #program part")
        if symbol.name in program.options.constants:
            raise RefusalError(f"`{symbol.name}` gets its value from the configuration")
        if not any(isinstance(each, n.Const) and each.name.name == symbol.name for each in declarations):
            raise RefusalError(f"`{symbol.name}` is no #const but a value, and it shows in the answer sets")


def check_name(program: Program, located: Located, new: str) -> None:
    check_renamable(program, located)
    symbol = located.occurrence.symbol
    if new == "not" or not re.fullmatch(_VARIABLE if symbol.is_variable else IDENTIFIER, new):
        case = "an upper-case" if symbol.is_variable else "a lower-case"
        raise RefusalError(f"`{new}` is not a valid name here: it must start with {case} letter")


def bound_documents(program: Program) -> list[Document]:
    """With those of the programs that share a file with this one: the other instances of an encoding must follow."""
    rivals = (each for document in program.documents for rival in program.rivals(document) for each in rival)
    return list(dict.fromkeys([*program.documents, *rivals]))


def rename(
    program: Program, located: Located, new: str, outside: Sequence[Document] = ()
) -> dict[Document, list[Edit]]:
    check_name(program, located, new)
    symbol = located.occurrence.symbol
    if new == symbol.written:
        return {}
    if symbol.is_variable:
        _check_variable(located, new)
        places = list(all_occurrences(program, located))
    else:
        places = _global_places(program, [*bound_documents(program), *outside], symbol, new)
    edits: dict[Document, list[Edit]] = {}
    for place in places:
        edits.setdefault(place.chunk.document, []).append(Edit(*place.span, new))
    return edits


def _check_variable(located: Located, new: str) -> None:
    symbol = located.occurrence.symbol
    assert isinstance(located.chunk, Statement)
    for other, *_ in located.chunk.derived(occurrences):
        apart = symbol.kind is other.kind is NameKind.LOCAL and symbol.number != other.number
        if other.is_variable and other.name == new and not apart:
            raise RefusalError(f"the statement has a variable `{new}` already")


def _global_places(program: Program, documents: list[Document], symbol: Symbol, new: str) -> list[Located]:
    whole = program if documents == program.documents else Program(documents, program.options, program.surroundings)
    _check_all_in_sight(whole, symbol.written, new)
    if symbol.kind is NameKind.PREDICATE:
        _check_solver(whole, symbol.signature, new)
    # `p` and `-p` exclude each other only while they share a name.
    twins = symbol.kind is NameKind.PREDICATE
    symbols = [symbol, symbol._replace(name=negate_name(symbol.name))] if twins else [symbol]
    for name in (new, "-" + new):
        taken = symbol._replace(name=name)
        if next(in_documents(documents, taken), None) or (not twins and name in program.options.constants):
            raise RefusalError(f"the program has `{taken.signature if twins else name}` already")
    places = [place for each in symbols for place in in_documents(documents, each)]
    for chunk, occurrence in places:
        if (twins and isinstance(chunk, FactRun) and occurrence.symbol.signature in chunk.pooled_arities) or (
            isinstance(chunk, Statement)
            and sum(each.start == occurrence.start for each in chunk.derived(occurrences)) > 1
        ):
            raise RefusalError(f"a pool such as `{symbol.written}(a;b,c)` writes the name once for several arities")
    return places


def _check_all_in_sight(program: Program, old: str, new: str) -> None:
    if lacks_text(program):
        raise RefusalError("a file of the program cannot be read, and it may use the name")
    if is_incremental(program) and {old, new} & _INCMODE_NAMES:
        raise RefusalError("`<incmode>` gives the name a meaning of its own")
    word = re.compile(rf"\b{re.escape(old)}\b")
    for statement in program.statements:
        if not statement.names.isdisjoint((old, new)):
            raise RefusalError(f"a statement with a syntax error uses the name, in {statement.document.name}")
        if isinstance(statement.tree, n.Script) and word.search(statement.tree.code):
            raise RefusalError(f"a script uses the name, in {statement.document.name}")


def _theory_atoms(statement: Statement) -> set[str]:
    nodes = walk(statement.tree) if statement.tree and "&" in statement.text else ()
    return {statement.source(each.name).partition("(")[0] for each in nodes if isinstance(each, n.TheoryAtom)}


def _check_solver(program: Program, old: n.Signature, new: str) -> None:
    """A solver can read a predicate where clingo sees another name, or only a term."""
    names = {old._replace(name=sign + name) for name in (old.name.lstrip("-"), new) for sign in ("", "-")}
    for each in sorted(names | program.signatures(), reverse=True):
        if (plain := timeless(program, each)) != each and names & {plain, each}:
            raise RefusalError(f"telingo takes `{each.name}` for `{plain.name}` in another state")
    if is_temporal(program) or not all(each <= _ON_NUMBERS for each in program.table(_theory_atoms).values()):
        for each in sorted(name for name in names if name.name[0] != "-" and is_up_to_solver(program, name)):
            raise RefusalError(f"the solver may read `{each}` where clingo does not, as in a theory atom")
