import pytest

from tests.support.solving import grows


@pytest.mark.parametrize(
    "text",
    [
        "at(Y,T+1) :- at(X,T), road(X,Y), T >= 0.",
        "at(Y,T-1) :- at(X,T), road(X,Y), T < 9.",
        "at(Y,T) :- at(X,T-1), road(X,Y), T > 0.",
        "at(Y,T+W) :- at(X,T), road(X,Y,W), T+W < 9.",
        "at(Y,T+1,U+1) :- at(X,T,U), road(X,Y), T < U.",
        "at(Y,U) :- at(X,T), road(X,Y), V = 2*T, U = V.",
        "at(Y,T..T+1) :- at(X,T), road(X,Y).",
        "at(Y,@next(T)) :- at(X,T), road(X,Y).",
        "at(Y,T+1) :- at(X,T;Y,T), road(X,Y).",
        "at(X,P) :- path(X,P). path(Y,c(X,P)) :- at(X,P), road(X,Y).",
        "q(f(X+1)) :- p(X), go. p(X) :- q(f(X)).",
        "depth(Y,D) :- node(Y), D = #max { E+1 : depth(X,E), road(X,Y); 0 }.",
        "total(Y,S) :- node(Y), S = #sum { T,X : total(X,T), road(X,Y) }.",
        "size(N) :- N = { size(X) }, go.",
        "{ at(Y,T+1) : at(X,T), road(X,Y) }.",
        "#external step(T+1) : step(T), go.",
    ],
)
def test_grows(text):
    assert grows(text)


@pytest.mark.parametrize(
    "text",
    [
        "at(Y,T+1) :- at(X,T), road(X,Y), T < 9.",
        "at(Y,T+1) :- at(X,T), road(X,Y), T < H, horizon(H).",
        "at(Y,T) :- at(X,T-1), road(X,Y), T <= 9.",
        "at(Y,U) :- at(X,T), road(X,Y), U = T-1, U > 0.",
        "at(Y,T+1) :- at(X,T), road(X,Y), time(T).",
        "at(Y,(T+1)\\7) :- at(X,T), road(X,Y).",
        "q(f(X)) :- p(X). p(X) :- q(f(X)).",
        "part(X) :- part(pair(X,_)).",
        "q(f(X)) :- p(X). p(X) :- q(_), d(X).",
        "depth(Y,D) :- node(Y), D = #max { E : depth(X,E), road(X,Y); 0 }.",
        "fans(Y,N) :- node(Y), N = #count { X : fans(X,_), road(X,Y) }.",
        "next(T+1) :- now(T).",
    ],
)
def test_is_bounded(text):
    assert not grows(text)
