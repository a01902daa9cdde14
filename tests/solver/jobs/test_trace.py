import pytest

from asp_lsp.commands.outcomes import outcome
from asp_lsp.solver.jobs.trace import Question, Trace
from tests.support.running import performed

STEPS = """#include <incmode>.
at(0,0).
#program step(t).
at(X+1,t) :- at(X,t-1).
#program check(t).
:- query(t), not at(2,t)."""


def traced(text, atom, number=None, **options):
    job = performed(Trace, text, Question(atom, number), **options)
    return outcome(job, lambda place: {"file": place.document.name, "line": place.line})


def shape(text, atom, **options):
    return [(x["literal"], x["kind"], x["line"], x["because"]) for x in traced(text, atom, **options)["steps"]]


def test_a_derivation_ends_at_facts_and_choices_and_has_each_step_once():
    found = traced("n(1..2).\n{ c(X) } :- n(X).\nok(X) :- c(X), n(X), not bad(X).", "ok(2)", expect=["c(2)"])
    assert (found["holds"], found["forced"]) == (True, False)
    assert [(x["literal"], x["kind"], x["line"], x["instance"], x["because"]) for x in found["steps"]] == [
        ("ok(2)", "rule", 3, {"X": "2"}, ["c(2)", "n(2)", "not bad(2)"]),
        ("c(2)", "choice", 2, {"X": "2"}, ["n(2)"]),
        ("n(2)", "fact", 1, {}, []),
        ("not bad(2)", "absent", None, {}, []),
    ]


@pytest.mark.parametrize(
    ("text", "atom", "kind", "line", "because"),
    [
        ("e(1,2).\ne(X,Y) :- e(Y,X).", "e(1,2)", "fact", 1, []),
        ("e(1,2).\ne(X,Y) :- e(Y,X).", "e(2,1)", "rule", 2, ["e(1,2)"]),
        ("p(1..3).\np(7..9).", "p(8)", "fact", 2, []),
        ("#const n = 2.\np(n;n+1).", "p(n)", "fact", 2, []),
        ('p(-1,"a,b",(1,),#inf,-f(x)).', 'p(-1,"a,b",(1,),#inf,-f(x))', "fact", 1, []),
        ("#const a = 1. a.\nb :- a.", "b", "rule", 2, ["a"]),
        ("a.\n#external e : a. [true]", "e", "external", 2, []),
        ("a.\n-b :- a.", "-b", "rule", 2, ["a"]),
        ("a. { b }.\nb :- a.", "b", "rule", 2, ["a"]),
        ("a :- b. b :- a.\nb :- c.\nc.", "b", "rule", 2, ["c"]),
        ("p(1).\n#show q(X) : p(X).", "q(1)", "rule", 2, ["p(1)"]),
        ("p(1).\n#show (X,X) : p(X).", "(1,1)", "rule", 2, ["p(1)"]),
        ("p(1). #show.\nhidden :- p(1).", "hidden", "rule", 2, ["p(1)"]),
        ("p(1..2). q(1..2).\nall :- q(X) : p(X), X > 1.", "all", "rule", 2, ["q(2)", "p(2)"]),
        ("p(1..2).\nok :- #avg { X : p(X) } > 1.", "ok", "rule", 2, ["p(1)", "p(2)"]),
        (STEPS, "at(2,2)", "rule", 4, ["at(1,1)"]),
        (STEPS, "query(2)", "external", 1, []),
        ("a.\n&diff { 0 - x } <= -3 :- a.\nb :- a.", "b", "rule", 3, ["a"]),
    ],
)
def test_the_whole_language(text, atom, kind, line, because):
    assert shape(text, atom)[0][1:] == (kind, line, because)


def test_an_aggregate_has_its_value_and_what_counted():
    (step, *_) = traced("w(a,2; b,3; c,9). p(a;b).\nok :- #sum { W,X : p(X), w(X,W) } = 5.", "ok")["steps"]
    counted = ["p(a)", "w(a,2)", "p(b)", "w(b,3)"]
    assert step["aggregates"] == [{"text": "#sum { W,X : p(X), w(X,W) } = 5", "value": "5", "counted": counted}]
    assert step["because"] == counted


