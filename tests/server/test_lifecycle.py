import random

import pytest

from tests.support.client import SERVER, ResponseError
from tests.support.mutation import SEEDS, random_edit


def test_diagnostics_come_with_their_version_on_open_change_and_save(client):
    uri = client.open("a :- b\nb.\n")
    assert client.codes(uri) == ["syntax-error"] and client.published[uri]["version"] == 1
    client.replace(uri, "b\n", "b.\n")
    assert client.codes(uri) == [] and client.published[uri]["version"] == 2
    del client.published[uri]
    client.save(uri)
    assert client.codes(uri) == []


def test_closing_a_file_clears_its_diagnostics(client):
    uri = client.open("a :- \n")
    assert client.codes(uri) == ["syntax-error"]
    client.close(uri)
    assert client.codes(uri) == []


def test_a_column_past_the_end_of_a_line_means_its_end(client):
    uri = client.open("abc\nd.")
    beyond = {"line": 0, "character": 99}
    changes = [{"range": {"start": beyond, "end": beyond}, "text": "."}]
    client.versions[uri] = 2
    client.notify("textDocument/didChange", {"textDocument": {"uri": uri, "version": 2}, "contentChanges": changes})
    assert client.request("asp-lsp/rewrite", {"textDocument": {"uri": uri}})["text"] == "abc.\nd."


def test_a_change_can_be_the_whole_text(client):
    uri = client.open("a.")
    client.versions[uri] = 2
    client.notify(
        "textDocument/didChange", {"textDocument": {"uri": uri, "version": 2}, "contentChanges": [{"text": "p(X)."}]}
    )
    assert client.codes(uri) == ["unsafe-variable"]


def test_a_document_that_is_no_file(client):
    uri = "untitled:Untitled-1"
    client.versions[uri] = 1
    client.notify(
        "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "asp", "version": 1, "text": "p(X)."}}
    )
    assert client.codes(uri) == ["unsafe-variable"]


def test_a_malformed_request_gets_an_error_and_the_server_goes_on(start):
    client = start()
    with pytest.raises(ResponseError):
        client.request("textDocument/hover", {"position": "nowhere"})
    assert client.codes(client.open("a.")) == []
    client.forget_log()


def test_a_fault_is_logged_and_a_stray_print_stays_off_the_wire(start):
    sabotage = (
        "from asp_lsp.lints import registry\n"
        "from asp_lsp.server.features import hover\n"
        "def fail(*arguments): print('stray', flush=True); raise RuntimeError('sabotaged')\n"
        "registry.CHECKS.insert(0, fail); hover.occurrence_at = fail"
    )
    client = start(patch=sabotage)
    uri = client.open("p(X).")
    assert client.codes(uri) == ["unsafe-variable"]
    with pytest.raises(ResponseError, match="sabotaged"):
        client.hover(uri, "p")
    client.replace(uri, "X", "1")
    assert client.codes(uri) == []
    assert "sabotaged" in client.log and "stray" in client.log
    client.forget_log()


def test_edits_leave_no_objects_behind(start):
    counting = (
        "import gc; from asp_lsp.server.features import folding\n"
        "folding.folding_ranges = lambda *_: gc.collect() * 0 + len(gc.get_objects())"
    )
    client = start(patch=counting)
    uri = client.open("p0 :- #count { 1 : p0; 2 : q } != 1, r0.\nq :- p0.\n")
    counts = []
    for number in range(600):
        client.replace(uri, f"r{number}.", f"r{number + 1}(.")
        client.diagnostics(uri)
        client.replace(uri, "(.", ".")
        client.diagnostics(uri)
        if number % 200 == 199:
            counts.append(client.request("textDocument/foldingRange", {"textDocument": {"uri": uri}}))
    assert counts[2] - counts[1] < 100


def test_shutdown_and_exit(start):
    client = start(command=SERVER)
    client.request("shutdown", None)
    client.notify("exit", None)
    assert client.process.wait(timeout=60) == 0


def test_the_server_ends_when_its_input_does(start):
    client = start(command=SERVER)
    client.process.stdin.close()
    assert client.process.wait(timeout=60) == 1


def test_a_mistake_in_the_settings_is_named(start):
    client = start(settings={"target": "dlv", "ignore": ["unsafe-variable"]})
    assert client.codes(client.open("p(X).")) == []
    [message] = [each["params"]["message"] for each in client.notifications]
    assert "`asp-lsp.target` cannot be `dlv`" in message


