import pytest

from tests.support.client import ResponseError
from tests.support.solving import answer_sets

PROGRAM = """\
#const n = 2.
% A road from one town
% to another.
edge(1,2). edge(2,n). edge(3).
%* #reach(Town). The *towns* that can be reached. *%
reach(1).
reach(Y) :- reach(X), edge(X,Y).
-reach(Y) :- edge(_,Y), not reach(Y).
big(N) :- edge(N), #count { X : edge(X,N); X : reach(X) } < n.
#show reach/1. #show edge/2.
"""


@pytest.fixture
def uri(client):
    return client.open(PROGRAM)


def places(client, method, uri, marker, **extra):
    found = client.request(f"textDocument/{method}", client.at(uri, marker) | extra)
    return [(each["range"]["start"]["line"], each["range"]["start"]["character"]) for each in found]


def renamed(client, uri, marker, name):
    client.apply_edit(client.request("textDocument/rename", client.at(uri, marker) | {"newName": name}))
    return client.texts[uri]


def test_definition_references_and_highlights_go_by_name_and_arity(client, uri):
    assert places(client, "definition", uri, "edge(X,Y)") == [(3, 0), (3, 11)]
    uses = [(6, 22), (7, 13), (8, 32), (9, 21)]
    assert places(client, "references", uri, "edge/2", context={"includeDeclaration": False}) == uses
    assert places(client, "documentHighlight", uri, "edge(3)") == [(3, 22), (8, 10)]
    assert places(client, "definition", uri, "< ^n") == [(0, 7)]
    assert places(client, "definition", uri, "reach(^Y) :- reach") == [(6, 29)]


def test_definition_of_an_include_is_its_file(client, write):
    other = write("other.lp", "a.")
    uri = client.open('#include "other.lp".')
    assert client.request("textDocument/definition", client.at(uri, "other"))[0]["uri"] == other.as_uri()


def test_renaming_a_predicate_takes_its_classical_negation_and_show_along(client, uri):
    assert renamed(client, uri, "reach(1)", "seen") == PROGRAM.replace("reach(", "seen(").replace(
        "reach/", "seen/"
    ).replace("#seen", "#reach")


def test_renaming_a_constant_reaches_into_facts(client, uri):
    text = renamed(client, uri, "#const ^n", "limit")
    assert "edge(2,limit)" in text and "< limit." in text
    assert answer_sets(text) == answer_sets(PROGRAM)


def test_renaming_a_local_variable_stays_in_its_element(client, uri):
    assert "{ Z : edge(Z,N); X : reach(X) }" in renamed(client, uri, "{ ^X", "Z")


def test_renaming_reaches_an_included_file(client, write):
    other = write("other.lp", "\ufeffp(1). q :- p(2).")
    uri = client.open('#include "other.lp". r :- p(1).')
    edit = client.request("textDocument/rename", client.at(uri, "p(1)") | {"newName": "s"})
    [changes] = [each["edits"] for each in edit["documentChanges"] if each["textDocument"]["uri"] == other.as_uri()]
    assert [each["range"]["start"]["character"] for each in changes] == [0, 11]


def test_renaming_reaches_every_configured_instance(client, write):
    files = [write("main.lp", "a :- p(1)."), write("one.lp", "p(1)."), write("two.lp", "p(2).")]
    write("asp-lsp.toml", 'program = [{ files = ["main.lp", "one.lp"] }, { files = ["main.lp", "two.lp"] }]')
    edit = client.request("textDocument/rename", client.at(client.open("a :- p(1)."), "p") | {"newName": "q"})
    assert [each["textDocument"]["uri"] for each in edit["documentChanges"]] == [each.as_uri() for each in files]


@pytest.mark.parametrize(
    ("extra", "marker", "name", "reason"),
    [
        ("", "reach(1)", "big", "has `big/1` already"),
        ("-far(1).", "reach(1)", "far", "has `-far/1` already"),
        ("", "reach(1)", "Far", "must start with a lower-case letter"),
        ("", "{ ^X", "N", "has a variable `N` already"),
        ("", "big(^N)", "X", "has a variable `X` already"),
        ("p(m).", "#const ^n", "m", "has `m` already"),
        ("p(red).", "red", "blue", "no #const but a value"),
        ("edge(4;5,6).", "edge(3)", "town", "several arities"),
        ("a :- reach(.", "reach(1)", "seen", "syntax error uses the name"),
    ],
)
def test_rename_refuses(client, extra, marker, name, reason):
    uri = client.open(PROGRAM + extra)
    with pytest.raises(ResponseError, match=reason):
        renamed(client, uri, marker, name)


