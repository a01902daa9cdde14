"""A generated program: what the edits see of it, and what only clingo does."""

from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import is_fact, summary
from tests.support.grafts.grounding import Grounded, Step
from tests.support.solving import load

MAX_RULES = 250
MAX_ANSWERS = 24
LARGE_DIGITS = "00000"


class Grafted(NamedTuple):
    encoding: str
    instance: str
    """Facts that no edit sees."""
    constants: dict[str, str]
    """`-c` values that no edit sees."""
    neighbour: str = ""
    """A second file, which is edited apart from the encoding and then run with it."""
    steps: tuple[Step, ...] = ()
    """Those of a multi-shot program."""

    @property
    def text(self):
        """All of it, to search in."""
        return self.encoding + self.neighbour + self.instance

    def grounded(self, max_rules=MAX_RULES, options=()):
        return Grounded([self.encoding, self.neighbour, self.instance], self.constants, max_rules, options, self.steps)

    def with_texts(self, change):
        return self._replace(**{name: change(getattr(self, name)) for name in ("encoding", "neighbour", "instance")})

    def __str__(self):
        options = " ".join(f"-c {name}={value}" for name, value in self.constants.items())
        steps = (
            f"% Ground {' '.join(step.parts)}; {''.join(f'{value} {atom}; ' for atom, value in step.externals)}solve."
            for step in self.steps
        )
        neighbour = ["% The other file:", self.neighbour] if self.neighbour else []
        parts = [self.encoding, *neighbour, f"% Out of sight: {options}", self.instance, *steps]
        return "\n".join(filter(None, map(str.strip, parts)))


def derived_predicates(text):
    """Those that are external, or have a rule that is no fact."""
    program, _ = load(text)
    rules = (each for each in program.statements if not is_fact(each))
    return {head.signature for rule in rules for head in summary(rule).heads} | set(program.externals)
