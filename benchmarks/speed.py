"""Speed and memory through a real server process and the command line, against `clingo.ast.parse_string`."""

import argparse
import compileall
import itertools
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import clingo.ast

from benchmarks import workloads
from tests.support.client import ROOT, SERVER, Client
from tests.support.notebooks import OpenNotebook, notebook

BARE_SERVER = [
    sys.executable,
    "-c",
    "from pygls.lsp.server import LanguageServer; LanguageServer('bare', '0').start_io()",
]


def timed(action, clock=time.perf_counter):
    start = clock()
    action()
    return clock() - start


def baseline(text, runs=9, clock=time.perf_counter):
    parse = partial(clingo.ast.parse_string, text, lambda statement: None)
    return statistics.median(timed(parse, clock) for _ in range(runs))


def report(what, seconds, reference, target):
    ratio = seconds / reference
    verdict = "ok" if ratio <= target else "MISSED"
    print(f"{what:58}{seconds * 1000:10.1f} ms{ratio:8.2f} x   target {target:g}   {verdict}", flush=True)


def started(folder):
    client = Client(folder)
    # An answer shows that the server has done what it does on `initialized`.
    client.request("workspace/symbol", {"query": ""})
    return client


def open_time(folder, text):
    client = started(folder)
    seconds = timed(lambda: client.diagnostics(client.open(text)))
    client.stop()
    return seconds


def keystroke_times(client, uri, edits):
    times = []
    for edit in edits:
        message = client.change_message(uri, *edit)
        times.append(timed(lambda message=message: (client.send(message), client.diagnostics(uri))))
    return times


