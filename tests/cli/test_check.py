import json
import os
import pty
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.client import ROOT

AGGREGATE = "ok :- #count { 1 : a; 2 : b } != 1.\n"
BACK = "a :- ok.\nb :- ok.\n"
LOOP = AGGREGATE + BACK


def found(done):
    return [(each["file"], each["code"]) for each in json.loads(done.out)]


def test_text_shows_the_line_with_the_range_marked(cli, write):
    write("a.lp", '\tn("漢"). ' + LOOP)
    done = cli("check", "a.lp")
    head, line, marks, note, *_ = done.out.split("\n")
    assert done.returncode == 1 and head.startswith("a.lp:1:16: warning[non-convex-recursion]: ")
    assert marks.index("^") == line.index("#count") + 1 and marks.count("^") == len("#count { 1 : a; 2 : b } != 1")
    assert "a.lp:2:1: a/0 depends on ok/0" in note and "\x1b" not in done.out
    assert done.err == "1 warning in 1 file.\n"


def test_colour_on_a_terminal(write):
    main, terminal = pty.openpty()
    environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"} | {"TERM": "xterm"}
    subprocess.run(
        [sys.executable, "-m", "asp_lsp", "check", write("a.lp", LOOP)], stdout=terminal, cwd=ROOT, env=environment
    )
    assert b"\x1b[1;33mwarning" in os.read(main, 4096)


def test_json(cli):
    [row] = json.loads(cli("check", "-", "--format", "json", stdin=b"a.\np(X).").out)
    assert row.pop("message").startswith("Unsafe variable `X`")
    assert row == {
        "file": "-",
        "line": 2,
        "column": 3,
        "end_line": 2,
        "end_column": 4,
        "code": "unsafe-variable",
        "severity": "error",
    }


def test_github_output_keeps_users_text_as_text(cli, write):
    write("x::y,z.lp", LOOP.replace("1 : a", '1 : p("%0A::error::")') + 'p("%0A::error::") :- ok.')
    [line] = cli("check", ".", "--format", "github").out.splitlines()
    assert line.startswith("::warning file=x%3A%3Ay%2Cz.lp,line=1,endLine=1,col=7,") and '"%250A::error::"' in line


@pytest.mark.parametrize(
    ("text", "status"), [("a.", 0), ("{ q }. p :- #count { 1 : p; 2 : q } > 0.", 0), (LOOP, 1), ("a :- ", 1)]
)
def test_exit_status(cli, text, status):
    assert cli("check", "-", stdin=text.encode()).returncode == status


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "missing.lp"], "cannot read missing.lp: no such file"),
        (["check", "a.lp", "--with", "missing.lp"], "cannot read missing.lp"),
        (["check", "a.lp", "-c", "n=X"], "`n=X` does not"),
        (["check", "a.lp", "-c", "n"], "`-c` must give"),
        (["check", "empty"], "no .lp or .asp file in empty"),
        (["check", "-", "--fix"], "cannot change standard input"),
        (["rewrite", "empty"], "it is a folder"),
        (["explain", "unsafe-var"], "did you mean `unsafe-variable`"),
        (["check"], "required"),
    ],
)
def test_wrong_calls(cli, write, arguments, words):
    write("a.lp", "a.")
    write("empty/notes.txt", "")
    done = cli(*arguments)
    assert done.returncode == 2 and words in done.err


def test_an_unreadable_file_does_not_hide_the_others(cli, write):
    write("a.lp", LOOP)
    done = cli("check", "missing.lp", "a.lp", "--format", "json")
    assert done.returncode == 2 and found(done) == [("a.lp", "non-convex-recursion")]


def test_files_in_one_folder_are_not_merged_unless_named(cli, write):
    write("a.lp", AGGREGATE)
    write("b.lp", BACK)
    assert found(cli("check", ".", "--format", "json")) == []
    assert found(cli("check", "a.lp", "--with", "b.lp", "--format", "json")) == [("a.lp", "non-convex-recursion")]
    write("pyproject.toml", '[tool.asp-lsp]\nprogram = [{ files = ["a.lp", "b.lp"] }]')
    assert found(cli("check", ".", "--format", "json")) == [("a.lp", "non-convex-recursion")]


def test_includes_with_a_cycle_and_incmode(cli, write):
    write("main/a.lp", '#include <incmode>. #include "sub/b.lp".\n' + BACK)
    write("main/sub/b.lp", '#include "../a.lp". #include "c.lp". #include "c.lp".')
    write("main/sub/c.lp", AGGREGATE + "#program check(t). :- query(t), not ok.")
    assert found(cli("check", "main/a.lp", "--format", "json")) == [("main/sub/c.lp", "non-convex-recursion")]


@pytest.mark.parametrize(
    ("target", "reason"),
    [
        ('"gone.lp"', "no such file"),
        ('"folder"', "a folder"),
        ('"pipe"', "a pipe or a device"),
        ('"/dev/null"', "a pipe or a device"),
        ("<other>", "built-in"),
    ],
)
def test_an_include_that_is_no_file_is_refused(cli, write, tmp_path, target, reason):
    write("folder/x", "")
    os.mkfifo(tmp_path / "pipe")
    write("a.lp", f"#include {target}.\n" + LOOP)
    assert reason in cli("check", "a.lp").out.split("\n")[0]
    assert "cannot be read" in cli("rewrite", "a.lp").err


