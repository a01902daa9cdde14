"""A client gets only what it has asked for, and a message is never more than text."""

import json
import time

import pytest

from tests.support.client import LITERALS, ResponseError
from tests.support.solving import answer_sets

PROGRAM = "p :- #sum { 1 : p; -1 : q } >= 0.\np :- q.\nq :- p.\n"
LINK = "[text](command:x)"


def test_a_client_without_capabilities_gets_the_protocols_first_version(start):
    client = start(capabilities={"workspace": {"applyEdit": True}})
    client.answers["workspace/applyEdit"] = lambda params: {"applied": True}
    uri = client.open(PROGRAM)
    [diagnostic] = client.diagnostics(uri)
    assert set(diagnostic) == {"range", "severity", "code", "source", "message"}
    hover = client.request("textDocument/hover", client.at(uri, "#sum"))["contents"]
    assert hover["kind"] == "plaintext" and "```" not in hover["value"]
    commands = client.actions(uri, "#sum")
    assert commands and all(set(each) == {"title", "command", "arguments"} for each in commands)
    params = {key: commands[0][key] for key in ("command", "arguments")}
    client.request("workspace/executeCommand", params)
    client.apply_edit(client.sent("workspace/applyEdit")["edit"])
    assert "not not" in client.texts[uri] and answer_sets(client.texts[uri]) == answer_sets(PROGRAM)
    with pytest.raises(ResponseError, match="has changed"):
        client.request("workspace/executeCommand", params)


def test_an_action_is_preferred_or_disabled_only_for_a_client_that_knows_of_it(start):
    client = start(capabilities={"textDocument": {"codeAction": LITERALS}})
    for text in (PROGRAM, PROGRAM + "#external q."):
        actions = client.actions(client.open(text), "#sum")
        assert actions and all(each.keys() <= {"title", "kind", "edit", "diagnostics"} for each in actions)


def test_values_from_a_later_protocol_are_passed_over(start):
    later = {
        "documentSymbol": {"symbolKind": {"valueSet": [1, 99]}},
        "hover": {"contentFormat": ["asciidoc", "markdown"]},
        "publishDiagnostics": {"tagSupport": {"valueSet": [1, 7]}},
    }
    edits = {"workspaceEdit": {"resourceOperations": ["copy"]}}
    client = start(capabilities={"textDocument": later, "workspace": edits})
    assert "```" in client.hover(client.open(PROGRAM), "#sum")


@pytest.mark.parametrize("params", [{}, {"params": None}], ids=["absent", "null"])
def test_a_request_needs_no_params(client, params):
    for method in ("asp-lsp/stop", "asp-lsp/clear", "shutdown"):
        client.send({"id": method, "method": method, **params})
        assert "result" in client.response(method)


def test_our_own_requests_say_what_is_missing(client):
    for method in ("rewrite", "programs", "run", "why", "profile"):
        client.send({"id": method, "method": f"asp-lsp/{method}"})
        assert "not open" in client.response(method)["error"]["message"]


@pytest.mark.parametrize("text", [LINK, "<command:x>", "<a href='command:x'>", "\x1b[2J", "a\nb"])
def test_no_message_holds_a_link_or_a_control_character(start, write, text):
    write("asp-lsp.toml", f"{json.dumps(text)} = 1")
    client = start(settings={"target": text})
    uri = client.open("a.")
    client.sent("window/showMessage", lambda sent: "passed over" in sent["message"])
    messages = [each["params"]["message"] for each in client.notifications if each["method"] == "window/showMessage"]
    assert len(messages) == 2
    with pytest.raises(ResponseError, match="not a valid name") as refusal:
        client.request("textDocument/rename", client.at(uri, "a") | {"newName": text})
    for message in (*messages, refusal.value.args[0]):
        assert text not in message and message.isprintable()


def test_a_question_holds_no_link(client, write):
    write("data.lp", "q(1).")
    uri = client.open("{ p(X) } :- q(X).", f"{LINK}.lp")
    client.request("workspace/executeCommand", {"command": "asp-lsp.pickProgram", "arguments": [uri]})
    assert client.sent("window/showMessageRequest")["message"] == "Use [text] (command:x).lp with:"


def test_a_server_that_is_killed_during_a_check_leaves_no_temporary_file(start, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(scratch))
    client = start(settings={"runScripts": True})
    started = tmp_path / "started"
    script = f"#script (python)\nopen({str(started)!r}, 'w').close()\nimport time; time.sleep(60)\n#end.\np(@f()).\n"
    client.save(client.open(script))
    for _ in range(6000):
        if not started.exists():
            time.sleep(0.01)
    client.process.kill()
    client.process.wait()
    assert started.exists() and not list(scratch.iterdir())
