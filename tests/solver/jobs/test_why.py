import pytest

from asp_lsp.solver.child.reading import evidence
from asp_lsp.solver.child.solving import Solver
from asp_lsp.solver.jobs.why import Why
from asp_lsp.solver.messages import CapError
from tests.support.running import performed

COLOURING = """\
node(1..5). colour(r;g).
edge(1,2). edge(2,3). edge(1,3). edge(4,5).
next(X,Y) :- edge(X,Y).
1 { has(X,C) : colour(C) } 1 :- node(X).
:- next(X,Y), has(X,C), has(Y,C).
:- has(4,r).
"""
STEPS = """\
#include <incmode>.
#const imax = 3.
at(0,0).
#program step(t).
1 { at(X+1,t); at(X,t) } 1 :- at(X,t-1).
#program check(t).
:- query(t), not at(5,t).
"""


def lines(job):
    return [each.place.line for each in job.conflict]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{a}.\n:- a.\n:- not a.", [2, 3]),
        ("b.\n:- .", [2]),
        ("b.\n#false.", [2]),
        ("#const a = 1. a.\n:- a.", [2]),
        ("b.\n3 { a; c }.", [2]),
        ("b.\n{ a(1..2) } = X :- X = 3.", [2]),
        ("p(1,2).\n:- p(X;_,Y).", [2]),
        ("p(1).\nq.\n- p(X) :- X = 1..2.", [1, 3]),
        ("-p(1;2).\np(X) :- -q(X).\n-q(2).\nq(1).", [1, 2]),
        ("a :- not b.\nb :- not c.\nc :- not a.\nd :- not e.\ne :- not d.", [1, 2, 3]),
        ("c.\nb :- c.\na :- b, not a.", [3]),
        ("a :- not not b.\nb :- not a.", [1, 2]),
        ("b.\na :- #sum { 1 : a } != 1.", [2]),
        ("a ; b.\na :- b.\nb :- a.\nc :- a, not c.", [4]),
        ("a.\n#edge (1,2) : a.\n#edge (2,1).", [2, 3]),
        ("{ a(1..2) }.\n:- not #avg { X : a(X) } > 1.\n:- a(2).\n:- a(3).", [2, 3]),
        ("{ a }. #minimize { 1 : a }.\n:- a. % é\n:- %* c *% not a .", [2, 3]),
        ("&diff { a - b } <= -1.\n&diff { c - a } <= 5.\n&diff { b - a } <= -1.", [1, 3]),
        ("&dom { 1..5 } = x.\n&show { x }.\n&sum { x } > Y :- Y = 2..5.", [1, 3]),
        (STEPS, [7]),
    ],
)
def test_each_kind_of_conflict(text, expected):
    job = performed(Why, text)
    assert (job.result, job.minimal, lines(job)) == ("unsatisfiable", True, expected), job.message


def test_a_conflict_has_values_and_the_facts_behind_them():
    bounds, constraint = performed(Why, COLOURING).conflict
    assert bounds.ground_rules == [{"X": "1"}, {"X": "2"}, {"X": "3"}]
    assert len(constraint.ground_rules) == 6
    assert {"X": "1", "Y": "3", "C": "g"} in constraint.ground_rules
    edges = {atom: place.document.text[slice(*place.span)] for atom, place in constraint.facts.items() if "e(" in atom}
    assert {atom for atom in edges if "edge" in atom} == {"edge(1,2)", "edge(2,3)", "edge(1,3)"}
    assert (edges["edge(2,3)"], edges["node(2)"]) == ("edge(2,3).", "node(1..5).")


def test_a_step_is_among_the_values():
    assert performed(Why, STEPS).conflict[0].ground_rules == [{"t": "2"}]


def test_an_odd_loop_that_takes_part_is_noted():
    job = performed(Why, "{a}.\n:- not a.\np :- a, not p.\nq :- b, not q. {b}.")
    assert (lines(job), [each.line for each in job.loops]) == ([2], [3])


