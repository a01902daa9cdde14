"""Holds the errors in notebooks and Python strings against clingo, and counts the rules in strings that are found."""

import argparse
import ast
import warnings
from collections import Counter
from pathlib import Path

from asp_lsp.commands.check import check_file
from asp_lsp.commands.errors import UsageError
from asp_lsp.commands.hosts import read_host
from asp_lsp.commands.inputs import Inputs
from asp_lsp.limits import allow_deep_terms
from asp_lsp.lints.model import Severity
from benchmarks.real_programs import ask_clingo


def strings_with_rules(text):
    """The line and the number of rules of each plain string that clingo's parser accepts, but for docstrings."""
    with warnings.catch_warnings(action="ignore"):
        nodes = list(ast.walk(ast.parse(text)))
    left_out = {each.value for each in nodes if isinstance(each, ast.Expr)}
    left_out.update(part for each in nodes if isinstance(each, ast.JoinedStr) for part in each.values)
    for node in nodes:
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in left_out:
            rules = sum(line.partition("%")[0].count(":-") for line in node.value.split("\n"))
            if rules and ask_clingo(node.value.encode(errors="replace"))[0]:
                yield node.lineno, node.end_lineno, rules


def compare(path, counts, *, listing):
    inputs = Inputs(includers={})
    host, kind = read_host(inputs, str(path)), "cells" if path.suffix == ".ipynb" else "strings"
    if host.parts == [host.file]:
        return
    for part in host.parts:
        found = check_file(inputs, part, ground=False, time_limit=None, run_scripts=False)
        counts[kind] += 1
        if errors := [each for each in found if each.severity is Severity.ERROR]:
            parses, unsafe = ask_clingo(part.document.text.encode(errors="replace"))
            verdict = "accepts" if parses and not unsafe else "rejects"
            counts[f"{kind} with an error that clingo {verdict}"] += 1
            if listing or verdict == "accepts":
                print(f"{verdict} {errors[0].place.where}: {errors[0].message}")
    text = host.file.document.text
    spans = [[each.document.position(x)[0] + 1 for x in (0, len(each.document.text))] for each in host.parts]
    for first, last, rules in strings_with_rules(text) if kind == "strings" and ":-" in text else ():
        is_found = any(top <= last and first <= bottom for top, bottom in spans)
        group = "name" if "clingo" in text or "clorm" in text else "do not name"
        counts[f"rules in files that {group} clingo, {'found' if is_found else 'missed'}"] += rules
        if listing and not is_found:
            print(f"missed {rules} {path}:{first}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--list", action="store_true", help="print each error and each string that is missed")
    options, counts = parser.parse_args(), Counter()
    allow_deep_terms()
    for path in sorted(x for folder in options.folders for x in folder.rglob("*") if x.suffix in (".py", ".ipynb")):
        try:
            compare(path, counts, listing=options.list)
        except (SyntaxError, UsageError):
            counts["files that Python or json cannot read"] += 1
    for key, count in sorted(counts.items()):
        print(f"{count:7,}  {key}")


if __name__ == "__main__":
    main()
