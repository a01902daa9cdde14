"""Cells and Python strings over the protocol."""

import pytest

from tests.server.test_running import finish, page
from tests.support.notebooks import OpenNotebook

FACTS = "%%file facts.lp\nnode(1..2).\n"
RULES = "%%clingo facts.lp - -c k=2\nbig(X) :- node(X), X >= k.\n#show big/1.\n"
SCRIPT = 'import clingo\n\nrules = f"""\n    {{ on(1..{size}) }}.\n    :- on(X), on(Y), X < Y.\n"""\n'


@pytest.fixture
def lesson(client):
    return OpenNotebook(client, FACTS, "node(X)", RULES)


def test_a_cell_sees_the_files_that_others_write(client, lesson):
    facts, python, rules = lesson.cells
    assert client.codes(rules) == []
    (place,) = client.request("textDocument/definition", client.at(rules, "node"))
    assert (place["uri"], place["range"]["start"]["line"]) == (facts, 1)
    assert client.hover(python, "node") is None and python not in client.published
    lesson.replace(facts, "node", "vertex")
    assert client.codes(rules, until=bool) == ["undefined-predicate"]


def test_cells_come_and_go(client, lesson):
    lesson.splice(1, 1, "%%file facts.lp\nother.")
    assert client.codes(lesson.cells[2], until=bool) == ["undefined-predicate"]
    lesson.splice(1, 1)
    assert client.codes(lesson.cells[1], until=lambda codes: not codes) == []


def test_the_magic_line_decides_while_it_is_typed(client):
    lesson = OpenNotebook(client, "%%cling\np(X).")
    (cell,) = lesson.cells
    lesson.replace(cell, "cling", "clingo")
    assert client.codes(cell) == ["unsafe-variable"]
    lesson.replace(cell, "%%clingo", "")
    del client.versions[cell]
    assert client.codes(cell, until=lambda codes: not codes) == [] and client.hover(cell, "p(") is None


def test_run_trace_profile_and_why_work_on_a_cell(client, lesson):
    facts, _, rules = lesson.cells
    assert finish(client, "run", rules)["count"] == 1 and page(client, 1) == {"big/1": ["big(2)"]}
    assert [each["uri"] for each in client.request("asp-lsp/atomDefinition", {"atom": "big(2)"})] == [rules]
    assert facts in str(finish(client, "trace", rules, atom="big(2)", number=1))
    assert any("big(X)" in each["text"] for each in finish(client, "profile", rules)["statements"])
    lesson.replace(rules, "#show", ":- big(2).\n#show")
    assert ":- big(2)." in str(finish(client, "why", rules))


def open_python(client, text):
    uri = (client.root / "solve.py").as_uri()
    client.texts[uri], client.versions[uri] = text, 1
    item = {"uri": uri, "languageId": "python", "version": 1, "text": text}
    client.notify("textDocument/didOpen", {"textDocument": item})
    return uri


def test_a_string_has_findings_a_hover_and_fixes(client):
    uri = open_python(client, SCRIPT)
    (found,) = client.diagnostics(uri)
    assert found["code"] == "pairwise-constraint" and client.text_of(uri, found["range"]).startswith(":- on(X)")
    assert "#count" in client.hover(uri, "X ^<") and client.hover(uri, "rules") is None
    client.replace(uri, "import clingo", "import clingo\n# moved")
    client.apply(client.actions(uri, "X ^<")[0])
    assert client.texts[uri].endswith('{size}) }}.\n    :- #count {{ X : on(X) }} > 1.\n"""\n')
    assert client.codes(uri) == []


def test_python_is_left_to_its_own_server(client):
    uri = open_python(client, SCRIPT.replace(":- on", ":-on"))
    options = {"tabSize": 4, "insertSpaces": True}
    assert not client.request("textDocument/formatting", {"textDocument": {"uri": uri}, "options": options})
    assert not client.request("textDocument/completion", client.at(uri, "rules"))


def test_a_file_that_does_not_parse_has_no_findings(client):
    uri = open_python(client, SCRIPT)
    assert client.codes(uri)
    client.replace(uri, "rules =", "rules (")
    assert client.codes(uri) == []


def test_a_setting_turns_it_off(start):
    client = start(settings={"pythonStrings": False})
    uri = open_python(client, SCRIPT)
    assert client.hover(uri, "X ^<") is None and uri not in client.published
