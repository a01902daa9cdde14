import random

import pytest

from asp_lsp.syntax.document import Edit, apply_edits
from asp_lsp.syntax.source_map import SourceMap

PYTHON = 'add("p(1).\\nq(X).")'
EDITS = [Edit(0, 5, ""), Edit(10, 12, "\n"), Edit(17, 19, "")]
STRING, TEXT = SourceMap(EDITS), apply_edits(PYTHON, EDITS)


@pytest.mark.parametrize(
    ("inner", "outer"), [("p(1).", "p(1)."), ("X", "X"), ("q(X).", "q(X)."), (".\nq", ".\\nq"), ("\n", "\\n")]
)
def test_a_part_of_a_larger_text_maps_both_ways(inner, outer):
    in_text = TEXT.index(inner), TEXT.index(inner) + len(inner)
    in_source = PYTHON.index(outer), PYTHON.index(outer) + len(outer)
    assert (STRING.to_source(*in_text), STRING.to_text(*in_source)) == (in_source, in_text)


def test_new_text_maps_to_what_it_replaces():
    edited = SourceMap([Edit(6, 6, ",\nnew"), Edit(0, 1, "longer")])
    assert ["longer :- b,\nnew."[slice(*span)] for span in edited.written] == ["longer", ",\nnew"]
    assert [edited.to_source(*span) for span in [(2, 3), (13, 16), (10, 14), (16, 16)]] == [
        (0, 1),
        (6, 6),
        (5, 6),
        (6, 6),
    ]


def test_each_character_that_is_kept_maps_to_itself():
    source = "abcdefghijklmnop"
    for seed in range(200):
        rng = random.Random(seed)
        cuts = sorted(rng.choices(range(len(source) + 1), k=8))
        edits = [Edit(start, end, "#" * rng.randrange(3)) for start, end in zip(cuts[::2], cuts[1::2], strict=True)]
        edited, text = SourceMap(edits), apply_edits(source, edits)
        for letter in set(source) & set(text):
            old, new = source.index(letter), text.index(letter)
            assert edited.to_text(old, old + 1) == (new, new + 1)
            assert edited.to_source(new, new + 1) == (old, old + 1)
