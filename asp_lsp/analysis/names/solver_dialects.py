"""What telingo, eclingo and the theory solvers make of a predicate that plain clingo would find undefined."""

from __future__ import annotations

import re

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program, declaration_of
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.statement import Statement

_TEMPORAL_PARTS = frozenset(n.ProgramPart(name) for name in ("initial", "dynamic", "always", "final"))
_TEMPORAL_ATOMS = [n.Signature(name, 0) for name in ("&tel", "&del", "&initial", "&final")]
_TIME_MARKS = re.compile(r"(-?)(?:'+|_(?!_))?(.*?)'*")
_NAME = re.compile(rf"(?<![\w']){IDENTIFIER}")
# The atoms by which clingo-dl, clingcon, clingo-lpx and flingo give the values of their variables.
_VALUES = frozenset(n.Signature(*each) for each in (("dl", 2), ("csp", 2), ("lpx", 2), ("val", 2), ("def", 1)))


def is_temporal(program: Program) -> bool:
    """Whether the program is for telingo."""

    def decide() -> bool:
        parts = program.table(declaration_of).values()
        return not _TEMPORAL_PARTS.isdisjoint(parts) or any(
            program.is_defined(each) or program.using(each) for each in _TEMPORAL_ATOMS
        )

    return program.memo.get("temporal", decide)


def timeless(program: Program, signature: n.Signature) -> n.Signature:
    """For telingo, `'p`, `p'` and `_p` are `p` in the previous, the next and the first state."""
    return _unmarked(signature) if is_temporal(program) else signature


def _unmarked(signature: n.Signature) -> n.Signature:
    marks = _TIME_MARKS.fullmatch(signature.name)
    assert marks is not None
    return signature._replace(name="".join(marks.groups()))


def _future_heads(statement: Statement) -> set[n.Signature]:
    return {_unmarked(head.signature) for head in summary(statement).heads if head.signature.name.endswith("'")}


def _theory_names(statement: Statement) -> set[str]:
    """The names in a statement's theory atoms, outside their conditions."""
    if "&" not in statement.text:
        return set()
    atoms = [x for x in (n.head_of(statement.tree), *n.body_of(statement.tree)) if isinstance(x, n.TheoryAtom)]
    terms = (term for atom in atoms for element in atom.elements for term in element.terms)
    # A name never holds `&`, so this also marks a statement whose atoms hold no name.
    return {"&" for _ in atoms} | {name for term in terms for name in _NAME.findall(statement.source(term))}


def is_up_to_solver(program: Program, signature: n.Signature) -> bool:
    """Whether a solver may give the predicate atoms, or a meaning, that no head shows."""
    names = program.memo.get("theory names", lambda: set().union(*program.table(_theory_names).values()))
    temporal = is_temporal(program)
    if not (names or temporal):
        return False
    plain = _unmarked(signature) if temporal else signature
    if plain.name.lstrip("-") in names or signature in _VALUES or signature.name.startswith("__"):
        return True
    future = program.memo.get("future heads", lambda: set().union(*program.table(_future_heads).values()))
    return temporal and (plain in future or (plain != signature and program.is_defined(plain)))
