import re

import clingo
import pytest

from asp_lsp.rewrite.roles import Style, Variant
from tests.support.judge import stable_models
from tests.support.mutation import CASES
from tests.support.solving import answer_sets, rewritten, sets
from tests.support.trials import everything

LOOP = "ok :- #count { 1 : a; 2 : b } != 1.\na :- ok.\nb :- ok.\n"


def case(name):
    return (CASES[0].parent / f"{name}.lp").read_text(encoding="utf-8")


@pytest.mark.parametrize("goal", ["0", "2", "3", "never", '"text"', "#inf", "#sup"])
def test_a_bound_can_be_set_to_anything_later(goal):
    text = case("constant-bound")
    assert answer_sets(rewritten(text).text, {"goal": goal}) == answer_sets(text, {"goal": goal})


@pytest.mark.parametrize("negation", ["", "not ", "not not "])
def test_an_undefined_bound_drops_the_rule(negation):
    text = f"{{ a }}. d(1;3;none). p(G) :- d(G), {negation}#avg {{ 2 : a }} != G-1."
    assert answer_sets(rewritten(text).text) == stable_models(text)


def test_a_predicate_stays_shown_when_an_earlier_rewrite_drops_its_last_mention():
    text = "{ c }. x :- #sum+ { -W : w(W), W > 0; 2 : c } <= 1.\n" + LOOP
    result = rewritten(text, Style(thorough=True), wanted=everything).text
    assert "w(W)" not in re.sub("%.*", "", result)
    assert answer_sets(result + "w(1). a. b.") == answer_sets(text + "w(1). a. b.") != sets()


def test_facts_in_sight_never_inform_the_rewrite():
    text = "w(1,1). w(2,2). ok :- #sum { W,X : p(X), w(X,W) } != 1. p(X) :- w(X,_), ok. p(1) :- p(3). p(3) :- p(1)."
    for facts in ("w(3,-1).", "w(3,-2). w(4,none).", "p(2). w(2,-1)."):
        assert answer_sets(rewritten(text).text + facts) == stable_models(text + facts)


def test_constants_can_make_tuples_equal():
    text = "#const x = 1. #const y = 2. ok :- #sum { 1,x : a; 1,y : b; 2 : c } != 1. a :- ok. b :- c. c :- a."
    assert answer_sets(rewritten(text).text, {"y": "1"}) == answer_sets(text, {"y": "1"})


def test_the_modular_form_survives_a_rule_that_closes_a_new_cycle():
    text = "p :- #sum { 1 : p; -1 : q } >= 0. p :- q. #show p/0. #show q/0."
    later = "q :- p."
    modular, refined = (rewritten(text, Style(each, thorough=True), wanted=everything) for each in list(Variant)[::-1])
    assert answer_sets(modular.text + later) == answer_sets(text + later) == sets("p q")
    assert answer_sets(refined.text + later) == sets()


def test_an_external_that_clingo_loses_is_kept():
    text = rewritten(case("external-on-cycle"), Style(thorough=True), wanted=everything).text
    assert answer_sets(text) == sets("e p", "e x")


def test_borrowed_globals_do_not_make_grounding_endless():
    text = "{ in(1) }. in(G) :- fine(G). fine(G) :- in(G), #count { 1 : in(G+1); 2 : in(G+2); 3 : in(G-1) } != 1."
    assert answer_sets(rewritten(text).text) == answer_sets(text)


def test_comments_indentation_and_a_missing_final_line_end_stay():
    text = "\tok :- c, % one\n\t  #count { 1 : a; %* two *%\n 2 : b % three\n } != 1. a :- ok. % four\nb :- ok. c."
    result = rewritten(text).text
    assert result.startswith("\tok :- c, % one\n\t  ok_holds.\n\t% ")
    assert "\n\t%* two *%\n\t% three\n\tok_holds :- " in result and "\n\ta :- ok. % four\n" in result
    assert not result.endswith("\n") and answer_sets(result) == answer_sets(text)


def test_a_file_with_cr_line_ends_gets_no_line_comment():
    text = LOOP.replace("\n", "\r")
    result = rewritten(text).text
    assert "\n" not in result and answer_sets(result) == answer_sets(text)


def test_a_stray_cr_is_not_taken_for_the_line_end():
    text = "c.\r" + LOOP.replace("; 2", "; % why\n2")
    assert answer_sets(rewritten(text).text) == answer_sets(text)


def test_names_are_fresh_across_rules_and_repeated_fixes():
    once = rewritten(LOOP + "{ ok_holds; a_false }.").text
    twice = rewritten(once + "\nok :- #count { 1 : a; 2 : b } != 1.").text
    assert set(re.findall(r"\b(?:ok_holds|a_false)\w*", twice)) == {
        *("ok_holds", "ok_holds2", "ok_holds3", "a_false", "a_false2", "a_false3")
    }
    assert answer_sets(twice) == answer_sets(LOOP + "{ ok_holds; a_false }.")


@pytest.mark.parametrize(
    ("shows", "added"), [("", True), ("#show t(1) : a.", True), ("#show.", False), ("#show a/0.", False)]
)
def test_new_atoms_stay_hidden(shows, added):
    text = LOOP + "-c :- a, not input(1).\n" + shows
    result = rewritten(text)
    assert result.adds_shows == added
    assert answer_sets(result.text + " input(2).") == answer_sets(text + " input(2).")


