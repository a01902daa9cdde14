import sys

import pytest

from asp_lsp.solver.jobs.profile import Profile
from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.jobs.why import Why
from asp_lsp.solver.messages import CapError
from tests.support.running import answers, performed

STEPS = "#include <incmode>. #show at/1. #program check(t). at(t) :- query(t). :- query(t), t = 2."


@pytest.mark.parametrize(
    ("constants", "steps"),
    [("", [0]), ("#const imin = 4.", [0, 1, 3]), ('#const istop = "UNSAT".', [0, 1]), ("#const imax = 0.", [])],
)
def test_incmode_stops_where_clingo_does(constants, steps):
    found = []
    performed(Run, constants + STEPS, found.extend)
    assert [each.atoms for each in found] == [[f"at({step})"] for step in steps]


def test_a_cap_keeps_what_was_found_and_proves_no_optimum():
    def cap(job):
        if job.counts:
            raise CapError("it took more than 1 s")

    found = []
    job = performed(Run, "{ a(1..5) }. #maximize { X : a(X) }.", found.extend, on_news=cap)
    assert (job.result, job.found.exhausted, len(found)) == ("satisfiable", False, 1)
    assert "not proven optimal" in job.message


@pytest.mark.parametrize(
    ("text", "module", "package"),
    [("&diff { a - b } <= 1.", "clingodl", "clingo-dl"), ("&sum { a } = 1.", *["clingcon"] * 2)],
)
def test_a_missing_solver_is_named(monkeypatch, text, module, package):
    monkeypatch.setitem(sys.modules, module, None)
    job = performed(Run, text, print)
    assert job.failed
    assert f"{sys.executable} -m pip install {package}" in job.message


UNTIL_UNSAT = '#include <incmode>. #const istop = "UNSAT". #program step(t). p(t). :- p(2).'
SOLVES_TWICE = """#script (python)
def main(control):
    control.ground()
    control.solve()
    control.add("more", [], ":- a.")
    control.ground([("more", [])])
    control.solve()
#end. a."""


@pytest.mark.parametrize(("text", "steps"), [(UNTIL_UNSAT, [0, 1]), (SOLVES_TWICE, [0])])
def test_the_result_is_that_of_the_last_step(text, steps):
    job, found = answers(text, run_scripts=True)
    assert (job.result, [each.step for each in found]) == ("unsatisfiable", steps)
    assert job.message == f"No answer set in step {len(steps)}. Earlier steps had {len(steps)}."


def test_a_cap_in_a_later_step_leaves_the_result_unknown():
    def cap(job):
        if job.stage.step == 1:
            raise CapError("it took more than 1 s")

    job, found = answers(UNTIL_UNSAT, on_news=cap)
    assert (job.result, len(found)) == ("unknown", 1)


ALL_COSTS = """#script (python)
def main(control):
    control.configuration.solve.opt_mode = "enum"
    control.configuration.solve.models = 0
    control.ground()
    control.solve()
#end."""


@pytest.mark.parametrize("rest", ["&dom { 1..9 } = x. &maximize { x }.", ALL_COSTS])
def test_no_optimum_is_claimed_that_the_solver_did_not_prove(rest):
    job, _ = answers("{ a }. #minimize { 1 : a }. " + rest, run_scripts=True)
    assert job.result == "satisfiable" and "optimum" not in job.message


@pytest.mark.parametrize("atoms", ["a(1..2).", "{ a(1..3) } = 2."])
def test_costs_are_not_cut_to_32_bits(atoms):
    _, found = answers(atoms + " #minimize { 2000000000@1,X : a(X); -2000000000@3,X : a(X); 7@2 }.")
    assert found[-1].cost == [-4_000_000_000, 7, 4_000_000_000]


@pytest.mark.parametrize(
    ("rest", "term"),
    [
        ("#show q(X) : p(X).", "q(1)"),
        ("#show. #show -q(X) : p(X).", "-q(1)"),
        ("#show X : r(X). r(q) :- p(1).", "q"),
        ("#show q(1) : p(1), not p(2). q(1) :- p(1), p(2).", "q(1)"),
        ("#show q : #avg { X : p(X) } < 2.", "q"),
        ("#include <incmode>. #const imin = 2. #program step(t). #show q(t) : p(t).", "q(1)"),
    ],
)
def test_an_expectation_agrees_with_what_is_printed(rest, term):
    def printed(*expect):
        job, found = answers("{ p(1..2) }. " + rest, "0", expect=expect)
        return sorted(each.atoms for each in found if each.step == job.stage.step)

    everything = printed()
    assert printed(term) == [each for each in everything if term in each] != []
    assert printed(f"not {term}") == [each for each in everything if term not in each] != []


@pytest.mark.parametrize("kind", [Why, Profile])
def test_an_error_in_an_edited_text_names_its_line(kind):
    text = "{ p(1..2) }. -p(3).\n:- #avg { X : p(X);\n  1 : -\n p(3) } > 1.\n\n#const n = m. #const m = n."
    assert "main.lp:6: error: cyclic constant definition" in performed(kind, text).message


def test_a_program_with_one_of_our_names_is_refused():
    job, found = answers("_asp_lsp_shown(a,b).")
    assert "reserved" in job.message and not found
