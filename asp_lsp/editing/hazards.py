"""What can make clingo print something else after an edit that keeps the answer sets by definition."""

from __future__ import annotations

from collections.abc import Sequence

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.graph.observers import observers
from asp_lsp.analysis.index.conditional_sums import all_sites
from asp_lsp.analysis.index.heads_and_uses import Site, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import transform


def line_of(statement: Statement, seen_from: Document) -> str:
    document = statement.document
    line = document.position(statement.span[0])[0] + 1
    return f"line {line}" + ("" if document is seen_from else f" of {document.name}")


def external_at_risk(program: Program, sites: Sequence[Site]) -> str | None:
    """A reason for doubt, if clingo may lose an external atom in one of the sites."""
    lost = (use for site in sites for use in lost_externals(program, site, possibly=True))
    return next((f"since clingo may lose the external `{use.signature}` here" for use in lost), None)


def doubt(program: Program, statement: Statement, edits: Sequence[Edit]) -> str | None:
    """Why clingo may print something else after these edits to the statement, as a clause; None if it cannot."""
    document, (start, end) = statement.document, statement.span
    first, last = min(start, *(each.start for each in edits)), max(end, *(each.end for each in edits))
    old = document.text[first:last]
    new = apply_edits(old, [edit.moved(-first) for edit in edits])
    # clingo reads no broken statement, and grounds a statement alike whatever its variables are called.
    if statement.broken or _shapes(old) == _shapes(new):
        return None
    for other, noun, how in observers(program, [statement]):
        return f"since the {noun} on {line_of(other, document)} {how}"
    if not any(program.declaring_external(use.signature) for use in summary(statement).uses):
        return None
    edited, copy = program.with_copy_of(document)
    copy.edit(first, last, new)
    edited.update()
    written = (each for each in copy.chunks_between(first, first + len(new)) if isinstance(each, Statement))
    after = [site for each in written for site in all_sites(each)]
    return external_at_risk(program, all_sites(statement)) or external_at_risk(edited, after)


def _shapes(text: str) -> list[n.Tree]:
    """The statements that bear on the grounding, with one name for all variables."""
    trees = (chunk.tree for chunk in Document(text).chunks if isinstance(chunk, Statement))
    return [
        transform(tree, lambda node: n.Variable("_") if isinstance(node, n.Variable) else None)
        for tree in trees
        if tree and not (isinstance(tree, n.SignatureDirective) and tree.keyword == "#defined")
    ]