@pytest.mark.parametrize(
    ("content", "reason"), [(b"% one\rp(1).\r", "end in CR alone"), (b'q("\x80"). p(1).', "not saved as UTF-8")]
)
def test_rename_refuses_a_closed_file_that_an_editor_may_read_differently(client, write, content, reason):
    write("other.lp", content)
    uri = client.open('#include "other.lp". r :- p(1).')
    with pytest.raises(ResponseError, match=rf"other\.lp .*{reason}"):
        renamed(client, uri, "p(1)", "s")
    other = client.open(text := content.decode("cp1252"), "other.lp")
    renamed(client, uri, "p(1)", "s")
    assert client.texts[other] == text.replace("p(1)", "s(1)")


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("#program dynamic. a :- 'on(1).", "lit", "telingo takes `'on` for `on`"),
        ("#program dynamic. a :- _on(1).", "lit", "telingo takes `_on`"),
        ("#program dynamic. -on'(1).", "lit", "telingo takes `-on'`"),
        ("#program dynamic. a :- 'lit(1).", "lit", "telingo takes `'lit`"),
        ("#program dynamic.", "lit'", "telingo takes `lit'`"),
        (":- not &tel { < on(1) }.", "lit", "may read `on/1`"),
        (":- not &tel { < lit(1) }.", "lit", "may read `lit/1`"),
        ("a :- &k { on(1) }.", "lit", "may read `on/1`"),
    ],
)
def test_rename_refuses_a_name_that_a_solver_reads(client, text, name, reason):
    with pytest.raises(ResponseError, match=reason):
        renamed(client, client.open(f"on(1). {text}"), "on", name)


@pytest.mark.parametrize(
    "text", ["#program dynamic. a :- 'b, on(1).", "a :- 'on(1).", "&diff { on(X) - 0 } <= 1 :- p(X)."]
)
def test_rename_goes_ahead_where_no_solver_reads_the_name(client, text):
    expected = f"lit(1). {text}".replace("b, on", "b, lit")
    assert renamed(client, client.open(f"on(1). {text}"), "on", "lit") == expected


def test_another_workspace_folder_is_another_project_unless_it_holds_instances(start, write):
    encoding = write("course/enc.lp", "{ in(X) } :- edge(X,_).")
    others = [write(name, "edge(1,2).") for name in ("thesis/graph.lp", "instances/graph.lp")]
    client = start(folders=[encoding.parent, others[0].parent])
    assert "arc(X,_)" in renamed(client, client.open(encoding.read_text(), "course/enc.lp"), "edge", "arc")
    client = start(folders=[encoding.parent, others[1].parent])
    with pytest.raises(ResponseError, match=r"also in \.\./instances/graph\.lp"):
        renamed(client, client.open(encoding.read_text(), "course/enc.lp"), "edge", "arc")


def test_symbols(client, uri, write):
    symbols = client.request("textDocument/documentSymbol", {"textDocument": {"uri": uri}})
    assert [each["name"] for each in symbols] == ["n", "edge/1", "edge/2", "reach/1", "-reach/1", "big/1"]
    other = write("far/other.lp", "bigger(1).")
    found = client.request("workspace/symbol", {"query": "big"})
    assert [(each["name"], each["location"]["uri"]) for each in found] == [("big/1", uri), ("bigger/1", other.as_uri())]


def test_semantic_tokens(client):
    uri = client.open("#const n = 1.\np(G,n,c) :- q(G), r(L) : s(L).")
    types = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    data = client.request("textDocument/semanticTokens/full", {"textDocument": {"uri": uri}})["data"]
    assert data[:15] == [0, 7, 1, 1, 1, 1, 0, 1, 0, 1, 0, 2, 1, 2, 0]
    assert " ".join(types[each] for each in data[3::5]) == (
        "enumMember function variable enumMember function variable function parameter function parameter"
    )


def test_folding(client):
    uri = client.open("% one\n% two\na :-\n  b.\n#program p.\nc.\nd.\n%* three\nfour *%\n")
    found = client.request("textDocument/foldingRange", {"textDocument": {"uri": uri}})
    spans = [(each["startLine"], each["endLine"], each.get("kind")) for each in found]
    assert spans == [(0, 1, "comment"), (2, 3, None), (4, 6, "region"), (7, 8, "comment")]
