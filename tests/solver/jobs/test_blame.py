"""The child is played by a script here, so that no verdict depends on the speed of the machine."""

import pytest

from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.blame import waits
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.messages import CapError, ProfileResult, Reading, Stage
from asp_lsp.solver.process import Caps
from tests.support.compiling import program_of

TEXT = "pair(X,Y) :- n(X), n(Y).\nt(T+1) :- t(T), pair(1,1)."
GROUNDING = Stage("grounding", grounds=True)


def blamed(stage, clocks, *, finishes=False):
    """`clocks` has, for each statement, its seconds in the replay and whether it was still being grounded."""
    job = Run(program_of(TEXT), JobOptions(Caps(20)), print)
    for number, each in enumerate(waits(job)):
        each.stage, each.error = stage, None if number and finishes else CapError("it took more than 20 s")
        if number == 1:
            tallies = {index: Reading(1, *clock, 0, []) for index, clock in enumerate(clocks)}
            each.found = ProfileResult(tallies, sum(seconds for seconds, _ in clocks))
    return job.blame and job.blame.place.line


@pytest.mark.parametrize(
    ("clocks", "line"),
    [
        ([(9, False), (3, True)], 2),
        ([(10, True)], 1),
        ([(9, False), (0.1, True)], None),
        ([(9, False), (3, False)], None),
    ],
)
def test_only_a_statement_that_was_not_finished_is_blamed(clocks, line):
    assert blamed(GROUNDING, clocks) == line


def test_nothing_is_blamed_if_the_time_went_elsewhere():
    assert blamed(Stage("solving"), [(10, True)]) is None
    assert blamed(GROUNDING, [(10, True)], finishes=True) is None


def test_the_replay_that_decides_has_one_call_for_each_statement_and_none_for_each_ground_rule():
    job = Run(program_of(TEXT), JobOptions(Caps(20)), print)
    steps = waits(job)
    next(steps).error = CapError("it took more than 20 s")
    text = next(steps).request.source.text
    assert text.count("@") == text.count("()") - text.count("base()") == 2
