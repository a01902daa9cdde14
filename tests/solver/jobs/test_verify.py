import pytest

from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.verify import Outcome, Verify
from asp_lsp.solver.process import Caps
from tests.support.compiling import program_of
from tests.support.running import in_process

INCREMENTAL = "#include <incmode>. #program step(t). { p(t) }. "


def outcome(before, after):
    program = program_of(before)
    return in_process(Verify(program, JobOptions(Caps(), run_scripts=True), program.documents[0], after)).verdict()


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("{ many(1..60) }.", "{ many(1..60) }. p(X) :- not q(X).", "unsafe"),
        ("{ a; b }.", "{ a; b }. c :- #sum { 2000000000 : a; 2000000001 : b } > 2100000000.", "verflow"),
        (INCREMENTAL, INCREMENTAL + "p(t-1) :- p(t).", "redefinition"),
    ],
)
def test_a_result_that_clingo_rejects_fails(before, after, words):
    verdict, detail = outcome(before, after)
    assert verdict is Outcome.REJECTED and words in detail and "<block>" not in detail


def test_later_steps_are_compared():
    verdict, detail = outcome(INCREMENTAL, INCREMENTAL + ":- p(2), query(3).")
    assert verdict is Outcome.DIFFERENT and "of step 3" in detail


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p(X) :- not q(X).", "Unsafe"),
        ("p(@f(1)).", "`@f`"),
        ("#script (python)\ndef main(control): pass\n#end.", "`main`"),
        (INCREMENTAL, "the first 4 steps"),
    ],
)
def test_what_clingo_did_not_run_in_full_is_undecided(text, words):
    verdict, detail = outcome(text, text)
    assert verdict is Outcome.UNDECIDED and words in detail


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("&diff { y - x } <= 1.", "&diff { y - x } <= -1."),
        ("{ a }. &diff { y - x } <= -1 :- a.", "{ a }. &diff { y - x } <= -1."),
        ("{ a }. &sum { x : a; y } = 1.", "{ a }. &sum { x : not a; y } = 1."),
    ],
)
def test_theory_atoms_are_compared(before, after):
    rest = "&diff { x - y } <= -1. b :- &diff { z - y } <= 1. "
    assert outcome(rest + before, rest + after)[0] is Outcome.DIFFERENT
    assert outcome(rest + before, f"{before} {rest}")[0] is Outcome.SAME


def test_costs_are_compared_beyond_32_bits():
    text = "{ a(1..4) } = 4."
    assert outcome(text + " #minimize { 2**30,X : a(X) }.", text)[0] is Outcome.DIFFERENT
