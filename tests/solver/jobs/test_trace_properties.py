"""On random programs, clingo confirms each step of a trace, and no atom rests on itself."""

import random
from collections import Counter
from graphlib import TopologicalSorter

import clingo
import pytest

from asp_lsp.analysis.variables.binding import global_variables
from asp_lsp.solver.jobs.trace import Question, Trace
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.printer import show_body
from tests.support.programs import sample
from tests.support.running import answers, performed
from tests.support.seeds import how_many

# What the generator of recursive aggregates does not write.
OTHERS = [
    *["q(X*2-1) :- p(X), 0 < X < 3.", "p(X/2) :- q(X), X > 1.", "q(|X|) :- w(_,X).", "p(X) :- 0 < X < Y, q(Y), Y < 4."],
    *["-p(X) :- d(X), not p(X).", "a :- -p(_).", "b :- not w(2,_).", "a :- not not b.", "r((X,f(Y))) :- w(X,Y), a."],
    *["q(X) :- r((X,_)).", "p(1;2) :- b, d(1;5).", "1 { q(X) : d(X); b } 2 :- a.", "p(X) : d(X) ; b :- not a."],
    *["#sum { X : q(X) : d(X) } <= 2 :- b.", "a ; not b.", "q(Y) :- p(X), (Y,Z) = (X,1..2), Z != X.", "b :- p(1..3)."],
    *["a :- not 1 { p(X) : d(X); not q(1) } 1.", "b :- 2 <= { p(1..2); a }.", "s(-X) :- p(X).", "q(X) :- s(-X), d(X)."],
    *[
        "a :- not 1 < X < 2, p(X).",
        "p(X-Y) :- d(X), d(Y), X > Y, b.",
        "a :- p(X) : d(X), X < 2; not q(1).",
        "b :- #true.",
    ],
]


def program(seed):
    rng, (encoding, facts, _) = random.Random(seed), sample(seed)
    return "\n".join([encoding, facts, *rng.sample(OTHERS, rng.randint(0, 5))])


def solved(text, *options):
    control = clingo.Control(["--warn=none", *options])
    control.add(text)
    control.ground([("base", [])])
    return control.solve().satisfiable, control.statistics


def holds_in(atoms, body, text):
    constants = "".join(line for line in text.split("\n") if line.startswith("#const"))
    return solved(f"{constants} {''.join(f'{atom}.' for atom in atoms)} yes :- {body}. :- not yes.")[0]


def with_values(tree, values):
    """The head's local variables may have the names of the body's, so only the global ones get their values."""
    fixed = [f"{name} = {value}" for name, value in values.items() if name in global_variables(tree)]
    return "; ".join(filter(None, [show_body(tree.body), *fixed])) or "#true"


def check(job, atoms, text, seen):
    steps, is_clingos = job.steps, not any(each in text for each in n.NOT_IN_CLINGO)
    TopologicalSorter({literal: step.because for literal, step in steps.items()}).prepare()
    for literal, step in steps.items():
        seen[step.kind] += 1
        assert step.kind != "unexplained" and steps.keys() >= set(step.because), literal
        atom = literal.removeprefix("not ")
        assert (holds_in(atoms, atom, "") if "_" in atom else atom in atoms) == (step.kind != "absent"), literal
        if step.rule is not None and step.kind != "external" and is_clingos:
            assert holds_in(atoms, with_values(job.rules.book.trees[step.rule], step.values), text), literal
        if step.kind in ("rule", "choice") and step.note:
            seen["saturation"] += 1
            assert not is_clingos or solved(text)[1]["problem"]["lp"]["sccs_non_hcf"], literal
        seen["aggregate"] += len(step.counts)
        for failure in step.failures:
            assert "no literal fails" not in failure.reason and "worked out" not in failure.reason, literal


@pytest.mark.parametrize("first", range(0, how_many(60, 600), 30))
def test_each_step_is_true_and_no_atom_rests_on_itself(first):
    seen = Counter()
    for seed in range(first, first + 30):
        text, rng = program(seed), random.Random(seed)
        # clingo can lose an external in a recursive aggregate, and then its answer sets have no true trace.
        text = text.replace("#external e. [true]", "{ e }.")
        run, found = answers(text, "20")
        if not found or "overflow" in run.message:
            continue
        answer, everywhere = rng.choice(found), set.intersection(*(set(each.atoms) for each in found))
        derived = [each for each in answer.atoms if each[0] not in "dw"]
        for atom in {*rng.sample(derived, min(3, len(derived))), rng.choice(["a", "b", "p(1)", "q(2)"])}:
            job = performed(Trace, text, Question(atom, answer.number))
            try:
                assert job.traced.holds == (atom in answer.atoms)
                if run.found.exhausted:
                    is_forced = atom in everywhere or not any(atom in each.atoms for each in found)
                    assert job.forced == is_forced
                check(job, set(answer.atoms), text, seen)
            except Exception as error:
                error.add_note(f"seed {seed}, {atom} in {' '.join(answer.atoms)}\n{text}")
                raise
    assert all(seen[kind] for kind in ("fact", "rule", "choice", "absent", "aggregate")), seen
