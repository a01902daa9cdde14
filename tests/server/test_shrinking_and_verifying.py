"""The hints that shrink a program, and `--verify` from an editor."""

import pytest

from tests.server.test_running import finish
from tests.support.client import EDITOR, ResponseError

PAIRS = "{ at(R,1..20) } = 1 :- row(R).\n:- at(R,C), at(S,C), R != S.\n"


def test_the_hover_previews_the_smaller_form_and_the_fix_writes_it(client):
    uri = client.open(PAIRS)
    assert client.hover(uri, "R ^!=").endswith("```asp\n:- at(_,C), #count { R : at(R,C) } > 1.\n```")
    client.apply(client.actions(uri, "!=")[0])
    assert client.texts[uri].endswith("#count { R : at(R,C) } > 1.\n")


@pytest.mark.parametrize(("rows", "hint"), [(20, "pairwise-constraint"), (2, None)])
def test_a_profile_offers_it_on_a_large_statement(client, rows, hint):
    statements = finish(client, "profile", client.open(f"{PAIRS}row(1..{rows})."))["statements"]
    assert [each.get("hint") for each in statements if "!=" in each["text"]] == [hint]


def test_the_rewrite_at_the_cursor_is_verified_with_the_active_instance(start, write):
    write("rows.lp", "row(1..2).")
    write("asp-lsp.toml", '[[program]]\nfiles = ["main.lp", "rows.lp"]')
    write("main.lp", PAIRS)
    client = start(capabilities=EDITOR | {"workspace": EDITOR["workspace"] | {"executeCommand": {}}})
    uri = client.open(PAIRS)
    command = client.actions(uri, "!=")[-1]["command"]
    client.request("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})
    said = client.sent("window/showMessage", lambda params: "verify: " in params["message"])["message"]
    assert "same: 380 answer sets" in said and "main.lp + rows.lp" in said
    for arguments, reason in (([uri, {"line": 0, "character": 3}], "no rewrite"), ([uri], "must be")):
        with pytest.raises(ResponseError, match=reason):
            client.request("workspace/executeCommand", {"command": command["command"], "arguments": arguments})
