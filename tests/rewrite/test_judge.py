"""The judge reproduces the paper's examples, so that it can be trusted with the rest."""

import pytest

from tests.support.judge import stable_models
from tests.support.solving import answer_sets, sets

GUESS = "x1 :- not not x1. x2 :- not not x2. y1 :- unequal. y2 :- unequal. :- not unequal. "
SUM = "#sum { 1,a : x1; 2,b : x2; 2,c : y1; 3,d : y2 }"
LOOP = " p :- q. q :- p."


def saturated(*atoms):
    return "".join(f"{x}f :- not {x}. {x}f :- aux. {x} ; {x}f :- not not aux. " for x in atoms)


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        pytest.param(f"{GUESS} unequal :- {SUM} != 5.", ["x1 unequal y1 y2"], id="subset sum"),
        pytest.param(f"{GUESS} unequal :- {SUM} > 5. unequal :- {SUM} < 5.", [], id="wrong: split"),
        pytest.param("p :- #sum { 1 : p; -1 : q } >= 0." + LOOP, ["p q"], id="negative weight"),
        pytest.param("p :- #sum { 1,a : p; 1,b : not q } >= 1." + LOOP, [], id="wrong: negation"),
        pytest.param("p ; q. p :- #avg { 5 : p; 3 : p; 2 : q; 7 : q } >= 4.", ["p"], id="average"),
        pytest.param("p :- #sum { 1 : p; -1 : q } > -1. p :- q.", ["p"], id="off the cycle"),
        pytest.param(
            "p :- aux. aux :- #sum { 1,a : p; 1,b : qf } > 0. " + saturated("q") + LOOP, ["p q aux qf"], id="rewritten"
        ),
        pytest.param(
            f"{GUESS} unequal :- aux. aux :- {SUM} > 5. {saturated('y1', 'y2')}"
            "aux :- #sum { 1,a : not x1; 2,b : not x2; 2,c : y1f; 3,d : y2f } > 3.",
            ["x1 unequal y1 y2 aux y1f y2f"],
            id="refined",
        ),
    ],
)
def test_the_papers_examples(program, expected):
    assert stable_models(program) == sets(*expected)


def test_variables_intervals_and_undefined_terms_as_in_clingo():
    program = "d(1;none). { p(X) } :- d(X). q(X+1) :- p(X). s(S) :- S = #sum { X : q(X); 1..2,a : p(none) }."
    assert stable_models(program, reach=8) == answer_sets(program)
