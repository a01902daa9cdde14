import pytest

from tests.support.linting import findings, fixed, reported
from tests.support.solving import answer_sets, sets


@pytest.mark.parametrize(
    ("literal", "severity"),
    [
        ("X != (1;2)", "warning"),
        ("(1;2) != X", "warning"),
        ("X != 1..2", "warning"),
        ("not X = (1;2)", "warning"),
        ("X != 1..n", "information"),
        ("not e(X,(1;2))", "hint"),
    ],
)
def test_the_fix_excludes_every_value(literal, severity):
    text = f"#const n = 2. d(1..3). e(1,1). e(2,2). p(X) :- d(X), {literal}. #show p/1."
    assert reported(text, "negated-pool") == [(severity, literal)]
    assert answer_sets(text) == sets("p(1) p(2) p(3)")
    assert answer_sets(fixed(findings(text, "negated-pool")[0], "Exclude")) == sets("p(3)")


@pytest.mark.parametrize(
    "text", [":- not p(1;2).", "a :- p(X), X = (1;2), not q.", "a :- p(X); X != (1;1).", "a :- p(X); X != (1,2)."]
)
def test_quiet(text):
    assert reported(text, "negated-pool") == []


@pytest.mark.parametrize(("high", "expected"), [(3, []), (4, [("warning", "D != (lo;hi)")])])
def test_constants_count_by_their_values(high, expected):
    assert reported(f"#const lo = 3. #const hi = {high}. w(D) :- d(D), D != (lo;hi).", "negated-pool") == expected
