"""Beginners' mistakes with their fixes, and sound programs that must get no guess."""

import json

import pytest

from asp_lsp.analysis.index.program import Options
from asp_lsp.syntax import nodes as n
from tests.support.linting import codes, findings, fixed, marked

DAYS = "day(1..3). { swim(D) } :- day(D).\n"
ROADS = "road(a,b). road(a,c). menu(a). dish(a).\n"


@pytest.mark.parametrize(
    ("start", "wrong", "code", "place", "right"),
    [
        (DAYS, "#maximize { swim(D) : day(D) }.", "atom-as-weight", "swim(D)", "#maximize { 1,D : swim(D), day(D) }."),
        (DAYS, "#maximize { swim }.", "atom-as-weight", "swim", "#maximize { 1,X : swim(X) }."),
        (DAYS, ":~ day(D). [swim(D)@2]", "atom-as-weight", "swim(D)", ":~ swim(D), day(D). [1@2,D]"),
        (DAYS, ":- #sum { swim(D) : swim(D) } > 1.", "atom-as-weight", "swim(D)", ":- #sum { 1,D : swim(D) } > 1."),
        (
            ROADS,
            "1 { order(D) : dish(D) } 2 :- menu(D).",
            "accidental-global",
            "D",
            "1 <= { order(D) : dish(D), menu(D) } <= 2.",
        ),
        (
            ROADS,
            "{ eats(M,D) } = 1 :- menu(M), dish(D).",
            "accidental-global",
            "D",
            "{ eats(M,D) : dish(D) } = 1 :- menu(M).",
        ),
        (
            ROADS,
            "exits(X,N) :- road(X,Y), N = #count { Y : road(X,Y) }.",
            "accidental-global",
            "Y",
            "exits(X,N) :- road(X,_), N = #count { Y : road(X,Y) }.",
        ),
        ("#const n = 6.\n", "#const n = 7.\nb.", "repeated-constant", "n", "b."),
        (
            ROADS,
            "#count { X : road(X,_) }.",
            "unsafe-variable",
            "#count { X : road(X,_) }",
            "total(N) :- N = #count { X : road(X,_) }.",
        ),
        (ROADS, "#show road(X,Y).", "unsafe-variable", "road(X,Y)", "#show road/2."),
        ("at(1,0).\n", "at(r,x+1) :- at(r,x).", "unset-constant", "x", "at(R,X+1) :- at(R,X)."),
        ("", "1 { red, blue,green } 1.", "other-dialect", ", blue,", "1 { red; blue; green } 1."),
        (
            ROADS,
            "{ p(R,C) : menu(R) : dish(C), q }.",
            "other-dialect",
            " : dish(C),",
            "{ p(R,C) : menu(R), dish(C); q }.",
        ),
        (ROADS, "{ a, p(R) : menu(R), dish(R) }.", "other-dialect", ",", "{ a; p(R) : menu(R), dish(R) }."),
        (
            ROADS,
            ":- road(X,X) : menu(X) : dish(X), menu(a).",
            "other-dialect",
            " : dish(X),",
            ":- road(X,X) : menu(X), dish(X); menu(a).",
        ),
    ],
)
def test_the_cause_and_its_marked_fix(start, wrong, code, place, right):
    [finding] = [each for each in findings(start + wrong) if each.severity.value != "hint"]
    fix = next(iter(finding.fixes()))
    assert (finding.code, marked(finding)) == (code, place) and "may change" in fix.title
    assert fixed(finding, fix.title) == start + right and code not in codes(start + right)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("w(flour,2.5).", "2.5", "integers only"),
        ("w(1). heavy :- w(W), W > 1.5.", "1.5", "integers only"),
        ("#const rate = 0.25.", "0.25", "integers only"),
        ("// a note\na.", "/", "starts with `%`"),
        ("&dom { 0..5 } = a. &minimize { a@2 }.", "a@2", "no priorities"),
    ],
)
def test_a_plain_message(text, place, words):
    [finding] = findings(text)
    assert marked(finding) == place and words in finding.message


@pytest.mark.parametrize(
    "text",
    [
        "pet(rex; tom). fish(tom). walks(X) :- pet(X), not ab(d(X)), not -walks(X). ab(d(X)) :- fish(X).",
        "t(0..3). { at(a; b; c,T) } :- t(T). done :- at(a), at(c,T), at(c,K), at(c,M).",
        "d(1). d(2).\n% extra/2 is an optional input.\ntotal(T) :- d(1), T = #sum { W,A : extra(A,W) }.",
        "w(1,3). { use(S) } :- w(S,_). :~ use(S), w(S,W), W < 5. [1@1,S,w]",
        ":~ shift_gehours(S,N), N > 1. [1,S] :~ shift_lehours(S,N), N < 1. [2,S]",
        "edge(X,Y) :- node(N,X), node(NN,Y), X < Y, d(_).",
        ROADS + "0 { order(D) : dish(D) } 1 :- menu(D). 1 { way(X,Y) } 1 :- road(X,Y).",
        ROADS + ":- dish(D), #count { D : menu(D) } = 0. n(D,N) :- dish(D), N = #count { D : menu(D) }.",
        "#const n = 1. #const n = 2. [override] p(n).",
        "#const cost = 2. cost(1) :- a. { a }. #minimize { cost : a }.",
        "#const n=1.2{a;b}.",
        "1 { go(XO,XD) : next(XD,XO) } 1 :- go(XA,XO), start(_).",
        "#theory t { x { @ : 1, binary, left }; &minimize/0 : x, directive }. &minimize { a@1 }.",
    ],
)
def test_nothing_is_said_of_a_sound_program(text):
    assert codes(text) == []


def test_a_constant_from_the_command_line_hides_every_default():
    options = Options({"n": n.Number(3)})
    assert codes("#const n = 1. #const n = 2. p(n).", options) == []
    assert codes("#const n = 1. [override] p(n).", options) == ["repeated-constant"]


@pytest.mark.parametrize(
    ("defined", "used"), [("pusha1", "pushb1"), ("xpos", "ypos"), ("posx", "posy"), ("cond", "ncond"), ("goL", "goR")]
)
def test_a_sibling_is_not_suggested(defined, used):
    [finding] = findings(f"{defined}(1). a(1). b :- {defined}(X), {used}(X), a(X).")
    assert finding.message == f"`{used}/1` is never defined."


def test_what_another_file_of_the_folder_defines_is_an_input(cli, write, start):
    text = "a(X) :- edge(X,_). b(X) :- edge(_,X).\n:- edges(X,X).\n:- egde(X,X).\n"
    write("main.lp", text)
    write("instances/one.lp", "edge(1,2). edges(1,1).")
    [row] = json.loads(cli("check", "main.lp", "--format", "json").out)
    assert row["line"] == 3 and "Did you mean `edge/2`?" in row["message"]
    client = start()
    [found] = client.diagnostics(client.open(text))
    assert found["message"] == row["message"]
