"""No file crashes or hangs asp-lsp: the limits, what lies just below them, and fuzzing."""

import json
import resource

import pytest

from asp_lsp import limits
from tests.support.fuzzing import fuzz_in_process, fuzz_server
from tests.support.seeds import how_many

AGGREGATE = "ok :- #count { 1 : a; 2 : b } != 1.\n"
LARGE = how_many(13_000, 50_000)
"""Either is more than the recursion limit."""


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (250, 250))


@pytest.fixture
def check(cli, write):
    def run(text):
        write("a.lp", text)
        return json.loads(cli("check", "a.lp", "--format", "json", preexec_fn=capped).out)

    return run


def test_a_cycle_through_very_many_predicates(check):
    chain = "".join(f"p{i} :- p{i + 1}.\n" for i in range(LARGE))
    [warning] = check(f"{AGGREGATE}a :- p0. b :- a.\n{chain}p{LARGE} :- ok.\n")
    assert warning["code"] == "non-convex-recursion" and "more) → ok/0" in warning["message"]


def test_an_aggregate_with_very_many_elements(check):
    elements = "; ".join(f"{i % 7 - 3},{i} : p({i})" for i in range(LARGE))
    [warning] = check(f"ok :- #sum {{ {elements} }} > 5.\np(0..{LARGE}) :- ok.\n")
    assert warning["code"] == "non-convex-recursion"


@pytest.mark.parametrize(
    ("opening", "closing"), [("f(", ")"), ("(", ",1)"), ("-", ""), ("1+", ""), ("|", "|"), ("(1;", ")")]
)
def test_nesting_just_below_the_limit_is_rewritten_and_past_it_refused(cli, check, opening, closing):
    def program(depth):
        term = opening * depth + "X" + closing * depth
        return f"ok :- #count {{ X : p({term}), d(X) }} != 1. p(Y) :- e(Y), ok.\n"

    done = cli("rewrite", "-", stdin=program(limits.MAX_NESTING - 20).encode(), preexec_fn=capped)
    assert done.returncode == 0 and "ok_holds" in done.out
    [refusal] = check(program(100 * limits.MAX_NESTING))
    assert refusal["code"] == "limit-exceeded" and "nest more than" in refusal["message"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param(lambda: f"p({','.join(['(1;2)'] * 40)}) :- q.", "pools expand", id="pools"),
        pytest.param(lambda: "a :- b.\n" * (limits.MAX_STATEMENTS + 1), "statements besides plain facts", id="rules"),
        pytest.param(lambda: "a b.\n" * 10**6, "not in clingo's language", id="errors"),
        pytest.param(lambda: "(" * 10**7, "tokens", id="tokens"),
        pytest.param(lambda: ":- " + ", ".join(["1 { a }"] * 5000) + ".", "aggregates", id="aggregates"),
        pytest.param(
            lambda: ":- " + ", ".join(f"X{i} = X{i + 1}" for i in range(9000)) + ".", "variables", id="variables"
        ),
        pytest.param(
            lambda: "p({0}) :- q({0}).".format(";".join(map(str, range(5000)))), "head atoms times", id="arcs"
        ),
        pytest.param(lambda: "p(X).\n" * 1000, "most severe diagnostics", id="diagnostics"),
    ],
)
def test_past_a_limit_comes_a_clear_refusal(check, text, words):
    found = check(text())
    assert found[0]["code"] == "limit-exceeded" and words in found[0]["message"]
    assert len(found) <= limits.MAX_DIAGNOSTICS + 1


def test_a_file_past_the_size_limit_is_not_read(cli, tmp_path):
    with (tmp_path / "a.lp").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    done = cli("check", "a.lp", preexec_fn=capped)
    assert done.returncode == 2 and "larger than 128 MB" in done.err


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(
            "".join(f"#const c{i} = f(c{i + 1},c{i + 1}). " for i in range(200)) + "#const c200 = 1. p(c0).",
            id="constants",
        ),
        pytest.param("#const a = b. #const b = a. p(a).", id="a cycle of constants"),
        pytest.param("%*" * 10**5 + "*%" * 10**5, id="nested comments"),
        pytest.param("p(" + ";".join(map(str, range(30_000))) + ").", id="a long pool"),
    ],
)
def test_extremes_that_are_valid(check, text):
    assert [each["code"] for each in check(text + "\n" + AGGREGATE + "a :- ok. b :- ok.")] == ["non-convex-recursion"]


@pytest.mark.parametrize("term", ["9" * 10**5, "2**2**2**2**2**2**2, 1..2147483647"], ids=["long", "large"])
def test_extreme_numbers(check, term):
    found = check(f"p({term}).\n{AGGREGATE}a :- ok. b :- ok.")
    assert [each["code"] for each in found] == ["integer-overflow", "non-convex-recursion"]


@pytest.mark.parametrize("block", range(how_many(1, 4)))
def test_mutated_programs(block):
    assert fuzz_in_process(range(block * 150, block * 150 + 150)) > 0


def test_random_edits_and_requests(client):
    assert fuzz_server(client, range(how_many(8, 25))) > 0
