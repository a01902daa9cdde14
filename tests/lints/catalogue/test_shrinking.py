"""`pairwise-constraint` and `minimized-assignment`."""

from collections import Counter

import clingo
import pytest

from asp_lsp.lints.fixes.bulk import fix_all
from tests.support.linting import codes, findings, fixed
from tests.support.solving import answer_sets, load, rewritten

BOARD = "{ at(1..2,1..2,1..2); q(1..3,1..3) } 3. col(1..2). #show at/3. #show q/2.\n"
SHOP = "price(1,3; 2,3; 3,-2; 4,none). m(1..2). { buy(1..4) }. #show buy/1.\n"
BILL = "bill(B) :- B = #sum { C,P : buy(P), price(P,C) }.\n"
LOAD = "load(M,L) :- m(M), L = #count { P : buy(P), P != M }.\n"


@pytest.mark.parametrize(
    ("constraint", "counted"),
    [
        (":- at(R,C,V), at(S,C,V), R != S.", ":- at(_,C,V), #count { R : at(R,C,V) } > 1."),
        (":- at(R,C,V), at(S,D,V), R > S.", ":- at(_,_,V), #count { R : at(R,_,V) } > 1."),
        (":- col(C), q(R,C), q(S,C), R < S.", ":- col(C), #count { R : q(R,C) } > 1."),
        (":- q(R,C), q(S,D), (R,C) != (S,D).", ":- #count { R,C : q(R,C) } > 1."),
        (
            ":- q(R,C), q(S,D), R < S, R-C = S-D.",
            ":- q(S,D), Key = S-D, #count { R : q(R,C), Key = R-C } > 1.",
        ),
        (
            ":- q(R,C), % first\n   q(S,C), not col(R), not col(S), R != S.",
            "% first\n:- q(_,C), #count { R : q(R,C), not col(R) } > 1.",
        ),
    ],
)
def test_pairs_become_a_count(constraint, counted):
    [finding] = findings(BOARD + constraint, "pairwise-constraint")
    assert fixed(finding, "#count") == BOARD + counted and next(iter(finding.fixes())).keeps_meaning
    assert answer_sets(BOARD + counted) == answer_sets(BOARD + constraint)
    assert "pairwise-constraint" not in codes(BOARD + counted)


@pytest.mark.parametrize(
    "statement",
    [
        ":- q(R,C), q(S,C), R <= S.",
        ":- q(R,C), q(S,D), R != S, C != D.",
        ":- q(R,C), q(S,D), R < S, |R-S| = |C-D|.",
        ":- q(R,C), q(S,C), col(R), R < S.",
        ":- q(R,C), q(C,R), R != C.",
        ":- q(R,C), q(S,C), q(R,S), R != S.",
        ":- q(R,C), q(S,_), R != S, col(C).",
        ":- q(R,C), q(S,C), R != S, #count { X : q(R,X) } > 1.",
        ":- col(R), col(S), R != S.",
        "twice :- q(R,C), q(S,C), R != S.",
    ],
)
def test_other_statements_get_no_hint(statement):
    assert findings(BOARD + statement, "pairwise-constraint") == []


def costs(text):
    control = clingo.Control(["0", "--opt-mode=enum", "--warn=none"])
    control.add(text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return Counter((frozenset(map(str, each.symbols(shown=True))), *each.cost) for each in models)


@pytest.mark.parametrize(
    ("statements", "result"),
    [
        (BILL + "#minimize { B : bill(B) }.", "#minimize { C,P : buy(P), price(P,C) }."),
        (BILL + "#maximize { -C@2,x : bill(C) }.", "#maximize { -C@2,P,x : buy(P), price(P,C) }."),
        (BILL.replace("sum", "sum+") + ":~ bill(B). [B]", ":~ buy(P), price(P,C), C > 0. [C,P]"),
        (":~ N = { buy(P) }. [N@1]", ":~ buy(P). [1@1,P]"),
        (LOAD + "#minimize { W@1,P : load(P,W) }.", "#minimize { 1@1,P,M : buy(P), P != M, m(M) }."),
        (
            BILL + "#minimize { B : bill(B); 3,P : buy(P) }.",
            '#minimize { C,P,"bill" : buy(P), price(P,C); 3,P : buy(P) }.',
        ),
    ],
)
def test_the_elements_become_the_costs(statements, result):
    [finding] = findings(SHOP + statements, "minimized-assignment")
    assert fixed(finding, "directly") == SHOP + result and next(iter(finding.fixes())).keeps_meaning
    assert costs(SHOP + result) == costs(SHOP + statements)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (SHOP.replace("#show buy/1.", "") + BILL + "#minimize { B : bill(B) }.", "no longer printed"),
        (SHOP + BILL + "#minimize { B : bill(B) }. #show bill/1.", "no longer printed"),
        (SHOP + BILL + "#minimize { B : bill(B) }. #project bill/1.", "#project"),
        ("{ buy(P) : price(P,_) }. #show.\n" + BILL + "#minimize { B : bill(B) }.", "an instance"),
        (SHOP + BILL + "#minimize { B : bill(B); 3 : buy(1) }.", "equal tuples"),
        (SHOP + LOAD + "#minimize { L : load(_,L) }.", "equal tuples"),
    ],
)
def test_the_fix_is_marked_where_it_may_change_something(text, reason):
    [finding] = findings(text, "minimized-assignment")
    [fix] = finding.fixes()
    assert not fix.keeps_meaning and "may change" in fix.title and reason in fix.title


def test_the_last_show_goes_on_hiding():
    text = SHOP.replace("buy/1", "bill/1") + BILL + "#minimize { B : bill(B) }."
    assert "#show.\n" in fixed(findings(text, "minimized-assignment")[0], "directly")


@pytest.mark.parametrize(
    "more", [":- bill(B), B > 5.", "bill(0).", "#show total(B) : bill(B).", "-bill(3).", "#external bill(1)."]
)
def test_a_value_that_is_needed_elsewhere_gets_no_hint(more):
    assert findings(SHOP + BILL + "#minimize { B : bill(B) }." + more, "minimized-assignment") == []


@pytest.mark.parametrize("cost", ["B*B : bill(B)", "B : bill(B), B > 3", "1@B : bill(B)", "B : m(B), not bill(B)"])
def test_a_cost_that_is_not_the_value_gets_no_hint(cost):
    assert findings(SHOP + BILL + f"#minimize {{ {cost} }}.", "minimized-assignment") == []


def test_neither_is_applied_in_bulk():
    text = BOARD + SHOP + BILL + "#minimize { B : bill(B) }. :- q(R,C), q(S,C), R != S."
    assert {"pairwise-constraint", "minimized-assignment"} <= set(codes(text))
    assert fix_all(*load(text)).text == rewritten(text).text == text