@pytest.mark.parametrize(
    ("text", "expect", "expected", "words"),
    [
        ("{ b }.\na :- b.\n:- b.", "a", [3], "constraint"),
        ("b(1). c(1).\na(X) :- b(X), not c(X).\na(2) :- b(1).", "a(1)", [2], "`not c(X)` does not hold"),
        ("#const n = 2. b(1).\na(X) :- b(X).", "a(n)", [2], "`a(2)`, since `b(X)`"),
        ("b.\na :- b.", "not a", [2], "against the expectation"),
        ("{ b }.\na :- b.\n-a.", "a", [2, 3], "clashes with `-a`"),
        ("{ b }.\n-a :- b.\na :- not b.", "-a, a", [2, 3], "other expectations"),
        ("b.\n#external a.", "a", [2], "external"),
        ("b.\n#external a. [true]", "not a", [2], "against the expectation"),
        ("b.\na.\na :- b.", "not a", [2], "against the expectation"),
        ("b(1).\n#show a(X) : b(X).", "not a(1)", [2], "against the expectation"),
        ("b(1).\n#show a(X) : b(X).", "a(2)", [2], "`b(X)` does not hold"),
        ("{ b }.\n#show a : b.\n:- b.", "a", [3], "constraint"),
        ("b.\na(1). a(2).", "a(3)", [2], "Neither this"),
    ],
)
def test_why_an_atom_cannot_hold(text, expect, expected, words):
    job = performed(Why, text, expect=[expect])
    assert (job.minimal, lines(job)) == (True, expected)
    assert words in job.conflict[0].message


@pytest.mark.parametrize("in_detail", [False, True])
def test_a_cap_leaves_the_smallest_conflict_so_far(in_detail):
    def cap(job):
        if job.found.conflict and any(job.found.conflict.values()) == in_detail:
            raise CapError("it took more than 1 s")

    job = performed(Why, COLOURING, on_news=cap)
    assert (job.result, job.minimal) == ("unsatisfiable", False)
    assert {4, 5} <= set(lines(job))
    assert "may not be minimal" in job.message


@pytest.mark.parametrize(
    "needless", ["goal :- mid.", "goal :- #count { 1 : coin } > 0.", "goal :- echo. echo :- goal.", "{ goal }."]
)
def test_only_the_rules_that_force_an_unwanted_atom_are_blamed(needless):
    for rules, line in ([f"goal :- seed.\n{needless}", 2], [f"{needless}\ngoal :- seed.", 3]):
        job = performed(Why, f"seed. other. {{ coin }}. mid :- other, coin.\n{rules}", expect=["not goal"])
        assert (job.minimal, lines(job), list(job.conflict[0].facts)) == (True, [line], ["seed"])


@pytest.mark.parametrize(("rest", "expect"), [("-goal.", []), ("stop.", ["goal"])])
def test_each_rule_for_an_atom_rests_on_its_own_facts(rest, expect):
    job = performed(Why, f"a. b. {rest}\ngoal :- a, not stop.\ngoal :- b, not stop.", expect=expect)
    assert [each.facts.keys() - {"stop"} for each in job.conflict[-2:]] == [{"a"}, {"b"}]


def test_rules_that_force_an_atom_only_together_are_all_blamed():
    assert lines(performed(Why, "{ a }.\ngoal :- a.\ngoal :- not a.", expect=["not goal"])) == [2, 3]


def test_a_conflict_with_distinct_ends():
    job = performed(Why, "&dom { 1..2 } = x.\n&dom { 1..2 } = y.\n&dom { 1..2 } = z.\n&distinct { x; y; z }.")
    assert (job.minimal, lines(job)) == (True, [1, 2, 3, 4])


def test_a_long_chain_does_not_take_a_call_of_the_solver_for_each_link(monkeypatch):
    monkeypatch.setattr(evidence, "_MAX_CALLS", 0)
    calls, solve = [], Solver.solve
    monkeypatch.setattr(Solver, "solve", lambda *arguments, **named: calls.append(1) or solve(*arguments, **named))
    links = "".join(f"\n:- a({each}), not a({each + 1})." for each in range(1, 200))
    job = performed(Why, "{ a(1..200) }. :- not a(1). :- a(200)." + links)
    assert (job.minimal, len(job.conflict)) == (True, 201) and len(calls) < 70
