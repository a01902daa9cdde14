"""What the two processes send each other: a `Setup` and a request one way, and news, a result or an error the other."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from asp_lsp.analysis.terms.evaluation import Value
    from asp_lsp.command_line.options import Arguments
    from asp_lsp.compiler.verdicts import GroundVerdict
    from asp_lsp.reasons.findings import Evidence, Lead, Rulebook, Step

Report = Callable[[object], None]
"""Sends news such as a `Stage`, or the result so far, which is what remains if a cap ends the job."""
Parts = list[tuple[str, list[str]]]
"""The `#program` parts that are grounded together, each with its arguments."""
TOO_DEEP = "a term is nested too deeply to be followed"


class SolverError(Exception):
    """The job did not finish. The message is a clause that says why."""

    source: int | None = None
    """The number of the `Source` to which the positions in the message refer."""


class ScriptError(SolverError):
    """A script failed, or lacks a function that the program calls. clingo would not blame the rules for that."""


class OptionRejectedError(SolverError):
    """The solver does not take the value of an option."""


class CapError(SolverError):
    pass


def out_of_time(seconds: float) -> CapError:
    return CapError(f"it took more than {seconds:g} s")


class CancelledError(SolverError):
    pass


class Stage(NamedTuple):
    text: str
    grounds: bool = False
    step: int | None = None
    """Counts the calls of the solver, where `<incmode>` or a script makes several."""


PREVIEW_STEPS = 4


class Setup(NamedTuple):
    """All that clingo needs besides the text."""

    constants: list[str]
    scripts: list[tuple[str, int, str]]
    """The file, the first line and the code of each script that may run."""
    folders: list[str]
    """Where the scripts import from."""
    theory: str
    """A `#theory` that stands in for that of a solver."""
    incremental: bool
    steps: list[Parts]
    """Empty where `<incmode>` decides them."""
    preview: bool
    """Whether to stop after a few steps, whatever the solver would say of them."""
    solver: str | None = None
    """clingo-dl or clingcon."""
    solver_arguments: tuple[tuple[str, str], ...] = ()

    def base_only(self) -> Setup:
        return self._replace(incremental=False, steps=[[("base", [])]])


class Probe(NamedTuple):
    """An aggregate that an atom has replaced. That atom's arguments are the bounds, and then the values of `names`."""

    function: str
    negations: int
    relations: list[str]
    names: list[str]
    counts: bool
    may_be_evaluated: bool


class Source(NamedTuple):
    text: str
    number: int | None = None
    probes: list[Probe] | None = None


class CheckRequest(NamedTuple):
    plain: Source | None
    """For clingo's messages. None if clingo lacks one of the aggregates."""
    probed: Source | None
    """For the verdicts. None if no aggregate is recursive."""
    has_instance: bool


@dataclass
class CheckResult:
    messages: list[Message] = field(default_factory=list)
    missing: set[str] = field(default_factory=set)
    """The functions that were called and that no script defines."""
    verdicts: dict[int, GroundVerdict] = field(default_factory=dict)
    script_error: str | None = None


class CompileRequest(NamedTuple):
    source: Source
    modular: bool = False
    format: str = "text"


@dataclass
class CompileResult:
    output: str = ""
    offsets: dict[int, int] = field(default_factory=dict)
    """By priority, how much higher the costs are in the output."""


class VerifyRequest(NamedTuple):
    before: Source
    after: Source
    predicates: list[tuple[str, int]]
    """Those that both have."""
    seconds: float
    steps: int
    """How many share that time, at most."""


@dataclass
class VerifyResult:
    is_loading_result: bool = False
    """Whether an error now would be the fault of the new text."""
    answers: int = 0
    is_sampled: bool = False
    steps: int = 0
    difference: tuple[str, int, int] | None = None
    """An answer set, and how often it is there before and after."""


class RunRequest(NamedTuple):
    source: Source
    expect: list[tuple[str, bool]]
    arguments: Arguments
    main: bool
    wants_atoms: bool
    hides_atoms: bool
    """Whether the program has a `#show` that can make two answer sets print alike."""
    wants_statistics: bool
    wants_head_cycles: bool
    seconds: float | None
    """When the child should end the search by itself, which keeps its statistics."""


