"""gringo 3's `#hide`, said with `#show`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from asp_lsp.analysis.index.program import Program, signature_directive
from asp_lsp.lints.model import Fix, Place, may_change_meaning
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.statement import Statement

_HIDE = re.compile(rf"#hide\b\s*(?:(-?{IDENTIFIER})\s*(?:/\s*(\d{{1,9}})\s*|\(([A-Za-z0-9_',\s]+)\)\s*)?)?\.")
_VARIABLE = re.compile(r"[_']*[A-Z][\w']*|_")


def _hidden_by(statement: Statement, program: Program) -> set[n.Signature] | None:
    """None unless it hides whole predicates: `#hide.`, `#hide p/2.` or `#hide p(X,Y).`"""
    found = _HIDE.fullmatch(statement.text, statement.start)
    if found is None:
        return None
    name, arity, listed = found.groups()
    if name is None:
        return program.signatures()
    arguments = [each.strip() for each in listed.split(",")] if listed else []
    named = [each for each in arguments if each != "_"]
    if len(set(named)) < len(named) or not all(map(_VARIABLE.fullmatch, arguments)):
        return None
    return {n.Signature(name, int(arity or len(arguments)))}


def hide_fixes(program: Program, places: Sequence[Place]) -> Iterator[Fix]:
    """For all the `#hide` statements of a file at once, since each `#show` hides the predicates that none names."""
    statements = [place.anchor for place in places if isinstance(place.anchor, Statement)]
    hidden = {statement: found for statement in statements if (found := _hidden_by(statement, program)) is not None}
    if not hidden:
        return
    shown = {each.signature for each in program.table(signature_directive).values() if each.keyword == "#show"}
    others = sorted(program.signatures().difference(shown, *hidden.values()))
    first, *rest = (Place(statement, statement.start, statement.end) for statement in hidden)
    text = first.document.newline.join(f"#show {each}." for each in others) or "#show."
    title = "Show the other predicates instead" if others else "Write `#show.`"
    yield may_change_meaning(title, [first.replaced_by(text), *(place.replaced_by("") for place in rest)])
