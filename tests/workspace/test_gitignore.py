"""The walk against git's own verdicts."""

import fnmatch
import os
import random
import subprocess

import pytest

from asp_lsp.workspace import gitignore
from asp_lsp.workspace.walking import Area, walk

FILES = [
    f"{folder}{name}.lp"
    for folder in ("", "instances/", "instances/a/", "a/", "a/b/", "a/instances/")
    for name in ("small", "a", "b1", "é", "a b", "[a]")
]
PIECES = [
    *("*", "**", "***", "a", "b", "instances", "*.lp", "small.lp", "?.lp", "??.lp", "a*", "*a*", "**.lp", "é*"),
    *("[ab]*", "[!a]*", "[^a-b].lp", "b[[:digit:]].lp", r"\[a].lp", "[[]a[]].lp", "[a", "a\\", r"a\ b.lp"),
    *("a b.lp", "#a", "", "a "),
]


@pytest.fixture
def git(tool, write, tmp_path):
    for name in FILES:
        write(name, "a.")
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "GIT_CONFIG_NOSYSTEM": "1"}
    command = [tool("git"), "-c", "user.name=a", "-c", "user.email=a@example.org"]

    def run(*arguments, cwd=tmp_path):
        return subprocess.run([*command, *arguments], cwd=cwd, env=environment, check=True, capture_output=True).stdout

    return run


def walked(folder):
    return {each.relative_to(folder).as_posix() for each in walk(Area(folder)) if each}


def listed(git, folder):
    names = git("ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=folder).decode().split("\0")
    return {name for name in names if name.endswith(".lp")}


@pytest.mark.parametrize("text", ["instances/**\n!instances/small.lp", "*\n!**/\n!*.lp", "instances/*\n!small.lp"])
def test_a_file_that_is_taken_back_is_found(git, write, tmp_path, text):
    git("init")
    write(".gitignore", text)
    assert "instances/small.lp" in walked(tmp_path) == listed(git, tmp_path)


def test_random_patterns(git, write, tmp_path):
    git("init")
    git("add", "instances/a/small.lp", "a/é.lp")
    rng = random.Random(0)

    def line():
        path = "/".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3])))
        return rng.choice(["", "", "!"]) + rng.choice(["", "", "/"]) + path + rng.choice(["", "", "/", " "])

    for _ in range(150):
        texts = [
            write(name, "\n".join(line() for _ in range(rng.randint(0, 5)))).read_bytes()
            for name in (".gitignore", "a/.gitignore", ".git/info/exclude")
        ]
        assert walked(tmp_path) == listed(git, tmp_path), texts


@pytest.mark.parametrize(
    ("start", "then"),
    [
        ([], ["add", "-f", "--intent-to-add", "a/a.lp"]),
        ([], ["update-index", "--index-version=4"]),
        ([], ["update-index", "--split-index"]),
        (["--object-format=sha256"], ["status"]),
    ],
)
def test_tracked_files_are_found_in_each_form_of_the_index(git, write, tmp_path, start, then):
    git("init", *start)
    git("add", "instances", "b1.lp", write("a/" + "long" * 50 + ".lp", "a."))
    git(*then)
    write(".gitignore", "*")
    assert "instances/small.lp" in walked(tmp_path) == listed(git, tmp_path)


def test_a_second_work_tree(git, write, tmp_path):
    git("init")
    git("add", "instances")
    git("commit", "-m", "first")
    git("worktree", "add", "second")
    write(".git/info/exclude", "*.lp")
    write("second/new.lp", "a.")
    assert "instances/small.lp" in walked(tmp_path / "second") == listed(git, tmp_path / "second")


def test_a_damaged_repository_and_a_pattern_that_invites_backtracking(write, tmp_path):
    write(".git/index", b"DIRC\0\0\0\4" + b"\xff" * 500)
    write(".git/commondir", b"\0\xff")
    write(".gitignore", "*a" * 40 + "*b\n" + "**/a/" * 40 + "b\n[z-a]\nout.lp")
    write("out.lp", "a.")
    write(name := "a/" * 45 + "a" * 100 + ".lp", "a.")
    assert walked(tmp_path) == {name}


def test_of_many_patterns_only_those_that_may_match_are_tried(write, tmp_path, monkeypatch):
    tried = set()
    monkeypatch.setattr(gitignore, "fnmatchcase", lambda *pair: tried.add(pair[1]) or fnmatch.fnmatchcase(*pair))
    write(".gitignore", "".join(f"run{number}-*.lp\n" for number in range(8000)))
    write("run7-a.lp", "a.")
    write("kept.lp", "a.")
    assert walked(tmp_path) == {"kept.lp"} and tried == {"run7-*.lp"}
