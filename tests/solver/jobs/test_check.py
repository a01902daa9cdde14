import pytest

from asp_lsp.syntax import nodes as n
from tests.support.compiling import checked, program_of

NON_CONVEX = "non-convex-recursion"
POSSIBLE = "possible-non-convex-recursion"
UNDEFINED = ' q(1+"a").'
# Non-convex for all that the text shows, and off every cycle with these facts.
HARMLESS = "node(1..3). link(X,Y) :- road(X,Y+1). road(1,(3;4); 2,4).\n"
HARMLESS += "on(X) :- node(X), #count { Y : on(Y), link(X,Y) } != 1.\n"
# The rule for w/2 hides the signs of the weights from the static analysis.
SIGNED = "c(1,3; 2,1). w(X,W) :- c(X,1*W+2).\n"
STEP = SIGNED + "#program step(t).\non(1..2,t) :- #sum { W,X : on(X,t), w(X,W) } >= 0. on(1,t) :- on(2,t).\n"


def found(text, run_scripts=False, **options):
    codes = ("clingo", "not-grounded", NON_CONVEX, POSSIBLE, "recursive-aggregate", "recursive-condition")
    return [each for each in checked(program_of(text, **options), run_scripts) if each.code in codes]


def codes(text, **options):
    return [each.code for each in found(text, **options)]


def marked(finding):
    anchor, start, end = finding.place
    return anchor.text[start:end]


@pytest.mark.parametrize(
    "text",
    [
        "&diff { a - b } <= 3. p :- &diff { b - 0 } <= -1.",
        "&dom { 1..3; 5 } = x. &sum { 2*x; -y : p } != 4. { p }. &minimize { x }. &show { x/0 }. &distinct { x; y }.",
        '&sum { "1.5"*x; -y/2 } >= 0.',
        "#program always. { p }. #program dynamic. r :- 'p, not _p. :- &tel { >? (p & ~r) ;> < p }, not &final.",
        "{ p(1) }. r :- &k { p(1) }, not &m { not ~ p(1) }.",
        "&mine(1;2,3) { [a,b] ~> {c} } =:= d.",
        "#theory t { term { }; &own/0 : term, any }. &own { 1 }. &diff { a - b } <= 3.",
    ],
)
def test_a_theory_that_the_solver_supplies_is_no_error_and_hides_nothing(text):
    assert [marked(each) for each in found(HARMLESS + UNDEFINED + text)] == ['1+"a"']


@pytest.mark.parametrize(
    "atom", ["&own { 1 + 2 }.", "&own { 1 } < 2.", "&onw { 1 }.", "&own(1) { 1 }.", "&sum(1) { 1 }."]
)
def test_an_atom_that_breaks_the_programs_own_theory_is_an_error(atom):
    findings = found("#theory t { term { }; &own/0 : term, any; &sum/0 : term, any }. " + atom)
    assert {each.severity.name for each in findings} == {"ERROR"}


def test_the_rules_of_a_telingo_program_are_grounded():
    text = "#program initial. p(a). #program always. q(X+1) :- p(X). #program dynamic. p(X) :- 'p(X). r(1/0)."
    assert [marked(each) for each in found(text)] == ["X", "1/0"]


def test_eclingo_binds_variables_with_k():
    assert [marked(each) for each in found('b(a). r(X) :- &k { b(X) }, &k{-c(X)}, Y = 1+"a".')] == ['1+"a"']


@pytest.mark.parametrize(
    "weights",
    [
        "w(X,W) :- v(X,X,W). v(X,Y,W) :- v(Y,X,W). w(1,1).",
        "#defined w/2. w(1,1).",
        "w(1,1). w(2,W) :- c(1*W+2), not off. c(1). off :- not given.",
    ],
)
def test_a_verdict_stands_while_an_input_is_unknown(weights):
    assert codes(weights + " ok :- #sum { W,X : p(X), w(X,W) } >= 0. p(1..2) :- ok.")[0] in (POSSIBLE, NON_CONVEX)


def test_a_message_stands_at_its_place_behind_mended_text():
    assert [marked(each) for each in found('a v b :- c("é"),\u00a0 d(1+"a"). c("é"). { d(1) }.')] == ['1+"a"']


def test_a_nul_in_a_comment_hides_nothing():
    assert [marked(each) for each in found("a. % \0\n" + UNDEFINED)] == ['1+"a"']


def test_the_check_grounds_no_further_than_clingo():
    text = SIGNED + "e(1,2; 2,3). r(1). r(Y) :- e(_,Y), #count { X : r(X), e(X,Y) } >= 1."
    text += " on(1..2) :- not r(3), #sum { W,X : on(X), w(X,W) } >= 0. on(1) :- on(2)."
    assert NON_CONVEX not in codes(text) and NON_CONVEX in codes(text.replace("r(3)", "r(4)"))


def test_incmode_is_grounded_for_its_first_steps():
    text = "#include <incmode>.\n" + STEP + "x(1/(t-2)).\n#program check(t).\n:- query(t), not on(1,t)."
    warning, message = found(text)
    assert warning.code == NON_CONVEX and "with t = 1, it is true for {}, false for {on(2,1)}" in warning.message
    assert marked(message) == "1/(t-2)"
    assert codes(text + " #const imax = 2.") == [NON_CONVEX]


