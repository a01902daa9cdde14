"""Theory atoms whose `#theory` comes from a solver such as clingo-dl, and a stand-in by which clingo grounds them."""

from __future__ import annotations

import re
from itertools import pairwise

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.variables.binding import bound_variables
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.instrument.editing import Edits
from asp_lsp.solver.instrument.names import THEORY
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.lexer import Lexer, Token
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import variables

_SOLVERS = {
    "clingo-dl": {"diff"},
    "clingcon": {"sum", "nsum", "diff", "dom", "distinct", "disjoint", "minimize", "maximize", "show"},
}
# The others are telingo's and eclingo's.
_OF_KNOWN_SOLVERS = _SOLVERS["clingcon"] | {"tel", "del", "initial", "final", "true", "false", "k", "m"}
_KNOWN_ATOM = re.compile(r"(&\s*k\s*\{)\s*-?\s*_*[a-z][\w']*\s*\([^{}:;]*\)\s*\}")


def _tokens(statement: Statement) -> list[Token]:
    return list(Lexer(statement.text, 0).statement())


def _theory_atoms(statement: Statement) -> list[n.Signature]:
    head = n.head_of(statement.tree)
    atoms = (n.Atom(each.name) for each in (head, *n.body_of(statement.tree)) if isinstance(each, n.TheoryAtom))
    return [atom.signature_of(function) for atom in atoms for function in atom.functions]


def _definition(statement: Statement) -> n.TheoryDefinition | None:
    return statement.tree if isinstance(statement.tree, n.TheoryDefinition) else None


def _operators(statement: Statement) -> set[str]:
    return {token.text for token in _tokens(statement) if token.type == "THEORY_OPERATOR"}


def supplied_atoms(program: Program) -> list[n.Signature]:
    """The theory atoms, without `&`, that the solver must define. Beside a `#theory`, an unknown name is a mistake."""
    used = sorted({signature for signatures in program.table(_theory_atoms).values() for signature in signatures})
    definitions = program.table(_definition)
    if not definitions:
        return used
    defined = {
        name.text
        for tokens in map(_tokens, definitions)
        for sign, name in pairwise(tokens)
        if sign.type == "THEORY_START"
    }
    return [each for each in used if each.name in _OF_KNOWN_SOLVERS and each.name not in defined]


def theory_solver(program: Program) -> str | None:
    """The solver that gives the supplied atoms their meaning."""
    names = {each.name for each in supplied_atoms(program)}
    if unknown := names - _SOLVERS["clingcon"]:
        raise RefusalError(f"no `#theory` defines `&{min(unknown)}`, and neither clingo-dl nor clingcon knows it")
    return next(solver for solver, known in _SOLVERS.items() if names <= known) if names else None


def stand_in_theory(program: Program) -> str:
    """A `#theory` that accepts the supplied atoms anywhere and with any operators. It gives their terms no meaning."""
    supplied = supplied_atoms(program)
    if not supplied:
        return ""
    operators = sorted({"not"}.union(*(statement.derived(_operators) for statement in program.table(_theory_atoms))))
    table = "; ".join(f"{each} : 1, unary; {each} : 0, binary, left" for each in operators)
    atoms = "; ".join(f"&{each} : term, {{ {' , '.join(operators)} }}, term, any" for each in supplied)
    return f"#theory {THEORY} {{ term {{ {table} }}; {atoms} }}."


def _binding_edits(statement: Statement) -> list[Edit]:
    body = n.body_of(statement.tree)
    known = [
        (item, match)
        for item in body
        if isinstance(item, n.TheoryAtom)
        and not item.negations
        and (match := _KNOWN_ATOM.fullmatch(statement.source(item)))
    ]
    bound = bound_variables([item for item in body if not isinstance(item, n.TheoryAtom)]) if known else set()
    return [
        Edit(start, end, re.sub(r".", " ", statement.text[start:end]))
        for item, match in known
        if not bound.issuperset(variables(item))
        for start, end in ((item.start, item.start + match.end(1)), (item.end - 1, item.end))
    ]


def binding_edits(program: Program) -> Edits:
    """For eclingo, `&k { p(X) }` binds `X` as `p(X)` does. These edits leave just that atom, at its own position."""
    return dict(program.table(_binding_edits).items()) if n.Signature("k", 0) in supplied_atoms(program) else {}
