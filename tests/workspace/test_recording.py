import errno
import os
import tomllib

import pytest

from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.nodes import Number
from asp_lsp.workspace.recording import record_constant, record_program
from asp_lsp.workspace.workspace import Workspace


@pytest.fixture
def choose(write, tmp_path):
    """Records a program from its file `start`, and returns the files in which that one is then judged."""
    for name in ("enc.lp", "other.lp", "data/a.lp", "data/b[1].lp"):
        write(name, "a.")
    workspace = Workspace(tmp_path)

    def record(*names, start="enc.lp"):
        file = workspace.sources.read(tmp_path / start)
        record_program(workspace, file, [tmp_path / name for name in names])
        workspace.forget_configuration()
        return tuple(each.name for each in workspace.program_for(file).documents)

    return record


def test_a_new_configuration_goes_where_all_the_files_see_it(choose, tmp_path):
    assert choose("enc.lp", "data/a.lp", start="data/a.lp") == ("enc.lp", "data/a.lp")
    assert (tmp_path / "asp-lsp.toml").read_text() == '[[program]]\nfiles = ["enc.lp", "data/a.lp"]\n'


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("asp-lsp.toml", "# mine\ntarget = 'clingo'  # why\n[constants]\nn = 1 # no line end"),
        ("asp-lsp.toml", '\ufeff# mine\r\n[[program]]  # first\r\nfiles = ["enc.lp"]\r\n\r\n# last\r\n[constants]\r\n'),
        ("asp-lsp.toml", "program = [{ files = ['enc.lp'] }] # mine\n"),
        ("asp-lsp.toml", "program = [] # mine\n"),
        (
            "pyproject.toml",
            "[tool.asp-lsp] # mine\nignore = []\n\n[tool.ruff] # theirs\n[tool.asp-lsp.constants]\nn = 1\n",
        ),
        ("pyproject.toml", "[[tool.asp-lsp.program]] # mine\nfiles = ['enc.lp']\n[project]\nname = 'a' # theirs\n"),
    ],
)
def test_the_choice_wins_and_comments_stay(choose, write, name, text):
    path = write(name, text)
    for instance in ("data/a.lp", "data/b[1].lp", "data/a.lp"):
        assert choose("enc.lp", instance) == ("enc.lp", instance)
    after = path.read_bytes().decode()
    assert all(line[line.index("#") :] in after for line in text.splitlines() if "#" in line)
    assert after.count("data/a.lp") == after.count("active") == 1 and after.startswith(text[:2])
    assert after.count("\r\n") == after.count("\n") * ("\r\n" in text)


def test_another_instance_takes_over_the_constants_and_parts(choose, write):
    kept = {"constants": {"n": 3}, "parts": ["step(1)"]}
    path = write("asp-lsp.toml", '[[program]]\nfiles = ["enc.lp"]\nparts = ["step(1)"]\n[program.constants]\nn = 3\n')
    choose("enc.lp", "data/a.lp")
    first, second = tomllib.loads(path.read_text())["program"]
    assert first == {"files": ["enc.lp"], **kept} and second == {
        "files": ["enc.lp", "data/a.lp"],
        "active": True,
        **kept,
    }


def test_every_comment_stays_in_its_place(choose, write):
    text = """\
[[program]]
files = ["enc.lp", "data/a.lp"]
{first}
# About the second.
[[program]]
files = ["enc.lp", "other.lp"]  # large
{second}

# About the constants.
[constants]
n = 1
"""
    path = write("asp-lsp.toml", text.format(first="active = true # for now", second="parts = []"))
    assert choose("enc.lp", "other.lp") == ("enc.lp", "other.lp")
    assert path.read_text() == text.format(first="active = false # for now", second="parts = []\nactive = true")


def test_a_first_write_that_fails_leaves_no_file(choose, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = set(tmp_path.iterdir())
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RefusalError, match="no space left"):
        choose("enc.lp", "data/a.lp")
    assert set(tmp_path.iterdir()) == before


def test_a_broken_or_read_only_configuration_is_left_as_it_is(choose, write):
    path = write("asp-lsp.toml", "target = ")
    with pytest.raises(RefusalError, match="has a mistake"):
        choose("enc.lp", "data/a.lp")
    write("asp-lsp.toml", "# mine").chmod(0o444)
    with pytest.raises(RefusalError, match="read-only"):
        choose("enc.lp", "data/a.lp")
    assert path.read_text() == "# mine"


@pytest.mark.parametrize("text", ["", "[constants]\nm = 1 # mine\n", "[[program]]\nfiles = ['a.lp']\n"])
def test_a_constant_is_recorded(write, tmp_path, text):
    write("asp-lsp.toml", text)
    workspace = Workspace(tmp_path)
    file = workspace.sources.read(write("a.lp", "p(1..n)."))
    record_constant(workspace, file, "n", Number(10))
    workspace.forget_configuration()
    assert workspace.program_for(file).environment.constants["n"] == 10
