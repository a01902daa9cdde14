AGGREGATE = "ok :- #count { 1 : a; 2 : b } != 1.\n"
BACK = "a :- ok.\nb :- ok.\n"
WARNING = "non-convex-recursion"


def test_a_cycle_across_an_include_and_an_unsaved_edit_to_it(client, write):
    write("back.lp", BACK)
    main = client.open(AGGREGATE + '#include "back.lp".\n')
    [warning] = client.diagnostics(main)
    assert warning["relatedInformation"][1]["location"]["uri"].endswith("/back.lp")
    back = client.open(BACK, "back.lp")
    client.replace(back, "b :- ok", "b :- not ok")
    assert client.codes(main, until=lambda codes: WARNING not in codes) == ["recursive-aggregate"]
    client.close(back)
    assert client.codes(main, until=lambda codes: WARNING in codes) == [WARNING]


def test_an_included_file_is_judged_in_the_program_of_the_open_file_that_includes_it(client, write):
    write("part.lp", AGGREGATE)
    part = client.open(AGGREGATE, "part.lp")
    main = client.open(BACK)
    assert client.codes(part) == client.codes(main) == []
    client.replace(main, "a :- ok.", '#include "part.lp". a :- ok.')
    assert client.codes(part, until=bool) == [WARNING]
    client.replace(main, '#include "part.lp".', "")
    assert client.codes(part, until=lambda codes: not codes) == []


def test_companions_come_from_the_configuration_and_changes_on_disk_are_noticed(client, write):
    write("main.lp", AGGREGATE)
    back = write("rules/back.lp", BACK)
    main = client.open(AGGREGATE)
    assert client.codes(main) == []
    configuration = write("asp-lsp.toml", '[[program]]\nfiles = ["main.lp", "rules/*.lp"]\n')
    client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": configuration.as_uri(), "type": 1}]})
    assert client.codes(main, until=bool) == [WARNING]
    back.write_text("a :- .\nb :- (.\n")
    client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": back.as_uri(), "type": 2}]})
    assert client.codes(back.as_uri()) == ["syntax-error"]
    assert WARNING not in client.codes(main)
    client.close(main)
    assert client.codes(back.as_uri(), until=lambda codes: not codes) == []


def test_a_mistake_in_the_configuration_is_shown_at_its_key(client, write):
    configuration = write("asp-lsp.toml", '\ntraget = "clingo"\n')
    assert client.codes(client.open("p(X).")) == ["unsafe-variable"]
    [mistake] = client.diagnostics(configuration.as_uri())
    assert mistake["message"] == "`traget` is not a setting: did you mean `target`?"
    assert mistake["range"]["start"]["line"] == 1


def test_the_server_asks_to_watch_files(start):
    client = start(capabilities={"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}})
    client.diagnostics(client.open("a."))
    [registration] = client.notifications[0]["params"]["registrations"]
    assert {"globPattern": "**/asp-lsp.toml"} in registration["registerOptions"]["watchers"]


def test_a_code_action_silences_one_statement(client):
    uri = client.open("  " + AGGREGATE + BACK + AGGREGATE)
    [action] = [each for each in client.actions(uri, "#count") if each["title"].startswith("Ignore")]
    client.apply(action)
    assert client.texts[uri].startswith(f"  % asp-lsp: ignore[{WARNING}]\n  ok :- ")
    assert [each["range"]["start"]["line"] for each in client.diagnostics(uri)] == [4]


def test_a_byte_order_mark_that_the_editor_hides_is_reported(client, write):
    write("main.lp", "\ufeffa.\n")
    uri = client.open("a.\n")
    assert "byte-order mark" in client.diagnostics(uri)[0]["message"]
    write("main.lp", "a.\n")
    client.save(uri)
    assert client.codes(uri, until=lambda codes: not codes) == []
