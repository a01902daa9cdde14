"""Ground rules and total time after the fixes of `pairwise-constraint` and `minimized-assignment`, beside ngo's.

ngo must be on the PATH. Its traits are the default ones, so it changes more than these two forms.
"""

import argparse
import random
import subprocess
import time
from pathlib import Path
from statistics import geometric_mean

import clingo

from asp_lsp.lints.fixes.shrinking import SHRINKING
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax.document import apply_edits
from benchmarks.causes import programs
from benchmarks.rewrite_cost import ground_rules, grounded
from tests.support.solving import load

SECONDS = 20
MIN_RULES = 2000


def numbers(size):
    return f"n(1..{size})."


def graph(size):
    rng = random.Random(size)
    arcs = {(x, (x + 1) % size) for x in range(size)} | {tuple(rng.sample(range(size), 2)) for _ in range(20 * size)}
    return f"n(0..{size - 1}). " + " ".join(f"arc({x},{y})." for x, y in sorted(arcs))


def prices(size):
    return " ".join(f"price({part},{1000 + 7 * part * part})." for part in range(size))


FAMILIES = {
    "Queens": (
        "{ q(R,C) : n(C) } = 1 :- n(R). :- q(R,C), q(S,C), R < S. #show q/2."
        ":- q(R,C), q(S,D), R < S, R-C = S-D. :- q(R,C), q(S,D), R < S, R+C = S+D.",
        numbers,
        (20, 30, 40),
    ),
    "Latin squares": (
        "{ at(R,C,V) : n(V) } = 1 :- n(R), n(C). :- at(R,C,V), at(S,C,V), R != S. :- at(R,C,V), at(R,D,V), C != D."
        "#show at/3.",
        numbers,
        (12, 16, 20),
    ),
    "Hamiltonian cycle": (
        "{ go(X,Y) } :- arc(X,Y). :- go(X,Y), go(X,Z), Y < Z. :- go(X,Z), go(Y,Z), X < Y."
        "seen(Y) :- go(0,Y). seen(Y) :- seen(X), go(X,Y). :- n(X), not seen(X). #show go/2.",
        graph,
        (60, 100, 140),
    ),
    "Pigeonhole": (
        "{ in(P,H) : n(H), H > 1 } = 1 :- n(P). :- in(P,H), in(Q,H), P < Q. #show in/2.",
        numbers,
        (8, 9, 10),
    ),
    "A minimised bill": (
        "{ buy(P) } :- price(P,_). :- { buy(P) } 3. bill(B) :- B = #sum { C,P : buy(P), price(P,C) }."
        "#minimize { B : bill(B) }. #show buy/1.",
        prices,
        (8, 10, 12),
    ),
}


def shrunk(text):
    """With every fix, marked or not."""
    for _ in range(100):
        findings = (each for each in diagnose(*load(text)) if each.code in SHRINKING)
        if not (fix := next((fix for each in findings for fix in each.fixes() if fix.edits), None)):
            break
        text = apply_edits(text, fix.edits)
    return text


def by_ngo(text):
    done = subprocess.run(["ngo", "--log", "ERROR"], input=text, capture_output=True, text=True, check=False)
    return None if done.returncode else done.stdout


def measured(text):
    """The ground rules, the processor time of grounding and solving, and the result. None past the time limit."""
    start, costs = time.process_time(), [[]]
    try:
        control = grounded(text)
    except RuntimeError:
        return None
    with control.solve(on_model=lambda model: costs.append(model.cost), async_=True) as search:
        if not search.wait(SECONDS):
            return None
        result = search.get().satisfiable, costs[-1]
    seconds = time.process_time() - start
    return ground_rules(text), seconds, result


def cells(cases):
    """For each tool, geometric means over the cases that it finishes with the original's result."""
    originals = [(encoding, facts, own) for encoding, facts in cases if (own := measured(encoding + facts))]
    for tool in (shrunk, by_ngo):
        texts = {encoding: tool(encoding) for encoding in {each[0] for each in originals}}
        pairs = [(own, texts[encoding] and measured(texts[encoding] + facts)) for encoding, facts, own in originals]
        same = [(own, new) for own, new in pairs if new and new[2] == own[2]]
        for column in (0, 1):
            ratios = [new[column] / own[column] for own, new in same]
            yield f"{geometric_mean(ratios):.3f} ({min(ratios):.2f} to {max(ratios):.2f})" if same else ""
        yield f"{len(same)} of {len(pairs)}"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path, help="of real programs")
    folders = parser.parse_args().folders
    rows = {name: [(text, facts(x)) for x in sizes] for name, (text, facts, sizes) in FAMILIES.items()}
    real = {text for folder in folders for _, text in programs(folder)}
    rows["Real programs"] = [(x, "") for x in sorted(real) if shrunk(x) != x and ground_rules(x) >= MIN_RULES]
    print(f"clingo {clingo.__version__}\n| Family | Rules | Time | Finished | ngo: rules | Time | Finished |")
    for name, cases in rows.items():
        print(f"| {name} | {' | '.join(cells(cases))} |", flush=True)


if __name__ == "__main__":
    main()
