import pytest

from asp_lsp.analysis.index.program import Program
from asp_lsp.solver.job import JobOptions
from asp_lsp.solver.jobs.ground_rules import Ground
from asp_lsp.solver.process import Caps
from asp_lsp.syntax.document import Document
from tests.support.running import in_process

BASE = "#const k = 2. n(1..k). { p(X) } :- n(X). w(1,5).\n"


def grounded(text, offset=0):
    document = Document(text, "main.lp")
    *_, (_, last) = document.statements()
    return in_process(Ground(Program([document]), JobOptions(Caps()), last, offset))


@pytest.mark.parametrize(
    ("statement", "rules"),
    [
        ("q(X+1) :- p(X), not w(X,_).", ["q(3) :- p(2), not w(2,_)."]),
        (":- p(X), p(Y), X < Y.", [":- p(1), p(2)."]),
        ("m(1..k).", ["m(1).", "m(2)."]),
        ("1 { q(X) : n(X), X > 1 } k.", ["1 <= { q(2) : n(2) } <= 2."]),
        ("a ; q(X) : n(X).", ["a; q(1) : n(1); q(2) : n(2)."]),
        ("s(S) :- S = #sum { W,X : p(X), w(X,W) }, S > 0.", ["s(5) :- 5 = #sum { 5,1 : p(1), w(1,5) }."]),
        ("a :- p(X) : n(X); not not p(1).", ["a :- p(1) : n(1); p(2) : n(2); not not p(1)."]),
        ("#maximize { W@2,X : p(X), w(X,W) }.", [":~ p(1), w(1,5). [-5@2,1]"]),
        ("#show f(X) : p(X), X > 1.", ["#show f(2) : p(2)."]),
        ("#external e(X) : w(X,_).", ["#external e(1) : w(1,5)."]),
        ("#heuristic p(X) : w(X,W). [W,true]", ["#heuristic p(1) : w(1,5). [5,true]"]),
        ("#edge (X,W) : w(X,W).", ["#edge (1,5) : w(1,5)."]),
        ("&diff { s(X) - 0 } <= W :- w(X,W).", ["&diff { s(1) - 0 } <= 5 :- w(1,5)."]),
    ],
)
def test_each_kind_of_statement(statement, rules):
    assert grounded(BASE + statement).found.texts == rules


@pytest.mark.parametrize(
    ("statement", "literal"),
    [
        ("a :- p(X), X > k.", "X > k"),
        ("a :- p(X), missing(X).", "missing(X)"),
        ("a :- p(X), not n(X).", "not n(X)"),
        ("a(1..h).", "1..h"),
        ("a :- #count { X : p(X) } > 2.", "#count { X : p(X) } > 2"),
    ],
)
def test_the_literal_to_blame_for_no_ground_rule(statement, literal):
    job = grounded(BASE + statement)
    assert job.obstacle[0].one_line == literal and f"because of `{literal}`" in job.message


def test_a_constraint_too_large_to_ground_comes_a_page_at_a_time():
    job = grounded("{ p(1..1000) }. :- p(X), p(Y), p(Z), p(W).", offset=100)
    assert (len(job.found.texts), job.found.texts[0]) == (100, ":- p(1), p(1), p(1), p(101).")
    assert job.message.startswith("At least")


def test_a_directive_has_none():
    assert "not on a statement" in grounded("a. #show a/0.").message
