import json
import os
import signal
import time
from pathlib import Path

import pytest

from tests.support.client import ROOT
from tests.support.solving import answer_sets

# The weights pass through an aggregate that hides their signs from the static analysis.
ENCODING = """\
on(X) :- node(X), #sum { W,Y : on(Y), link(Y,X,W) } >= 0.
link(Y,X,W) :- cost(Y,X,_), W = #sum { C-2 : cost(Y,X,C); -1 : cost(Y,X,C), C > Y+X+9 }.
"""
POSSIBLE = "possible-non-convex-recursion"
NON_CONVEX = "non-convex-recursion"
COUNTING = "on(X) :- node(X), #count { Y : on(Y), link(X,Y) } != 1.\nnode(1..3).\n#show on/1.\n"
# Non-convex for some facts, but these leave each instance one atom on the cycle, or no cycle.
CONVEX_HERE = COUNTING + "link(1,(2;3)). link(2,(1;3)). link(3,1).\n"
ACYCLIC_HERE = COUNTING + "link(X,Y) :- node(X), node(Y), #count { 1 : road(X,Y+1) } = 1. road(1,(3;4); 2,4).\n"
# The bound is never reached, which keeps the static lint from seeing it.
ENDLESS = "p(0). p(X+2) :- p(X), X != 7.\n"
UNDEFINED = 'name("é"). q(1+"a").\n'


def test_an_instance_raises_a_possible_to_a_warning_with_a_witness(client):
    uri = client.open(ENCODING + "node(1..2). cost(1,1,3). cost(2,1,1). on(1..2) :- on(1..2).\n")
    assert client.codes(uri) == [POSSIBLE]
    client.save(uri)
    [warning] = client.diagnostics(uri, until=lambda codes: POSSIBLE not in codes)
    assert warning["code"] == NON_CONVEX
    assert "with X = 1, it is true for {}, false for {on(2)}, and true again for" in warning["message"]
    assert "With the instance as last saved, it is non-convex." in client.hover(uri, "#sum")


def test_an_instance_clears_a_possible(client):
    uri = client.open(ENCODING.replace(">= 0", ">= 1") + "node(1..3). cost(1..3,1..3,3).\n{ on(1..3) }.\n")
    assert client.codes(uri) == [POSSIBLE]
    client.save(uri)
    assert set(client.codes(uri, until=lambda codes: POSSIBLE not in codes)) <= {"recursive-aggregate"}


def cleared(client, text):
    uri = client.open(text)
    assert client.codes(uri) == [NON_CONVEX]
    client.save(uri)
    client.diagnostics(uri, until=lambda codes: NON_CONVEX not in codes)
    return uri


def test_a_cleared_verdict_says_that_it_holds_for_this_instance(client):
    uri = cleared(client, CONVEX_HERE)
    [hint] = client.diagnostics(uri)
    assert hint["message"].endswith("It is convex there with this instance.")
    assert "With the instance as last saved, it is convex." in client.hover(uri, "#count")


def test_an_aggregate_off_the_ground_cycles_has_no_verdict_and_the_hover_says_why(client):
    uri = cleared(client, ACYCLIC_HERE)
    assert client.codes(uri) == []
    assert "With the instance as last saved, it is not recursive." in client.hover(uri, "#count")


@pytest.mark.parametrize("text", [CONVEX_HERE, ACYCLIC_HERE], ids=["convex", "acyclic"])
def test_fix_all_does_what_check_fix_does_whatever_the_last_save_found(client, inline_cli, write, text):
    fixed = write("fixed.lp", text)
    inline_cli("check", "--fix", fixed)
    uri = cleared(client, text)
    [action] = client.actions(uri, "#show", only=["source.fixAll"])
    client.apply(action)
    assert client.texts[uri] == fixed.read_text() != text


def test_a_cleared_aggregate_keeps_the_rewrite_as_a_refactoring(client):
    uri = cleared(client, CONVEX_HERE)
    client.apply(client.actions(uri, "#count", only=["refactor"])[0])
    assert "not not" in client.texts[uri] and answer_sets(client.texts[uri]) == answer_sets(CONVEX_HERE)


