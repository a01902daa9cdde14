"""Warning, hover and quick fix, through a real server process."""

import pytest

from asp_lsp.limits import MAX_DIAGNOSTICS
from tests.support.client import LITERALS, ResponseError
from tests.support.solving import answer_sets

AGGREGATE = "#sum { 1 : p; -1 : q } >= 0"
PROGRAM = f"p :- {AGGREGATE}.\np :- q.\nq :- p.\n"
INLINE = {"textDocument": {"codeAction": {**LITERALS, "isPreferredSupport": True}}}


def preferred(client, uri, marker="#sum"):
    [action] = [each for each in client.actions(uri, marker) if each.get("isPreferred")]
    return action


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_warning_hover_and_fix(start, encoding, newline):
    client = start(encoding=encoding)
    assert client.capabilities["positionEncoding"] == encoding
    text = ('% a\fb\u2028c\x85\nname("é\U0001f600"). ' + PROGRAM).replace("\n", newline)
    uri = client.open(text)

    [warning] = client.diagnostics(uri)
    assert (warning["code"], warning["severity"]) == ("non-convex-recursion", 2)
    assert client.text_of(uri, warning["range"]) == AGGREGATE
    assert "p/0 → #sum → p/0" in warning["message"] and "false for {q}" in warning["message"]

    hover = client.hover(uri, "#sum")
    assert hover.startswith("**Non-convex aggregate") and "Monotone form:\n\n```asp" in hover
    assert "For example" not in hover and "→" not in hover
    assert "**Non-convex aggregate, recursive.** Through `p/0`, `q/0`." in hover
    client.apply(preferred(client, uri))
    fixed = client.texts[uri]
    assert hover.split("```asp\n")[1].split("\n```")[0].replace("\n", newline) in fixed
    assert fixed.count("\n") == fixed.count(newline)
    assert client.codes(uri) == ["recursive-aggregate"]
    assert answer_sets(fixed) == answer_sets(text)


def test_related_information_links_each_rule_on_the_cycle(client):
    uri = client.open("ok :- #count { 1 : a; 2 : b } != 1.\na :- mid.\nb :- a.\nmid :- ok.\n")
    [warning] = client.diagnostics(uri)
    rules = [client.text_of(uri, each["location"]["range"]) for each in warning["relatedInformation"]]
    assert rules == ["ok :- #count { 1 : a; 2 : b } != 1.", "a :- mid.", "mid :- ok."]


def test_a_client_without_resolve_gets_the_edit_inline(start):
    client = start(capabilities=INLINE)
    uri = client.open(PROGRAM)
    action = preferred(client, uri)
    assert list(action["edit"]["changes"]) == [uri]
    client.apply(action)
    assert client.codes(uri) == ["recursive-aggregate"]


def test_a_fix_for_an_older_version_is_not_applied(client):
    uri = client.open(PROGRAM)
    action = preferred(client, uri)
    client.replace(uri, "p :- #", "r. p :- #")
    preferred(client, uri)
    with pytest.raises(ResponseError, match="has changed"):
        client.apply(action)


def test_a_fix_outlasts_a_save_but_not_a_reopening(client):
    uri = client.open(PROGRAM)
    action = preferred(client, uri)
    client.save(uri)
    client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": uri, "type": 2}]})
    client.apply(action)
    assert client.codes(uri) == ["recursive-aggregate"]
    client.close(uri)
    client.open(PROGRAM + "r.")
    with pytest.raises(ResponseError, match="has changed"):
        client.apply(action)


def test_a_fix_is_declined_once_an_included_file_makes_it_wrong(client, write):
    write("other.lp", "r.")
    uri = client.open(PROGRAM + '#include "other.lp".')
    action = preferred(client, uri)
    client.open("#external q.", "other.lp")
    with pytest.raises(ResponseError, match="has changed"):
        client.apply(action)


def test_an_inline_edit_carries_its_version(start):
    client = start(capabilities={**INLINE, "workspace": {"workspaceEdit": {"documentChanges": True}}})
    uri = client.open(PROGRAM)
    client.replace(uri, "q :- p", "q :-  p")
    [change] = preferred(client, uri)["edit"]["documentChanges"]
    assert change["textDocument"] == {"uri": uri, "version": 2}


def test_a_refusal_shows_in_the_hover_and_in_a_disabled_action(client):
    uri = client.open(PROGRAM + "#external q.\n")
    assert "Not rewritten: `q/0` is declared `#external`" in client.hover(uri, "#sum")
    action = client.actions(uri, "#sum")[0]
    assert "declared `#external`" in action["disabled"]["reason"]
    assert "edit" not in action and "data" not in action


