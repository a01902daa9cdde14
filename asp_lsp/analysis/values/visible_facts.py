"""What the facts in sight say of a predicate. Diagnostics may rely on this; a rewrite never does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.terms.evaluation import MAX_VALUES, UnknownError, Value, evaluate_atom, order, read_fact
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Chunk, Statement


def run_values(program: Program, run: FactRun, signature: n.Signature) -> Iterator[Value]:
    """Those of the plain facts. `run.computed_facts` has the others."""
    return (read_fact(signature.name, arguments, program.environment) for arguments in run.plain_facts(signature))


def with_computed_facts(chunks: Iterable[Chunk], signature: n.Signature) -> Iterator[Chunk]:
    for chunk in chunks:
        yield chunk
        if isinstance(chunk, FactRun):
            yield from chunk.computed_facts(signature)


def few_facts(program: Program, signature: n.Signature) -> tuple[dict[Value, None], bool]:
    """Up to a limit, the facts of a predicate; and whether they are all that the program says of it."""

    def collect() -> tuple[dict[Value, None], bool]:
        values: dict[Value, None] = {}
        chunks = program.defining(signature)
        complete = not program.declaring_external(signature)
        for chunk in with_computed_facts(chunks, signature):
            if isinstance(chunk, FactRun):
                values.update(dict.fromkeys(run_values(program, chunk, signature)))
            elif isinstance(chunk, Statement) and is_fact(chunk):
                try:
                    for head in summary(chunk).heads:
                        if head.signature == signature:
                            values.update(dict.fromkeys(evaluate_atom(head.atom, program.environment)))
                except UnknownError:
                    complete = False
            else:
                complete = False
            if len(values) > MAX_VALUES:
                return {}, False
        return dict.fromkeys(sorted(values, key=order)), complete

    # Nothing would ever drop the entry of a name that was typed and erased.
    if not program.defining(signature):
        return {}, False
    return program.memo.get(("few facts", signature), collect)
