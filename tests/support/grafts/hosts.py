"""Small slices of programs that others wrote, with facts that make their rules fire."""

import re
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.printer import show
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import substitute, variables, walk

ROOT = Path(__file__).parents[3]
OWN_FOLDERS = (ROOT / "examples", ROOT / "tests" / "cases")
MAX_BYTES = 100_000
MAX_STATEMENT = 400
NEEDS_MORE_THAN_CLINGO = (n.Call, n.TheoryAtom, n.TheoryDefinition, n.Script, n.Include, n.Query)


class Piece(NamedTuple):
    """A statement as its author wrote it."""

    text: str
    tree: n.Tree
    heads: list
    uses: list

    @property
    def predicates(self):
        return {each.signature for each in (*self.heads, *self.uses)}

    @property
    def globals(self):
        return sorted(global_variables(self.tree))


class Host(NamedTuple):
    path: Path
    pieces: list[Piece]
    constants: dict[str, str]
    """The value of each `#const` that the pieces use. A parameter of a program part becomes one."""
    facts: list[str]


@cache
def programs_in(folders):
    paths = (path for folder in folders for pattern in ("*.lp", "*.asp") for path in Path(folder).rglob(pattern))
    small = (path for path in paths if path.is_file() and path.stat().st_size < MAX_BYTES)
    return sorted(path for path in small if b":-" in path.read_bytes())


def _statements(document):
    for chunk in document.chunks:
        if isinstance(chunk, FactRun):
            yield from (statement for _, statement in islice(chunk.statements(), 3))
        elif isinstance(chunk, Statement):
            yield chunk


@cache
def _read(path):
    pieces, constants = [], {}
    for statement in _statements(Document(path.read_text(encoding="utf-8", errors="replace"))):
        tree = statement.tree
        if isinstance(tree, n.Const):
            constants[tree.name.name] = show(tree.value)
        elif isinstance(tree, n.ProgramPart):
            constants.update((each.name, "1") for each in tree.parameters)
        elif tree and not statement.problems and statement.end - statement.start < MAX_STATEMENT and _is_plain(tree):
            found = summary(statement)
            pieces.append(Piece(statement.text[statement.start : statement.end], tree, found.heads, found.all_uses()))
    return pieces, constants


def _is_plain(tree):
    return not any(
        isinstance(node, NEEDS_MORE_THAN_CLINGO) or getattr(node, "function", "") in n.NOT_IN_CLINGO
        for node in walk(tree)
    )


def _facts_for(rng, piece, defined):
    """Facts for the input atoms of a statement, with the same value for a variable in all of them."""
    atoms = [use.atom for use in piece.uses if use.positive and use.signature not in defined]
    for _ in range(2):
        values = {name: n.Number(rng.randint(1, 2)) for name in ["_", *variables(*atoms)]}
        yield from (show(substitute(atom, values)) + "." for atom in atoms)


def host(rng, folders=OWN_FOLDERS):
    """A rule, and some statements that share predicates with it."""
    while True:
        path = rng.choice(programs_in(folders))
        pieces, constants = _read(path)
        if rules := [index for index, each in enumerate(pieces) if each.heads and each.uses]:
            break
    chosen = [rng.choice(rules)]
    for _ in range(rng.randint(0, 4)):
        known = set().union(*(pieces[index].predicates for index in chosen))
        near = [index for index, each in enumerate(pieces) if each.predicates & known and index not in chosen]
        chosen += rng.sample(near, min(len(near), 1))
    kept = [pieces[index] for index in sorted(chosen)]
    defined = {head.signature for each in kept for head in each.heads if rng.random() < 0.8}
    facts = list(dict.fromkeys(fact for each in kept for fact in _facts_for(rng, each, defined)))
    words = set(re.findall(r"\w+", " ".join(each.text for each in kept)))
    # A real size would make the ground program large.
    used = {
        name: "2" if value.isdigit() and int(value) > 2 else value for name, value in constants.items() if name in words
    }
    return Host(path, kept, used, facts)
