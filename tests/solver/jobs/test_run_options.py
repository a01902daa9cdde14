"""A run with clingo's options, held against clingo, and what is said of its answer sets."""

import json
import random
import subprocess
import sys

import clingo
import pytest

from asp_lsp.solver.atom_text import in_order, split
from asp_lsp.solver.child.reading import lookalikes
from tests.support.running import answers

COSTLY = "1 { a(1..4) } 2. { h }. #show a/1. #minimize { X\\2,X : a(X) }. #project a/1. #heuristic h. [1,true]"


@pytest.mark.parametrize(
    "options",
    [
        "",
        "0 --opt-mode=optN",
        "2 --opt-mode=optN --quiet=1",
        "--quiet=1",
        "0 --opt-mode=enum,1 --project",
        "0 --opt-mode=ignore --heuristic=Domain --configuration=crafty",
        "--opt-mode=optN -e brave",
        "--opt-mode=ignore --enum-mode=cautious -q1",
        "--opt-strategy=usc --sign-def=pos --no-restarts",
    ],
)
def test_the_answer_sets_are_clingos(options):
    command = [sys.executable, "-m", "clingo", "--outf=2", *options.split()]
    report = json.loads(subprocess.run(command, input=COSTLY, capture_output=True, text=True).stdout)
    job, found = answers(COSTLY, *options.split())
    expected = [(sorted(each["Value"]), each.get("Costs", [])) for each in report["Call"][0]["Witnesses"]]
    assert [(each.atoms, each.cost) for each in found] == expected
    assert job.counts.total() == report["Models"]["Number"]


def test_threads_find_each_answer_set_once():
    _, found = answers("{ a(1..9) }.", "0", "-t", "4")
    assert [each.number for each in found] == list(range(1, 513))
    assert len({tuple(each.atoms) for each in found}) == 512


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("{ a; b }.", "-e brave", "2 atoms hold in some answer set."),
        ("a. { b }.", "-e cautious", "1 atom holds in every answer set."),
        ("{ a; b }.", "-e brave 1", "found so far"),
        ("1 { a; b }. :~ a. [1] :~ b. [1,b]", "-e brave", "on the way to the optimum"),
        ("1 { a; b; c }. :~ a. [1,a] :~ b. [1,b] :~ c. [2]", "--opt-mode=optN", "2 optimal answer sets, at cost 1,"),
        ("a. :~ a. [3]", "--opt-mode=opt,2", "within the bound"),
        ("a. :~ a. [3]", "", "Others may be as good"),
        ("{ a(1..3) }. #maximize { X : a(X) }. b. #show b/0.", "--project", "not proven optimal, since `--project`"),
        (
            "{ a(1..3) }. #maximize { X : a(X) }. b. #show b/0.",
            "--project --opt-mode=optN",
            "optimal answer set, at cost 6",
        ),
        ("{ a(1..3) }. #maximize { X : a(X) }.", "--project", "the optimum is proven, at cost 6"),
        ("&dom { 1..3 } = x. &maximize { x }.", "--project", "not proven optimal"),
        ("&dom { 1..3 } = x. &maximize { x }.", "--translate-opt=100", "proven, at cost 3 (maximised)"),
        ("{ a }. &dom { 1..3 } = x. &minimize { x }.", "0 --opt-mode=ignore", "only answer sets that improve"),
        ("&diff { 0 - x } <= -3.", "--minimize-variable=x,2", "within the bound"),
    ],
)
def test_the_summary_says_what_was_found(text, words, message):
    assert message in answers(text, *words.split())[0].message


@pytest.mark.parametrize(
    ("text", "described"),
    [
        ("#minimize { 3 }.", "3"),
        ("#maximize { 3 }.", "3 (maximised)"),
        ("#maximize { -3 }.", "-3 (maximised)"),
        (":~ . [-3@1]", "-3 at priority 1"),
        ("#const p = 2. #maximize { 7@p }. #minimize { 2@1 }.", "7 at priority 2 (maximised), 2 at priority 1"),
        ("#maximize { X@X : X = 1..2 }.", "2 at priority 2 (maximised), 1 at priority 1 (maximised)"),
        ("#maximize { 7 }. #minimize { 2 }.", "-5"),
        ("#maximize { 7@3 }. #minimize { 2@X : X = 1 }.", "7 at priority 3 (maximised), 2 at priority 1"),
        ("&dom { 1..5 } = x. &maximize { x }.", "5 (maximised)"),
    ],
)
def test_costs_are_told_as_they_were_written(text, described):
    job, found = answers(text)
    assert job.objective.describe(found[-1]) == described


