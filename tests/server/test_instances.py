"""An encoding here, its instances there, and no configuration to start from."""

import shutil

import pytest

from tests.support.client import EDITOR, ROOT, ResponseError

STATUS = {**EDITOR, "experimental": {"aspLspStatus": True}}
CONFIRMING = {"workspace": {"workspaceEdit": {"documentChanges": True, "changeAnnotationSupport": {}}}}
AGGREGATE, BACK = "ok :- #count { 1 : a; 2 : b } != 1.\n", "a :- ok.\nb :- ok.\n"


@pytest.fixture(autouse=True)
def example(tmp_path):
    shutil.copytree(ROOT / "examples/colouring", tmp_path, dirs_exist_ok=True)


def opened(client, name="encoding.lp"):
    return client.open((client.root / name).read_text(), name)


def name_of(client, uri):
    return uri.removeprefix(client.root.as_uri() + "/")


def places(client, method, uri, marker):
    found = client.request(
        f"textDocument/{method}", {**client.at(uri, marker), "context": {"includeDeclaration": True}}
    )
    return [(name_of(client, each["uri"]), each["range"]["start"]["line"]) for each in found]


def status(client, check, files=None):
    def fits(sent):
        return sent["check"] == check and files in (None, [each["name"] for each in sent["files"]])

    return client.sent("asp-lsp/status", until=fits)


