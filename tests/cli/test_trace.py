"""`trace`, and what `why` prints."""

import json
import subprocess

import pytest

CHAIN = b"p(0). p(X+1) :- p(X), X < 3000."


def test_the_tree(inline_cli):
    text = b"n(1..2).\n{ c(X) } :- n(X).\nok :- n(1), #count { X : c(X) } = 1, not bad."
    done = inline_cli("trace", "-", "--atom", "ok", "--expect", "c(1), not c(2)", stdin=text)
    assert (done.returncode, done.out.splitlines()) == (0, [
        "`ok` holds in answer set 1, but not in every answer set.",
        "",
        "ok  -:3: ok :- n(1), #count { X : c(X) } = 1, not bad.",
        "│  `#count { X : c(X) } = 1` has the value 1, from c(1)",
        "├─ n(1)  fact, -:1",
        "├─ not bad",
        "└─ c(1)  chosen, -:2: { c(X) } :- n(X).",
        "   │  for X=1",
        "   └─ n(1)  (see above)",
    ])  # fmt: skip


def test_a_chain_floods_no_screen_and_says_where_it_is_cut(inline_cli):
    lines = inline_cli("trace", "-", "--atom", "p(3000)", stdin=CHAIN).out.splitlines()
    assert len(lines) < 50 and "--full" in lines[-1]
    lines = inline_cli("trace", "-", "--atom", "p(3000)", "--full", stdin=CHAIN).out.splitlines()
    assert max(map(len, lines)) < 100 and "p(0)  fact" in lines[-1]


def test_the_json_has_every_step(inline_cli):
    found = json.loads(inline_cli("trace", "-", "--atom=p(3000)", "--format=json", stdin=CHAIN).out)
    assert (found["holds"], found["forced"], found["answer"], len(found["steps"])) == (True, True, 1, 3001)


def test_the_pictures(inline_cli, tool):
    text = b'say("a\\"<b>"). ok :- say(X), not no. no :- missing.'
    dot = inline_cli("trace", "-", "--atom", "ok", "--format", "dot", stdin=text).out
    drawn = subprocess.run([tool("dot"), "-Tsvg"], input=dot, capture_output=True, text=True, check=True).stdout
    assert "&lt;b&gt;" in drawn and "missing does not hold" in drawn
    mermaid = inline_cli("trace", "-", "--atom", "p(3000)", "--format", "mermaid", stdin=CHAIN).out
    assert mermaid.startswith("flowchart TD") and mermaid.count("-->") == 200 and "--full" in mermaid


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        ("a. :- a.", "--atom a", 1, "No answer set"),
        ("a.", "--atom a --answer 2", 1, "There is no answer set 2"),
        ("p(0,z). p(N+1,s(X)) :- p(N,X), N < 13000. a :- p(13000,X).", "--atom a", 1, "nested too deeply"),
        ("a.", "--atom a -e brave", 1, "no trace"),
        ("a.", "--atom p(X)", 2, "--atom: `p(X)` is not one atom"),
        ("a.", "--atom p(1..2)", 2, "not one atom"),
    ],
)
def test_nothing_to_trace(inline_cli, text, options, status, words):
    done = inline_cli("trace", "-", *options.split(), stdin=text.encode())
    assert (done.returncode, done.out, words in done.err) == (status, "", True), done.err


def test_why_fits_a_screen_unless_more_is_asked_for(inline_cli):
    links = "".join(f"\n:- a({each}), not a({each + 1})." for each in range(1, 30))
    text = f"{{ a(1..30) }}. :- not a(1). :- a(30).{links}".encode()
    lines = inline_cli("why", "-", stdin=text).out.splitlines()
    assert len(lines) <= 24 and "`--full` shows" in lines[-1]
    assert inline_cli("why", "-", "--full", stdin=text).out.count("error[conflict]") == 31


def test_why_prints_each_fact_to_blame(inline_cli):
    text = b"e(1,2).\ne(2,3).\ne(1,3).\nn(1..3). 1 { c(X,1..2) } 1 :- n(X).\n:- e(X,Y), c(X,C), c(Y,C)."
    printed = inline_cli("why", "-", stdin=text).out
    assert all(f"`e({pair})`" in printed for pair in ("1,2", "2,3", "1,3"))