def request_times(client, uri):
    """Each request comes right after an edit to its own rule, so that nothing of it is cached."""
    text, times = client.texts[uri], {"hover": [], "completion": [], "codeAction": []}
    aggregates = [found.start() for found in re.finditer(r"#(count|sum|min|max) ?\{|(?<=\d )\{ ", text)]
    for offset in aggregates[:: max(len(aggregates) // 40, 1)]:
        position = client.position(uri, offset + 1)
        at = {"textDocument": {"uri": uri}, "position": position}
        span = {"range": {"start": position, "end": position}, "context": {"diagnostics": []}}
        line_start = {"position": {"line": position["line"], "character": 1}}
        for name, params in (("hover", at), ("completion", at | line_start), ("codeAction", at | span)):
            keystroke_times(client, uri, [(offset, offset, " "), (offset, offset + 1, "")])
            times[name].append(timed(lambda name=name, params=params: client.request(f"textDocument/{name}", params)))
    return times


def editing(folder, name, text, larger):
    reference = baseline(text)
    print(f"\n{name}: {text.count(chr(10)):,} lines, baseline {reference * 1000:.1f} ms")
    report("opening", statistics.median(open_time(folder, text) for _ in range(5)), reference, 15)
    medians = []
    for each in (text, larger):
        client = started(folder)
        client.diagnostics(uri := client.open(each))
        times = keystroke_times(client, uri, workloads.typing(each, rules=60))
        medians.append(statistics.median(times))
        if each is text:
            report("edit, median", medians[0], reference, 0.25)
            report("edit, 95th percentile", statistics.quantiles(times, n=20)[-1], reference, 3)
            times = keystroke_times(client, uri, workloads.new_rules(each, rules=10))
            report("edit in a new rule above another, median", statistics.median(times), reference, 0.3)
        else:
            report("edit at ten times the size, against the median above", medians[1], medians[0], 3)
        for request, times in request_times(client, uri).items():
            size = "" if each is text else " at ten times the size"
            report(
                f"{request}{size}, median",
                statistics.median(times),
                reference if each is text else baseline(each, 3),
                1,
            )
        client.stop()


def encodings(folder, paths):
    editing(folder, "1,000 rules", workloads.encoding(1000), workloads.encoding(10_000))
    for path in paths:
        text = path.read_text(encoding="utf-8")
        editing(folder, path.name, text, workloads.enlarged(text, 10))


def notebooks(folder):
    """The server of each notebook gets the same cells, and is told that notebooks are part of the project."""
    cell, servers = "%%clingo\n" + workloads.encoding(50), []
    for megabytes in (0, 50):
        (root := folder / f"outputs{megabytes}").mkdir()
        (root / "asp-lsp.toml").write_text('endings = [".ipynb"]')
        (root / "lesson.ipynb").write_text(notebook(*[cell] * 10, output="a" * (megabytes * 100_000)))
        client = started(root)
        servers.append((client, OpenNotebook(client, *[cell] * 10), []))
    for old, new in [(":- ", ":-  "), (":-  ", ":- ")] * 200:
        for client, lesson, times in servers:
            start = time.perf_counter()
            lesson.replace(lesson.cells[0], old, new)
            client.diagnostics(lesson.cells[0])
            times.append(time.perf_counter() - start)
    small, large = (statistics.median(times) for _, _, times in servers)
    report("an edit in a notebook with 50 MB of outputs, against none", large, small, 1.1)
    for client, _, _ in servers:
        client.stop()


def check(path):
    """CPU seconds and peak megabytes of the whole process."""
    # The peak of a child counts what it inherited, so a small process stands between it and this large one.
    script = (
        "import resource, subprocess, sys\n"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)\n"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN)\n"
        "print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)"
    )
    command = [sys.executable, "-c", script, sys.executable, "-m", "asp_lsp", "check", path]
    return tuple(map(float, subprocess.run(command, capture_output=True, check=True, cwd=ROOT).stdout.split()))


def instances(folder):
    """In CPU time, which other work on the machine disturbs less."""
    path = folder / "facts.lp"
    for kind in workloads.FACT_KINDS:
        text = workloads.facts(200_000, kind)
        reference = baseline(text, 3, time.process_time)
        print(f"\n200,000 facts, {kind}: {len(text) / 1e6:.1f} MB, baseline {reference * 1000:.0f} ms")
        path.write_text(text)
        seconds, megabytes = sorted(check(path) for _ in range(3))[1]
        report("check, whole process", seconds, reference, 1 if kind == "plain" else 1.5)
        verdict = "ok" if megabytes <= 150 else "MISSED"
        print(f"{'check, peak memory':58}{megabytes:10.0f} MB             target 150   {verdict}")
        path.write_text(workloads.facts(2_000_000, kind))
        report("check at ten times the size, against the time above", check(path)[0], seconds, 10)
    path.unlink()


def start_up(folder):
    def until_initialized(command):
        start = time.perf_counter()
        client = Client(folder, command=command)
        seconds = time.perf_counter() - start
        client.stop()
        return seconds

    pairs = [(until_initialized(SERVER), until_initialized(BARE_SERVER)) for _ in range(11)]
    ours, bare = (statistics.median(each) for each in zip(*pairs, strict=True))
    print(f"\nStart: a bare pygls server takes {bare * 1000:.0f} ms")
    report("until the answer to initialize", ours, bare, 1.3)


def memory(folder):
    text, client = workloads.encoding(1000), started(folder)
    client.diagnostics(uri := client.open(text))
    edits = itertools.chain.from_iterable(workloads.typing(text, rules=500, seed=seed) for seed in itertools.count())
    sizes = []
    for _ in range(6):
        keystroke_times(client, uri, itertools.islice(edits, 2000))
        sizes.append(
            int(Path(f"/proc/{client.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20
        )
    client.stop()
    print("\nMemory after 2,000 edits, and after each further 2,000:", ", ".join(f"{each:.1f}" for each in sizes), "MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "encodings", nargs="*", type=Path, help="real encodings to measure too, such as Spack's concretize.lp"
    )
    parser.add_argument(
        "--only", choices=("editing", "notebooks", "instances", "start", "memory"), help="run just this part"
    )
    options = parser.parse_args()
    # pip compiles what it installs, as it did pygls, but not a checkout.
    compileall.compile_dir(ROOT / "asp_lsp", quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        parts = {
            "editing": partial(encodings, paths=options.encodings),
            "notebooks": notebooks,
            "instances": instances,
            "start": start_up,
            "memory": memory,
        }
        for part in [options.only] if options.only else parts:
            parts[part](folder)


if __name__ == "__main__":
    main()