def test_double_negation_is_a_test_and_no_step():
    (step,) = traced("a :- not not a.", "a", expect=["a"])["steps"]
    assert (step["because"], step["aggregates"]) == ([], [{"text": "not not a", "value": None, "counted": ["a"]}])


def test_a_recursive_aggregate_counts_only_what_came_before():
    text = "f(1,2; 2,1; 1,3; 2,3; 3,2). in(1).\nin(Y) :- f(_,Y), #count { X : in(X), f(X,Y) } >= 1."
    steps = {x["literal"]: x for x in traced(text + "\nall :- in(2), in(3).", "all")["steps"]}
    assert not ("in(3)" in steps["in(2)"]["because"] and "in(2)" in steps["in(3)"]["because"])
    assert not any("note" in each for each in steps.values())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a ; b. a :- b. b :- a.", "saturation"),
        ("a :- #count { 1 : a; 2 : b } != 1. b :- a.  a :- b.", "saturation"),
        ("&diff { 0 - x } <= -3. &diff { x - 0 } <= 3. a :- &diff { x - 0 } <= 5.", "theory atom"),
    ],
)
def test_it_says_what_is_no_plain_derivation(text, words):
    assert any(words in step.get("note", "") for step in traced(text, "a", expect=["a"])["steps"])


def test_an_absent_atom_has_the_first_failing_literal_of_each_rule():
    text = "p(1). b(1).\nq(X) :- p(X), not b(X).\nq(X) :- p(X), X > 1.\nq(X) :- r(X), p(X).\n{ q(X) } :- p(X).\nq(2)."
    found = traced(text, "q(1)", expect=["not q(1)"])
    assert (found["holds"], found["forced"], found["steps"][0]["because"]) == (False, False, ["b(1)", "not r(1)"])
    assert [(x["line"], x["fails"], x["message"]) for x in found["steps"][0]["rules"]] == [
        (2, "not b(X)", "`b(1)` holds"),
        (3, "X > 1", "`1 > 1` is false"),
        (4, "r(X)", "`r(1)` does not hold"),
        (5, "q(X)", "the body holds, but the atom was not chosen"),
    ]


def test_the_walk_back_through_time_ends_at_its_start():
    assert [x[0] for x in shape("t(0..2). on(T) :- on(T-1), t(T).", "on(1)")] == [
        "not on(1)",
        "not on(0)",
        "not on(-1)",
    ]


def test_absent_atoms_do_not_rest_on_themselves():
    assert [(x[0], x[3]) for x in shape("a :- not b. b :- not a.", "b", expect=["a"])] == [
        ("not b", []),
        ("a", ["not b"]),
    ]


def test_it_takes_the_best_or_the_named_answer_set():
    text = "1 { a(1..3) } 1. #maximize { X : a(X) }."
    assert traced(text, "a(3)")["holds"]
    holds = [traced(text, "a(3)", number, arguments={"opt-mode": "ignore"})["holds"] for number in (1, 2, 3, 4)]
    assert sorted(holds[:3]) == [False, False, True] and holds[3] is None


def test_forced_is_about_all_answer_sets_whatever_they_cost():
    assert [traced("a. { b }. :~ b. [1]", atom)["forced"] for atom in "abc"] == [True, False, True]


def test_a_script_is_called_and_what_its_main_adds_is_unexplained():
    script = "#script (python)\nimport clingo\ndef up(x): return clingo.Number(x.number + 1)\n%s#end."
    script += "\np(1). q(@up(X)) :- p(X), r."
    assert shape(script % "" + " r.", "q(2)", run_scripts=True)[0][3] == ["p(1)", "r"]
    main = 'def main(c):\n    c.add("r.")\n    c.ground([("base", [])])\n    c.solve()\n'
    assert shape(script % main, "q(2)", run_scripts=True)[-1][:2] == ("r", "unexplained")


def test_a_long_chain_is_followed_without_recursion():
    steps = shape("p(0). p(X+1) :- p(X), X < 20000.", "p(20000)")
    assert len(steps) == 20001 and steps[-1][:2] == ("p(0)", "fact")
