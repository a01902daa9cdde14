"""A trace and ground rules over the protocol."""

import pytest

from tests.server.test_running import IDS, begin, finish, outcome, page
from tests.support.client import ResponseError

PICKS = "n(1..3).\n1 { pick(X) : n(X) } 1.\ngot(X) :- pick(X).\n"


def trace(client, number, atom):
    client.request("asp-lsp/trace", {"id": (token := next(IDS)), "number": number, "atom": atom})
    return outcome(client, token)


@pytest.mark.parametrize("options", ["0", "0 -t 3"])
def test_a_trace_is_of_the_answer_set_in_view(client, options):
    finish(client, "run", client.open(PICKS), options=options)
    for number in (3, 1, 2):
        (atom,) = page(client, number, compare=False)["got/1"]
        done = trace(client, number, atom)
        assert f"holds in answer set {number}, but not in every" in done["message"]
        rows = [(x["kind"], x["location"]["range"]["start"]["line"], x["children"]) for x in done["nodes"]]
        assert rows == [("rule", 2, [1]), ("choice", 1, [2]), ("fact", 0, [])]


def test_a_trace_of_an_optimal_answer_set_has_the_number_in_view(client):
    finish(client, "run", client.open(PICKS + ":~ pick(1). [1]"), find="optimal")
    (atom,) = page(client, 2, compare=False)["got/1"]
    assert "holds in answer set 2 (cost 0)" in trace(client, 2, atom)["message"]


def test_a_trace_needs_results_that_are_current_and_leaves_them_watched(client):
    uri = client.open(PICKS)
    token = begin(client, "run", uri)
    outcome(client, token)
    assert [x["kind"] for x in trace(client, 1, "got(4)")["nodes"]][:3] == ["absent", "absent", "absent"]
    with pytest.raises(ResponseError, match="not one atom"):
        trace(client, 1, "got(X)")
    client.replace(uri, "1..3", "1..4")
    assert client.sent("asp-lsp/stale", lambda params: params["id"] == token)["stale"]
    with pytest.raises(ResponseError, match="Run it again"):
        trace(client, 1, "got(1)")


def test_a_long_trace_ends_in_a_step_to_go_on_from(client):
    finish(client, "run", client.open("p(0). p(X+1) :- p(X), X < 5000."))
    nodes = trace(client, 1, "p(5000)")["nodes"]
    assert (len(nodes), nodes[-1]["kind"], nodes[-1]["label"]) == (1001, "cut", "p(4000)")


@pytest.mark.parametrize(
    ("line", "character", "first"),
    [(0, 0, "a(1)."), (0, 7, "b(1)."), (0, 99, "b(1)."), (1, 0, "c(1) :- a(1)."), (2, 3, "c(1) :- a(1).")],
)
def test_the_statement_at_the_cursor(client, line, character, first):
    uri = client.open("a(1). b(1..250). % why\n  c(X) :-\n a(X).\n\n")
    assert finish(client, "groundRules", uri, position={"line": line, "character": character})["rules"][0] == first


def test_ground_rules_come_in_pages_or_with_the_literal_to_blame(client):
    uri = client.open("b(1..250).\nc(X) :- b(X), X < 0.\n\n")
    at = [{"line": line, "character": 0} for line in range(3)]
    pages = [finish(client, "groundRules", uri, position=at[0], offset=offset) for offset in (0, 200)]
    assert [(len(x["rules"]), x["previousOffset"], x["nextOffset"]) for x in pages] == [
        (100, None, 100),
        (50, 100, None),
    ]
    assert finish(client, "groundRules", uri, position=at[1])["obstacle"]["range"]["start"] == {
        "line": 1,
        "character": 14,
    }
    with pytest.raises(ResponseError, match="not on a statement"):
        begin(client, "groundRules", uri, position=at[2])


def test_why_leads_with_the_cause_and_marks_it(client):
    uri = client.open("#external rain.\nwet :- rain.\n:- not wet.")
    first = finish(client, "why", uri)["causes"][0]
    assert (first["text"], first["conflict"], "`" in first["message"]) == ("#external rain.", None, False)
    assert {"cause", "conflict"} <= set(client.codes(uri, lambda codes: "conflict" in codes))