def test_settings_apply_without_a_restart(client):
    uri = client.open("{ q }. p :- #count { 1 : p; 2 : q } >= 1.")
    assert client.diagnostics(uri)[0]["severity"] == 4
    del client.published[uri]
    client.notify("workspace/didChangeConfiguration", {"settings": {"asp-lsp": {"target": "asp-core-2"}}})
    assert client.diagnostics(uri)[0]["severity"] == 2


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8"])
def test_after_queued_random_edits_the_diagnostics_are_those_of_a_fresh_file(start, encoding):
    client, rng = start(encoding=encoding), random.Random(encoding)
    for number in range(15):
        uri = client.open(rng.choice(SEEDS), f"edited{number}.lp")
        for _ in range(4):
            edits = (random_edit(rng, client.texts[uri]) for _ in range(3))
            between_cr_and_lf = lambda offset, uri=uri: client.texts[uri][max(offset - 1, 0) : offset + 1] == "\r\n"  # noqa: E731
            client.send(
                *(client.change_message(uri, *edit) for edit in edits if not any(map(between_cr_and_lf, edit[:2])))
            )
            client.diagnostics(uri)
        fresh = client.open(client.texts[uri], f"fresh{number}.lp")
        assert str(client.diagnostics(uri)).replace("edited", "fresh") == str(client.diagnostics(fresh))


def error_code(client, method, params):
    with pytest.raises(ResponseError) as raised:
        client.request(method, params)
    return raised.value.code


def test_messages_out_of_turn_are_turned_away(start):
    client = start(initialize=False)
    early = client.open("p(X).", "early.lp")
    assert error_code(client, "workspace/symbol", {"query": ""}) == error_code(client, "shutdown", None) == -32002
    client.initialize()
    assert client.request("workspace/symbol", {"query": ""}) == [] and early not in client.published
    assert error_code(client, "initialize", client.initialize_params) == -32600
    client.request("shutdown", None)
    assert error_code(client, "workspace/symbol", {"query": ""}) == error_code(client, "shutdown", None) == -32600


def test_a_request_that_is_cancelled_while_it_waits_is_dropped(start):
    # The first request lasts until the reader has come to the one after the cancellation.
    blocking = (
        "import time; from asp_lsp.server.features import folding\n"
        "def wait(session, params):\n"
        "    while session.server._queue.qsize() < 2: time.sleep(0.01)\n"
        "folding.folding_ranges = wait"
    )
    client = start(patch=blocking)
    client.open("", uri="untitled:a")
    search = {"method": "workspace/symbol", "params": {"query": ""}}
    client.send(
        {"id": "slow", "method": "textDocument/foldingRange", "params": {"textDocument": {"uri": "untitled:a"}}},
        {"id": "dropped", **search},
        {"method": "$/cancelRequest", "params": {"id": "dropped"}},
        {"method": "$/cancelRequest", "params": {"id": "unknown"}},
        {"id": "kept", **search},
    )
    assert client.response("dropped")["error"]["code"] == -32800
    assert client.response("kept")["result"] == []


def test_settings_stay_unless_ours_are_sent(start):
    client = start(settings={"ignore": ["unsafe-variable"]})
    for number, sent in enumerate([None, {}, [], {"python": {"target": "x"}}, {"asp-lsp": None}, "text"]):
        client.notify("workspace/didChangeConfiguration", {"settings": sent})
        assert client.codes(client.open("p(X).", f"{number}.lp")) == []
    client.notify("workspace/didChangeConfiguration", {"settings": {"asp-lsp": {}}})
    assert client.codes(client.open("p(X).")) == ["unsafe-variable"]


def test_settings_are_asked_for_where_the_client_can_answer(start):
    client = start(capabilities={"workspace": {"configuration": True}})
    client.answers["workspace/configuration"] = lambda params: [{"ignore": ["unsafe-variable"]}]
    uri = client.open("p(X).")
    assert client.codes(uri, until=lambda codes: not codes) == []
    assert client.sent("workspace/configuration") == {"items": [{"section": "asp-lsp"}]}
    client.answers["workspace/configuration"] = lambda params: [{"ignore": []}]
    client.notify("workspace/didChangeConfiguration", {"settings": None})
    assert client.codes(uri, until=bool) == ["unsafe-variable"]


def test_nothing_waits_on_standard_input_itself(start):
    reading = (
        "import sys; from asp_lsp.server.features import folding\n"
        "folding.folding_ranges = lambda *_: [len(sys.stdin.read())]"
    )
    client = start(patch=reading)
    assert client.request("textDocument/foldingRange", {"textDocument": {"uri": client.open("a.")}}) == [0]
