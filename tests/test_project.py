"""The docs against the code."""

import ast
import re

import pytest

from asp_lsp import limits
from asp_lsp.cli.explain import explanation
from asp_lsp.lints.registry import LINTS
from tests.support.client import ROOT
from tests.support.snapshots import snapshot

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
INTRODUCTION = """\
# Diagnostics

`asp-lsp explain CODE` prints an entry of this page, which is made from the explanations in `asp_lsp/lints`.
[Configuration](configuration.md) tells how to silence a diagnostic.
"""


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_diagnostics_reference_is_current():
    text = "\n".join([INTRODUCTION, *map(explanation, LINTS.values())])
    assert text == snapshot(ROOT / "docs" / "diagnostics.md", text)


def test_each_limit_is_stated():
    values = {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
    values["MAX_FILE_BYTES"] //= 2**20
    stated = re.findall(r"\| ([\d,]+) \|$", page("limits.md"), re.MULTILINE)
    assert sorted(stated) == sorted(f"{value:,}" for value in values.values())


def test_imports_point_one_way():
    layers = ["limits", *re.findall(r"^\| `(\w+)` \|", page("architecture.md"), re.MULTILINE)]
    owners = {"lark": "syntax", "clingo": "solver", "pygls": "server", "lsprotocol": "server"}
    for path in (ROOT / "asp_lsp").glob("*/*.py"):
        layer = path.parent.name
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                package, *inner = (getattr(node, "module", None) or node.names[0].name).split(".")
                assert owners.get(package, layer) == layer, path
                assert package != "asp_lsp" or not inner or layers.index(inner[0]) <= layers.index(layer), path


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", path.read_text(encoding="utf-8")):
        target = path.parent / name if name else path
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
