import dataclasses
import json
import re
import subprocess
import sys

import pytest

import asp_lsp
from asp_lsp.commands import rewrite
from asp_lsp.refusal import RefusalError
from tests.support.client import ROOT

MIXED = "p :- #sum { 1 : p; W : q, w(W) } >= 0. p :- q. q :- p.\n"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def codes(text, **options):
    return [each.code for each in asp_lsp.check_text(text, **options)]


def test_the_import_loads_nothing_and_a_check_no_solver_or_server():
    script = (
        "import sys; before = set(sys.modules); import asp_lsp; print(*set(sys.modules) - before)\n"
        "asp_lsp.check_text('a :- b.'); print(*{'clingo', 'pygls'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split() == ["asp_lsp"]
    assert set(asp_lsp.__all__) <= set(dir(asp_lsp)) and not hasattr(asp_lsp, "other")


def test_diagnostics_are_those_of_the_json_output(cli):
    text = MIXED + "r(X) :- not s(X).\nt("
    printed = json.loads(cli("check", "--format", "json", "-", stdin=text.encode()).out)
    found = asp_lsp.check_text(text)
    assert len(found) >= 3
    assert [dataclasses.asdict(each) for each in found] == [each | {"file": "<text>"} for each in printed]
    assert str(found[-1]).startswith("<text>:3:")


def test_the_options_of_check(write):
    assert "possible-non-convex-recursion" in codes(MIXED)
    assert codes(MIXED, with_files=[write("instance.lp", "w(1).")]) == ["recursive-aggregate"]
    assert "non-convex-recursion" in codes(MIXED + "#const n = 1. w(n).", constants={"n": -1})
    assert "clingo" in set(codes("p(1). q(X/Y) :- p(X), p(Z), Y = X-Z.", ground=True, time_limit=60))


def test_rewrite_gives_what_the_command_prints(cli):
    text = MIXED + "w(-1).\n"
    result = asp_lsp.rewrite_text(text, modular=True, verify=True)
    assert result.text == cli("rewrite", "--modular", "-", stdin=text.encode()).out != text
    assert (result.rewritten, result.refusals) == (1, [])
    assert "#show" in result.notes[0] and result.notes[-1].startswith("verify: ")
    harmless = "{ a; b }. c :- #count { 1 : a; 2 : b } = 1."
    assert [asp_lsp.rewrite_text(harmless, all=each).rewritten for each in (False, True)] == [0, 1]


def test_what_is_not_rewritten_is_a_refusal():
    text = "a.\n  p :- #sum { 1 : p; X : q } != 0. q :- p.\n"
    result = asp_lsp.rewrite_text(text)
    assert result.text == text and [(each.line, each.column) for each in result.refusals] == [(2, 8)]
    assert [each.line for each in asp_lsp.rewrite_text("a.\np :- #sum { 1 : p != 0.").refusals] == [2]


def test_a_rewrite_that_fails_verification_is_not_given(monkeypatch):
    text = MIXED + "w(-1).\n"
    right = rewrite.rewrite_file
    monkeypatch.setattr(rewrite, "rewrite_file", lambda *a, **k: right(*a, **k)._replace(text="w(-1)."))
    result = asp_lsp.rewrite_text(text, verify=True)
    assert (result.text, result.rewritten, len(result.refusals)) == (text, 0, 1)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"constants": {"n": "X"}}, ValueError, "n=X"),
        ({"with_files": ["-"]}, ValueError, "cannot read"),
        ({"with_files": "a.lp"}, TypeError, "list of paths"),
        ({"time_limit": 0}, ValueError, "positive"),
        ({"text": b"a."}, TypeError, "not bytes"),
    ],
)
def test_a_wrong_call_names_its_cause(options, error, cause):
    for function in (asp_lsp.check_text, asp_lsp.rewrite_text):
        with pytest.raises(error, match=cause):
            function(**{"text": "a."} | options)


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)
    assert found
    return found


def test_the_manuals_examples_hold():
    for code in blocks("python.md", "python"):
        exec(code, {})
    for text in blocks("formatting.md", "clingo"):
        assert asp_lsp.format_text(text) == text


def test_the_callers_recursion_limit_stays_and_deep_terms_still_work():
    deep = "p(X) :- not q(" + "f(" * 900 + "X" + ")" * 901 + "."
    script = f"""
import sys, asp_lsp
from concurrent.futures import ThreadPoolExecutor

sys.setrecursionlimit(700)
calls = [asp_lsp.check_text, asp_lsp.rewrite_text, asp_lsp.format_text]
print([each.code for each in asp_lsp.check_text({deep!r})], sys.getrecursionlimit())
list(ThreadPoolExecutor(3).map(lambda call: call({deep!r}), calls * 2))
try:
    asp_lsp.check_text("a.", with_files=["missing.lp"])
except ValueError:
    print(sys.getrecursionlimit())
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.split() == ["['unsafe-variable']", "700", "700"]


def test_a_text_that_the_formatter_refuses_comes_back_as_it_was(monkeypatch):
    def refuse(document):
        raise RefusalError("it has too many tokens")

    monkeypatch.setattr("asp_lsp.api.format_document", refuse)
    assert asp_lsp.format_text("a:-b.") == "a:-b."
