import json
import os
import re
import resource
import signal
import subprocess

import pytest

from asp_lsp.cli.main import main
from asp_lsp.commands import rewrite
from asp_lsp.rewrite.whole import RewrittenDocument
from tests.support.client import ROOT
from tests.support.solving import answer_sets, rewritten

AGGREGATE = "ok :- #count { 1 : a; 2 : b } != 1.\n"
BACK = "{ a }. a :- ok. % café\nb :- ok.\n"
LOOP = AGGREGATE + BACK


def test_prints_the_whole_file_and_says_that_it_adds_show(cli):
    done = cli("rewrite", "-", "--verify", stdin=LOOP.encode())
    assert done.returncode == 0 and answer_sets(done.out) == answer_sets(LOOP)
    assert "verify: same: 1 answer set" in done.err and "Added #show" in done.err


def test_a_diff_applies(cli, write, tmp_path, tool):
    path = write("a.lp", LOOP.rstrip())
    subprocess.run(
        [tool("git"), "apply", "-p0"], input=cli("rewrite", "a.lp", "--diff").stdout, cwd=tmp_path, check=True
    )
    assert path.read_text(encoding="utf-8") == rewritten(LOOP.rstrip()).text


def test_a_refusal_names_its_line_in_the_original(cli, write):
    write("a.lp", LOOP + "#external c.\nz :- #count { 1 : c; 2 : d } != 1. c :- z. d :- z.\n")
    done = cli("rewrite", "a.lp")
    assert done.returncode == 1 and "ok_holds" in done.out
    assert "a.lp:5:6: not rewritten: `c/0` is declared `#external`" in done.err


def test_a_rewrite_that_keeps_a_lost_external_is_announced_and_never_made_in_bulk(cli, write):
    text = "#external e. [true]\n" + LOOP.replace("2 : b", "2 : b; 3 : e")
    path = write("a.lp", text)
    assert cli("check", "--fix", "a.lp").returncode == 1 and path.read_text(encoding="utf-8") == text
    done = cli("rewrite", "a.lp")
    assert "may print other answer sets" in done.err and all("e" in answer for answer in answer_sets(done.out))


def test_a_broken_statement_is_no_success(cli):
    done = cli("rewrite", "-", stdin=b"a :- #count { 1 : a; 2 : b != 1.")
    assert done.returncode == 1 and "Unclosed bracket" in done.err


def test_all_and_modular(cli):
    text = b"{ a; b }. c :- #sum { 1 : a; -1 : b } >= 0."
    assert cli("rewrite", "-", stdin=text).stdout == text
    assert 'c :- #sum { 1 : a; 1,"off" : not b } > 0.' in cli("rewrite", "-", "--all", stdin=text).out
    modular = cli("rewrite", "-", "--all", "--modular", stdin=text).out
    assert re.search(r"b ; b_false_([0-9a-f]{6}) :- not not c_holds_\1\.", modular)


def test_verify_uses_the_instance_and_takes_unsupported_aggregates(cli, write):
    write("a.lp", "{ p(X) } :- d(X). :- #odd { X : p(X) }.")
    write("b.lp", "d(1..4).")
    assert "verify: same: 8 answer sets" in cli("rewrite", "a.lp", "--with", "b.lp", "--verify").err


def test_verify_draws_where_it_cannot_list(cli):
    done = cli("rewrite", "-", "--verify", "--time-limit", "3", stdin=(LOOP + "{ many(1..60) }.").encode())
    assert done.returncode == 0 and "verify: sampled: no difference in " in done.err


def test_verify_is_undecided_without_any_answer_set(cli):
    pigeons = "{ in(P,1..15) } = 1 :- P = 1..16. :- in(P,H), in(Q,H), P < Q."
    done = cli("rewrite", "-", "--verify", "--time-limit", "1", stdin=(LOOP + pigeons).encode())
    assert done.returncode == 0 and "verify: undecided: " in done.err


def test_the_short_ways_are_named_and_a_missing_instance_too(cli):
    done = cli("rewrite", "-", "--verify", stdin=(ROOT / "examples/company-control.lp").read_bytes())
    assert re.search(r"(?s)`#sum\+`.*tag them.*verify: same.*No instance gives atoms of `firm/1`", done.err)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        ("ok. " + BACK + "{ c }.", "different: the answer set {a} is there before and missing after"),
        (LOOP + "p(X) :- not ok.", "failed: clingo runs the original and rejects the result"),
    ],
)
def test_on_a_failed_verification_nothing_is_written(write, monkeypatch, capsys, result, words):
    path = write("a.lp", LOOP)
    monkeypatch.setattr(rewrite, "rewrite_file", lambda *_, **__: RewrittenDocument(result, 1, [], False))
    assert main(["rewrite", str(path), "--verify", "--in-place"]) == 1
    assert words in capsys.readouterr().err
    assert path.read_text(encoding="utf-8") == LOOP


