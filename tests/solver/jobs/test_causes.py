import pytest

from asp_lsp.solver.child import why
from asp_lsp.solver.jobs.why import Why
from tests.support.running import performed

STEPS = """#include <incmode>.
#const imax = 3.
p(0).
#program step(t).
p(t) :- p(t-1).
#program check(t).
:- query(t), not p(5)."""


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("t(1).\nslot(1..h).\n1 { at(T,S) : slot(S) } 1 :- t(T).", 2, "`h` is used as a number, but nothing sets it"),
        ("#external rain.\nwet :- rain.\n:- not wet.", 1, "`rain` is external"),
        ("p(a;b).\nbanned(b).\nok(P) :- p(P), not banned(P).\n:- p(P), not ok(P).", 2, "`banned(b)` keeps `ok(b)`"),
        ("edge(1,2).\nr(Y) :- egde(1,Y).\n:- not r(2).", 2, "Did you mean `edge/2`?"),
        ("{ c(X) } :- node(X).\nok :- c(X), edge(X,_), node(X).\n:- not ok.", 1, "lacks its instance"),
        (
            "s(1). e(1,2).\nreach(X) :- s(X).\nraech(Y) :- reach(X), e(X,Y).\n:- not reach(2).",
            3,
            "Did you mean `reach/1`?",
        ),
        ("e(1,2).\ne(3,4).\nr(1). r(Y) :- r(X), e(X,Y).\nx :- r(2), e(2,4).\n:- not x.", 4, "`e(2,4)`"),
        ("n(1).\na :- n(X), b.\nb :- a.\n:- not a.", 2, "needs such an atom already"),
        ("n(1..3).\nbig(X) :- n(X), X > 3.\nok :- big(_).\n:- not ok.", 2, "is false"),
        ("{ a }. b :- not a.\nok :- a, b.\n:- not ok.", 2, "cannot all hold"),
        ("n(1..9). r(1).\ne(X,X+1) :- n(X), X != 7.\nr(Y) :- r(X), e(X,Y).\n:- not r(9).", 2, "`7 != 7` is false"),
        ("n(1..2). 1 { m(X) : n(X) } 1.\nmoved :- m(X).\n:- moved.", 1, "bounds"),
        ("val(1;2;8;9).\n{ x(V) } :- val(V).\n:- not x(10).", 1, "The nearest: `val(9)`, `val(8)`"),
        (STEPS, 2, "`imax`"),
        ("-b.\nok :- not -b.\n:- not ok. { b }.", 1, "`-b` keeps `ok`"),
    ],
)
def test_the_cause_comes_first(text, line, words):
    first = performed(Why, text).causes[0]
    assert (first.place.line, words in first.message) == (line, True), first.message


def test_the_facts_to_blame_are_minimal_and_apart_from_the_domain():
    job = performed(Why, "day(1..31).\n1 { meet(D) : day(D) } 1.\nmeet(24).\nmeet(25).\nother(1;2).")
    assert job.found.blamed == ["meet(24)", "meet(25)"]
    assert [each.place.line for each in job.causes] == [3, 4, 2, 1]
    (bounds,) = job.conflict
    assert list(bounds.facts)[:2] == job.found.blamed and bounds.domain == {f"day({x})" for x in range(1, 32)}


def test_facts_behind_a_derived_atom_are_narrowed_down():
    text = "e(1,2; 2,3; 1,3; 3,4; 4,5). n(1..5).\n1 { c(X,1..2) } 1 :- n(X).\nbad :- e(X,Y), c(X,C), c(Y,C).\n:- bad."
    assert sorted(performed(Why, text).found.blamed) == ["e(1,2)", "e(1,3)", "e(2,3)"]


def test_the_fact_that_asks_for_an_impossible_atom_is_named():
    job = performed(Why, "row(1..9).\n{ at(X) } :- row(X).\nclue(3,a).\nclue(10,b).\n:- clue(X,_), not at(X).")
    assert 4 in [each.place.line for each in job.causes[:3]]


def test_a_cut_is_said():
    job = performed(Why, "day(1..99).\n100 { meet(D) : day(D) }.")
    assert job.conflict[0].has_more_facts and "left out" in job.findings()[0].related[-1].message


def test_an_edge_conflict_has_its_cycle():
    (edges,) = performed(Why, "e(1,2). e(2,3). e(3,1). e(3,4).\n#edge (X,Y) : e(X,Y).").conflict
    assert "1 → 2 → 3 → 1" in edges.message and len(edges.ground_rules) == 3
    assert list(edges.facts) == ["e(1,2)", "e(2,3)", "e(3,1)"]


def test_a_constraint_that_was_meant_as_a_rule_is_named():
    job = performed(Why, "lamp(off,0). press(0).\n:- press(T), lamp(off,T), lamp(on,T+1).\n:- not lamp(on,1).")
    assert any(x.place.line == 2 and "a constraint derives nothing" in x.message for x in job.causes[:3])


def test_a_condition_of_a_choice_can_rule_an_expected_atom_out():
    job = performed(Why, "p(1..3).\n{ q(X) : p(X), X < 2 }.", expect=["q(3)"])
    assert "`X < 2` does not hold" in job.causes[0].message


def test_no_note_repeats():
    text = (
        "n(1..3). e(1,2; 2,3; 1,3).\n1 { c(X,1..2) } 1 :- n(X).\n:- e(X,Y), c(X,1), c(Y,1).\n:- e(X,Y), c(X,2), c(Y,2)."
    )
    notes = [(note.place, note.message) for each in performed(Why, text).findings() for note in each.related]
    assert notes and len(notes) == len(set(notes))


def test_the_conflict_stands_when_the_search_for_its_cause_takes_too_long(monkeypatch):
    release = why.threading.Event()
    monkeypatch.setattr(why, "_LEAST_SECONDS_FOR_THE_CAUSE", 0)
    monkeypatch.setattr(why.Inquiry, "of_checks", lambda *_: release.wait(30))
    job = performed(Why, "a.\n:- a.")
    release.set()
    assert (job.minimal, [each.place.line for each in job.causes], job.found.blamed) == (True, [2], None)
