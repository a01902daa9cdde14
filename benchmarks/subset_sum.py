"""Generalized Subset Sum: ground rules and solving time of the rewrites, against clingo's own translation."""

import argparse
import random
import time

import clingo

from asp_lsp.rewrite.roles import Style, Variant
from tests.support.solving import rewritten
from tests.support.trials import compiled

WITH_BINDERS = """
{ some(I) } :- item(some,I,_).
every(I) :- item(every,I,_), misses.
misses :- target(B), #sum { W,some,I : some(I), item(some,I,W); W,every,I : every(I), item(every,I,W) } != B.
:- not misses.
#show some/1.
"""
WITHOUT_BINDERS = """
{ pick(some,I,W) } :- item(some,I,W).
pick(every,I,W) :- item(every,I,W), misses.
misses :- target(B), #sum { W,Side,I : pick(Side,I,W) } != B.
:- not misses.
#show pick/3.
"""


def instance(size, seed):
    rng = random.Random(seed)
    items = [(side, index, rng.randint(1, 10 * size)) for side in ("some", "every") for index in range(size)]
    return (
        "".join("item({},{},{}). ".format(*item) for item in items) + f"target({sum(item[2] for item in items) // 2})."
    )


class RuleCounter(clingo.Observer):
    count = 0

    def rule(self, *rule):
        self.count += 1

    weight_rule = rule


def measure(text, solve):
    """The number of ground rules, the time to decide, and the decision."""
    control, counter = clingo.Control(["--warn=none"]), RuleCounter()
    control.register_observer(counter, replace=not solve)
    control.add(text)
    control.ground([("base", [])])
    start = time.perf_counter()
    satisfiable = control.solve().satisfiable if solve else None
    return counter.count, time.perf_counter() - start, satisfiable


def compiled_rules(text):
    # Counted before clingo reads the text again, which would add rules for its sums and its #show.
    return sum(line.startswith("1 ") for line in compiled(text, form="aspif").split("\n"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[6, 9, 12, 100, 1000], help="items on each side")
    parser.add_argument("--instances", type=int, default=5, help="for each size")
    parser.add_argument("--solve-up-to", type=int, default=12, help="larger instances are only grounded")
    options = parser.parse_args()
    forms = {
        "compile": (WITH_BINDERS, None),
        "fix with binders": (WITH_BINDERS, Style()),
        "fix through #external": (WITHOUT_BINDERS, Style()),
        "modular fix": (WITH_BINDERS, Style(Variant.MODULAR)),
    }
    print("| items | form | ground rules | of clingo's | solving | of clingo's |\n" + "| --- " * 6 + "|")
    for size in options.sizes:
        solve = size <= options.solve_up_to
        instances = [instance(size, seed) for seed in range(options.instances if solve else 1)]
        own = {each: [measure(each + facts, solve) for facts in instances] for each in (WITH_BINDERS, WITHOUT_BINDERS)}
        for name, (encoding, style) in forms.items():
            if style:
                runs = [measure(rewritten(encoding, style).text + facts, solve) for facts in instances]
            else:
                texts = [encoding + facts for facts in instances]
                runs = [(compiled_rules(text), *measure(compiled(text), solve)[1:]) for text in texts]
            assert [run[2] for run in runs] == [run[2] for run in own[encoding]], (size, name)
            (rules, seconds), (own_rules, own_seconds) = (
                [sum(run[i] for run in x) for i in (0, 1)] for x in (runs, own[encoding])
            )
            timing = (
                f"{seconds / len(runs):.3f} s | {seconds / own_seconds:.2f}" if size <= options.solve_up_to else " | "
            )
            print(f"| 2 x {size} | {name} | {rules // len(runs):,} | {rules / own_rules:.2f} | {timing} |", flush=True)


if __name__ == "__main__":
    main()
