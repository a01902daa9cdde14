"""A ground program as text that people and clingo can read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from asp_lsp.compiler.aspif import Rule, read_statements
from asp_lsp.compiler.model import FormatError, GroundProgram

_EXTERNAL_VALUES = ("free", "true", "false", "release")
_MODIFIERS = ("level", "sign", "factor", "init", "true", "false")


class _Writer:
    def __init__(self, program: GroundProgram, rules: Sequence[Rule]) -> None:
        self._names = program.names()
        self._plain = {name: atom for atom, name in self._names.items() if not name.endswith(")")}
        self._facts = {
            rule.head[0] for rule in rules if len(rule.head) == 1 and not (rule.body or rule.choice or rule.bound)
        }
        self._auxiliary = "_aux"
        while any(name.startswith(self._auxiliary) for name in self._names.values()):
            self._auxiliary = "_" + self._auxiliary

    def literal(self, literal: int) -> str:
        atom = abs(literal)
        return "not " * (literal < 0) + (self._names.get(atom) or f"{self._auxiliary}({atom})")

    def when(self, literals: Sequence[int], sign: str = ":") -> str:
        return f" {sign} {', '.join(map(self.literal, literals))}" if literals else ""

    def show(self, name: str, condition: Sequence[int]) -> str:
        # As a term, the name of an atom without arguments would be within the reach of `-c`.
        atom = self._plain.get(name)
        if atom and (list(condition) == [atom] or (not condition and atom in self._facts)):
            return f"#show {name}/0."
        return f"#show {name}{self.when(condition)}."

    def rule(self, rule: Rule) -> str:
        atoms = map(self.literal, rule.head)
        head = f"{{ {'; '.join(atoms)} }}" if rule.choice else " ; ".join(atoms)
        if rule.weights is None:
            return f"{head}{self.when(rule.body, ':-')}.".lstrip() if head or rule.body else ":- ."
        pairs = enumerate(zip(rule.body, rule.weights, strict=True), 1)
        elements = (f"{weight},{index} : {self.literal(each)}" for index, (each, weight) in pairs)
        return f"{head} :- #sum {{ {'; '.join(elements)} }} >= {rule.bound}.".lstrip()


def write_text(program: GroundProgram) -> Iterator[str]:
    statements = read_statements(program.lines)
    if statements.has_theory:
        raise FormatError("the text format cannot hold theory atoms; use `--output aspif`")
    writer = _Writer(program, statements.rules)
    yield from map(writer.rule, statements.rules)
    for atom, value in statements.externals.items():
        yield f"#external {writer.literal(atom)}. [{_EXTERNAL_VALUES[value]}]"
    # Grounding this text can rule out more atoms. A constant keeps each priority, and the projection, from going too.
    for number, (priority, pairs) in enumerate(statements.minimize, 1):
        costs = (
            f"{weight}@{priority},{number},{i} : {writer.literal(each)}" for i, (each, weight) in enumerate(pairs, 1)
        )
        yield f"#minimize {{ {'; '.join([*costs, f'0@{priority}'])} }}."
    if statements.projections:
        yield f"{writer.literal(0)}. #project {writer.literal(0)}."
    yield from (f"#project {writer.literal(atom)}." for atom in statements.projections)
    for kind, atom, bias, priority, condition in statements.heuristics:
        yield f"#heuristic {writer.literal(atom)}{writer.when(condition)}. [{bias}@{priority},{_MODIFIERS[kind]}]"
    yield from (f"#edge ({source},{target}){writer.when(condition)}." for source, target, condition in statements.edges)
    yield "#show."
    yield from (writer.show(name, condition) for name, condition in statements.shown)
