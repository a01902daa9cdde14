"""Measures `run` beside clingo, `trace` beside both `run` and xclingo, `why` beside clingexplaid, and `profile`.

A PROGRAM is a file, several joined by commas, or a folder whose files are each taken alone. Times are CPU seconds,
unless stated.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

import clingo

OURS = [sys.executable, "-m", "asp_lsp"]
ITSELF = [sys.executable, __file__]
FORBIDDEN_AT_MOST = 60

# One teacher has more courses than there are slots.
TIMETABLE = """\
{facts}
1 {{ at(C,S,R) : slot(S), room(R) }} 1 :- course(C).
:- at(C,S,R), at(D,S,R), C < D.
:- at(C,S,_), at(D,S,_), teaches(T,C), teaches(T,D), C < D.
:- at(C,S,_), teaches(T,C), away(T,S).
"""
COLOURING = """\
{facts}
1 {{ has(N,C) : colour(C) }} 1 :- node(N).
:- edge(N,M), has(N,C), has(M,C).
"""


def timetable(courses, slots):
    facts = [f"course(1..{courses}). slot(1..{slots}). room(1..6)."]
    facts += [f"teaches({course // 3},{course})." for course in range(1, courses + 1)]
    facts += [f"away(2,{slot})." for slot in range(3, slots + 1)]
    return TIMETABLE.format(facts="\n".join(facts))


def colouring(nodes):
    """A ring, with four nodes in its middle that are all joined."""
    clique = range(nodes // 2, nodes // 2 + 4)
    edges = {(node, node % nodes + 1) for node in range(1, nodes + 1)}
    edges |= {(a, b) for a in clique for b in clique if a < b}
    return COLOURING.format(facts=f"node(1..{nodes}). colour(1..3).\n" + "\n".join(f"edge{each}." for each in edges))


def timed(command, seconds=120):
    """The CPU time of a command with its children, and its output. The output is None if it takes too long."""

    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    try:
        output = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired:
        output = None
    return used() - before, output


def best(command, repeats):
    return min((timed(command) for _ in range(repeats)), key=lambda each: each[0])


def programs(arguments):
    for argument in arguments:
        if Path(argument).is_dir():
            yield from ([path] for path in sorted(Path(argument).rglob("*.lp")))
        else:
            yield [Path(each) for each in argument.split(",")]


def grounded(files):
    control = clingo.Control(["--warn=none", "--opt-mode=ignore"])
    for file in files:
        control.load(str(file))
    control.ground([("base", [])])
    return control


# What runs in a process of its own


def peer_lines(file):
    from clingexplaid.unsat_constraints import UnsatConstraintComputer

    computer = UnsatConstraintComputer()
    computer.parse_files([file])
    print(len(computer.get_unsat_constraints()))


def peer_facts(file):
    from clingexplaid.preprocessors import AssumptionPreprocessor
    from clingexplaid.unsat import SubsetComputer

    preprocessor = AssumptionPreprocessor()
    preprocessor.process_files([file])
    preprocessor.control.ground([("base", [])])
    print(len(SubsetComputer(preprocessor.control, preprocessor.assumptions).mus().assumptions))


def plain(*files):
    grounded(files)


def spoil(*files):
    """Prints constraints that each forbid an atom of an answer set, until none is left. Nothing if that fails."""
    control, rng, forbidden = grounded(files), random.Random(0), []
    guessed = {atom.symbol for atom in control.symbolic_atoms if not atom.is_fact}
    while len(forbidden) <= FORBIDDEN_AT_MOST:
        with control.solve([(atom, False) for atom in forbidden], yield_=True) as models:
            atoms = next((sorted(guessed.intersection(model.symbols(atoms=True))) for model in models), None)
        if atoms is None:
            print("".join(f":- {atom}.\n" for atom in forbidden), end="")
        if not atoms:
            return
        forbidden.append(rng.choice(atoms))


# The measurements


def beside_clingo(options, folder):
    """The two take turns, and each figure is the median of the pairs' ratios."""
    facts = "".join(f"edge({number},{number * 7 % 1000},{number % 13}).\n" for number in range(200_000))
    workloads = {
        "65,536 answer sets": ("{ a(1..16) }.", "0"),
        "The same with hidden atoms": ("{ a(1..16) }. b(X) :- a(X). #show a/1.", "0"),
        "200,000 facts, all printed": (facts, "1"),
        "The same with 200 atoms shown": (facts + "n(X) :- edge(X,1,_). #show n/1.", "1"),
        "Two rules": ("a :- not b. b :- not a.", "1"),
    }

    def measured(*command):
        start = time.perf_counter()
        seconds, output = timed(command)
        return time.perf_counter() - start, seconds, output.count("Answer: ")

    print("| Program | clingo's seconds | elapsed time | processor time |")
    for name, (text, count) in workloads.items():
        (file := folder / "program.lp").write_text(text)
        theirs, ours = [sys.executable, "-m", "clingo", file, count], [*OURS, "run", file, count]
        pairs = [(measured(*theirs), measured(*ours)) for _ in range(options.repeats)]
        assert all(one[2] == other[2] > 0 for one, other in pairs)
        ratios = " | ".join(f"{median(other[kind] / one[kind] for one, other in pairs):.2f}" for kind in (0, 1))
        print(f"| {name} | {median(one[0] for one, _ in pairs):.2f} | {ratios} |", flush=True)


