"""What an editor asks before a run, and what it makes of the answer sets."""

import tomllib

import pytest

from asp_lsp.server.running.filters import filtered
from asp_lsp.server.running.grids import grid_of
from tests.server.test_running import begin, finish, page
from tests.support.client import ResponseError


def asked(client, uri, **params):
    found = client.request("asp-lsp/constants", {"textDocument": {"uri": uri}, **params})
    return {each["name"]: each["value"] for each in found}


def execute(client, command, *arguments):
    client.request("workspace/executeCommand", {"command": command, "arguments": list(arguments)})


def title(client, uri, **params):
    return client.request("asp-lsp/run", {"id": -1, "textDocument": {"uri": uri}, **params})["title"]


def test_constants_are_asked_for_once_and_kept_with_their_program(client, write, tmp_path):
    text = "% clingo main.lp -c n=3 -c from=home -c unused=1\np(1..n,1..m). at(from). q(1..k)."
    write("main.lp", text)
    uri, other = client.open(text), client.open("p(1..n).", "other.lp")
    assert asked(client, uri) == {"n": "3", "m": "", "k": "", "from": "home"}
    assert "m" not in asked(client, uri, options="-c m=1")
    with pytest.raises(ResponseError, match="n=X"):
        execute(client, "asp-lsp.setProgramConstants", uri, ["m=2", "n=X"])
    execute(client, "asp-lsp.setProgramConstants", uri, ["n=3", "m=2", "k=", "from=home"])
    execute(client, "asp-lsp.setProgramConstants", uri, ["n=1"])
    assert (asked(client, uri), asked(client, other)) == ({}, {"n": ""})
    assert asked(client, uri, all=True) == {"n": "1", "m": "2", "k": "", "from": "home"}
    (entry,) = tomllib.loads((tmp_path / "asp-lsp.toml").read_text())["program"]
    assert entry == {"files": ["main.lp"], "constants": {"n": 1, "m": 2, "from": "home"}}
    assert title(client, uri, options=["-c", "m=5", "--project"]) == "main.lp, n=1, m=5, from=home, --project"


def test_a_new_buffer_keeps_its_constants_without_a_file(client, tmp_path):
    document = {"uri": (uri := "untitled:Untitled-1"), "languageId": "asp", "version": 1, "text": "p(1..n)."}
    client.notify("textDocument/didOpen", {"textDocument": document})
    execute(client, "asp-lsp.setProgramConstants", uri, ["n=2"])
    finish(client, "run", uri)
    assert page(client, 1) == {"p/1": ["p(1)", "p(2)"]}
    assert not (tmp_path / "asp-lsp.toml").exists()


def test_a_comment_leads_to_its_instance_and_its_constants(client, write, tmp_path):
    text = "% Use: clingo src/main.lp data/z.lp -c n=3 0 -q --lemma-out=x\n{ on(X,1..n) } :- item(X)."
    write("src/main.lp", text)
    write("src/main-instance.lp", "#const n = 9. item(1).")
    write("data/z.lp", "item(2).")
    uri = client.open(text, "src/main.lp")
    assert asked(client, uri) == {}
    first, second = client.request("asp-lsp/programs", {"textDocument": {"uri": uri}})
    assert (first["label"], first["detail"]) == ("data/z.lp", "from a comment -c n=3 --models=0")
    execute(client, first["command"]["command"], *first["command"]["arguments"])
    assert finish(client, "run", uri)["count"] == 8
    # The other instance has its own value.
    execute(client, second["command"]["command"], *second["command"]["arguments"])
    assert title(client, uri) == "main.lp + main-instance.lp, --models=0"


def test_results_are_stale_while_their_program_differs(client):
    uri, other = client.open("a."), client.open("b.", "other.lp")
    token = begin(client, "run", uri)
    client.replace(other, "b", "c")
    client.replace(uri, "a", "z")
    assert client.sent("asp-lsp/stale", lambda params: True) == {"id": token, "stale": True}
    client.replace(uri, "z", "a")
    assert client.sent("asp-lsp/stale", lambda params: not params["stale"])["id"] == token


