import subprocess
import sys
from collections import Counter

import clingo
import pytest

from tests.support import judge
from tests.support.compiling import compiled
from tests.support.mutation import CASES
from tests.support.programs import sample
from tests.support.seeds import how_many
from tests.support.solving import answer_sets, sets
from tests.support.trials import judged

CLASP = [sys.executable, "-m", "clingo", "--mode=clasp"]
DIRECTIVES = """\
{ p(1..3) }. -q("a b") :- p(1).
#external e. [true]
#external f. [free]
#external g.
1 #sum { 2,a : r(1); -1,b : r(2) } 2 :- e, #avg { X : p(X) } >= 2.
#minimize { X@1,X : p(X); 5@2 : not f }.
#show p/1. #show -q/1. #show r/1. #show e/0. #show g/0. #show both : f, p(2). #show always.
"""


def printed(command, program):
    lines = subprocess.run([*command, "0"], input=program, capture_output=True, text=True).stdout.split("\n")
    assert any("SATISFIABLE" in line or "OPTIMUM" in line for line in lines), lines
    answers = (lines[index + 1] for index, line in enumerate(lines) if line.startswith("Answer:"))
    return Counter(frozenset(answer.replace('"a b"', "a_b").split()) for answer in answers)


@pytest.fixture
def clasp():
    return [*CLASP, "--opt-mode=ignore"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_the_cases_in_clasp(case, clasp):
    text = case.read_text(encoding="utf-8")
    beyond_clingo = case.stem in ("average", "parity", "external-on-cycle")
    expected = judge.stable_models(text) if beyond_clingo else answer_sets(text)
    for modular in (False, True):
        assert printed(clasp, compiled(text, modular=modular, form="smodels")) == expected


@pytest.mark.parametrize("form", ["smodels", "aspif"])
def test_random_programs_in_clasp(form, clasp):
    for seed in range(500, 500 + how_many(6, 30)):
        program = sample(seed)
        output = compiled(program.encoding + program.facts, program.constants, seed % 2 == 0, form)
        # clasp's preprocessing is wrong on rare programs, and without it clasp repeats the answer sets of others.
        expected = judged(program)
        assert printed(clasp, output) == expected or printed([*clasp, "--eq=0"], output) == expected, seed


def test_the_command_pipes_into_clasp(cli, write, clasp):
    rule, rest = "#const goal = 1. ok :- #count { 1 : a; 2 : b; 3 : c } != goal.", "{ c }. a :- ok. b :- a. a :- b."
    write("a.lp", rule)
    output = cli("compile", "a.lp", "-", "-c", "goal=2", "--output", "smodels", stdin=rest.encode())
    assert printed(clasp, output.out) == answer_sets(rule + rest, {"goal": 2}) == sets("ok a b c")


@pytest.mark.parametrize("form", ["text", "aspif", "smodels"])
def test_show_minimize_and_externals_carry_over(form):
    solver = [sys.executable, "-m", "clingo"] if form == "text" else CLASP
    by_hand = DIRECTIVES.replace("#avg { X : p(X) } >= 2", "#sum { X-2 : p(X) } >= 0, p(_)")
    for mode in ("--opt-mode=ignore", "--opt-mode=optN --quiet=1"):
        expected = printed([sys.executable, "-m", "clingo", *mode.split()], by_hand)
        assert printed([*solver, *mode.split()], compiled(DIRECTIVES, form=form)) == expected


def test_the_bounds_of_two_aggregates_in_a_rule_expand_independently():
    text = "{ a; b }. p :- #count { 1 : a } = (0;2), #count { 1 : b } = (1..2)."
    assert answer_sets(compiled(text)) == answer_sets(text) == sets("", "a", "a b", "b p")


def statements(aspif, kind):
    return [list(map(int, line.split()[1:])) for line in aspif.split("\n") if line.startswith(f"{kind} ")]


def disjunctions(text, modular=False):
    return sum(rule[0] == 0 and rule[1] > 1 for rule in statements(compiled(text, modular=modular, form="aspif"), 1))


def test_weights_are_never_negative():
    texts = [DIRECTIVES, *("".join(sample(seed)[:2]) for seed in range(80))]
    bodies = [rule[2 + rule[1] :] for text in texts for rule in statements(compiled(text, form="aspif"), 1)]
    weights = [weight for body in bodies if body[0] == 1 for weight in body[4::2]]
    assert len(weights) > 100 and min(weights) >= 0


@pytest.mark.parametrize(
    ("aggregate", "refined", "modular"),
    [
        ("#count { X : p(X) } != 1", 3, 3),
        ("#count { X : p(X) } != 0", 0, 0),
        ("#count { X : p(X) } = 2", 0, 3),
        ("#count { X : g(X) } != 1", 0, 2),
        ("#sum { 1 : p(1); -1 : g(1) } >= 0", 0, 1),
        ("#sum { 2,X : p(X) } != 3", 0, 0),
        ("not #count { X : p(X) } != 1", 0, 0),
    ],
)
def test_disjunction_only_where_it_is_needed(aggregate, refined, modular):
    text = f"{{ g(1..2); p(1..2) }}. ok :- {aggregate}. p(1..3) :- ok."
    assert (disjunctions(text), disjunctions(text, modular=True)) == (refined, modular)


def test_the_ground_graph_is_finer_than_the_predicates():
    text = "next(1,2). next(2,3). { on(1,a;1,b) }. on(U,(a;b)) :- next(T,U), #count { X : on(T,X) } != 1."
    assert disjunctions(text) == 0


THEORY = "#theory t { term { }; &a/0 : term, {<}, term, any }. { p }. &a { f(1) : p } < 2 :- #odd { 1 : p }."


@pytest.mark.parametrize(
    ("text", "form", "words"),
    [
        ("{ a }. #heuristic a. [1,sign]", "smodels", "cannot hold #heuristic"),
        ("{ a }. #edge (1,2) : a.", "smodels", "cannot hold #edge"),
        (THEORY, "text", "cannot hold theory atoms"),
        ("{ a; b }. c :- #sum { 2000000000 : a; 2000000001 : b } > 5.", "text", "32 bits"),
        ("p(X) :- q.", "text", "Unsafe variable `X`"),
        ("#const a = b. #const b = a.", "text", "cyclic constant definition"),
        ("#script (python)\ndef f(): return 1\n#end. p(@f()).", "text", "--run-scripts"),
        ("p(@f(1)).", "text", "no script defines `@f`"),
        ("&diff { a - b } <= 3.", "aspif", "no `#theory` defines `&diff/0`"),
    ],
)
def test_clear_errors(inline_cli, text, form, words):
    done = inline_cli("compile", "-", "--output", form, stdin=text.encode())
    assert (done.returncode, done.out) == (1, "") and words in done.err


def test_aspif_holds_theory_atoms_heuristics_edges_and_projections(write):
    text = THEORY + " #heuristic p. [1,sign] #edge (1,2) : p. #project p/0."
    aspif = compiled(text, form="aspif")
    assert all(statements(aspif, kind) for kind in (3, 7, 8))
    control = clingo.Control()
    control.load(str(write("ground.aspif", aspif)))
    assert [str(atom.term) + str(atom.guard[1]) for atom in control.theory_atoms] == ["a2"]


def test_smodels_says_how_it_shifts_negative_costs(inline_cli):
    done = inline_cli("compile", "-", "--output", "smodels", stdin=b"{ a }. #maximize { 3 : a }.")
    assert done.returncode == 0 and "every cost at priority 0 is 3 higher" in done.err


@pytest.mark.parametrize("reader", [":~ not go. [1@2]", "stop :- not go. #project stop/0."])
def test_grounding_the_text_again_keeps_the_priorities_and_the_projection(reader):
    text = "{ x }. go :- #sum { W,X : a(X), w(X,W) } != 1. a(1) :- go. " + reader

    def outcome(program):
        control = clingo.Control(["0", "--warn=none", "--opt-mode=enum", "--project"])
        control.add(program)
        control.ground([("base", [])])
        with control.solve(yield_=True) as models:
            return [model.priority for model in models]

    assert outcome(compiled(text)) == outcome(text)
