"""The judge on the original against clingo on the rewrite and on the compiled program."""

import re
from collections import Counter

import pytest

from asp_lsp.editing import checking
from tests.support.seeds import how_many
from tests.support.trials import FAILURES, trial


@pytest.mark.parametrize("block", range(how_many(2, 8)))
def test_random_programs(block):
    outcomes = {(seed, mode): each for seed in range(block * 25, block * 25 + 25) for mode, each in trial(seed).items()}
    assert [key for key, each in outcomes.items() if each in FAILURES] == []
    rewrites = Counter(each for (_, mode), each in outcomes.items() if not mode.startswith("compile"))
    assert rewrites["same"] >= 40


@pytest.mark.parametrize(
    "rule",
    [
        pytest.param(r"^\w+_false\w*(\(\S*\))? :- (.*, )?not \S+\.$", id="false when the atom is"),
        pytest.param(r"^\w+_false\w*(\(\S*\))? :- (.*, )?\w+_holds\S*\.$", id="saturated"),
        pytest.param(r"^\S+ ; \w+_false.*not not \S+\.$", id="one of the two"),
    ],
)
def test_the_trials_notice_a_missing_saturation_rule(rule):
    def damage(text):
        return re.sub(rule, "", text, flags=re.MULTILINE)

    assert any("wrong" in trial(seed, damage).values() for seed in range(199, -1, -1))


def test_an_edit_that_the_safety_net_catches_is_a_failure(monkeypatch):
    monkeypatch.setattr(checking, "_new_fault", lambda before, after: "the result does not parse")
    assert any(trial(seed)["all"] in FAILURES for seed in range(20))