class AnswerSet(NamedTuple):
    number: int
    step: int | None
    atoms: list[str]
    """By predicate, and in natural order."""
    assignment: dict[str, int | str]
    cost: list[int]
    priorities: list[int | None]
    """One for each cost. The objective of a theory has none."""
    is_proven: bool
    """Whether it was known to be optimal when it was found, as under `--opt-mode=optN`."""

    @property
    def assigned(self) -> list[str]:
        return [f"{name}={value}" for name, value in self.assignment.items()]


class AnswerSets(NamedTuple):
    """Those found since the last such message, all in one step. Plain tuples cross the pipe several times faster."""

    rows: list[tuple[Any, ...]]


class Message(NamedTuple):
    """One of clingo's own."""

    code: str
    text: str


class HiddenDifference(NamedTuple):
    """Some answer sets print alike, and differ in these predicates."""

    predicates: list[str]


@dataclass
class RunResult:
    """Of the last call of the solver."""

    satisfiable: bool | None = None
    exhausted: bool = False
    optimal: bool = False
    doubt: str | None = None
    """Why a search that has come to its end may have passed over better answer sets, or others."""
    statistics: dict[str, Any] | None = None
    head_cycles: list[HeadCycle] | None = None


class HeadCycle(NamedTuple):
    """A ground positive cycle through two atoms of one disjunction."""

    on_cycle: set[str]
    in_head: list[Value | None]
    """The disjunction's atoms on the cycle. None for one that gringo has added."""


class TraceRequest(NamedTuple):
    run: RunRequest
    book: Rulebook
    atom: Value
    is_term: bool
    """Whether only `#show` can give it."""
    number: int | None
    shown: list[str] | None
    """What that answer set printed in an earlier run."""
    limit: int | None
    """On the number of steps."""


class Traced(NamedTuple):
    answer: AnswerSet
    holds: bool
    steps: list[Step]


class Forced(NamedTuple):
    """Whether the traced atom is the same in every answer set. None if that is not known."""

    verdict: bool | None


class GroundRequest(NamedTuple):
    source: Source
    book: Rulebook
    rules: list[int]
    text: str
    """That of their statement."""
    page: slice


class WhyRequest(NamedTuple):
    """Checks go by their numbers in `Checks.all`."""

    source: Source
    with_rules: Source | None
    """The text in which the `loops` and the `derivations` can be dropped too."""
    loops: list[int]
    derivations: list[int]
    loops_may_take_part: bool
    switched: list[int]
    clashes: str
    clashing: dict[int, str]
    names: list[list[str]]
    expect: list[tuple[str, bool]]
    book: Rulebook
    rules: dict[int, int]
    """For each check, its number in the book."""
    edges: list[int]
    renamed: set[str]
    with_facts: Source | None
    """The text in which facts can be dropped too."""


@dataclass
class WhyResult:
    satisfiable: bool | None = None
    conflict: dict[int, list[list[str]]] = field(default_factory=dict)
    """For each check, the values of its ground rules. Without any, it stands for all of them."""
    expected: list[int] | None = None
    """The expectations that take part, once that is known."""
    evidence: dict[int | tuple[str, int], Evidence] = field(default_factory=dict)
    """For checks, and for atoms with the numbers of their rules."""
    loops: list[int] = field(default_factory=list)
    leads: list[Lead] = field(default_factory=list)
    below: list[tuple[str, int]] = field(default_factory=list)
    """The predicates that the conflict depends on, the nearest first."""
    blamed: list[str] | None = None
    """A minimal set of facts, apart from those that give a domain. None if it took too long to find."""
    decisive: dict[int, bool] = field(default_factory=dict)
    """For a check, whether the program has an answer set without it alone."""


class ProfileRequest(NamedTuple):
    source: Source
    shared: dict[int, int]
    """For the counter of a rule that assigns an aggregate: how many of its arguments do not depend on that value."""
    keeps_rules: bool


class Reading(NamedTuple):
    calls: int
    seconds: float
    is_active: bool
    """Whether the grounder was still at its statement."""
    groups: int
    """The number of distinct values of the `shared` arguments."""
    samples: list[list[Value]]


@dataclass
class ProfileResult:
    tallies: dict[int, Reading] = field(default_factory=dict)
    seconds: float = 0.0