@pytest.mark.parametrize(
    ("find", "expected"),
    [
        ("all", ["a b k", "a c k", "a b c k", "a k", "b c k", "b k", "c k"]),
        ("optimal", ["a k", "b k"]),
        ("every", ["k"]),
        ("some", ["a b k"]),
    ],
)
def test_one_step_leads_to_each_question(client, find, expected):
    uri = client.open("k. 1 { a; b; c }. #minimize { 1,a : a; 1,b : b; 2 : c }.")
    assert find in [each["find"] for each in finish(client, "run", uri)["next"]]
    client.notifications.clear()
    done = finish(client, "run", uri, find=find, options="--enum-mode=record --opt-mode=opt 1")
    assert find not in [each["find"] for each in done["next"]]
    numbers = range(1, len(expected) + 1)
    texts = [client.request("asp-lsp/answerSetText", {"number": number})["text"] for number in numbers]
    assert sorted(texts) == sorted(expected)
    with pytest.raises(ResponseError, match="no answer set"):
        page(client, len(expected) + 1)


def test_an_answer_set_plain_as_facts_and_without_backticks(client):
    done = finish(client, "run", client.open('1 { p(1;2) } 1. #show p/1. #show "`s`". #project p/1.'), models=0)
    assert [each["message"] for each in done["messages"]] == ["#project has no effect without the option --project."]
    (atom,) = page(client, 2, compare=False)["p/1"]
    facts = client.request("asp-lsp/answerSetText", {"number": 2, "format": "facts"})["text"]
    assert facts == f'% Answer set 2 of main.lp\n{atom}.\n% "`s`"\n'


def test_an_editor_gives_only_harmless_options(client):
    with pytest.raises(ResponseError, match="it can read a file"):
        begin(client, "run", client.open("a."), options=["--configuration=main.lp"])


ATOMS = ["c(1,1)", "c(1,f(2,3))", "c(11,2)", 'c(2,"1, 1")']


@pytest.mark.parametrize(
    ("wanted", "numbers"),
    [
        ("c(1,_)", [0, 1]),
        (" c( 1 , _ ).", [0, 1]),
        ("c(X,X)", [0]),
        ("c(_,f(_,3))", [1]),
        ('c(_,"1, 1")', [3]),
        ("c(_)", []),
        ("c(1", [0, 1, 2]),
        ("c((,))", []),
        ("C/2", [0, 1, 2, 3]),
    ],
)
def test_the_filter(wanted, numbers):
    assert filtered(ATOMS, "c/2", wanted) == [ATOMS[each] for each in numbers]


def test_a_sudoku_looks_like_one():
    rows = ["1234", "3412", "2143", "432 "]
    atoms = [f"v({r},{c},{x})" for r, row in enumerate(rows, 1) for c, x in enumerate(row, 1) if x != " "]
    assert grid_of(atoms) == [
        "v(row,column,cell)",
        "  | 1 2 | 3 4",
        "--+-----+----",
        "1 | 1 2 | 3 4",
        "2 | 3 4 | 1 2",
        "--+-----+----",
        "3 | 2 1 | 4 3",
        "4 | 4 3 | 2 .",
    ]


@pytest.mark.parametrize(
    ("atoms", "legend", "rows"),
    [
        ("q(1,3) q(3,1)", "q(row,column)", ["1 | . . x", "2 | . . .", "3 | x . ."]),
        ("at(ann,1,2) at(bob,2,1)", "at(cell,row,column)", ["1 |   . ann", "2 | bob   ."]),
        ("v((1,1),a) v((1,2),b)", "v(row,column,cell)", ["1 | a b"]),
        ("e(1,900) e(900,1)", "e(row,column)", ["  1 | .   x", "900 | x   ."]),
    ],
)
def test_other_grids(atoms, legend, rows):
    first, _, _, *rest = grid_of(atoms.split())
    assert (first, rest) == (legend, rows)
