"""Each statement is typed between two others. `^` is the cursor."""

import pytest

from tests.support.client import Client

ABOVE = """\
#const n = 2.
% A road from one town
% to another.
edge(1,2). edge(2,n). edge(3).
colour(red; green). colour(blue). label(1,"a b"). init(object(robot,1)). init(object(shelf,2)).
%* #reach(Town). The towns that can be reached. *%
reach(Y) :- reach(X), edge(X,Y).
{ paint(X,C) : colour(C) } = 1 :- reach(X).
-reach(Y) :- edge(_,Y), not reach(Y), blocked(Y).
"""
BELOW = "\nbelow(Next) :- reach(Next), edge(Next,Other).\n"
PREDICATES = {"edge/1", "edge/2", "reach/1", "colour/1", "paint/2"}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("completion")
    for name in ("main.lp", "other.lp", "notes.txt", ".hidden.lp", "parts/a-b.lp", "parts/c.asp"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()
    started = Client(folder, command=None)
    yield started
    log = started.log
    started.stop()
    assert "Traceback" not in log, log


def ask(client, method, typed, **extra):
    uri = client.open(ABOVE + typed.replace("^", "") + BELOW)
    at = {"textDocument": {"uri": uri}, "position": client.position(uri, len(ABOVE) + typed.index("^"))}
    return uri, client.request(f"textDocument/{method}", at | extra)


def items(client, typed, **extra):
    return sorted(ask(client, "completion", typed, **extra)[1]["items"], key=lambda each: each["sortText"])


def labels(client, typed, **extra):
    """A predicate counts with its signature, which stands in its label or beside it."""
    return [
        each["label"] if "/" in each["label"] else each.get("detail", each["label"])
        for each in items(client, typed, **extra)
    ]


def accepted(client, typed, label):
    """The statement after the item is taken."""
    uri, found = ask(client, "completion", typed)
    (item,) = (each for each in found["items"] if each["label"] == label)
    before, after = typed.split("^")
    if "textEdit" not in item:
        return before.rstrip("abcdefghijklmnopqrstuvwxyz") + item["insertText"] + after
    start, end = (client.offset(uri, item["textEdit"]["range"][each]) - len(ABOVE) for each in ("start", "end"))
    return (before + after)[:start] + item["textEdit"]["newText"] + (before + after)[end:]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("a :- edg^", ["edge/2", "edge/1"]),
        ("a :- edge(1), no^", ["not"]),
        ("nothing. note. a :- not^", ["not", "note/0", "nothing/0"]),
        ("a :- #co^", ["#count"]),
        ("a :- 2 #su^", ["#sum", "#sum+"]),
        ("a(S) :- S = #su^", ["#sum", "#sum+", "#sup"]),
        ("#co^", ["#const", "#count"]),
        ("a(Town) :- reach(T^", ["Town"]),
        (
            "a(A) :- edge(A,B), colour(^), edge(C,D),\n    edge(E).",
            [*"CBADE", "red", "green", "blue", "n", "#inf", "#sup"],
        ),
        ("a :- paint(1,g^", ["green"]),
        ("a :- init(object(^", ["robot", "shelf", "n", "#inf", "#sup"]),
        ("a :- init(o^", ["object"]),
        ("a :- colour(re^).", ["red", "green"]),
        ("colour(gre^).", ["green"]),
        ("a(X) :- X = 1+^", ["X", "n", "#inf", "#sup"]),
        ("a(X) :- edge(X), #sum { ^", ["X", "n", "#inf", "#sup"]),
        ("a(X) :- |^", ["X", "n", "#inf", "#sup"]),
        (":~ edge(W). [^", ["W", "n", "#inf", "#sup"]),
        ("#external a. [^", ["true", "false", "free", "release"]),
        ("#include <^", ["incmode"]),
        ('#include "^', ["other.lp", "parts/"]),
        ('#include "parts/^".', ["a-b.lp", "c.asp"]),
        ('#include "none/^', []),
        *((typed, []) for typed in ("% ed^", "%* ed^ *%", 'a("ed^', "#const ^", "#program ^", "a :- edge(1) ^")),
    ],
)
def test_exactly_what_fits_in_order(client, typed, expected):
    assert labels(client, typed) == expected


