"""The formatter's speed on instances, or what it does to folders of real programs, as clingo's parser sees it."""

import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

import clingo.ast

from asp_lsp.formatting.formatter import format_document
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.files import decode
from asp_lsp.workspace.walking import programs_below
from benchmarks import workloads
from benchmarks.slips import MIN_RULES
from tests.support.client import ROOT

FACTS = 200_000
TARGET = 5
REJECTED, DIFFERENT, SAME = range(3)


def clingos_tree(data):
    """The statements and the comments. An include is read as a `#show`, so that it counts but is not followed."""
    statements = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.lp")
        path.write_bytes(re.sub(rb'#include(?=\s*")', b"#show", data))
        clingo.ast.parse_files([str(path)], statements.append)
    return statements


def ask_clingo(old, new):
    # clingo can abort, so each file gets a process.
    if os.fork() == 0:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        verdict = REJECTED
        try:
            before, verdict = clingos_tree(old), DIFFERENT
            verdict = SAME if old == new or before == clingos_tree(new) else DIFFERENT
        finally:
            os._exit(verdict)
    status = os.waitstatus_to_exitcode(os.wait()[1])
    return status if status >= 0 else DIFFERENT


def compare(path, counts, shares):
    old = path.read_bytes()
    text, encoding = decode(old)
    once = format_document(Document(text))
    verdict = ask_clingo(old, once.encode(encoding))
    group = f"files that clingo {'rejects' if verdict == REJECTED else 'accepts'}"
    faults = {
        "another tree or other comments": verdict == DIFFERENT,
        "changed by a second run": once != text and format_document(Document(once)) != once,
    }
    counts[group] += 1
    counts[f"{group}: changed"] += once != text
    if verdict != REJECTED and text.count(":-") >= MIN_RULES:
        pairs = list(zip(text.splitlines(), once.splitlines(), strict=False))
        changed = sum(a != b for a, b in pairs)
        shares.append((changed / len(pairs), changed / sum(bool(a.strip()) for a, _ in pairs)))
    for fault, found in faults.items():
        counts[f"{group}: {fault}"] += found
        if found:
            print(f"{fault}: {path}", file=sys.stderr)


def speed(kind, path):
    """CPU time of the whole process. Every line needs a change, and the file is written."""
    text = workloads.facts(FACTS, kind).replace("(", "( ")
    start = time.process_time()
    clingo.ast.parse_string(text, lambda statement: None)
    reference = time.process_time() - start
    path.write_text(text)
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, "-m", "asp_lsp", "format", path], check=True, capture_output=True, cwd=ROOT)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start
    assert "( " not in path.read_text()
    ratio = seconds / reference
    verdict = "ok" if ratio <= TARGET else "MISSED"
    print(
        f"{kind:12}{seconds:6.2f} s, clingo {reference:5.2f} s{ratio:7.2f} x   target {TARGET}   {verdict}", flush=True
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help=f"without any, time `format` on {FACTS:,} facts")
    folders = parser.parse_args().folders
    counts, shares = Counter(), []
    for path in (path for folder in folders for path in programs_below(folder)):
        compare(path, counts, shares)
    for key, count in sorted(counts.items()):
        print(f"{count:7,}  {key}")
    if shares:
        of_all, of_filled = map(median, zip(*shares, strict=True))
        print(f"{of_all:7.1%}  of lines change in the median of {len(shares)} encodings; not blank: {of_filled:.1%}")
    with tempfile.TemporaryDirectory() as folder:
        for kind in () if folders else workloads.FACT_KINDS:
            speed(kind, Path(folder, "facts.lp"))


if __name__ == "__main__":
    main()
