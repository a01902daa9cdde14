import random

import pytest

from asp_lsp.syntax.document import Document, difference
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.lines import Lines
from asp_lsp.syntax.traversal import walk
from tests.support.mutation import SEEDS, random_edit
from tests.support.seeds import how_many


def parsed(document):
    return [
        (
            offset,
            each.text,
            each.tree,
            each.problems,
            each.tree and [(node.start, node.end) for node in walk(each.tree)],
        )
        for offset, each in document.statements()
    ]


def line_starts(lines):
    return [lines.start(line) for line in range(len(lines))]


def edit_and_compare(seed):
    rng = random.Random(seed)
    text = rng.choice([SEEDS[0]] * 20 + SEEDS)
    start = rng.randrange(max(len(text) - 400, 1))
    document = Document(text[start : start + 400])
    for _ in range(25):
        lines = document.lines
        document.edit(*random_edit(rng, document.text))
        assert parsed(document) == parsed(Document(document.text)), document.text
        assert line_starts(lines) == line_starts(Lines(document.text))
        assert all(len(chunk.text) and chunk is document.chunk_at(chunk.offset) for chunk in document.chunks)


@pytest.mark.parametrize("block", range(how_many(2, 6)))
def test_any_sequence_of_edits_equals_parsing_from_scratch(block):
    for seed in range(block * 25, block * 25 + 25):
        edit_and_compare(seed)


def test_an_edit_parses_only_the_statement_it_touched():
    document = Document("".join(f"p{i}(X) :- q{i}(X).\n" for i in range(100)))
    before = list(document.chunks)
    offset = document.text.index("q50")
    document.edit(offset, offset, "not ")
    assert [chunk.text for chunk in document.chunks if chunk not in before] == ["\np50(X) :- not q50(X)."]


def test_a_new_fact_leaves_the_later_runs_of_facts_alone():
    document = Document("".join(f"edge({i},{i + 1}).\n" for i in range(2000)))
    assert sum(isinstance(chunk, FactRun) for chunk in document.chunks) == 10
    document.edit(0, 0, "edge(a,b). ")
    assert len(document.revision.removed) == 1


def test_difference_is_the_changed_middle():
    assert difference("a :- b.", "a :- not b.") == (5, 5, "not ")
    assert difference("aaa", "aa") == (2, 3, "")
