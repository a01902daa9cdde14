"""What the child is told of the rules, and what it finds by following them."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from collections.abc import Mapping

    from asp_lsp.analysis.terms.evaluation import Value
    from asp_lsp.reasons.atoms import Predicate
    from asp_lsp.reasons.terms import Atom
    from asp_lsp.syntax import nodes as n

Span = tuple[int, int]
"""Within the text of a rule."""
SHOW = "#show"
"""A term that `#show` prints is the one argument of an atom with this name."""
ABSENT, UNEXPLAINED = "absent", "unexplained"
"""The kinds of step besides those of `Origin`."""


class Rulebook(NamedTuple):
    """What the child needs to know of a program's text. A rule's number is its place in `trees`."""

    trees: list[n.Tree]
    parts: dict[int, n.ProgramPart]
    """For the rules outside `base`."""
    giving: dict[Predicate, list[int]]
    """The rules, `#external` and `#show` statements, and those facts that are not in `facts`."""
    facts: dict[Predicate, set[Atom] | None]
    """None where the predicate has nothing but facts, so that each of its atoms is one."""
    constants: Mapping[str, Value | None]
    cycles: dict[Predicate, int]
    """Predicates that can rest on each other have the same number."""


class Failure(NamedTuple):
    """The first literal of a rule that fails."""

    rule: int
    span: Span
    values: dict[str, str]
    reason: str
    because: list[str]


class Count(NamedTuple):
    """An aggregate; or a conditional literal or `not not a`, which have no value."""

    span: Span
    value: str | None
    counted: list[str]
    is_all: bool = True
    """False where atoms that rest on the step itself count too."""


@dataclass(slots=True)
class Step:
    literal: str
    kind: str
    rule: int | None
    values: dict[str, str]
    because: list[str]
    counts: list[Count]
    failures: list[Failure]
    note: str | None = None


class Ending(Enum):
    """Where the search for the cause of a conflict ends."""

    UNDEFINED_PREDICATE = "undefined-predicate"
    NO_VALUE = "no-value"
    EXTERNAL = "external"
    MISSING_FACT = "missing-fact"
    BLOCKING_FACT = "blocking-fact"
    ASKING_FACT = "asking-fact"
    """A fact in the body of a check makes it ask for an atom that cannot hold."""
    NO_RULE = "no-rule"
    FALSE_LITERAL = "false-literal"
    CYCLE = "cycle"
    BARREN_RULE = "barren-rule"
    """Its predicate has no atom at all, although those of its body have some."""


class Link(NamedTuple):
    """A needed atom, and the rule that fails to give it."""

    atom: str
    """Empty for a check, and for an element."""
    failure: Failure


class Lead(NamedTuple):
    ending: Ending
    subject: str
    """The atom or pattern at which it ends, if any."""
    predicate: Predicate | None
    trail: list[Link]
    """From the conflict down."""
    is_needed: bool
    """False if the trail starts at a rule that grounds to nothing, and not at the conflict."""
    facts: list[str]
    """Those that block, or those that differ from a missing one in one argument."""


@dataclass
class Evidence:
    """What is known of a check, or of a rule for an atom that clashes or is expected."""

    facts: list[str] = field(default_factory=list)
    has_more_facts: bool = False
    through: list[int] = field(default_factory=list)
    """The rules that lead to the facts."""
    ground_rules: list[dict[str, str]] = field(default_factory=list)
    failure: Failure | None = None
    cycle: list[str] = field(default_factory=list)
    """For `#edge`."""


class GroundRules(NamedTuple):
    texts: list[str]
    total: int
    is_counted: bool
    """False if there are more than `total`."""
    failure: Failure | None
