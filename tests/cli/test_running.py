"""`run`, `why` and `profile`."""

import json

import pytest

ENDLESS = "lamp(on,0).\nlamp(S,T+1) :- lamp(S,T).\n"
MAIN = """#script (python)
from clingo import Number
def main(control):
    for step in (1, 2):
        control.ground([("step", [Number(step)])])
        with control.solve(yield_=True) as models:
            list(models)
#end.
#program step(t). p(t)."""


@pytest.fixture
def ask(inline_cli):
    def as_json(command, text, *options):
        done = inline_cli(command, "-", "--format", "json", *options, stdin=text.encode())
        return done.returncode, json.loads(done.out)

    return as_json


@pytest.mark.parametrize(
    ("text", "options", "result", "last"),
    [
        ("p(10;2;-1). -q.", (), "satisfiable", {"atoms": ["-q", "p(-1)", "p(2)", "p(10)"], "cost": []}),
        ("{ a(1..n) }. #maximize { X@X : a(X) }.", ("-c", "n=2"), "optimum", {"cost": [-2, -1]}),
        ("{ a; -b }.", ("--expect", "-b", "--expect", "not a"), "satisfiable", {"atoms": ["-b"]}),
        ("{ a(1..2) }. :- not #avg { X : a(X) } = 2. :- #even { X : a(X) }.", (), "satisfiable", {"atoms": ["a(2)"]}),
        ("#include <incmode>. #program check(t). :- query(t), t < 6.", (), "satisfiable", {"atoms": ["query(6)"]}),
        ("&diff { 0 - x } <= -3.", (), "satisfiable", {"assignment": {"x": 3}}),
        ("&dom { 1..5 } = x. &maximize { x }.", (), "optimum", {"assignment": {"x": 5}, "cost": [-5]}),
        (MAIN, ("--run-scripts",), "satisfiable", {"atoms": ["p(1)", "p(2)"]}),
    ],
)
def test_run(ask, text, options, result, last):
    status, found = ask("run", text, *options)
    assert (status, found["result"]) == (0, result)
    assert found["answer_sets"][-1].items() >= last.items()


def test_without_an_answer_set_run_fails_and_why_succeeds(ask):
    status, found = ask("run", "a.\n:- a.")
    assert (status, found["result"], found["exhausted"], found["answer_sets"]) == (1, "unsatisfiable", True, [])
    status, found = ask("why", "a(1).\n:- a(X).")
    (entry,) = found["conflict"]
    assert (status, found["minimal"], entry["line"], entry["instances"]) == (0, True, 2, [{"X": "1"}])
    assert entry["facts"] == [{"atom": "a(1)", "file": "-", "line": 1}]
    assert ask("why", "a.")[1]["result"] == "satisfiable"
    assert ask("why", "a.", "--expect", "b")[1]["conflict"][0]["file"] == "--expect"


def test_configured_companions_are_taken_along(inline_cli, write):
    write("asp-lsp.toml", '[[program]]\nfiles = ["rules.lp", "one.lp"]\nconstants = { n = 7 }\n')
    write("rules.lp", 'q(X) :- p(X). #show q/1. q("\x1b").')
    write("one.lp", "p(n).")
    assert inline_cli("run", "rules.lp").out.split() == ["Answer:", "1", "q(7)", 'q("\\x1b")', "SATISFIABLE"]
    assert "q(7)" not in inline_cli("run", "rules.lp", "--isolated").out
    assert "q(7)." in inline_cli("compile", "rules.lp").out


def test_a_real_child_runs_a_theory_and_explains_a_conflict(cli):
    assert "Assignment: x=3" in cli("run", "-", stdin=b"&diff { 0 - x } <= -3.").out
    assert "rests on `a(1)`" in cli("why", "-", stdin=b"a(1). :- a(X).").out


def test_why_fails_when_its_child_dies_after_the_first_conflict(cli):
    # The script runs anew for each grounding, and the second comes after the first conflict.
    script = "import os\nif 'SEEN' in os.environ: os._exit(3)\nos.environ['SEEN'] = '1'"
    done = cli("why", "-", "--run-scripts", stdin=f"#script (python)\n{script}\n#end. a. :- a.".encode())
    assert done.returncode == 1 and "crashed with status 3" in done.err


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        ("p(X).", (), 1, "unsafe-variable"),
        ("a.", ("--expect", "p(X)"), 2, "not a ground literal"),
        (MAIN, (), 1, "--run-scripts"),
        ("&diff { a - b } <= 1. :- #odd { 1 }.", (), 1, "`asp-lsp rewrite`"),
        ("&tel { > a }.", (), 1, "`&tel`"),
        ("a.\n#const n = 1.\n#const n = 2.", (), 1, "-:3"),
    ],
)
def test_what_cannot_run_names_the_cause(inline_cli, text, options, status, words):
    done = inline_cli("run", "-", *options, stdin=text.encode())
    assert (done.returncode, done.out) == (status, "")
    assert words in done.err