@pytest.mark.parametrize("command", [["rewrite", "--in-place"], ["check", "--fix"]])
def test_writing_keeps_permissions_and_links(cli, write, tmp_path, command):
    path = write("dossier é/a b.lp", LOOP)
    path.chmod(0o640)
    (tmp_path / "link.lp").symlink_to(path)
    assert cli(*command, "link.lp").returncode == 0
    assert (tmp_path / "link.lp").is_symlink() and path.stat().st_mode & 0o777 == 0o640
    assert path.read_text(encoding="utf-8") == rewritten(LOOP).text and os.listdir(path.parent) == [path.name]


def test_a_failed_write_leaves_the_original_whole(cli, write, tmp_path):
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    path = write("a.lp", LOOP)
    cli("check", "a.lp")
    done = cli("rewrite", "a.lp", "--in-place", preexec_fn=fill_the_disk)
    assert done.returncode == 2 and "cannot write a.lp, which is left as it was: file too large" in done.err
    assert path.read_text(encoding="utf-8") == LOOP and os.listdir(tmp_path) == ["a.lp"]


def test_fix_judges_an_included_file_with_the_file_that_includes_it(cli, write):
    write("main.lp", '#include "part.lp".\n' + BACK + "#show ok/0.")
    part = write("part.lp", AGGREGATE)
    assert cli("check", ".", "--fix").returncode == 0
    assert "ok_holds" in part.read_text() and "#show" not in part.read_text()


def test_a_file_in_two_programs_with_different_rules_is_refused(cli, write):
    write("a.lp", LOOP)
    write("one.lp", "c.")
    write("two.lp", "d.")
    write("asp-lsp.toml", 'program = [{ files = ["a.lp", "one.lp"] }, { files = ["a.lp", "two.lp"] }]')
    assert cli("rewrite", "a.lp").returncode == 0
    write("two.lp", "d :- ok.")
    assert "part of several programs" in cli("rewrite", "a.lp").err


def test_a_silenced_aggregate_is_not_fixed(cli, write):
    text = "% asp-lsp: ignore[non-convex-recursion]\n" + LOOP
    path = write("a.lp", text)
    assert cli("check", "a.lp", "--fix").returncode == 0 and path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    ("encoding", "mark", "newline"),
    [
        ("utf-8", "", "\r\n"),
        ("utf-8", "", "\r"),
        ("utf-8", "\ufeff", "\n"),
        ("latin-1", "", "\n"),
        ("utf-16-le", "\ufeff", "\r\n"),
        ("utf-16-be", "\ufeff", "\n"),
        ("utf-16-le", "", "\n"),
    ],
)
def test_files_as_people_save_them(cli, write, encoding, mark, newline):
    path = write("a.lp", (mark + LOOP.replace("\n", newline)).encode(encoding))
    rejected = ["invalid-character"] * bool(mark or "16" in encoding)
    assert [each["code"] for each in json.loads(cli("check", "a.lp", "--format", "json").out)] == [
        *rejected,
        "non-convex-recursion",
    ]
    assert cli("rewrite", "a.lp", "--in-place", "--verify").returncode == 0
    text = path.read_bytes().decode(encoding)
    assert text.startswith(f"{mark}ok :- ok_holds.{newline}") and text.endswith(newline) and "% café" in text
    assert not set(text.replace(newline, "")) & {"\r", "\n"}
    assert cli("check", "a.lp", "--fix").returncode == 0
    assert path.read_bytes().startswith(b"ok :- ")


def test_files_that_one_command_fixes_keep_their_answer_sets_together(cli, write):
    rules = "ok :- {}#count {{ X : {}(X) }} != 1.\n{}(1..2) :- ok.\n#show a/1. #show b/1. #show ok/0.\n"
    paths = [write("a.lp", rules.format("", "a", "a")), write("b.lp", rules.format("go, ", "b", "b"))]

    def together():
        return answer_sets("".join(path.read_text() for path in paths) + "a(1).")

    before = together()
    assert cli("check", "--fix", ".").err.count(": fixed 1") == 2
    assert together() == before and before