@pytest.mark.parametrize(
    "typed",
    ["a :- ^", ":~ b, ^", "a :- b,\n    ^", "a :- #sum { 1 : ^", "a :- { ^", "{ a : ^", "#show a : ^", "a :- b : c; ^"],
)
def test_a_literal_gets_predicates_then_not_and_no_statement(client, typed):
    found = labels(client, typed)
    assert set(found[: found.index("not")]) >= PREDICATES
    assert not {"#const", "#minimize", "choice", "weak", "red", "Next", "Other"} & set(found)
    assert found.index("reach/1") < found.index("colour/1") < found.index("blocked/1")


@pytest.mark.parametrize("typed", ["{ ^", "{ a : b; ^", "a ; ^", "a | ^", "#sum { 1 : ^", "#external ^", "#show ^"])
def test_a_head_gets_only_predicates(client, typed):
    found = labels(client, typed)
    assert set(found) >= PREDICATES and all("/" in each for each in found)


@pytest.mark.parametrize("typed", ["^", "a. ^", ":~ a. [1] ^"])
def test_a_new_statement_gets_the_snippets(client, typed):
    assert set(labels(client, typed)) >= PREDICATES | {"#show", "choice", "weak"}


def test_typing_a_rule_offers_neither_the_word_itself_nor_the_next_rules_variables(client):
    rule = "fresh(Town) :- reach(Town), not unheard(Town,zebra)."
    for end in range(1, len(rule)):
        found = set(labels(client, rule[:end] + "^"))
        assert not {"Next", "Other", "T", "To", "Tow", "z", "ze", "zebra"} & found, rule[:end]
        word = rule[:end].split(" ")[-1]
        assert word in ("reach",) or f"{word}/0" not in found, rule[:end]


@pytest.mark.parametrize(
    ("typed", "label", "result"),
    [
        ("a :- rea^", "reach(Town)", "a :- reach(${1:Town})"),
        ("a :- -rea^", "reach(Y)", "a :- -reach(${1:Y})"),
        ("a :- ed^(1,2).", "edge(X,Y)", "a :- edge(1,2)."),
        ("#show pa^", "paint/2", "#show paint/2"),
        ("#show ed^/1.", "edge/2", "#show edge/2."),
        ("#defined ed^ / 12.", "edge/2", "#defined edge/2."),
        ("#co^", "#const", "#const ${1:n} = ${2:1}."),
        ("a :- cou^", "#count", "a :- #count { ${1:X} : ${2:p(X)} }"),
        ('a :- label(1,"a^").', '"a b"', 'a :- label(1,"a b").'),
        ('#include "parts/a-^".', "a-b.lp", '#include "parts/a-b.lp".'),
        ("#include ^", "other.lp", '#include "other.lp".'),
    ],
)
def test_what_an_item_writes(client, typed, label, result):
    assert accepted(client, typed, label) == result


def test_a_division_opens_no_list(client):
    slash = {"context": {"triggerKind": 2, "triggerCharacter": "/"}}
    assert labels(client, "a(X) :- X = 4/^", **slash) == []
    assert labels(client, '#include "parts/^', **slash) == ["a-b.lp", "c.asp"]


def test_a_client_without_snippets_gets_plain_text(start):
    found = items(start(capabilities={}), "^")
    assert len(found) > 20 and not any("$" in str(each) or each["label"] == "choice" for each in found)


def test_signature_help(client):
    found = ask(client, "signatureHelp", "a :- edge(f(1,2), ^")[1]
    active = found["signatures"][found["activeSignature"]]
    assert (active["label"], found["activeParameter"]) == ("edge(X, Y)", 1)
    assert active["documentation"] == "A road from one town\nto another."