@pytest.mark.parametrize(
    ("text", "words", "predicates"),
    [
        ("{ h(1) }. g :- h(1). f(1..3). a. #show a/0.", "0", ["g/0", "h/1"]),
        ("{ a; -h }. k :- a. #show a/0.", "0", ["-h/0"]),
        ("{ a }. h :- a. #show a/0.", "0", []),
        ("{ a; h }. #show a/0.", "0 --project", []),
        ("{ a; h }.", "0 --show-preds=a/0", ["h/0"]),
        ("{ a }. #show a.", "0", ["a/0"]),
        ("{ h }. #show. :~ h. [1]", "0 --opt-mode=enum", []),
        ("{ h; g }. #show. :~ g. [1]", "0 --opt-mode=optN", ["h/0"]),
    ],
)
def test_answer_sets_that_print_alike(text, words, predicates):
    assert answers(text, *words.split())[0].differ_in == predicates


def test_a_difference_is_still_found_once_reading_all_atoms_has_become_too_much(monkeypatch):
    monkeypatch.setattr(lookalikes, "_ATOMS_TO_READ", 400)
    text = "f(1..100). { a(1..5) }. { h(1..2) } :- a(1), a(2), a(3), a(4), a(5). #show a/1."
    assert answers(text, "0")[0].differ_in == ["h/1"]


def remarks(text, *words, **options):
    return [(each.place.line, each.message) for each in answers(text, *words, **options)[0].remarks()]


def test_each_message_of_clingo_stands_once_at_its_line():
    text = "n(1..5000).\nhalf(X/0) :- n(X).\n{ a(1..2) }.\nb(X+c) :- a(X).\n#show t : numb."
    found = remarks(text, expect=["not t"])
    assert [(line, message.partition(":")[0]) for line, message in found] == [
        (2, "operation undefined"),
        (4, "operation undefined"),
        (5, "atom does not occur in any rule head"),
    ]
    assert remarks(text, "-Wnone") == []


def test_messages_that_differ_for_each_ground_rule_leave_room_for_others():
    found = remarks("p(1..300). q(X) :- p(X), #sum { f(X) : p(X) } > 0.\nr(X/0) :- p(X).")
    assert [line for line, message in found if "global" not in message] == [1, 2]


def test_consequences_prove_no_optimum():
    job, found = answers("1 { a; b; c } 1. #maximize { 3 : a; 2 : b; 1 : c }.", "-e", "cautious")
    assert job.result == "satisfiable" and not any(map(job.is_optimal, found))


@pytest.mark.parametrize("atom", ["move(X,_)", "move(X, 1..2)", "-move(_,X)"])
def test_a_message_has_the_authors_own_variables(atom):
    ((_, message),) = remarks(f"n(1). a(X) :- n(X), {atom}.")
    assert message == f"atom does not occur in any rule head: {atom}"


@pytest.mark.parametrize(
    ("statement", "option", "others"),
    [
        ("#project a/0.", "--project", "--project=show"),
        ("#project a : a.", "--project", "--no-project"),
        ("#heuristic a. [1,true]", "--heuristic=Domain", "--heuristic=Vsids"),
    ],
)
def test_a_statement_without_effect_names_its_option(statement, option, others):
    text = f"{{ a }}.\n{statement}\n{statement}"
    ((line, message),) = remarks(text)
    assert line == 2 and f"`{option}`" in message
    assert remarks(text, others) == remarks(text) and remarks(text, option) == []


