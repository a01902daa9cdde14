"""Inputs on which a rewrite could be unsafe, captured by a constant, or stop grounding; and the net under it."""

import re

import pytest

from asp_lsp.lints.fixes.safety_net import checked_edits
from asp_lsp.lints.model import Fix
from asp_lsp.lints.registry import diagnose
from asp_lsp.refusal import RefusalError
from asp_lsp.rewrite import edits
from asp_lsp.syntax.document import Edit
from tests.support.judge import stable_models
from tests.support.linting import codes
from tests.support.solving import answer_sets, load, rewritten
from tests.support.trials import MODES

LOOP = "ok :- #count { 1 : a; 2 : b } != 1.\na :- ok.\nb :- ok.\n"
SIGNED = "{ p(I) } :- w(I,_). p(I) :- w(I,_), ok. ok :- b(B), #sum { W,I : p(I), w(I,W) } %s B. #show p/1."
LARGE = "w(a,600000000; b,-500000000; c,-400000000). b(100000000)."


def in_each_mode(text):
    return [rewritten(text, style, wanted=wanted) for style, wanted in MODES.values()]


@pytest.mark.parametrize(
    ("text", "constants"),
    [
        ("n(0). ok(X) :- n(X), { not e(X,_); not e(_,X); ok(X); b } != 2. b :- ok(0).", {}),
        ("#const ub=#sup. p(S) :- S = #sum { 1 : p(0); -1 : p(1); 2 : p(2) }, 0 <= S <= ub.", {}),
        ("#const ub=3. { p(1) }. p(S) :- S = #sum { 1 : p(0); -1 : p(1); 2 : p(2) }, 0 <= S <= ub.", {"ub": "#sup"}),
        ("{ q(1..3) }. p(X) :- X = 1..3, #count { Y : 0 < Y < X, not q(Y); 0 : p(1); 9 : p(2) } != 1.", {}),
        ("#const n=2. p(X) :- 0 < X <= n, #count { 1 : p(1); 2 : p(2) } != X-1.", {"n": "3"}),
        (
            "ok :- #sum { n,a : q; 1,b : s; -1,c : p(1); -1,d : r } >= 0."
            "p(n) :- ok. r :- ok. q :- ok. q :- p(1). s :- r.",
            {"n": "1"},
        ),
        ("ok :- #count { 1 : p(1); 2 : q; 3 : r } != 2. p(n) :- ok. q :- ok. r :- ok. q :- p(1).", {"n": "1"}),
        ("#const k=1. ok :- #sum { k,X,a : p(X); k,X,b : p(X) } != 2. p(1..2) :- ok.", {"k": "-1"}),
        ("p :- #sum { 1 : p; -1 : q } >= 0. p :- q. q :- p.", {"off": "base", "base": "1"}),
    ],
)
def test_every_form_keeps_the_answer_sets_and_is_not_flagged(text, constants):
    for result in in_each_mode(text):
        assert (result.rewritten, result.refused) == (1, [])
        assert answer_sets(result.text, constants) == answer_sets(text, constants)
        assert not [code for code in codes(result.text) if "non-convex" in code]


def test_a_constant_named_true_does_not_reach_a_derived_domain():
    text = "#const true=1. p(1..2) :- #count { X : p(X) } != 1."
    result = rewritten(text)
    assert result.rewritten == 1 and answer_sets(result.text) == answer_sets(text)


@pytest.mark.parametrize("relation", ["<", "<=", ">", ">=", "=", "!="])
def test_a_bound_from_an_instance_can_be_any_term(relation):
    text = SIGNED % relation
    result = rewritten(text).text
    for bound in ("-1", "0", "2", "none", "-none", '"s"', "()", "f(1)", "#inf", "#sup"):
        facts = f"w(1,2; 2,-1; 3,none). b({bound})."
        assert answer_sets(result + facts) == answer_sets(text + facts), bound


@pytest.mark.parametrize("condition", ["p : q, e", "not p : q, e", "p(X) : q(X), e(X)", "p : q, not e", "e : q"])
def test_a_rewrite_is_marked_where_clingo_loses_an_external_in_a_condition(condition):
    text = f"#external e. [true] #external e(1). [true] ok :- {condition}. q :- ok. p :- q. p(1) :- ok. q(1) :- ok."
    result, expected = in_each_mode(text)[2], stable_models(text)
    assert result.rewritten == 1 and answer_sets(result.text) == expected
    assert result.keeps_external == ("lost-external" in codes(text)) == (answer_sets(text) != expected)


