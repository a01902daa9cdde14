import re

import pytest

from asp_lsp.solver.child import verify
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.verify import Outcome, Verify
from asp_lsp.solver.process import Caps
from tests.support.compiling import program_of
from tests.support.running import in_process
from tests.support.solving import rewritten

INCREMENTAL = "#include <incmode>. #program step(t). { p(t) }. "


PARTY = """
guest(1..120). friend(G,F) :- guest(G), K = 1..3, F = (G*K*7+K)\\120+1, F != G.
{ keen(G) } :- guest(G).
comes(G) :- keen(G), #count { F : comes(F), friend(G,F) } != 1.
#show comes/1.
"""
MANY = "{ many(1..40) }. "


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr(verify, "_MAX_LISTED", 100)
    monkeypatch.setattr(verify, "_MAX_DRAWN", 200)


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
        ("{ a }. &k { x : a; y }.", "{ a }. &k { x : not a; y }."),
    ],
)
def test_theory_atoms_are_compared(before, after):
    rest = "&diff { x - y } <= -1. b :- &diff { z - y } <= 1. "
    assert outcome(rest + before, rest + after)[0] is Outcome.DIFFERENT
    assert outcome(rest + before, f"{before} {rest}")[0] is Outcome.SAME


def test_costs_are_compared_beyond_32_bits():
    text = "{ a(1..4) } = 4."
    assert outcome(text + " #minimize { 2**30,X : a(X) }.", text)[0] is Outcome.DIFFERENT


def test_too_many_answer_sets_are_sampled():
    verdict, detail = outcome(PARTY, rewritten(PARTY).text)
    assert verdict is Outcome.SAMPLED and "no difference in 200 answer sets" in detail


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: re.sub(r"(?m)^comes\(F\) ; .*", "", text),
        lambda text: re.sub(r"(?m)^comes_false.*:- friend.*", "", text),
        lambda text: text.replace("} > 1.", "} > 2."),
        lambda text: PARTY.replace("!= 1.", "> 1. comes(G) :- keen(G), #count { F : comes(F), friend(G,F) } < 1."),
        lambda text: PARTY.replace("#count", "not not #count"),
    ],
    ids=["no disjunction", "no saturation", "another bound", "split", "not not"],
)
def test_draws_catch_a_wrong_rewrite_among_more_than_a_million_answer_sets(spoil):
    # Friends in pairs, so that most answer sets have a small cycle on which the forms differ.
    more = MANY + "friend(G,G) :- guest(G), G\\4 = 0. friend(G,G+1; G+1,G) :- guest(G), G\\4 = 0, guest(G+1)."
    assert outcome(PARTY + more, spoil(rewritten(PARTY).text) + more)[0] is Outcome.DIFFERENT


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("", ":- many(1), many(2), not many(3).", "there before and missing after"),
        (":- many(1), many(2), not many(3).", "", "missing before and there after"),
        ("#show many/1.", "#show many/1. { twice } :- many(7).", "there 2 times after"),
        (":~ many(X). [X]", ":~ many(X). [X] :~ many(3), many(4). [1,both]", "at cost"),
        ("p(1) :- many(1).", "p(2) :- many(1).", "p("),
    ],
)
def test_draws_go_both_ways_and_see_doubles_and_costs(before, after, words):
    verdict, detail = outcome(MANY + before, MANY + after)
    assert verdict is Outcome.DIFFERENT and words in detail


@pytest.mark.parametrize(
    "text",
    [
        "{ a; b }. &diff { x - y } <= -1 :- a. &diff { y - x } <= -1 :- b.",
        "{ a; b }. &dom { 1..9 } = x. &sum { x } > 5 :- a. &sum { x } < 5 :- b.",
    ],
)
def test_the_theory_solver_has_its_say(text):
    assert outcome(text, text + " :- a, b.") == (Outcome.SAME, "3 answer sets before and after")
    assert outcome(MANY + text, MANY + text + " :- a, b.")[0] is Outcome.SAMPLED
    assert outcome(MANY + text, MANY + text + " :- a.")[0] is Outcome.DIFFERENT