SATURATED = "a ; b. a :- b. b :- a."
ONLY_BY_PREDICATE = "p(1) ; p(2). p(3) :- p(1)."
NON_CONVEX = "ok :- #count { X : c(X) } != 1. c(1..2) :- ok. { c(1) }."


@pytest.mark.parametrize(
    ("lines", "causes"),
    [
        ([ONLY_BY_PREDICATE, "r :- #count { X : p(X) } != 1."], []),
        ([SATURATED], [(1, "disjunction")]),
        (["p(1) ; p(2). p(1) :- p(2). p(2) :- p(1).", "p(3) ; p(4)."], [(1, "disjunction")]),
        ([ONLY_BY_PREDICATE, SATURATED], [(2, "disjunction")]),
        ([ONLY_BY_PREDICATE, NON_CONVEX], [(2, "aggregate")]),
        ([NON_CONVEX, "no :- #count { X : d(X) } != 1, u. d(1..2) :- no."], [(1, "aggregate")]),
        ([SATURATED, NON_CONVEX], [(1, "disjunction"), (2, "aggregate")]),
        (["x :- y. y :- x.", "x :- x : y.", ONLY_BY_PREDICATE], [(2, "conditional literal")]),
    ],
)
def test_statistics_name_the_causes_of_the_second_level(lines, causes):
    level = answers("\n".join(lines), "--stats", "0")[0].second_level()
    assert [(each.place.line, each.kind) for each in level["causes"]] == causes
    assert level["needed"] == (level["checks"] > 0) == bool(causes)


JOBS = "1 { first(a;b) } 1. &diff { 0 - end } <= -9 :- first(a). &diff { 0 - end } <= -4 :- first(b)."


@pytest.mark.parametrize("sign", ["pos", "neg"])
def test_clingo_dl_minimises_a_variable(sign):
    job, found = answers(JOBS, "--minimize-variable=end", "--propagate=full", f"--sign-def={sign}")
    assert (job.result, found[-1].atoms, found[-1].cost) == ("optimum", ["first(b)"], [4])
    assert answers(JOBS, "--minimize-variable=end,3")[0].result == "unsatisfiable"


def test_clingcon_takes_its_options():
    assert answers("&sum { x } > 0.", "0", "--max-int=3")[0].counts.total() == 3


@pytest.mark.parametrize(
    ("text", "option", "words"),
    [
        ("a.", "--opt-mode=best", "clingo does not take `best` for `--opt-mode`"),
        ("a.", "--propagate=full", "is an option of clingo-dl"),
        (JOBS, "--max-int=3", "is an option of clingcon"),
        (JOBS, "--propagate=much", "clingo-dl does not take `much`"),
        (JOBS, "--minimize-variable=start", "`start`, which gets no integer value"),
        (JOBS, "--minimize-variable=X", "takes a variable"),
    ],
)
def test_an_option_that_does_not_fit_is_named(text, option, words):
    job, _ = answers(text, option)
    assert job.failed and words in job.message


def random_symbol(rng, depth):
    if not depth or rng.random() < 0.3:
        simple = [clingo.Number(rng.randint(-12, 12)), clingo.String('a,("\\'), clingo.Function("c"), clingo.Supremum]
        return rng.choice(simple)
    name = rng.choice(["", "f", "_g'"])
    return clingo.Function(name, [random_symbol(rng, depth - 1) for _ in range(rng.randint(1, 3))])


def test_printed_terms_are_split_as_clingo_built_them():
    rng = random.Random(0)
    for symbol in (random_symbol(rng, 3) for _ in range(500)):
        is_compound = symbol.type == clingo.SymbolType.Function
        assert split(str(symbol))[1] == (list(map(str, symbol.arguments)) if is_compound else [])


def test_numbers_are_in_order():
    texts = [f"p({number},a)" for number in (-2147483648, -10, -9, -1, 0, 2, 10, 2147483647)] + ["p(a,a)"]
    assert in_order(texts[::-1]) == texts


@pytest.mark.parametrize("length", [4090, 4091, 4092, 9000])
def test_a_long_atom_is_printed_whole(length):
    atom = f'p("{"x" * length}")'
    assert answers(atom + ".")[1][0].atoms == [atom]