def test_the_first_steps_clear_no_verdict():
    text = "#include <incmode>.\n#program step(t).\non(1..t,t) :- #count { X : on(X,t), X > 2 } != 1."
    assert codes(text) == [NON_CONVEX]
    parts = tuple(n.Function("step", (n.Number(time),)) for time in (1, 2, 3))
    assert NON_CONVEX not in codes(text, parts=parts)


def test_configured_parts_are_grounded_with_the_programs_constants():
    assert codes(STEP) == [POSSIBLE]
    [warning] = found(STEP + "#const last = 7.", parts=(n.Function("step", (n.Function("last"),)),))
    assert "with t = 7," in warning.message


@pytest.mark.parametrize("run_scripts", [False, True])
@pytest.mark.parametrize(
    "script",
    ["(python)\ndef main(control):\n    pass\n", "(lua)\nfunction main(control)\nend\n"],
    ids=["python", "lua"],
)
def test_a_main_function_is_said_to_be_left_out_and_clears_nothing(script, run_scripts):
    assert codes(f"{HARMLESS}#script {script}#end.", run_scripts=run_scripts) == [NON_CONVEX, "not-grounded"]


def test_a_lua_script_stops_the_check_only_where_it_is_called():
    script = "#script (lua)\nfunction f(x) return x end\n#end. "
    assert codes(script + UNDEFINED, run_scripts=True) == ["clingo"]
    [hint] = found(script + "p(@f(1)).", run_scripts=True)
    assert hint.code == "not-grounded" and "Lua" in hint.message


def test_a_function_that_nothing_defines_is_reported_and_clears_nothing():
    warning, message = found(HARMLESS + "link(3,@f(1)).")
    assert (warning.code, marked(message)) == (NON_CONVEX, "@f(1)")


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("def f():\n    return 1 / 0", ":4 with ZeroDivisionError"),
        ("def f():\n    return 1", "not clingo symbols"),
        ("def f(", "SyntaxError"),
    ],
)
def test_a_script_that_fails_is_an_error(code, words):
    [error] = found(f"p(@f()).\n#script (python)\n{code}\n#end.", run_scripts=True)
    assert error.severity.name == "ERROR" and words in error.message and marked(error) == "#script"


@pytest.mark.parametrize("folder", [".", "sub"])
def test_a_script_imports_from_the_working_directory_and_its_own(cli, write, folder):
    write(f"{folder}/tools.py", "import clingo\ndef f(x): return [x, clingo.Number(7)]")
    write("sub/a.lp", "#script (python)\nfrom tools import f\n#end.\np(@f(1)).")
    assert "p(1).\np(7)." in cli("compile", "sub/a.lp", "--run-scripts").out


@pytest.mark.parametrize("code", ["def main(control): pass", "globals()['main'] = print"])
def test_compile_refuses_a_main_function(inline_cli, code):
    done = inline_cli("compile", "-", "--run-scripts", stdin=f"#script (python)\n{code}\n#end. a.".encode())
    assert (done.returncode, done.out) == (1, "") and "`main`" in done.err


@pytest.mark.parametrize(
    "text",
    [
        "road(a,b,1; b,c,1; a,c,5). far(a,0). town(b;c).\n"
        "far(T,D) :- town(T), D = #min { E+W : far(S,E), road(S,T,W) }, D < 20.",
        "step(1..3). live(0). live(T) :- step(T), #count { 1 : live(T-1) } >= 1.",
        "a :- #count { 1 : b } > 0. b :- not a.",
        "a :- not #count { 1 : a } > 0.",
        "a :- #count { 1 : b } > 0. a ; b.",
        HARMLESS,
    ],
)
def test_asp_core_2_goes_by_predicate_whatever_the_instance(text):
    [warning] = found(text, target="asp-core-2")
    assert warning.severity.name == "WARNING" and "ASP-Core-2" in warning.message


def test_asp_core_2_allows_an_aggregate_over_another_choice_of_the_same_rule():
    assert found("a :- #count { 1 : b } > 0. { a; b }.", target="asp-core-2") == []


CONDITIONAL = "ok(T) :- job(T), done(X) : needs(T,X). needs(T,X) :- edge(T,X), ok(X). done(X) :- ok(X). job(1..{}). "


@pytest.mark.parametrize(
    ("size", "rules", "words"),
    [
        (3, "{ edge(1,2; 2,3) }.", None),
        (2, "{ edge(1,2; 2,1) }.", "non-convex there. For example, with T = "),
        (20, "{ edge(X,Y) } :- job(X), job(Y).", "non-convex there. For example, with T = "),
        (2, "{ edge(1,2; 2,1) }. done(1..2).", None),
    ],
)
def test_a_recursive_condition_is_decided_on_the_ground_graph(size, rules, words):
    messages = [each.message for each in found(CONDITIONAL.format(size) + rules)]
    assert [words in message for message in messages] == [True] * bool(words)


def test_a_recursive_condition_stands_without_its_instance():
    [finding] = found(CONDITIONAL.format(2))
    assert finding.code == "recursive-condition" and "For example" not in finding.message
