"""Programs in which something can tell which atoms the grounder finds possible."""

from collections import Counter

import clingo
import pytest

from tests.support.linting import findings
from tests.support.solving import rewritten
from tests.support.trials import MODES

LOOP = "go :- #count { X : take(X), thing(X) } != 3.\ntake(X) :- thing(X), fine(X), go.\n#show take/1.\n"
# With a guess or an aggregate in its body, no rule says by itself which atoms the disjunction needs.
HIDDEN = LOOP.replace("fine(X), go", "#count { 1 : fine(X) } > 0, go")
FACTS = "thing(1..3). fine(1..2)."
READERS = [
    "#minimize { 1@X : take(X) }.",
    ":~ take(X), X > 2. [1]",
    "{ x(1..3) }. #project x(X) : take(X). #show x/1.",
    "{ x(1..2) }. last :- take(3). #project last/0. #show x/1.",
    "#external was_seen(X) : take(X). [true] #show was_seen/1.",
    "#theory t { x { }; &on/0 : x, body }. w(X) :- take(X), &on { X }. #show w/1.",
    "at(1,0). at(X+1,T+1) :- at(X,T), take(X). at(1,T+1) :- at(4,T), T >= 0. #show at/2.",
    "at(1,nil). at(X+1,c(P)) :- by(X,P), take(X). by(X\\4+X/4,P) :- at(X,P). #show at/2.",
    "d(X,D) :- thing(X), D = #max { E+1 : d(Y,E), take(Y), X = Y\\3+1; 0 }. #show d/2.",
    "step(0). step(T+1) :- step(T), take(3). #show step/1.",
]


class TermLimit(clingo.Observer):
    rules = 0

    def rule(self, choice, head, body):
        self.rules += 1
        assert self.rules < 2000, "the grounding does not end"


def printed(text):
    control = clingo.Control(["0", "--warn=none", "--opt-mode=enum", *["--project"] * ("#project" in text)])
    control.register_observer(TermLimit())
    control.add(text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return Counter((frozenset(map(str, each.symbols(shown=True))), tuple(each.cost)) for each in models)


@pytest.mark.parametrize("loop", [LOOP, HIDDEN])
@pytest.mark.parametrize("reader", READERS)
def test_no_further_atom_becomes_possible(loop, reader):
    result = rewritten(loop + reader)
    assert result.rewritten and not result.refused
    assert printed(result.text + FACTS) == printed(loop + reader + FACTS)
    assert not findings(result.text, "non-convex-recursion")


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("reader", READERS)
def test_every_form_keeps_what_clingo_prints_or_is_refused(mode, reader):
    style, wanted = MODES[mode]
    result = rewritten(LOOP + reader, style, wanted=wanted)
    assert result.rewritten or result.refused
    assert printed(result.text + FACTS) == printed(LOOP + reader + FACTS)


def test_a_head_that_the_grounder_ruled_out_stays_so():
    text = "go :- #sum { 2 : a; -2 : b } != 0, #sum { 1 : a; -1 : b } > 1. a :- go. b :- go. :~ go. [1] #show go/0."
    assert printed(rewritten(text).text) == printed(text)


def test_without_a_reader_there_is_no_guard():
    assert "#external" not in rewritten(LOOP + "{ x }. #minimize { 1 : x }. #project x/0.").text


def test_a_fact_that_a_reader_relies_on_is_not_given_up():
    text = "{ a(X) } :- d(X). few :- #count { X : a(X) } != 3.\nstep(0). step(T+1) :- step(T), not few."
    style, wanted = MODES["all"]
    [refusal] = rewritten(text, style, wanted=wanted).refused
    assert "the rule on line 2 builds ever larger terms" in refusal.reason


def test_a_recursive_disjunction_with_a_condition_is_refused():
    text = "go :- a(Y) : b(Y).\nb(X) :- a(X), go.\na(Z) : d(Z) :- b(X), c(X)."
    style, wanted = MODES["all"]
    [refusal] = rewritten(text, style, wanted=wanted).refused
    assert "the disjunction on line 3" in refusal.reason


def test_not_before_an_aggregate_on_a_cycle_hides_nothing_from_the_grounder():
    text = "a(1). go :- #sum { 3,X : a(X) } < 0. a(2..3) :- go. :~ a(3). [1] #show a/1."
    style, wanted = MODES["all"]
    result = rewritten(text, style, wanted=wanted)
    assert (result.rewritten or result.refused) and printed(result.text) == printed(text)


def test_a_new_head_does_not_unsettle_a_rule_that_was_stratified_by_its_terms():
    text = "a(1) :- not a(2). go :- #count { X : a(X), d(X) } != 1. a(3;4) :- go. a(3) :- a(4). :~ not a(1). [1]"
    assert "optimisation statement" in rewritten(text).refused[0].reason


@pytest.mark.parametrize("head", ["2 { b(R) : s(R) } 2", "#sum { 1,R : b(R) : s(R) } > 1", "{ b(R) : s(R) } = n"])
def test_a_head_that_waits_for_its_lower_bound_goes_on_waiting(head):
    text = f"#const n = 2. {head} :- #min {{ 6 : s(2); -4 : s(4) }} != 6. s(1). s(2) :- b(_). s(4) :- s(2)."
    result = rewritten(text)
    assert result.rewritten and printed(result.text) == printed(text)


def test_a_head_to_which_one_atom_is_enough_needs_no_guard():
    result = rewritten(LOOP + "1 { b(R) : s(R) } 1 :- go. s(1). s(2) :- b(1).")
    assert result.rewritten and "#external" not in result.text


def test_a_pool_can_put_a_part_of_a_rule_off_its_cycle():
    text = "p(1;2) :- p(0) : p(1). p(0). n(K) :- K = #count { I : p(I) }. { o(1..3) }. #project o(K) : n(K)."
    style, wanted = MODES["all"]
    assert "`#project`" in rewritten(text, style, wanted=wanted).refused[0].reason
