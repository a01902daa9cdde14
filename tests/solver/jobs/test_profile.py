import pytest

from asp_lsp.solver.jobs.profile import Profile
from tests.support.running import performed

SETTING = "d(1..10). { a(1..10) }.\n"


@pytest.mark.parametrize(
    ("statement", "size"),
    [
        ("p(1..7).", 7),
        ("p(1..7) :- .", 7),
        ("p(X,Y) :- d(X), d(Y), X < Y.", 45),
        (":- a(X), a(Y), not d(X+Y).", 55),
        (":- d(X), d(Y), d(X*Y), a(Y*X*2).", 10),
        ("p(X) :- d(X), X > 10.", 0),
        ("{ p(X,Y) : d(X) } :- d(Y).", 100),
        ("{ p(1..5) : }.", 5),
        ("1 { p(X,Y) : d(X) } 1 :- d(Y).", 100 + 10),
        ("p(X,Y) : d(X) :- d(Y).", 100 + 10),
        (":- d(Y), #count { X : a(X), X < Y } > 2.", 45 + 7),
        ("s(S) :- S = #count { X,Y : d(X), d(Y) }.", 100 + 1),
        ("s(S) :- S = #count { X : a(X) }.", 11 * 10 + 11),
        ("s(Y,S) :- S = #count { X : a(X) }, Y = 1..3.", 11 * 10 + 3 * 11),
        ("s(S) :- d(S), S = #count { X : a(X) }.", 10 * 10 + 10),
        ("q(Y) :- d(Y), a(X) : d(X), X < Y.", 45 + 10),
        ("#minimize { X : a(X); 1,X : d(X), X > (8) }.", 12),
        (":~ a(X). [X]", 10),
        ("#show X : a(X).", 10),
        ("#external e(1..3). [true]", 3),
        ("#heuristic a(X) : d(X). [1,true]", 10),
        ("#edge (X,Y) : a(X), a(Y), X < Y.", 45),
        ("&sum { X : d(X), X < Y } > 0 :- d(Y).", 45 + 10),
        ("r(1;X+1) :- d(X), r(X).", 0),
        ("p(X) :- X = @f(3).\n#script (python)\ndef f(x): return [x] * x.number\n#end.", 3),
    ],
)
def test_ground_rules_and_elements_are_counted(statement, size):
    job = performed(Profile, SETTING + statement, run_scripts=True)
    assert not job.error, job.message
    assert [cost.size for cost in job.costs() if cost.place.line == 2] == [size]


def test_facts_stay_facts_so_that_grounding_ends():
    job = performed(
        Profile, "stop(5).\nn(0).\nend(X) :- stop(X), #count { Y : stop(Y) } = 1.\nn(X+1) :- n(X), not end(X)."
    )
    assert [(cost.place.line, cost.size) for cost in job.costs()] == [(4, 5), (3, 2)]


def test_steps_add_up():
    job = performed(
        Profile, "#include <incmode>.\n#program step(t).\np(1..t,t).\n#program check(t).\n:- query(t), t < 3."
    )
    assert [(cost.place.line, cost.size) for cost in job.costs()] == [(3, 6), (5, 3)]


def test_aggregates_that_clingo_lacks_are_profiled():
    job = performed(Profile, SETTING + ":- #avg { X,Y : a(X), a(Y) } > 3.")
    assert not job.error
    assert job.costs()[0].place.line == 2
