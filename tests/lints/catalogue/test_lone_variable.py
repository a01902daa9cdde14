import pytest

from tests.support.linting import findings, fixed, reported
from tests.support.solving import answer_sets


@pytest.mark.parametrize(
    ("text", "slip", "mended"),
    [
        ("p(A,B) :- e(A,Mid), e(Mdi,B).", "Mdi", "e(Mid,B)"),
        ("p(Node) :- n(Node), not q(Node), e(NODE,_).", "NODE", "e(Node,_)"),
        ("a(T) :- b(T), time(T). c(T) :- b(T), time(S).", "S", "c(T) :- b(T), time(T)"),
        ("near(X,Y) :- node(X), edge(x,Y).", "x", "edge(X,Y)"),
        (":- at(T), at(U), t < U, T > 0.", "t", "T < U"),
    ],
)
def test_a_slip_is_information(text, slip, mended):
    [finding] = findings(text)
    assert reported(text, "lone-variable") == [("information", slip)]
    assert mended in fixed(finding, "Change to")


@pytest.mark.parametrize(
    ("rule", "mended"),
    [
        ("n(X) :- e(X,Y).", "e(X,_)"),
        ("n(X1) :- e(X1,X2).", "e(X1,_)"),
        ("n(X) :- e(X,XX).", "e(X,_)"),
        ("n(X) :- e(X,Y+1).", "e(X,_Y+1)"),
        ("n(C) :- C = #count { X : e(X,Y) }.", "e(X,_Y)"),
    ],
)
def test_any_other_is_faded_and_its_fix_keeps_the_answer_sets(rule, mended):
    text = "{ e(1..2,1..2) }. " + rule
    [finding] = findings(text, "lone-variable")
    assert finding.faded and finding.severity.value == "hint"
    after = fixed(finding, "Write")
    assert mended in after and answer_sets(after) == answer_sets(text) and not findings(after, "lone-variable")


@pytest.mark.parametrize(
    "text",
    [
        "n(X) :- e(X,_Y).",
        ":- 2 { p(X) }.",
        "p(X) :- q.",
        "a(X) :- e(X,Y). b(X) :- e(Y,X). c(X) :- f(X,Y). d(X) :- f(Y,X).",
        "s(Size) :- param(size,Size).",
        "s(N) :- N = 1..n.",
        "r(x). p(X) :- q(X), r(x).",
        "#program step(t). p(T) :- q(T), r(t).",
        'p(X) :- q(X,"Y"). % Z',
        "p(X) :- q(X), x.",
    ],
)
def test_quiet(text):
    assert reported(text, "lone-variable") == []


def test_a_name_in_a_nested_comment_is_no_second_occurrence():
    text = "path(From,To) :- path(From,Middle), %* was %* once *% Midle *% edge(Midle,To)."
    assert reported(text, "lone-variable") == [("information", "Midle")]
