import re
from pathlib import Path

import pytest

from asp_lsp.rewrite.roles import Style, Variant
from tests.support.judge import stable_models
from tests.support.linting import codes
from tests.support.mutation import CASES
from tests.support.snapshots import snapshot
from tests.support.solving import answer_sets, rewritten

SNAPSHOTS = Path(__file__).with_name("snapshots")
FLAGGED = [case for case in CASES if re.search("%! |#avg", case.read_text(encoding="utf-8"))]
INSTANCES = {"ownership-unknown-signs": "firm(a;b;c). share(a,b,60). share(a,c,70). share(b,c,-30). share(c,b,-5)."}


@pytest.mark.parametrize("case", FLAGGED, ids=lambda case: case.stem)
def test_snapshot(case):
    text = rewritten(case.read_text(encoding="utf-8")).text
    assert text == snapshot(SNAPSHOTS / case.name, text)


@pytest.mark.parametrize("variant", Variant)
@pytest.mark.parametrize("case", [each for each in FLAGGED if each.stem != "multi-shot"], ids=lambda case: case.stem)
def test_same_answer_sets_and_the_warning_is_gone(case, variant):
    text, facts = case.read_text(encoding="utf-8"), INSTANCES.get(case.stem, "")
    result = rewritten(text, Style(variant))
    assert (result.rewritten, result.refused) == (1, [])
    expected = stable_models(text) if re.search("#avg|#even", text) else answer_sets(text + facts)
    assert expected and answer_sets(result.text + facts) == expected
    assert set(codes(result.text)) <= {"recursive-aggregate", *(["colliding-tuples"] * (case.stem == "shared-tuple"))}


@pytest.mark.parametrize("case", [each for each in CASES if each not in FLAGGED], ids=lambda case: case.stem)
def test_the_others_are_left_alone(case):
    text = case.read_text(encoding="utf-8")
    assert rewritten(text).text == text


def rules(name, variant):
    text = rewritten((CASES[0].parent / name).read_text(encoding="utf-8"), Style(variant)).text
    statements = re.sub(r"%.*|#show .*|_[0-9a-f]{6}\b", "", text).split(".")
    return {" ".join(each.split()) for each in statements if "_holds" in each or "_false" in each}


def saturation(aux, *atoms):
    forms = ("{x}_false :- not {x}", "{x}_false :- {aux}", "{x} ; {x}_false :- not not {aux}")
    return {form.format(x=atom, aux=aux) for atom in atoms for form in forms}


def test_the_ground_cases_come_out_as_in_the_paper():
    common = {"unequal :- unequal_holds", "unequal_holds :- #sum { 1,x1 : x1; 2,x2 : x2; 2,y1 : y1; 3,y2 : y2 } > 5"}
    below = "unequal_holds :- #sum {{ 1,x1 : {}; 2,x2 : {}; 2,y1 : y1_false; 3,y2 : y2_false }} > 3"
    assert rules("subset-sum-ground.lp", Variant.REFINED) == {
        *common,
        below.format("not x1", "not x2"),
        *saturation("unequal_holds", "y1", "y2"),
    }
    assert rules("subset-sum-ground.lp", Variant.MODULAR) == {
        *common,
        below.format("x1_false", "x2_false"),
        *saturation("unequal_holds", "x1", "x2", "y1", "y2"),
    }
    assert rules("mixed-signs.lp", Variant.REFINED) == {
        "p :- p_holds",
        'p_holds :- #sum { 1 : p; 1,"off" : q_false } > 0',
        *saturation("p_holds", "q"),
    }
