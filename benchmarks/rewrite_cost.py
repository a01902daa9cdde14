"""Ground rules and solving time of the rewrites, against clingo's own translation of the same encoding."""

import argparse
import random
import time
from statistics import geometric_mean

import clingo

from asp_lsp.rewrite.roles import Style, Variant
from tests.support.solving import rewritten

SUBSET_SUM = """
{ true(X,C) } :- exists(X,C).
true(X,C) :- all(X,C), unequal.
unequal :- bound(B), #sum { C,X : true(X,C) } != B.
:- not unequal.
"""
SUBSET_SUM_WITH_BINDERS = """
{ some(X) } :- exists(X,_).
every(X) :- all(X,_), unequal.
unequal :- bound(B), #sum { C,X,some : some(X), exists(X,C); C,X,every : every(X), all(X,C) } != B.
:- not unequal.
"""
QBF = """
{ value(X,0); value(X,1) } = 1 :- exists(X).
value(X,V) :- forall(X), V = 0..1, #sum { 1 : sat; -1 : value(X,1-V) } >= 0.
sat :- term(X,U,Y,V,Z,W), value(X,U), value(Y,V), value(Z,W).
:- not sat.
"""
QBF_BY_TERMS = """
{ true(X) } :- exists(X).
true(Y) :- forall(Y), sat.
sat :- term(T), N = #count { V : pos(T,V) }, #sum { 1,V : true(V), pos(T,V); -1,V : true(V), neg(T,V) } >= N.
:- not sat.
"""
NETWORK = """
{ on(X) } :- input(X).
on(X) :- threshold(X,T), #sum { W,Y : on(Y), link(Y,X,W) } >= T.
:- goal(X), not on(X).
"""


def subset_sum(rng, size):
    items = [(side, f"{side[0]}{x}", rng.randint(1, 10 * size)) for side in ("exists", "all") for x in range(size)]
    return "".join("{}({},{}). ".format(*item) for item in items) + f"bound({sum(item[2] for item in items) // 2})."


def qbf(rng, size):
    def term():
        chosen = [rng.randrange(size), *rng.sample(range(size, 2 * size), 2)]
        return f"term({','.join(f'{x},{rng.randrange(2)}' for x in chosen)}). "

    return f"exists(0..{size - 1}). forall({size}..{2 * size - 1}). " + "".join(term() for _ in range(3 * size))


def qbf_by_terms(rng, size):
    facts = [f"exists(0..{size - 1}). forall({size}..{2 * size - 1}). term(1..{3 * size})."]
    for term in range(1, 3 * size + 1):
        chosen = [rng.randrange(size), *rng.sample(range(size, 2 * size), 2)]
        facts += [f"{rng.choice(['pos', 'neg'])}({term},{x})." for x in chosen]
    return " ".join(facts)


def network(rng, size):
    inputs, nodes = range(size // 4), range(size // 4, size)
    facts = [f"input({x})." for x in inputs] + [f"threshold({x},{rng.randint(0, 2)})." for x in nodes]
    facts += [f"link({y},{x},{rng.choice([-2, -1, 1, 1, 2, 3])})." for x in nodes for y in rng.sample(range(size), 6)]
    return " ".join(facts + [f"goal({x})." for x in rng.sample(nodes, size // 50)])


FAMILIES = {
    "Subset Sum": (SUBSET_SUM, subset_sum, 10),
    "Subset Sum with binders": (SUBSET_SUM_WITH_BINDERS, subset_sum, 10),
    "2-QBF": (QBF, qbf, 150),
    "2-QBF by terms": (QBF_BY_TERMS, qbf_by_terms, 150),
    "Signed network": (NETWORK, network, 600),
}
TRIVIAL_SECONDS = 0.002


class RuleCounter(clingo.Observer):
    count = 0

    def rule(self, *rule):
        self.count += 1

    weight_rule = rule


def grounded(text, observer=None):
    control = clingo.Control(["--warn=none"])
    if observer:
        control.register_observer(observer, replace=True)
    control.add(text)
    control.ground([("base", [])])
    return control


def ground_rules(text):
    counter = RuleCounter()
    grounded(text, counter).solve()
    return counter.count


def solved(text):
    """The processor time to decide, and the decision."""
    control, start = grounded(text), time.process_time()
    satisfiable = control.solve().satisfiable
    return time.process_time() - start, satisfiable


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=30, help="for each family")
    parser.add_argument("--family", action="append", choices=FAMILIES, help="by default, all")
    parser.add_argument("--modular", action="store_true", help="measure the modular variant")
    options = parser.parse_args()
    print("| Family | Ground rules | At 20 times the size | Solving | Without trivial instances | clingo's own time |")
    print("| --- " * 6 + "|")
    for name in options.family or FAMILIES:
        encoding, instance, size = FAMILIES[name]
        result = rewritten(encoding, Style(Variant.MODULAR if options.modular else Variant.REFINED))
        assert result.rewritten == 1, result.refused
        instances = [instance(random.Random(seed), size) for seed in range(options.instances)]
        large = instance(random.Random(0), 20 * size)
        rules = [ground_rules(result.text + facts) / ground_rules(encoding + facts) for facts in (*instances, large)]
        runs = [(solved(encoding + facts), solved(result.text + facts)) for facts in instances]
        assert all(own[1] == ours[1] for own, ours in runs), name
        ratios = [(ours[0] / own[0], own[0]) for own, ours in runs]
        searched = [ratio for ratio, seconds in ratios if seconds >= TRIVIAL_SECONDS]
        cells = [
            f"{geometric_mean(rules[:-1]):.3f}",
            f"{rules[-1]:.3f}",
            f"{geometric_mean(ratio for ratio, _ in ratios):.2f}",
            f"{geometric_mean(searched):.2f} ({len(searched)})" if searched else "",
            f"{1000 * geometric_mean(seconds for _, seconds in ratios):.0f} ms",
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
