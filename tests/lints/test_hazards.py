"""A fix that claims to keep the answer sets is marked where clingo could print something else after it."""

import pytest

from asp_lsp.lints.fixes.bulk import fix_all
from asp_lsp.rewrite.roles import Style, Variant
from tests.support.linting import findings, fixed
from tests.support.solving import answer_sets, load, rewritten

MARK = "may change the answer sets"
FOLD = "{ a(1..2) }. odd :- S = #sum { 2,X : a(X) }, 0 < S < 2. "


def first_fix(text, code):
    [finding] = findings(text, code)
    return next(iter(finding.fixes()))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (FOLD + ":~ odd. [1@2]", "the optimisation statement on line 1"),
        (FOLD + "\nn(0). n(X+1) :- n(X), odd.", "the rule on line 2 builds ever larger terms"),
        (FOLD + "#external e : odd. [true]", "the `#external` on line 1"),
        (
            "#external e(1..2). [true] t(1..2). on(T) :- t(T), N = #count { X : e(X); 0 : on(T-1) }, N != 1.",
            "may lose the external `e/1`",
        ),
    ],
)
def test_a_fold_is_marked(text, reason):
    fix = first_fix(text, "compared-assignment")
    assert MARK in fix.title and reason in fix.title and not fix.keeps_meaning


def test_a_fold_that_nothing_can_tell_is_not_marked():
    assert first_fix(FOLD + ":~ a(1). [1]", "compared-assignment").keeps_meaning


def test_renaming_a_variable_meets_no_hazard():
    assert first_fix("p(X) :- q(X,Y). :~ p(X). [X]", "lone-variable").keeps_meaning


UNKNOWN_SIGNS = "#external e. [true] go :- #sum { W,I : p(I), w(I,W); -1,e : e } >= -1. p(I) :- w(I,_), go."


@pytest.mark.parametrize("facts", ["", "#defined w/2. w(0,1)."])
def test_a_rewrite_is_marked_and_left_to_the_user_where_some_facts_lose_an_external(facts):
    text = UNKNOWN_SIGNS + facts
    [finding] = findings(text, "possible-non-convex-recursion") or findings(text, "non-convex-recursion")
    fix = next(iter(finding.fixes()))
    assert "change" in fix.title and fix_all(*load(text)).text == text
    instance = "w(1,2; 2,-1)."
    assert answer_sets(fixed(finding, fix.title) + instance) != answer_sets(text + instance)


FIRST = "go :- #count { X : a(X) } != 1. a(1..2) :- go."
SECOND = "go :- start, #count { X : b(X) } != 1. b(1..2) :- go."


def test_modular_rewrites_of_two_files_share_no_name():
    results = [rewritten(text, Style(Variant.MODULAR)).text for text in (FIRST, SECOND)]
    assert answer_sets("\n".join([*results, "a(1)."])) == answer_sets(f"{FIRST} {SECOND} a(1).")


def test_a_bulk_fix_avoids_the_names_of_its_neighbours():
    first = fix_all(*load(FIRST), neighbours=[SECOND]).text
    second = fix_all(*load(SECOND), neighbours=[first]).text
    assert answer_sets("\n".join([first, second, "a(1)."])) == answer_sets(f"{FIRST} {SECOND} a(1).")