def execute(client, command):
    return client.request("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})


def rename(client, uri, marker, name):
    edit = client.request("textDocument/rename", {**client.at(uri, marker), "newName": name})
    return edit, {name_of(client, each["textDocument"]["uri"]): each["edits"] for each in edit["documentChanges"]}


def test_navigation_falls_back_to_the_candidates_and_follows_the_disk(client, write):
    uri = opened(client)
    assert places(client, "definition", uri, "edge(N") == [("data/small.lp", 2), ("data/large.lp", 2)]
    assert len(places(client, "references", uri, "edge(N")) == 1 + 5 + 15
    assert "data/small.lp:3" in client.hover(uri, "edge(N")
    assert client.codes(uri) == []
    (client.root / "data/small.lp").unlink()
    write("data/large.lp", "\n\n\nedge(1,2).")
    assert places(client, "definition", uri, "edge(N") == [("data/large.lp", 3)]
    assert places(client, "references", opened(client, "data/large.lp"), "edge") == [
        ("data/large.lp", 3),
        ("encoding.lp", 6),
    ]


def test_a_file_outside_any_workspace_finds_its_instances(start, tmp_path):
    client = start(initialize=False)
    client.initialize_params["rootUri"] = None
    client.initialize()
    assert len(places(client, "definition", opened(client), "node(N")) == 2


def test_from_no_instance_to_a_checked_program_and_on_to_another(start):
    client = start(capabilities=STATUS)
    uri = opened(client)
    assert "data/small.lp" in status(client, "no-instance", ["encoding.lp"])["message"]
    client.save(uri)
    [hint] = client.diagnostics(uri, until=bool)
    assert "without an instance" in hint["message"] and "asp-lsp.toml" in hint["message"]
    assert "running" not in [each["params"].get("check") for each in client.notifications]
    actions = client.actions(uri, "edge(N")
    assert [each["title"] for each in actions] == ["Use with data/small.lp", "Use with data/large.lp"]
    execute(client, actions[0]["command"])
    status(client, "done", ["encoding.lp", "data/small.lp"])
    assert "running" in [each["params"].get("check") for each in client.notifications]
    assert client.codes(uri) == [] and client.actions(uri, "edge(N") == []

    def listed():
        return client.request("asp-lsp/programs", {"textDocument": {"uri": uri}})

    def summary():
        return [(each["label"], each["configured"], each["active"]) for each in listed()]

    assert summary() == [("data/small.lp", True, True), ("data/large.lp", False, False)]
    execute(client, listed()[1]["command"])
    status(client, "done", ["encoding.lp", "data/large.lp"])
    assert summary() == [("data/large.lp", True, True), ("data/small.lp", True, False)]


def test_an_instance_finds_its_encoding_and_any_client_has_a_picker(start):
    client = start(capabilities=STATUS)
    uri = opened(client, "data/large.lp")
    assert [each["title"] for each in client.actions(uri, "edge")] == ["Use with encoding.lp"]
    client.answers["window/showMessageRequest"] = lambda params: params["actions"][0]
    execute(client, {"command": "asp-lsp.pickProgram", "arguments": [uri]})
    status(client, "done", ["encoding.lp", "data/large.lp"])
    for arguments, reason in (
        ([uri], "arguments"),
        ([uri, [uri + "x"]], "not saved"),
        (["file:///a", [uri]], "not open"),
    ):
        with pytest.raises(ResponseError, match=reason):
            execute(client, {"command": "asp-lsp.useFiles", "arguments": arguments})


def test_the_status_tells_of_a_cap_and_of_errors(start):
    client = start(capabilities=STATUS, settings={"groundTimeLimit": 0.001})
    uri = client.open("p(0). p(X+1) :- p(X).")
    status(client, "none")
    client.save(uri)
    assert "took more than" in status(client, "capped")["message"]
    client.replace(uri, "p(0)", "p(Y)")
    client.save(uri)
    status(client, "failed")


def test_the_status_names_a_new_buffer_and_takes_checked_back_after_an_edit(start):
    client = start(capabilities=STATUS)
    uri = client.open("a.", uri="untitled:Untitled%201")
    status(client, "none", ["Untitled 1"])
    client.close(uri)
    client.save(uri := client.open("a."))
    status(client, "done")
    client.replace(uri, "a.", "a(.")
    assert "has changed" in status(client, "none")["message"]
    client.replace(uri, "a(.", "a.")
    status(client, "done")


def test_clues_for_a_guessed_predicate_are_an_instance(client, write):
    write("puzzles/easy.lp", "cell(1,2).")
    write("puzzles/rival.lp", "{ cell(1..2,1..2) }.")
    write("puzzles/sudoku.lp", "{ cell(X,1..4) } = 1 :- X = 1..4.")
    titles = [each["title"] for each in client.actions(opened(client, "puzzles/sudoku.lp"), "cell")]
    assert titles == ["Use with puzzles/easy.lp"]
    uri = opened(client, "puzzles/easy.lp")
    assert "Use with puzzles/sudoku.lp" in [each["title"] for each in client.actions(uri, "cell")]


def test_rename_asks_for_the_files_outside_the_program(start, write):
    write("other/whole.lp", "edge(a,b). { cut(X) } :- edge(X,_).")
    write("data/sized.lp", "node(1..colours). edge(1,2). weight(1,2).")
    write("three.lp", "#const colours = 3. [override]")
    write("other/paint.lp", "has(colours).")
    client = start(capabilities=CONFIRMING)
    uri = opened(client)
    edit, changes = rename(client, uri, "edge(N", "arc")
    counts = {name: len(edits) for name, edits in changes.items()}
    assert counts == {"encoding.lp": 1, "data/large.lp": 15, "data/sized.lp": 1, "data/small.lp": 5}
    [(key, annotation)] = edit["changeAnnotations"].items()
    assert annotation["needsConfirmation"] and "data/small.lp" in annotation["description"]
    assert {each["annotationId"] for edits in changes.values() for each in edits} == {key}
    assert set(rename(client, uri, "colours =", "k")[1]) == {"encoding.lp", "data/sized.lp", "three.lp"}
    edit, changes = rename(client, uri, "colour(N", "paint")
    assert set(changes) == {"encoding.lp"} and "changeAnnotations" not in edit
    with pytest.raises(ResponseError, match=r"data/sized\.lp.* has `weight` already"):
        rename(client, uri, "colour(N", "weight")
    write("data/broken.lp", "node(1). edge(1,2). edge(2,.")
    with pytest.raises(ResponseError, match=r"syntax error .* data/broken\.lp"):
        rename(client, uri, "edge(N", "arc")


def test_the_instances_follow_an_encoding_that_has_never_been_saved(start, tmp_path):
    text = (tmp_path / "encoding.lp").read_text()
    (tmp_path / "encoding.lp").unlink()
    client = start(capabilities=CONFIRMING)
    changes = rename(client, client.open(text, "new.lp"), "edge(N", "arc")[1]
    assert set(changes) == {"new.lp", "data/small.lp", "data/large.lp"}


def test_a_client_that_cannot_ask_gets_a_refusal_that_names_the_files(client, write):
    uri = opened(client)
    write("asp-lsp.toml", '[[program]]\nfiles = ["encoding.lp", "data/small.lp"]')
    client.save(uri)
    with pytest.raises(ResponseError, match=r"`edge/2` is also in data/large\.lp, outside"):
        rename(client, uri, "edge(N", "arc")


def test_a_file_is_judged_in_the_program_of_a_closed_file_that_includes_it(client, write):
    write("lib/part.lp", AGGREGATE)
    write("lib/middle.inc", '#include "part.lp".')
    main = write("main.lp", BACK + '#include "lib/middle.inc".')
    part = opened(client, "lib/part.lp")
    assert client.codes(part) == ["non-convex-recursion"]
    opened(client, "lib/middle.inc")
    assert places(client, "definition", part, ": ^a") == [("main.lp", 0)]
    [host] = client.request("asp-lsp/programs", {"textDocument": {"uri": part}})
    assert (host["label"], host["active"]) == ("main.lp", True)
    main.write_text(BACK)
    client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": main.as_uri(), "type": 2}]})
    assert "non-convex-recursion" not in client.codes(part, until=lambda codes: "non-convex-recursion" not in codes)


def test_requests_are_answered_while_the_index_is_built(start, write):
    # The scan of this file goes on until a request lets it end.
    endless = (
        "from asp_lsp.server.features import folding\n"
        "from asp_lsp.workspace.outline import Scanner\n"
        "steps, done = Scanner.steps, []\n"
        "def slow(self):\n"
        "    while 'late' in self._text and not done: yield\n"
        "    yield from steps(self)\n"
        "Scanner.steps = slow; folding.folding_ranges = lambda *_: done.append(1)"
    )
    write("late.lp", "late(1)." * 100)
    client = start(patch=endless, capabilities={"window": {"workDoneProgress": True}})
    uri = opened(client)
    assert client.sent("$/progress")["value"]["kind"] in ("begin", "report")
    assert client.request("workspace/symbol", {"query": "late"}) == [] and client.hover(uri, "colour(N")
    with pytest.raises(ResponseError, match="still being indexed"):
        rename(client, uri, "colour(N", "paint")
    client.request("textDocument/foldingRange", {"textDocument": {"uri": uri}})
    client.sent("$/progress", until=lambda sent: sent["value"]["kind"] == "end")
    assert [each["name"] for each in client.request("workspace/symbol", {"query": "late"})] == ["late/1"]


def test_a_quick_fix_records_a_constant(client):
    uri = client.open((text := "step(1..horizon). { go(T) } :- step(T)."), "plan.lp")
    (client.root / "plan.lp").write_text(text)
    assert client.codes(uri) == ["unset-constant"]
    execute(client, next(each["command"] for each in client.actions(uri, "horizon") if "command" in each))
    assert client.codes(uri, until=lambda codes: not codes) == []
    assert "horizon = " in (client.root / "asp-lsp.toml").read_text()
