"""The `#program` part in which a statement stands."""

from __future__ import annotations

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from asp_lsp.analysis.index.program import Program, declaration_of, include_of
from asp_lsp.analysis.index.surroundings import Inclusion
from asp_lsp.analysis.terms.evaluation import integer
from asp_lsp.analysis.terms.matching import specialisation
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import walk

BASE = n.ProgramPart("base")


def has_parts(program: Program) -> bool:
    return any(isinstance(each, n.ProgramPart) and each != BASE for each in program.table(declaration_of).values())


def part_of(program: Program, chunk: Chunk) -> n.ProgramPart:
    """As in clingo, an included file starts in the part of its `#include`, and the part after that is `base`."""
    if not has_parts(program):
        return BASE
    followed = set(program.surroundings.inclusions.values())
    includes = program.table(include_of)
    switches = {each: part for each, part in program.table(declaration_of).items() if isinstance(part, n.ProgramPart)}
    entries: dict[Inclusion, Chunk] = {}
    for statement in sorted(includes, key=program.position):
        inclusion = Inclusion(statement.document, includes[statement])
        if inclusion in followed and entries.setdefault(inclusion, statement) is statement:
            switches[statement] = BASE
    while True:
        earlier = [each for each in switches if each.document is chunk.document and each.offset < chunk.offset]
        if earlier:
            return switches[max(earlier, key=lambda each: each.offset)]
        if chunk.document not in program.surroundings.inclusions:
            return BASE
        chunk = entries[program.surroundings.inclusions[chunk.document]]


def is_incremental(program: Program) -> bool:
    return n.Include("incmode", builtin=True) in program.table(include_of).values()


def _starts_after_zero(program: Program, part: n.ProgramPart, atom: n.Atom) -> bool:
    """Then time 0 in `base` is never the part's own."""
    if configured := [each.arguments for each in program.options.parts if each.name == part.name]:
        return all(len(each) == 1 and (integer(each[0], program.environment) or 0) > 0 for each in configured)

    def looks_back(rule: Statement) -> bool:
        needed = filter(None, map(n.positive_atom, n.body_of(rule.tree)))
        return any(isinstance(x, n.Binary) and x.left in part.parameters for x in walk(*needed))

    def is_same(other: n.Atom) -> bool:
        first, second = atom.functions[0].arguments, other.functions[0].arguments
        return specialisation(first, second) is not None and specialisation(second, first) is not None

    # A script could ground `step(0)`, but not with a rule that would then define the atom again.
    own = (
        rule for rule, head in program.heads(atom.signature) if part_of(program, rule) == part and is_same(head.atom)
    )
    return part.name == "step" and (is_incremental(program) or not all(map(looks_back, own)))


def is_kept_to_its_step(program: Program, part: n.ProgramPart, atom: n.Atom) -> bool:
    """Whether the parameters in the atom's arguments set it apart from what any other solving step defines."""
    arguments = atom.functions[0].arguments
    if not set(part.parameters) <= set(arguments):
        return False
    stamps: list[tuple[int, n.Term]] = [(arguments.index(parameter), parameter) for parameter in part.parameters]

    def is_at(chunk: Chunk, expected: list[tuple[int, n.Term]]) -> bool:
        statements = [each for _, each in chunk.statements()] if isinstance(chunk, FactRun) else [chunk]
        heads = (head for each in statements if isinstance(each, Statement) for head in summary(each).heads)
        own = (head.atom.functions[0].arguments for head in heads if head.signature == atom.signature)
        return all(each[index] == term for each in own for index, term in expected)

    def fits(chunk: Chunk) -> bool:
        other = part_of(program, chunk)
        # The grounder leaves a fact alone, whichever step meets it again.
        is_settled = part.name == "step" and (not isinstance(chunk, Statement) or is_fact(chunk))
        if other == BASE and len(stamps) == 1 and (is_settled or _starts_after_zero(program, part, atom)):
            return is_at(chunk, [(stamps[0][0], n.Number(0))])
        return other == part and (not stamps or is_at(chunk, stamps))

    def all_fit() -> bool:
        chunks = program.defining(atom.signature)
        return (part == BASE or bool(chunks)) and all(map(fits, chunks))

    return program.memo.get(("kept to its step", part, atom), all_fit)