def test_the_configuration(cli, write):
    write("sub/a.lp", "ok :- #count { X : p(X) } != n. p(1..2) :- ok. q(X).")
    write("asp-lsp.toml", 'target = "asp-core-2"\nignore = ["unsafe-variable"]\n[constants]\nn = 0\n')
    [row] = json.loads(cli("check", "sub", "--format", "json").out)
    assert (row["code"], row["severity"]) == ("recursive-aggregate", "warning")
    assert found(cli("check", "sub", "-c", "n=1", "--format", "json")) == [("sub/a.lp", "non-convex-recursion")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('target = "dlv"', "`target` cannot be `dlv`"),
        ('ignore = "clingo"', "`ignore` must be a list of strings"),
        ('ignore = ["unsafe"]', "`ignore` has the unknown code `unsafe`"),
        ("[constants]\nn = 1.5", "`constants.n` must be an integer"),
        ('[[program]]\nfile = ["a.lp"]', "`program.file` is not a setting: did you mean `files`?"),
        ('[[program]]\nfiles = ["b.lp"]', "`program.files` names `b.lp`, which matches no file"),
        ('[program]\nfiles = ["a.lp"]', "write `[[program]]`"),
        ("run-scripts = true", "`run-scripts` cannot be set by a project"),
        ("target = ", "is not valid TOML"),
    ],
)
def test_a_mistake_in_the_configuration_names_its_key(cli, write, content, words):
    write("a.lp", "a.")
    write("asp-lsp.toml", content)
    done = cli("check", "a.lp")
    assert done.returncode == 2 and "asp-lsp.toml" in done.err and words in done.err


def test_a_large_folder_gives_the_same_in_the_same_order(cli, write):
    for number in range(50):
        write(f"{number:02}.lp", LOOP if number % 10 == 0 else "a.")
    assert found(cli("check", ".", "--format", "json")) == [(f"{n}0.lp", "non-convex-recursion") for n in range(5)]


def test_ground_finds_a_witness_among_many_atoms(cli, write):
    write("a.lp", "ok :- #sum { A-B,X : p(X), w(X,A,B) } > 3. p(X) :- w(X,_,_), ok. { p(5) }. ok :- p(X) : w(X,_,_).")
    write("b.lp", "".join(f"w({x},{x % 7},{x % 5})." for x in range(60)))
    assert found(cli("check", "a.lp", "--with", "b.lp", "--format", "json")) == [
        ("a.lp", "possible-non-convex-recursion")
    ]
    [row] = json.loads(cli("check", "a.lp", "--with", "b.lp", "--ground", "--format", "json").out)
    sums = [
        sum(int(x) % 7 - int(x) % 5 for x in re.findall(r"p\((\d+)", each)) for each in row["message"].split("{")[1:]
    ]
    assert row["code"] == "non-convex-recursion" and [total > 3 for total in sums] == [True, False, True]


def test_ground_places_clingos_errors_in_included_files(cli, write):
    write("a.lp", 'b.\n#include "b.lp".\n')
    write("b.lp", "a.\n  #const n = m. #const m = n.\n")
    [row] = json.loads(cli("check", "a.lp", "--ground", "--format", "json").out)
    assert (row["file"], row["line"], row["column"], row["code"], row["severity"]) == ("b.lp", 2, 3, "clingo", "error")


def test_check_loads_neither_pygls_nor_clingo(write):
    script = "import sys; from asp_lsp.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "check", write("a.lp", LOOP)]
    modules = set(subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout.split())
    assert "lark" in modules and not modules & {"pygls", "lsprotocol", "clingo"}


def test_each_link_to_a_file_has_the_includes_beside_it(cli, write, tmp_path):
    rules = write("common/rules.lp", '#include "size.lp".')
    for site, size in (("good", "size(1)."), ("bad", "size(X).")):
        write(f"{site}/size.lp", size)
        (tmp_path / site / "rules.lp").symlink_to(rules)
    assert cli("check", "good/rules.lp").returncode == 0
    found = json.loads(cli("check", "--format", "json", "good/rules.lp", "bad/rules.lp").out)
    assert [(each["file"], each["code"]) for each in found] == [("bad/size.lp", "unsafe-variable")]


def test_github_gets_paths_from_the_root_of_the_repository(cli, write):
    write("project/.git/HEAD", "")
    path = write("project/src/a.lp", "p(X).")
    for name in (path, "project/src/a.lp"):
        assert cli("check", "--format", "github", name).out.startswith("::error file=src/a.lp,")


def test_a_folder_is_searched_for_the_built_in_and_the_configured_endings(cli, write):
    write("course/asp-lsp.toml", 'endings = [".gringo"]')
    for name in ("a.clingo", "b.gringo", "course/deep/c.gringo", "course/d.txt"):
        write(name, "p(X).")
    found = json.loads(cli("check", "--format", "json", ".").out)
    assert [each["file"] for each in found] == ["a.clingo", "course/deep/c.gringo"]


def test_grounding_an_encoding_without_its_facts_says_so(cli, tmp_path):
    shutil.copytree(ROOT / "examples/colouring", tmp_path, dirs_exist_ok=True)
    done = cli("check", "--ground", "encoding.lp")
    assert "nothing defines `edge/2` and `node/1`. Candidates: data/small.lp and data/large.lp." in done.out
    assert done.returncode == 0 and "No problems" not in done.err
    assert "No problems" in cli("check", "--ground", "encoding.lp", "--with", "data/small.lp").err


def test_an_included_file_is_judged_in_its_program_and_reported_alone(cli, write):
    write("lib/part.lp", "ok :- #count { 1 : a; 2 : b } != 1.\n")
    write("main.lp", '#include "lib/part.lp". a :- ok. b :- ok. p(X).')
    found = json.loads(cli("check", "--format", "json", "lib/part.lp").out)
    assert [(each["file"], each["code"]) for each in found] == [("lib/part.lp", "non-convex-recursion")]
