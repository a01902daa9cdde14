import sys

import pytest

from asp_lsp.solver.jobs.run import Run
from asp_lsp.solver.messages import CapError
from tests.support.running import performed

STEPS = "#include <incmode>. #show at/1. #program check(t). at(t) :- query(t). :- query(t), t = 2."


@pytest.mark.parametrize(
    ("constants", "steps"),
    [("", [0]), ("#const imin = 4.", [0, 1, 3]), ('#const istop = "UNSAT".', [0, 1]), ("#const imax = 0.", [])],
)
def test_incmode_stops_where_clingo_does(constants, steps):
    found = []
    performed(Run, constants + STEPS, found.append)
    assert [each.atoms for each in found] == [[f"at({step})"] for step in steps]


def test_a_cap_keeps_what_was_found_and_proves_no_optimum():
    def cap(job):
        if job.count:
            raise CapError("it took more than 1 s")

    found = []
    job = performed(Run, "{ a(1..5) }. #maximize { X : a(X) }.", found.append, on_news=cap)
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
