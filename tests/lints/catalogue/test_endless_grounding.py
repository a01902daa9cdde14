import pytest

from tests.support.linting import reported
from tests.support.solving import answer_sets, grows

ROADS = "edge(a,b). edge(b,c). dist(a,0). dist(Y,D+1) :- dist(X,D), edge(X,Y)."


@pytest.mark.parametrize(
    ("text", "severity", "place"),
    [
        ("p(0). p(X+1) :- p(X).", "warning", "p(X+1)"),
        ("p(0). p(Y) :- p(X), Y = X-2.", "warning", "p(Y)"),
        ("p(0). p(T) :- p(T-1).", "warning", "p(T)"),
        ("p(0). q(X+1) :- p(X). p(X) :- q(X).", "warning", "q(X+1)"),
        ("p(0). { p(X+1) } :- p(X). :- p(9).", "warning", "p(X+1)"),
        ("fib(0,0,1). fib(N+1,B,A+B) :- fib(N,A,B).", "warning", "fib(N+1,B,A+B)"),
        ("pos(0,0). pos(0,2). pos(X+V,V) :- pos(X,V).", "warning", "pos(X+V,V)"),
        ("nat(z). nat(s(X)) :- nat(X).", "warning", "nat(s(X))"),
        ("nat(s(X)) :- nat(X).", "information", "nat(s(X))"),
        ("p(1). p(X+1) :- p(X), X > 0.", "information", "p(X+1)"),
        ("{ off(1..3) }. on(0). on(T+1) :- on(T), not off(T+1).", "information", "on(T+1)"),
        ("at(R,T+D) :- at(R,T), speed(R,D).", "information", "at(R,T+D)"),
    ],
)
def test_found(text, severity, place):
    assert reported(text, "endless-grounding") == [(severity, place)]
    assert grows(text)


@pytest.mark.parametrize(
    "text",
    [
        "p(0). p(X+1) :- p(X), X < 5.",
        "p(5). p(X-1) :- p(X), X > 0.",
        "p(0). p(X+1) :- p(X), X != 5.",
        "p(0). p(Y) :- p(X), Y = X+1, Y < 5.",
        "t(1..3). p(0). p(X+1) :- p(X), t(X+1).",
        "t(1..3). p(0). { p(X+1) : t(X+1) } :- p(X).",
        "stop(3). p(0). p(X+1) :- p(X), not stop(X).",
        "p(0,5). p(X+1,Y-1) :- p(X,Y), Y > 0.",
        "p(0,c(a,nil)). p(N+1,T) :- p(N,c(_,T)).",
        "p(0,a). p(X+1,b) :- p(X,a).",
        "p(0). p((X+1)\\5) :- p(X).",
        "p(0). q(X+1) :- p(X). p(X-1) :- q(X).",
        "p(0). q(X+1) :- p(X). p(X) :- q(X), X < 5.",
        "p(1,0). p(-D,X+D) :- p(D,X).",
        "p(a). q(f(X)) :- p(X). p(X) :- q(f(X)).",
        "p(0). p(X+1) :- p(X), #count { Y : Y = 0..X } < 4.",
        "pos(0,0). pos(X+V,V) :- pos(X,V).",
        "#const v = 0. pos(0). pos(X+v) :- pos(X).",
        ROADS,
    ],
)
def test_quiet_where_clingo_ends(text):
    assert reported(text, "endless-grounding") == [] and answer_sets(text)
