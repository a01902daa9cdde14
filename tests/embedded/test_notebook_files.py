"""`check`, `format` and `rewrite` on a notebook."""

import json

import pytest

from tests.support.notebooks import notebook
from tests.support.solving import answer_sets

LOOP = "ok :- #count { 1 : a; 2 : b } != 1.\na :- ok.\nb :- ok.\n"


def places(done):
    return [(each["cell"], each["line"], each["code"]) for each in json.loads(done.out)]


@pytest.fixture
def check(inline_cli, write):
    def check_cells(*cells):
        write("n.ipynb", notebook(*cells))
        return places(inline_cli("check", "n.ipynb", "--format", "json"))

    return check_cells


@pytest.mark.parametrize(
    "magic", ["%%clingo", "%%clingo -V0 0", "%%script clingo-dl -", "%%file e.lp", "%%writefile -a e.lp", "\n%%clingo"]
)
def test_a_finding_has_its_cell_and_the_line_in_it(check, magic):
    found = check("# Title", "p(X).", f"{magic}\na.\np(X).", "%%file notes.txt\np(X).", "%%time\np(X).")
    assert found == [(3, 3 + magic.count("\n"), "unsafe-variable")]


def test_the_text_names_the_cell(inline_cli, write):
    write("n.ipynb", notebook("%%clingo\np(X)."))
    done = inline_cli("check", "n.ipynb")
    assert done.returncode == 1 and done.out.startswith("n.ipynb:cell 1:2:3: error[unsafe-variable]")


@pytest.mark.parametrize(
    ("cells", "is_one_program"),
    [
        (["%%file back.lp\na :- ok. b :- ok.", "%%clingo 0 back.lp -\n{}"], True),
        (["%%file back.lp\na :- ok. b :- ok.", '%%clingo\n{}\n#include "back.lp".'], True),
        (["%%file back.lp\na :- ok.", "%%file -a back.lp\nb :- ok.", "%%clingo back.lp -\n{}"], True),
        (["%%file back.lp\na :- ok. b :- ok.", "%%file e.lp\n{}", "! clingo e.lp back.lp 0 | tail"], True),
        (["%%file back.lp\na :- ok. b :- ok.", "%%file back.lp\n{{ a; b }}.", "%%clingo back.lp -\n{}"], False),
        (["%%clingo\na :- ok. b :- ok.", "%%clingo\n{}"], False),
    ],
)
def test_the_program_is_what_the_command_says_with_the_files_as_they_are_by_then(check, cells, is_one_program):
    found = check(*(each.format(LOOP.splitlines()[0]) for each in cells))
    assert any(code == "non-convex-recursion" for _, _, code in found) == is_one_program


def test_the_constants_of_the_command_count(check):
    assert check("%%clingo -c n=3\np(1..n).") == [] != check("%%clingo\np(1..n).")


@pytest.mark.parametrize("layout", [{}, {"indent": None}, {"indent": 2, "ensure_ascii": False}])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_format_changes_no_byte_outside_the_asp(inline_cli, write, layout, line_end):
    def saved(rule):
        return notebook("a:-b", f'%%clingo  0\nb("é").\n{rule}\n', **layout).replace("\n", line_end).encode()

    path = write("n.ipynb", saved("a:-b(_)."))
    assert inline_cli("format", "--check", "n.ipynb").returncode == 1
    assert inline_cli("format", "n.ipynb").returncode == 0
    assert path.read_bytes() == saved("a :- b(_).")


@pytest.mark.parametrize("command", [("rewrite", "--in-place", "--verify"), ("check", "--fix")])
def test_the_rewrite_stays_in_its_cell(inline_cli, write, command):
    path = write("n.ipynb", notebook("print(1)", f"%%clingo 0\n{LOOP}"))
    assert inline_cli(*command, "n.ipynb").returncode == 0
    result = "".join(json.loads(path.read_text())["cells"][1]["source"])
    assert result.startswith("%%clingo 0\nok :- ok_holds") and answer_sets(result) == answer_sets(LOOP)
    assert path.read_text() == notebook("print(1)", result)


@pytest.mark.parametrize("command", ["check", "format", "rewrite"])
@pytest.mark.parametrize("text", ["", '{"cells": [', "[]", '{"cells": 3}', "[" * 100_000, "a :- b."])
def test_what_is_no_notebook_gets_a_clear_error(inline_cli, write, command, text):
    path = write("n.ipynb", text)
    done = inline_cli(command, "n.ipynb")
    assert done.returncode == 2 and "n.ipynb" in done.err and ("JSON" in done.err or "notebook" in done.err)
    assert path.read_text() == text


def test_a_folder_stands_for_them_only_if_the_configuration_says_so(inline_cli, write):
    write("a.lp", "a.")
    write("n.ipynb", notebook("%%clingo\np(X)."))
    write("s.py", "import clingo\nRULE = 'p(X) :- not q(X).'\n")
    assert inline_cli("check", ".").returncode == 0
    write("asp-lsp.toml", 'endings = [".ipynb", ".py"]')
    found = json.loads(inline_cli("check", ".", "--format", "json").out)
    assert [(each["file"], each.get("cell")) for each in found] == [("n.ipynb", 1), ("s.py", None)]
