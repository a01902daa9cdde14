"""What the refined rewrite writes, where a longer or slower form would be right too."""

import random
import re

import pytest

from asp_lsp.rewrite.roles import Style
from benchmarks.rewrite_cost import FAMILIES, SUBSET_SUM, ground_rules
from tests.support.client import ROOT
from tests.support.judge import stable_models
from tests.support.linting import codes, findings, fixed, marked
from tests.support.mutation import CASES
from tests.support.solving import answer_sets, rewritten
from tests.support.trials import everything

COINS = "exists(a,1). exists(b,2). all(c,2). all(d,3). bound(5)."
QUIET = {"recursive-aggregate"}


def code(text):
    return re.sub("%.*", "", text)


@pytest.mark.parametrize("facts", ["", "true(e,1).", "true(c,2). true(e,-4).", "true(a,1). all(a,1)."])
def test_a_derived_domain_takes_in_the_facts_of_an_instance(facts):
    result = rewritten(SUBSET_SUM).text
    assert "#external" not in result and set(codes(result)) <= QUIET
    assert answer_sets(result + COINS + facts) == stable_models(SUBSET_SUM + COINS + facts)


def test_only_what_a_recursive_rule_derives_is_saturated():
    [either] = re.findall(r".* ; .*", rewritten(SUBSET_SUM).text)
    assert "all(X,C)" in either and "_dom" not in either


def test_the_warning_returns_when_a_later_rule_has_no_counterpart():
    text = rewritten(SUBSET_SUM).text + "true(X,C) :- more(X,C), unequal."
    assert {"non-convex-recursion", "possible-non-convex-recursion"} & set(codes(text))


def test_a_counterpart_is_not_taken_for_the_rule_that_copies_facts():
    text = "{ q(X) : d(X) }. p(X) :- q(X). p(X) :- q(Y), d(X), X < Y. p(X) :- d(X), #count { Y : p(Y) } != X."
    result = rewritten(text, Style(thorough=True), wanted=everything)
    assert result.rewritten == 1 and not rewritten(result.text, Style(thorough=True), wanted=everything).rewritten


def test_the_rules_of_one_rewrite_do_not_look_endless_to_the_next():
    text = "ok :- #sum { 1,X+1 : p(X); W-1,X+1 : p(X), w(X,W) } != 0. ok :- #count { X : p(X) } != 1. p(1..2) :- ok."
    result = rewritten(text)
    assert (result.rewritten, result.refused) == (2, [])


def test_a_second_rewrite_shares_the_domain():
    text = SUBSET_SUM + "unequal :- #count { X,C : true(X,C) } != 1."
    result = rewritten(text).text
    assert "true_dom2" not in result and "#external" not in result
    assert answer_sets(result + COINS) == answer_sets(text + COINS)


@pytest.mark.parametrize(
    ("rules", "borrows"),
    [
        ("p(1) :- ok. p(Y) :- p(X), next(X,Y).", False),
        ("p(1..3) :- ok. q(f(X)) :- p(X), next(X,_). p(X) :- q(f(X)).", False),
        ("p(1) :- ok. p(X+1) :- p(X), X < 3.", False),
        ("p(N) :- N = #count { X : next(X,_) }, ok. p(1) :- ok.", True),
    ],
)
def test_the_grounder_is_asked_only_where_no_domain_can_be_derived(rules, borrows):
    text = f"next(1,2; 2,3). ok :- #count {{ X : p(X) }} != 2. {rules}"
    result = rewritten(text)
    assert result.rewritten == 1 and ("#external" in result.text) == borrows
    assert answer_sets(result.text) == answer_sets(text)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_rewrite_grounds_about_as_small_as_clingos_own(family):
    encoding, instance, _ = FAMILIES[family]
    facts = instance(random.Random(0), 60)
    assert round(ground_rules(rewritten(encoding).text + facts) / ground_rules(encoding + facts), 2) <= 1.1


def test_new_lines_are_short_and_new_sums_have_lower_bounds():
    texts = [path.read_text(encoding="utf-8") for path in (*CASES, *ROOT.glob("examples/*.lp"))]
    for text in texts:
        for line in set(rewritten(text).text.split("\n")) - set(text.split("\n")):
            assert len(line) <= 100 and ("#min" in line or not re.search(r"-\(-|\} <", code(line))), line


def test_a_long_aggregate_is_broken_over_lines():
    condition = ", ".join(f"a_rather_long_predicate_{number}(First,Second,Weight)" for number in range(4))
    text = f"chosen(First) :- candidate(First), #sum {{ Weight,Second : chosen(Second), {condition} }} != 3, z."
    result = rewritten(text)
    assert result.rewritten == 1 and max(map(len, result.text.split("\n"))) <= 100


def test_the_original_stays_in_a_comment_and_no_break_is_left_over():
    text = "on(X) :- node(X), ready(X),\n    #sum { -W,Y : on(Y), link(Y,X,W) } != 3,\n    not off(X).\n"
    result = rewritten(text).text
    assert result.startswith("on(X) :- node(X), ready(X), on_holds(X), not off(X).\n")
    assert "\n%   #sum { -W,Y : on(Y), link(Y,X,W) } != 3\n" in result
    assert not re.search(r"_scope|-\(-|\} <", code(result))


