"""The numeric format of lparse and smodels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from asp_lsp.compiler.aspif import Rule, read_statements
from asp_lsp.compiler.model import FormatError, GroundProgram, with_length

_FREE, _TRUE = 0, 1


def _literals(literals: Sequence[int]) -> str:
    negative, positive = [-each for each in literals if each < 0], [each for each in literals if each > 0]
    return " ".join(map(str, (len(literals), len(negative), *negative, *positive)))


def _weighted(pairs: Iterable[tuple[int, int]]) -> str:
    ordered = sorted(pairs, key=lambda pair: pair[0] > 0)
    return " ".join([_literals([literal for literal, _ in ordered]), *(str(weight) for _, weight in ordered)])


def _rule(program: GroundProgram, rule: Rule, false: int) -> Iterator[str]:
    head = rule.head if rule.head or rule.choice else (false,)
    plain = len(head) == 1 and not rule.choice
    if rule.weights is not None:
        # A weight rule has one atom for a head, so any other head takes a second rule.
        atom = head[0] if plain else program.new_atom()
        yield f"5 {atom} {max(rule.bound, 0)} {_weighted(zip(rule.body, rule.weights, strict=True))}"
        if not plain:
            yield from _rule(program, Rule(head, (atom,), rule.choice), false)
    elif plain:
        yield f"1 {head[0]} {_literals(rule.body)}"
    elif head:
        yield f"{3 if rule.choice else 8} {with_length(head)} {_literals(rule.body)}"


def cost_offsets(program: GroundProgram) -> dict[int, int]:
    """The format has no negative weights. Flipping their literals raises every cost by this much, by priority."""
    offsets: dict[int, int] = defaultdict(int)
    for priority, pairs in read_statements(line for line in program.lines if line[0] == "2").minimize:
        offsets[priority] -= sum(weight for _, weight in pairs if weight < 0)
    return {priority: offset for priority, offset in offsets.items() if offset}


def write_smodels(program: GroundProgram) -> Iterator[str]:
    statements = read_statements(program.lines)
    lacking = {
        "theory atoms": statements.has_theory,
        "#heuristic": statements.heuristics,
        "#edge": statements.edges,
        "#project": statements.projections,
    }
    for what, present in lacking.items():
        if present:
            raise FormatError(f"the smodels format cannot hold {what}; use `--output aspif`")
    false = program.new_atom()
    # The format has one solving step, in which an external is a fact, a choice, or false.
    defined = {atom for rule in statements.rules for atom in rule.head}
    for atom, value in statements.externals.items():
        if atom not in defined and value in (_FREE, _TRUE):
            statements.rules.append(Rule((atom,), (), choice=value == _FREE))
    names: dict[int, str] = {}
    for name, condition in statements.shown:
        usable = len(condition) == 1 and condition[0] > 0 and condition[0] not in names
        atom = condition[0] if usable else program.new_atom()
        names[atom] = name
        if not usable:
            statements.rules.append(Rule((atom,), condition))
    for rule in statements.rules:
        yield from _rule(program, rule, false)
    levels: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for priority, pairs in statements.minimize:
        levels[priority] += [(literal if weight >= 0 else -literal, abs(weight)) for literal, weight in pairs]
    yield from (f"6 0 {_weighted(levels[priority])}" for priority in sorted(levels))
    yield "0"
    yield from (f"{atom} {name}" for atom, name in names.items())
    yield from ("0", "B+", "0", "B-", str(false), "0", "1")