def tracing(options, folder):
    """Elapsed time, as the median of the pairs' ratios. xclingo explains the same atom in an answer set of its own."""
    ring = "".join(f"edge({node},{node % 3000 + 1}). edge({node},{node * 7 % 3000 + 1}).\n" for node in range(1, 3001))
    schedule = (
        timetable(60, 10).replace("away(2,", "unused(2,") + "busy(T,S) :- at(C,S,_), teaches(T,C). any :- busy(3,_)."
    )
    workloads = {
        "Two rules": ("a :- not b. b :- not a. :- b.", "a"),
        "A timetable of 60 courses": (schedule, "any"),
        "Reachability over 6,000 edges": (ring + "r(1). r(Y) :- r(X), edge(X,Y).", "r(1500)"),
        "Transitive closure, 45,000 atoms": (
            "e(X,X+1) :- X = 1..299. t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z).",
            "t(1,300)",
        ),
        "A chain of 100,000 steps": ("p(0). p(X+1) :- p(X), X < 100000.", "p(100000)"),
    }

    for files in programs(options.programs):
        report = json.loads(timed([*OURS, "run", *files, "--format=json"], options.seconds)[1] or "{}")
        for answer in (each for each in report.get("answer_sets", [])[-1:] if each["atoms"]):
            workloads[files[0].name] = "\n".join(each.read_text() for each in files), answer["atoms"][-1]

    def elapsed(*command):
        start = time.perf_counter()
        output = timed(command, options.seconds)[1]
        return time.perf_counter() - start, output or ""

    print("| Program | `run`, seconds | `trace` | as JSON | xclingo |")
    for name, (text, atom) in workloads.items():
        (file := folder / "program.lp").write_text(f"{text}\n%!show_trace {{{atom}}}.\n")
        trace = [*OURS, "trace", file, "--atom", atom]
        commands = [[*OURS, "run", file], trace, [*trace, "--format=json"]]
        rounds = [[elapsed(*each) for each in commands] for _ in range(options.repeats)]
        assert all("` holds in" in each[1][1] for each in rounds)
        run = median(each[0][0] for each in rounds)
        ratios = " | ".join(f"{median(each[index][0] / each[0][0] for each in rounds):.2f}" for index in (1, 2))
        seconds, output = elapsed(options.xclingo, "--auto-tracing=all", "-n", "1", "1", file)
        peer = (
            f"{seconds / run:.2f}" if f"|__{atom}" in output else "too slow" if seconds > options.seconds else "fails"
        )
        print(f"| {name} | {run:.2f} | {ratios} | {peer} |", flush=True)


