"""The project's own programs with aggregates grafted in, before and after each edit."""

from collections import Counter

import pytest

from asp_lsp.editing import checking
from tests.support.grafts import edits
from tests.support.grafts.comparison import FAILED
from tests.support.grafts.generator import grafted
from tests.support.grafts.programs import Grafted
from tests.support.grafts.shrinking import shrunk
from tests.support.grafts.trials import GraftTrial
from tests.support.seeds import how_many

CYCLE = "ok :- #count { 1 : a; 2 : b } != 1.\na :- b.\nb :- a.\na :- ok.\n"


@pytest.mark.parametrize("block", range(how_many(2, 25)))
def test_every_edit_keeps_the_answer_sets(block):
    seeds = range(block * 20, block * 20 + 20)
    outcomes = [(seed, *each) for seed in seeds for each in set(GraftTrial(grafted(seed)[0]).outcomes())]
    assert [each for each in outcomes if each[2].startswith(FAILED)] == []
    compared = Counter(form for _, form, outcome in outcomes if outcome.startswith(("same", "non-convex")))
    assert len(compared) == 11 and min(compared.values()) >= 2


@pytest.mark.parametrize(
    ("damage", "outcome"),
    [
        (":- a.", "other answer sets"),
        (":- a, 1 = tag.", "other answer sets"),
        ("p(X).", "clingo rejects it: unsafe variables in:"),
        ("t(0). t(T+1) :- t(T).", "grounding does not end"),
    ],
)
def test_a_wrong_edit_is_noticed_and_its_program_shrunk(monkeypatch, damage, outcome):
    def damaged(*arguments, rewrite=edits.rewrite_file, **options):
        result = rewrite(*arguments, **options)
        return result._replace(text=f"{result.text}\n{damage}")

    monkeypatch.setattr(edits, "rewrite_file", damaged)
    program, failure = Grafted(CYCLE + "spare.\n", "", {}), ("rewrite", f"{FAILED}: {outcome}")
    assert failure in GraftTrial(program).outcomes(only="rewrite")
    assert "spare" not in shrunk(program, *failure).encoding


def test_an_edit_that_the_safety_net_catches_is_a_failure(monkeypatch):
    monkeypatch.setattr(checking, "_new_fault", lambda before, after: "the result does not parse")
    outcomes = GraftTrial(Grafted(CYCLE, "", {})).outcomes()
    caught = {form for form, outcome in outcomes if outcome.startswith(f"{FAILED}: caught by the net")}
    assert {"rewrite", "check --fix", "fix"} <= caught