def test_grounding_an_example_does_not_take_back_what_it_shows(cli):
    def found(*flags):
        rows = json.loads(cli("check", *(ROOT / "examples").glob("*.lp"), "--format", "json", *flags).out)
        return {(Path(row["file"]).name, row["code"]) for row in rows if row["code"] != "clingo"}

    static = found()
    assert static and static | {("company-control.lp", "not-grounded")} == found("--ground")


def test_without_an_instance_the_static_verdict_stands(client):
    uri = client.open(ENCODING + 'q(1+"a") :- not z.\n')
    client.save(uri)
    assert client.codes(uri, until=lambda codes: "clingo" in codes) == [POSSIBLE, "clingo"]


def test_clingos_message_stands_at_its_place_and_follows_edits(client):
    uri = client.open("a :- not b.\nb :- not a.\n" + UNDEFINED)
    client.save(uri)
    client.diagnostics(uri, until=bool)
    client.replace(uri, "a :- not b.", "% new\na :- not b.")
    [message] = client.diagnostics(uri)
    assert client.text_of(uri, message["range"]) == '1+"a"' and "operation undefined" in message["message"]
    client.replace(uri, '"a"', "2")
    assert client.codes(uri) == []


def test_a_cap_is_reported_once_and_quietly(start):
    client = start(settings={"groundTimeLimit": 0.3})
    uri = client.open(ENDLESS)
    client.save(uri)
    [notice] = [each for each in client.diagnostics(uri, until=bool) if each["code"] != "grounding-blowup"]
    assert (notice["code"], notice["severity"], notice["message"]) == (
        "not-grounded",
        4,
        "Not grounded: it took more than 0.3 s.",
    )
    assert client.notifications == []


def children_of(process):
    tasks = Path(f"/proc/{process.pid}/task")
    return [int(pid) for task in tasks.iterdir() for pid in (task / "children").read_text().split()]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def eventually(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("it never came to pass")


on_linux = pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="reads the process tree from /proc")


@on_linux
def test_typing_goes_on_while_clingo_runs_and_the_next_save_cancels_it(start):
    client = start(settings={"groundTimeLimit": 600})
    uri = client.open(ENDLESS)
    client.save(uri)
    [child] = eventually(lambda: children_of(client.process))
    client.replace(uri, ENDLESS, UNDEFINED)
    assert client.codes(uri) == [] and is_running(child)
    client.save(uri)
    assert client.codes(uri, until=bool) == ["clingo"]
    eventually(lambda: not is_running(child))


@on_linux
def test_no_child_outlives_a_server_that_is_killed(start):
    client = start(settings={"groundTimeLimit": 600, "groundMemoryLimit": 100_000})
    client.save(client.open("p(1..1000). :- p(A), p(B), p(C), p(D), A+B+C+D < 0.\n"))
    [child] = eventually(lambda: children_of(client.process))
    client.process.kill()
    eventually(lambda: not is_running(child))


@on_linux
def test_a_crash_of_the_child_is_logged_and_the_server_goes_on(start):
    client = start(settings={"groundTimeLimit": 600})
    uri = client.open(ENDLESS)
    client.save(uri)
    [child] = eventually(lambda: children_of(client.process))
    os.kill(child, signal.SIGKILL)
    assert client.codes(uri, until=bool) == ["not-grounded"]
    assert "clingo crashed" in client.log


@pytest.mark.parametrize("allowed", [False, True])
def test_scripts_run_only_when_the_user_turns_them_on(start, tmp_path, allowed):
    trace = tmp_path / "ran"
    client = start(settings={"runScripts": allowed})
    script = f"#script (python)\nopen({str(trace)!r}, 'w')\nprint('noise')\ndef f(x): return x\n#end.\n"
    uri = client.open(script + 'p(@f("a")+1).\n')
    client.save(uri)
    assert client.codes(uri, until=bool) == ["clingo" if allowed else "not-grounded"]
    assert trace.exists() == allowed