@pytest.mark.parametrize("command", [("profile",), ("compile",), ("check", "--ground")])
def test_the_statement_that_never_ends_is_blamed(cli, command):
    done = cli(*command, "-", "--time-limit", "0.3", stdin=ENDLESS.encode())
    assert done.returncode == 1
    assert "-:2:1: warning[grounding-blowup]" in done.out + done.err


def test_a_profile_has_bars_and_lists_the_largest_first(cli, ask):
    text = "n(1..9).\np(X,Y) :- n(X), n(Y)."
    status, found = ask("profile", text)
    rows = [(each["line"], each["instances"]) for each in found["statements"]]
    assert (status, found["finished"], rows) == (0, True, [(2, 81), (1, 9)])
    assert "81 ██████████" in cli("profile", "-", stdin=text.encode()).out


SHOPS = "1 { visit(a;b;c) }. #minimize { 1,S : visit(S) }."


def test_the_json_says_which_answer_sets_are_optimal(ask):
    _, found = ask("run", SHOPS, "0", "--opt-mode=optN")
    assert sorted(each["atoms"] for each in found["answer_sets"] if each["optimal"]) == [[f"visit({x})"] for x in "abc"]
    _, found = ask("run", "{ a(1..3) }. #maximize { X@1 : a(X) }.")
    assert [each["optimal"] for each in found["answer_sets"]] == [False] * (found["count"] - 1) + [True]
    assert found["best"] == {"number": found["count"], "costs": [{"priority": 1, "value": 6, "maximised": True}]}


def test_the_json_has_messages_differences_and_statistics(ask):
    _, found = ask("run", "{ h }. #show.\na :- b.", "0", "--stats", "--time-limit", "0")
    assert [(each["file"], each["line"]) for each in found["messages"]] == [("-", 2)]
    assert (found["differ_in"], found["second_level"]["needed"]) == (["h/0"], False)
    assert found["statistics"]["summary"]["models"]["enumerated"] == 2
    assert found["seconds"].keys() == {"grounding", "solving"}


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ("-q", "OPTIMUM FOUND\n"),
        ("--quiet=2,1", "Cost: 0\nOPTIMUM FOUND\n"),
        ("--outf=0 -V0 --out-atomf=%s. --quiet=1,2,2", "a. b.\nOPTIMUM FOUND\n"),
        ("-V0 --out-ifs=\\n -q1", "a\nb\nCost: 0\nOPTIMUM FOUND\n"),
    ],
)
def test_the_output_takes_clingos_shapes(inline_cli, options, printed):
    assert inline_cli("run", "-", *options.split(), stdin=b"a. { b }. :~ not b. [1]").out == printed


@pytest.mark.parametrize("option", ["--text", "--opt-mode=best", "--rdl", "--time-limit=-1"])
def test_a_wrong_option_is_a_wrong_call(cli, option):
    done = cli("run", "-", option, stdin=b"a.")
    assert (done.returncode, done.out) == (2, "")
    assert option.partition("=")[0] in done.err


def test_our_own_options_can_be_cut_short(inline_cli):
    done = inline_cli("run", "--form", "json", "--con", "n=2", "--mo", "0", "--e", "-a", "-", stdin=b"-a. { p(n) }.")
    assert json.loads(done.out)["count"] == 2


def test_why_takes_the_command_line_of_the_run(inline_cli):
    done = inline_cli("why", "-", "0", "--project", "--max-int=3", stdin=b"&sum { x } > 3.")
    assert done.returncode == 0 and "Only `run` heeds `--models=0` and `--project`" in done.err


def test_a_configured_program_has_options_which_the_command_line_overrides(inline_cli, write):
    write("a.lp", "{ a(1..n) }.")
    write("asp-lsp.toml", '[[program]]\nfiles = ["a.lp"]\noptions = "0 -c n=2 --sign-def=pos"\n')
    assert "4 answer sets" in inline_cli("run", "a.lp").err
    assert "Answer: 1\na(1) a(2)\nSAT" in inline_cli("run", "a.lp", "1").out
    write("asp-lsp.toml", '[[program]]\nfiles = ["a.lp"]\noptions = ["--configuration=secret.txt"]\n')
    done = inline_cli("run", "a.lp")
    assert done.returncode == 2 and "it can read a file" in done.err


def test_an_unset_constant_is_named_with_the_value_from_a_comment(inline_cli):
    assert "A comment has `-c n=8`" in inline_cli("run", "-", stdin=b"% clingo q.lp -c n=8\np(1..n).").err


def test_statistics_outlast_the_cap(cli):
    pigeons = b"1 { in(P,1..19) } 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q."
    found = json.loads(cli("run", "-", "--stats", "--time-limit=2", "--format=json", stdin=pigeons).out)
    assert (found["result"], found["stopped"]) == ("unknown", "it took more than 2 s")
    assert found["statistics"]["problem"]["lp"]["atoms"] > 0