@pytest.mark.parametrize(
    ("rules", "is_reported"),
    [
        ("p :- #count { 1 : e; 0 : not p } != 1.", True),
        ("p(1) :- #count { 1 : e; 0 : not p(_) } != 1.", True),
        ("{ z }. p :- #sum { -1 : e; 1 : not q; 2 : z } >= 1. q :- p.", True),
        ("q :- not p. p :- #count { 1 : e; 0 : not q } != 1.", False),
        ("p :- #count { 0 : e; 0 : p } != 1.", False),
    ],
)
def test_a_rewrite_is_marked_where_an_external_is_lost_through_negation_or_a_shared_tuple(rules, is_reported):
    text = f"#external e. [true] {rules}"
    result, expected = in_each_mode(text)[2], answer_sets(f"e. {rules}")
    assert result.keeps_external and answer_sets(result.text) == expected
    assert ("lost-external" in codes(text)) == is_reported
    assert not is_reported or answer_sets(text) != expected


@pytest.mark.parametrize(
    "elements",
    ["600000000,I,0 : p(I), d(I); W,I,1 : p(I), w(I,W)", "600000000,I : p(I), I = 1..4", "W,I : p(I), v(I,W)"],
)
def test_a_total_that_would_wrap_around_is_refused(elements):
    facts = "d(1..2). w(1..2,600000000). v(1..4,600000000). { p(1..4) }."
    for result in in_each_mode(f"{facts} ok :- #sum {{ {elements} }} != 1200000000. p(1..4) :- ok."):
        assert not result.rewritten and "32 bits" in result.refused[0].reason


def test_large_weights_are_counted_once_or_refused():
    text = LARGE + SIGNED % "!="
    refined, modular, *_ = in_each_mode(text)
    assert refined.rewritten == 1 and answer_sets(refined.text) == answer_sets(text)
    assert modular.text == text and "32 bits" in modular.refused[0].reason


@pytest.mark.parametrize(
    "text",
    [
        "e(1,2; 2,3). r(1). r(Y) :- e(_,Y), #count { X : r(X), e(X,Y) } >= 1. n(N) :- N = #count { X : r(X) }.",
        "d(1..3). v(1,2; 2,-1; 3,4). lim(T) :- d(T), #sum { W,X : v(X,W), X <= T } > 4.",
        "e(1,2; 2,3). r(Y) :- e(_,Y), r(X) : e(X,Y). few :- #count { X : r(X) } != 1.",
    ],
)
def test_what_the_grounder_evaluates_is_left_to_it(text):
    assert [(result.text, result.refused) for result in in_each_mode(text)] == [(text, [])] * len(MODES)


@pytest.mark.parametrize(
    ("line", "reason"),
    [("x :- .(", "does not parse"), ("x(X).", "unsafe variable"), (LOOP.replace("1.", "1, a."), "flagged again")],
)
def test_the_net_stops_a_faulty_rewrite(monkeypatch, line, reason):
    monkeypatch.setattr(edits, "new_lines", lambda site, sections: [line])
    result = rewritten(LOOP)
    assert result.text == LOOP and re.search(f"failed its check.*{reason}", result.refused[0].reason)


def test_the_net_lets_a_neighbour_become_flagged():
    text = (
        "p(1) :- 0 < #sum { -3,1 : g; -2,x : c; X-2 : p(X) } < 2, #even { X-2,X+1 : p(X), d(X), not g }."
        "p(1) :- p(2). { p(1); c; g }. d(1..2)."
    )
    result = rewritten(text)
    assert not result.refused and answer_sets(result.text) == stable_models(text)


@pytest.mark.parametrize(("text", "reason"), [("(", "does not parse"), ("p(X), ", None), ("not p(X), ", "unsafe")])
def test_the_net_is_under_every_unmarked_fix(text, reason):
    program, document = load(LOOP)
    fix = Fix("Try", [Edit(6, 6, text)])
    assert checked_edits(program, document, fix._replace(keeps_meaning=False)) == fix.edits
    with pytest.raises(RefusalError, match=reason or "flagged again"):
        checked_edits(program, document, fix, diagnose(program, document))
    assert document.text == LOOP