@pytest.mark.parametrize(
    "conditional",
    ["done(X) : needed(X)", "done(X) : task(X), needed(X)", "not bad(X) : needed(X)", "done(1;X) : needed(X;X+1)"],
)
@pytest.mark.parametrize("facts", ["", "needed(3).", "done(1). bad(2)."])
def test_a_recursive_condition_is_rewritten_under_all(conditional, facts):
    text = f"task(1..2). ok :- {conditional}. needed(X) :- task(X), ok. done(X) :- needed(X). {{ needed(1) }}."
    assert rewritten(text).text == text
    result = rewritten(text, Style(thorough=True), wanted=everything)
    assert result.rewritten == 1 and "recursive-condition" not in codes(result.text)
    assert answer_sets(result.text + facts) == answer_sets(text + facts + " #defined bad/1." + shows(result.text))


def shows(text):
    return " ".join(re.findall(r"#show \S+", text))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("tea : cup; jug. tea :- cup. cup :- jug.", ["cup"]),
        ("p(X) : d(X), q(X); r. q(X) :- p(X). d(1).", ["q(X)"]),
        ("{ tea : cup; jug }. cup :- jug.", []),
        ("tea : not not cup; jug. cup :- jug.", []),
        ("a(T) : b(T-1); c(T) :- time(T). b(T) :- c(T).", []),
        ("tea : cup(1); jug. cup(2) :- jug. { cup(1) }.", []),
    ],
)
def test_recursive_conditions_in_heads(text, found):
    assert list(map(marked, findings(text, "recursive-condition"))) == found


def titles(finding):
    return [fix.title for fix in finding.fixes() if not fix.keeps_meaning]


def test_an_accidental_cycle_is_offered_the_other_intent():
    [accident] = findings((ROOT / "examples/party.lp").read_text(encoding="utf-8"), "non-convex-recursion")
    assert "may change" in titles(accident)[0] and codes(fixed(accident, "not not")) == []
    [meant] = findings((ROOT / "examples/subset-sum.lp").read_text(encoding="utf-8"), "non-convex-recursion")
    assert titles(meant) == []


def test_tags_shorten_the_rewrite():
    text = (ROOT / "examples/company-control.lp").read_text(encoding="utf-8")
    [finding] = findings(text, "possible-non-convex-recursion")
    tagged = fixed(finding, "Tag each")
    assert "_off" in rewritten(text).text and "_off" not in rewritten(tagged).text
    assert not any("Tag" in title for title in titles(findings(tagged, "possible-non-convex-recursion")[0]))


TERMS = """
{ true(X) } :- exists(X).
true(Y) :- forall(Y), sat.
sat :- term(T), #sum { 1,V : true(V), pos(T,V); -1,V : true(V), neg(T,V) } >= N, N = #count { V : pos(T,V) }.
"""


def test_instances_that_derive_one_atom_share_their_saturation():
    facts = "exists(x). forall(y). term(1..2). pos(1,x). neg(1,y). pos(2,y)."
    result = rewritten(TERMS).text
    assert "true(V) ; true_false(V) :- forall(V), neg(_,V), not not sat." in result
    assert answer_sets(result + facts) == stable_models(TERMS + facts)
    # The same without the test on the answer set is the paper's wrong split, the other way round.
    assert answer_sets(re.sub(r"not not #sum.*", "", result) + facts) != stable_models(TERMS + facts)


def test_a_count_is_a_count_and_a_number():
    result = code(rewritten(TERMS).text)
    assert "#inf" not in result and "sat_holds(T)" in result and result.count("#sum") == 1


def test_a_determined_bound_moves_out_of_the_rule():
    text = "on(X) :- node(X), N = #count { Y : link(Y,X) }, #sum { W,Y : on(Y), link(Y,X,W) } != N."
    assert rewritten(text).text.startswith("on(X) :- node(X), on_holds(X).\n")


def test_a_domain_does_not_quote_the_bound_that_moves_out():
    text = "{ p(G) } :- #sum { X-2,X : q(X), X != G } > N, d(G), N = G-1.\nq(X) :- p(X).\n"
    result = rewritten(text, Style(thorough=True), wanted=everything)
    assert not result.refused and "p_dom(G) :- d(G).\n" in result.text
    assert answer_sets(result.text + "d(1..3).") == stable_models(text + "d(1..3).")


def test_variables_keep_their_names_and_order():
    result = rewritten("lit(L,T) :- relay(L), time(T), #count { M : lit(M,T), wire(M,L) } != 1.").text
    assert "lit_holds(L,T)" in result and "lit_false(L,T,M)" in result and "} >= High." in result
    assert "true_dom(X,C) :- true(X,C)." in rewritten(SUBSET_SUM).text


def test_a_long_guard_stands_once():
    text = (ROOT / "examples/company-control.lp").read_text(encoding="utf-8").replace("firm", "company")
    guard = re.search(r":- (.*),\n", text)[1]
    assert code(rewritten(text).text).count(guard) == 2


def test_no_new_rule_needs_its_own_head():
    text = "r(X) :- r(X), ok. r(X) :- e(X), ok. ok :- #count { X : r(X) } != 2."
    result = rewritten(text).text
    assert "r_dom(X) :- e(X)." in result and "r_dom(X) :- r_dom(X)" not in result