def solve_in_steps(text):
    control = clingo.Control(["0", "--warn=none"])
    control.add(text)
    control.ground([("base", [])])
    found = []
    for step in (1, 2, 3):
        control.ground([("step", [clingo.Number(step)])])
        with control.solve(yield_=True) as models:
            found.append(sorted(sorted(map(str, model.symbols(shown=True))) for model in models))
    return found


def test_a_step_of_a_multi_shot_program():
    text = case("multi-shot")
    assert solve_in_steps(rewritten(text).text) == solve_in_steps(text)


@pytest.mark.parametrize("earlier", ["{ p(a,2) }.", "p(a,3) :- not other. { other }."])
def test_a_rule_that_would_redefine_an_atom_stays_impossible(earlier):
    text = f"""{earlier}
        #program step(t).
        q(t) :- 1 = #count {{ I,0 : p(I,t); I,1 : p(I,t) }} >= 1.
        p(1,t).
        p(a,t) :- q(t)."""
    result = rewritten(text, Style(thorough=True), wanted=everything)
    assert result.rewritten == 1
    assert solve_in_steps(result.text) == solve_in_steps(text)


def test_time_0_belongs_to_base_where_the_steps_are_known_to_start_later():
    text = "#include <incmode>. { a(1,0) }. #program step(t). ok(t) :- { a(1..2,t) } != 1. a(X,t) :- a(X,t-1), ok(t)."
    assert rewritten(text).rewritten == 1


@pytest.mark.parametrize("reader", ["done(t) :- ok.", "done(T) :- ok, T = t.", "done :- other."])
def test_a_later_step_may_read_the_rewritten_atoms(reader):
    assert rewritten(f"{LOOP}#program step(t). {reader}").rewritten == 1


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (LOOP + "#external a.", "`a/0` is declared `#external`"),
        (LOOP + "c :- (.", "the statement on line 4 cannot be read"),
        (LOOP.replace("1 : a", "@f(1) : a"), "calls a script"),
        (LOOP.replace("ok :- #", "ok :- X = @f(1), #").replace("!= 1", "!= X"), "from a script call"),
        (LOOP.replace("ok :- #", "ok :- not c(X), #"), "`X` is unsafe"),
        ("#program step(t).\n" + LOOP, "`a` may belong to another solving step"),
        ("#const t = 1. #program step(t). ok(t) :- #count { X : a(X,t) } != 1. a(1..2,t) :- ok(t).", "a constant too"),
        (
            "{ a(1,0) }. #program step(t). ok(t) :- { a(1..2,t) } != 1. a(X,t) :- a(X,t-1), ok(t).",
            "another solving step",
        ),
        (LOOP + "#program later. { a }.", "`a` may belong to another solving step"),
        (LOOP + "#program step(t). done :- ok, late(t).", "line 4 gives atoms of `done/0` that another step"),
        (LOOP + "#const t = 1. #program step(t). done(t) :- b.", "`done/1` that another step may define"),
        (LOOP + "done :- ok. #program later. done.", "`done/0` that another step may define"),
        ("{ a }. #program later(u). a :- #avg { 1 : b } > 0.", "`a/0` that another step may define"),
        ("#const true = 1. p(S) :- S = #sum { 1 : p(0); -1 : p(1) }.", "the constant `true`"),
        ("ok :- #sum { 2147483647 : a; 2147483646 : b; 1 : c } != 1. a :- ok. b :- ok. c :- ok.", "32 bits"),
    ],
)
def test_refusals(text, reason):
    result = rewritten(text)
    assert result.text == text and reason in result.refused[0].reason


@pytest.mark.parametrize(
    "statement",
    [
        "ok :- {}.",
        ":- {}.",
        "ok :- not {}.",
        "ok :- not not {}, p(1).",
        "p(4) :- not {}.",
    ],
)
@pytest.mark.parametrize("aggregate", ["#avg { X : p(X) } >= 2", "#even { X : p(X) }", "#odd { X : p(X) }"])
def test_off_a_cycle_the_unsupported_aggregates_get_a_short_form(statement, aggregate):
    text = "{ p(1..3) }.\n" + statement.format(aggregate) + "\n#show ok/0. #show p/1."
    result = rewritten(text).text
    assert " ; " not in result and "#external" not in result and result.count(":-") <= 2
    assert answer_sets(result) == stable_models(text)


@pytest.mark.parametrize(
    "statement", ["#show even : {}.", ":~ {}. [1]", "#heuristic p(1) : {}. [1,sign]", "#edge (1,1) : not {}."]
)
def test_unsupported_aggregates_in_the_bodies_of_directives(statement):
    text = "{ p(1..3) }. #show p/1.\n"
    by_hand = text + statement.format("even") + " even :- #count { X : p(X) } = (0;2)."
    result = rewritten(text + statement.format("#even { X : p(X) }")).text
    options = ["--opt-mode=optN"]
    assert set(answer_sets(result, options=options)) == set(answer_sets(by_hand, options=options))
