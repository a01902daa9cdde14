"""Run, why and profile over the protocol."""

from itertools import count

import pytest

from tests.support.client import EDITOR, ResponseError

IDS = count()
ENDLESS = "lamp(on,0).\nlamp(S,T+1) :- lamp(S,T).\n"
PIGEONS = "1 { in(P,1..19) } 1 :- P = 1..20.\n:- in(P,H), in(Q,H), P < Q.\n"


def begin(client, job, uri, **params):
    client.request(f"asp-lsp/{job}", {"id": (token := next(IDS)), "textDocument": {"uri": uri}, **params})
    return token


def outcome(client, token):
    return client.sent("asp-lsp/finished", lambda params: params["id"] == token)


def finish(client, job, uri, **params):
    return outcome(client, begin(client, job, uri, **params))


def announced(client):
    news = (each["params"] for each in client.notifications if each["method"] == "asp-lsp/progress")
    return [summary for each in news for summary in each["answerSets"]]


def page(client, number, **params):
    groups = client.request("asp-lsp/answerSet", {"number": number, **params})["groups"]
    signs = {None: "", "added": "+", "removed": "~"}
    return {each["predicate"]: [signs[row.get("change")] + row["text"] for row in each["atoms"]] for each in groups}


def hints(client, uri):
    everything = {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}
    found = client.request("textDocument/inlayHint", {"textDocument": {"uri": uri}, "range": everything})
    return [(each["position"]["line"], each["position"]["character"], each["label"].split(",")[0]) for each in found]


def test_a_run_takes_the_unsaved_text_and_compares_its_answer_sets(client, write):
    write("main.lp", "saved.")
    write("facts.lp", "p(1).\np(10).")
    uri = client.open('#include "facts.lp".\na. q(X) :- p(X).\n1 { p(2;20) } 1. :~ p(2). [1]\n#show "s" : p(1).')
    client.replace(uri, "a.", "b.")
    done = finish(client, "run", uri, expect=["p(20), not p(2)"])
    assert (done["result"], done["count"]) == ("optimum", 1)
    assert page(client, 1) == {
        "atoms": ["b"],
        "p/1": ["p(1)", "p(10)", "p(20)"],
        "q/1": ["q(1)", "q(10)", "q(20)"],
        "terms": ['"s"'],
    }
    assert page(client, 1, predicate="q/1", offset=1, limit=1) == {"q/1": ["q(10)"]}
    assert page(client, 1, filter="(2") == {"p/1": ["p(20)"], "q/1": ["q(20)"]}
    for atom, expected in {"p(10)": ("facts.lp", 1), "q(1)": ("main.lp", 1), '"s"': ("main.lp", 3)}.items():
        (found,) = client.request("asp-lsp/atomDefinition", {"atom": atom})
        assert (found["uri"].rpartition("/")[2], found["range"]["start"]["line"]) == expected

    client.replace(uri, ":~ p(2). [1]", "")
    assert finish(client, "run", uri, models=0)["exhausted"]
    second = ["p(1)", "+p(2)", "p(10)", "~p(20)"]
    if "p(2)" in page(client, 1)["p/1"]:
        second = ["p(1)", "~p(2)", "p(10)", "+p(20)"]
    assert page(client, 2)["p/1"] == second
    assert page(client, 2, changed=True).keys() == {"p/1", "q/1"}
    with pytest.raises(ResponseError, match="no answer set 3"):
        page(client, 3)


def test_a_stopped_run_keeps_what_it_found_and_typing_goes_on(client):
    uri = client.open("{ a(1..60) }.\n")
    token = begin(client, "run", uri, models=0)
    client.sent("asp-lsp/progress", lambda params: announced(client))
    client.replace(uri, "\n", "\np(X).")
    assert "unsafe-variable" in client.codes(uri)
    client.request("asp-lsp/stop", {})
    done = outcome(client, token)
    assert (done["result"], done["exhausted"], bool(done["stopped"])) == ("satisfiable", False, True)
    assert [each["number"] for each in announced(client)] == list(range(1, done["count"] + 1))


def test_a_new_job_ends_the_one_before(client):
    first = begin(client, "run", client.open(PIGEONS))
    second = begin(client, "run", client.open("a.", "other.lp"))
    finished = {}
    while len(finished) < 2:
        done = client.sent("asp-lsp/finished", lambda params: params["id"] not in finished)
        finished[done["id"]] = done["result"]
    assert finished == {first: "unknown", second: "satisfiable"}


def test_what_cannot_run_is_declined_with_the_reason(client):
    uri = client.open("a.\np(X).")
    with pytest.raises(ResponseError, match=r"main\.lp:2: .*variable X"):
        begin(client, "run", uri)
    client.replace(uri, "p(X).", "")
    for params, reason in [({"expect": ["p(X)"]}, "not a ground literal"), ({"models": -1}, "`models`")]:
        with pytest.raises(ResponseError, match=reason):
            begin(client, "run", uri, **params)


def test_a_conflict_is_marked_until_the_next_edit(client):
    uri = client.open("n(1..3).\n{ a(X) } :- n(X).\n:- n(X), X > 2, not a(X).\n:- a(3).\n:- a(1).")
    assert finish(client, "why", uri)["minimal"]
    marks = [each for each in client.diagnostics(uri, lambda codes: "conflict" in codes) if each["code"] == "conflict"]
    assert [each["range"]["start"]["line"] for each in marks] == [2, 3]
    assert "X=3" in marks[0]["message"]
    assert "`n(3)`" in marks[0]["relatedInformation"][0]["message"]
    client.replace(uri, "1..3", "1..2")
    assert "conflict" not in client.codes(uri)


def test_a_profile_gives_hints_that_follow_their_statements(start):
    client = start(capabilities={**EDITOR, "workspace": {"inlayHint": {"refreshSupport": True}}})
    uri = client.open("n(1..5).\np(X,Y) :- n(X),\n  n(Y), X < Y. % é\n")
    assert hints(client, uri) == []
    assert [each["instances"] for each in finish(client, "profile", uri)["statements"]] == [10, 5]
    assert any(each["method"] == "workspace/inlayHint/refresh" for each in client.notifications)
    assert hints(client, uri) == [(0, 8, "5 ground rules"), (2, 18, "10 ground rules")]
    client.replace(uri, "1..5", "\n1..6")
    assert hints(client, uri) == [(3, 18, "10 ground rules")]
    client.request("asp-lsp/clear", {})
    assert hints(client, uri) == []


def test_a_profile_that_is_cleared_while_it_runs_leaves_no_hints(client):
    uri = client.open(ENDLESS)
    token = begin(client, "profile", uri)
    client.request("asp-lsp/clear", {})
    assert outcome(client, token)["stopped"]
    assert hints(client, uri) == []


@pytest.mark.parametrize("trigger", ["save", "run"])
def test_the_statement_that_hits_the_cap_gets_a_warning(start, write, trigger):
    client = start(settings={"groundTimeLimit": 0.3, "runTimeLimit": 0.3})
    write("main.lp", ENDLESS)
    uri = client.open(ENDLESS)
    if trigger == "save":
        client.save(uri)
    else:
        assert finish(client, "run", uri)["blame"]["location"]["range"]["start"]["line"] == 1
    found = client.diagnostics(uri, lambda codes: "grounding-blowup" in codes)
    (warning,) = (each for each in found if each["code"] == "grounding-blowup")
    assert (warning["range"]["start"]["line"], warning["severity"]) == (1, 2)
    assert "`lamp(on," in warning["message"]