def beside_peer(options, folder):
    workloads = {
        "timetable, 30 courses": timetable(30, 10),
        "timetable, 90 courses": timetable(90, 20),
        "colouring, 200 nodes": colouring(200),
        "colouring, 2,000 nodes": colouring(2000),
    }
    print("| Program | why | clingexplaid: constraints | clingexplaid: facts | why / both |")
    for name, text in workloads.items():
        (file := folder / "program.lp").write_text(text)
        ours, output = best([*OURS, "why", file, "--format", "json"], options.repeats)
        assert json.loads(output)["minimal"], output
        (lines, found), (facts, core) = (
            best([*ITSELF, "child", each, file], options.repeats) for each in ("peer_lines", "peer_facts")
        )
        assert found != "" and core != "", "clingexplaid failed; is it installed?"
        print(f"| {name} | {ours:.2f} | {lines:.2f} | {facts:.2f} | {ours / (lines + facts):.2f} |", flush=True)


def explained(options, folder):
    tally = Counter()
    for files in programs(options.programs):
        # `spoil` grounds only `base`, and runs no script.
        if any(word in file.read_text(errors="replace") for file in files for word in ("#script", "<incmode>")):
            continue
        if not (constraints := timed([*ITSELF, "child", "spoil", *files], options.seconds)[1]):
            continue
        (added := folder / "added.lp").write_text(constraints)
        seconds, output = timed([*OURS, "why", *files, added, "--format", "json", "--time-limit", options.seconds])
        found = json.loads(output or '{"conflict": [], "minimal": false}')
        outcome = "minimal" if found["minimal"] and found["conflict"] else "capped" if found["conflict"] else "none"
        own = any(each["file"] != str(added) for each in found["conflict"])
        tally.update(["programs", outcome, *["with statements of the encoding"] * own])
        print(f"{outcome:8} {seconds:5.1f} s {len(found['conflict']):3} statements  {files[0]}", flush=True)
    print(dict(tally))


def overhead(options, folder):
    """Each side's time on a program of one rule is taken off, which leaves reading and grounding."""
    (tiny := folder / "tiny.lp").write_text("p(X) :- X = 1..2.")
    starts = best([*ITSELF, "child", "plain", tiny], 3)[0], best([*OURS, "profile", tiny], 3)[0]
    print(f"Starting takes {starts[0]:.2f} s for clingo and {starts[1]:.2f} s for profile.")
    print("| Program | ground rules | clingo | profile | ratio |")
    for files in programs(options.programs):
        clingo_seconds, _ = best([*ITSELF, "child", "plain", *files], options.repeats)
        seconds, output = best([*OURS, "profile", *files, "--format", "json"], options.repeats)
        clingo_seconds, seconds, found = clingo_seconds - starts[0], seconds - starts[1], json.loads(output)
        assert found["finished"], found["message"]
        instances = sum(each["instances"] for each in found["statements"])
        name, ratio = "/".join(files[0].parts[-2:]), seconds / clingo_seconds
        print(f"| {name} | {instances:,} | {clingo_seconds:.2f} | {seconds:.2f} | {ratio:.1f} |", flush=True)


def main():
    if sys.argv[1:2] == ["child"]:
        return globals()[sys.argv[2]](*sys.argv[3:])
    measurements = {
        "run": beside_clingo,
        "trace": tracing,
        "peer": beside_peer,
        "explained": explained,
        "overhead": overhead,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measurement", choices=measurements)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each; the fastest counts, or the median")
    parser.add_argument("--seconds", type=float, default=20, help="the cap for one program in `explained` and `trace`")
    parser.add_argument("--xclingo", default="xclingo", help="its program, for `trace`")
    options = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        return measurements[options.measurement](options, Path(folder))


if __name__ == "__main__":
    main()
