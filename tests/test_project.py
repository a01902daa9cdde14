"""The docs against the code."""

import ast
import re

import pytest

from asp_lsp import limits
from asp_lsp.lints.registry import LINTS
from tests.support.client import ROOT
from tests.support.snapshots import snapshot

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
INTRODUCTION = """\
# Diagnostics

`asp-lsp explain CODE` prints an entry of this page, which is made from the explanations in `asp_lsp/lints/catalogue`.
[Configuration](configuration.md) tells how to silence a diagnostic.
"""


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_diagnostics_reference_is_current():
    text = "\n".join([INTRODUCTION, *(lint.page for lint in LINTS.values())])
    assert text == snapshot(ROOT / "docs" / "diagnostics.md", text)


def test_each_limit_is_stated():
    values = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    values["MAX_FILE_BYTES"] //= 2**20
    stated = re.findall(r"\| ([\d,]+) \|$", page("limits.md"), re.MULTILINE)
    assert sorted(stated) == sorted(f"{value:,}" for value in values.values())


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_point_one_way():
    layers = [
        "limits",
        "phrases",
        "refusal",
        "streams",
        *re.findall(r"^\| `([\w/]+)` \|", page("architecture.md"), re.MULTILINE),
    ]
    owners = {"lark": "syntax", "clingo": "solver", "pygls": "server", "lsprotocol": "server"}

    def rank(parts):
        return layers.index(inner if (inner := "/".join(parts[:2])) in layers else parts[0])

    for path in (ROOT / "asp_lsp").glob("*/**/*.py"):
        own = path.relative_to(ROOT / "asp_lsp").parts
        for name in imports(path):
            package, *inner = name.split(".")
            assert owners.get(package, own[0]) == own[0], (path, name)
            assert package != "clingo" or own[:2] == ("solver", "child"), (path, name)
            assert "solver.child" not in name or own[:2] == ("solver", "child"), (path, name)
            assert package != "asp_lsp" or inner == ["__version__"] or rank(inner) <= rank(own), (path, name)


def test_the_catalogue_holds_all_lints_and_nothing_else():
    defining = {path for path in (ROOT / "asp_lsp").rglob("*.py") if "= Lint(" in path.read_text(encoding="utf-8")}
    assert defining == set((ROOT / "asp_lsp/lints/catalogue").glob("[a-z]*.py"))


def test_the_map_from_the_paper_names_functions_that_exist():
    named = re.findall(r"`(\w+/\w+\.py):(\w+)`", page("architecture.md"))
    assert named
    for path, function in named:
        assert f"def {function}(" in (ROOT / "asp_lsp" / path).read_text(encoding="utf-8"), (path, function)


def test_the_folders_of_the_tests_follow_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")}
    assert [folder for folder in folders if not (ROOT / "asp_lsp" / folder).is_dir()] == []


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", path.read_text(encoding="utf-8")):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