def test_the_offers_on_unknown_signs(client):
    uri = client.open("on(X) :- node(X), #sum { W,Y : on(Y), link(Y,X,W) } >= 3.\n#show on/1.\n")
    actions = client.actions(uri, "#sum", only=["quickfix"])
    assert [(each["title"], each["isPreferred"]) for each in actions] == [
        ("Rewrite into monotone form", True),
        ("Rewrite into monotone form, modular: stays right when rules are added", False),
        ("Use #sum+ (may change the answer sets if a weight is negative)", False),
        ("Ignore possible-non-convex-recursion for this statement", False),
    ]
    assert client.hover(uri, "#sum").split("\n\n")[1].startswith("If no weight is ever negative, write `#sum+`")
    client.apply(actions[2])
    assert "#sum+ { W,Y" in client.texts[uri] and client.codes(uri) == ["recursive-aggregate"]


def test_a_recursive_condition_has_a_preview_and_a_fix(client):
    text = "task(1..2).\nok :- done(X) : task(X), needed(X).\nneeded(X) :- task(X), ok.\ndone(X) :- needed(X).\n"
    uri = client.open(text)
    [found] = client.diagnostics(uri)
    assert client.text_of(uri, found["range"]) == "needed(X)" and "If that is meant" in found["message"]
    assert "Monotone form:\n\n```asp\nok :- done_met(X) : task(X)." in client.hover(uri, "needed(X).")
    client.apply(preferred(client, uri, "needed(X)."))
    assert client.codes(uri) == [] and answer_sets(client.texts[uri]) == answer_sets(text)


def test_fix_all(client):
    text = PROGRAM + "{ c(1..3) }.\n:- #odd { X : c(X) }.\n"
    uri = client.open(text)
    [action] = client.actions(uri, "{ c", only=["source.fixAll"])
    client.apply(action)
    assert {each["severity"] for each in client.diagnostics(uri)} <= {3, 4}
    assert answer_sets(client.texts[uri]).total() == 4


def test_fix_all_reaches_a_warning_that_the_cap_on_diagnostics_hides(client):
    uri = client.open("unsafe(X).\n" * MAX_DIAGNOSTICS + PROGRAM)
    assert "non-convex-recursion" not in client.codes(uri)
    [action] = client.actions(uri, "unsafe", only=["source.fixAll"])
    client.apply(action)
    assert "p :- p_holds." in client.texts[uri]


def test_a_silenced_aggregate_is_left_by_fix_all_and_keeps_the_rewrite_as_a_refactoring(client):
    assert client.actions(client.open(PROGRAM, "warned.lp"), "#sum", only=["refactor"]) == []
    uri = client.open("% asp-lsp: ignore[non-convex-recursion]\n" + PROGRAM)
    assert client.actions(uri, "#sum", only=["source.fixAll"]) == []
    client.apply(client.actions(uri, "#sum", only=["refactor"])[0])
    assert "p :- p_holds." in client.texts[uri] and answer_sets(client.texts[uri]) == answer_sets(PROGRAM)


def test_the_rewrite_is_a_refactoring_where_the_aggregate_is_not_monotone(client):
    uri = client.open("{ p(1..3) }.\na :- #count { X : p(X) } <= 1.\nb :- #count { X : p(X) } > 1.\n")
    assert client.actions(uri, "b :- ^#count") == []
    [action] = client.actions(uri, "a :- ^#count")
    assert action["kind"] == "refactor.rewrite"
    client.apply(action)
    assert "a :- not #count { X : p(X) } > 1." in client.texts[uri]


@pytest.mark.parametrize(
    ("guard", "title"), [("> 1", "Monotone"), ("< 2", "Antimonotone"), ("= 1", "Convex"), ("!= 1", "Non-convex")]
)
def test_hover_shows_the_class_of_any_aggregate(client, guard, title):
    uri = client.open(f"{{ p(1..3) }}.\na :- #count {{ X : p(X) }} {guard}.\n")
    assert client.hover(uri, "#count").startswith(f"**{title} aggregate, not recursive.**")
    assert client.hover(uri, "{ p(1").startswith("**Head aggregate.**")


def test_the_whole_rewritten_file_on_request(client):
    uri = client.open(PROGRAM)
    result = client.request("asp-lsp/rewrite", {"textDocument": {"uri": uri}})
    assert (result["rewritten"], result["refused"]) == (1, [])
    assert answer_sets(result["text"]) == answer_sets(PROGRAM)
