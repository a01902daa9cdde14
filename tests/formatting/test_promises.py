"""Formatting changes only white space, once; and what the project writes needs none."""

import random
import re

import clingo.ast
import pytest

from asp_lsp.formatting import formatter, layout
from asp_lsp.formatting.formatter import format_document
from asp_lsp.refusal import RefusalError
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.facts import FactRun
from tests.support.client import ROOT

LANGUAGE = (ROOT / "tests/support/language.lp").read_text(encoding="utf-8")
GAPS = [" ", "\t ", "\n", "\r\n   ", " \n\n", " % c \n", "   % c\n", "%* c *%", " %* c\n *% "]


def formatted(text):
    return format_document(Document(text))


def clingos_tree(text):
    """With the comments."""
    statements = []
    clingo.ast.parse_string(text, statements.append, logger=lambda code, message: None)
    return statements


def with_gaps(text, rng):
    return re.sub(r" |(?<=[,(])|(?=\))", lambda gap: rng.choice(GAPS) if rng.random() < 0.3 else gap.group(), text)


def test_clingo_reads_the_same_program_however_it_was_spaced():
    rng = random.Random(0)
    # Gaps in strings and comments would break them.
    sources = [each.text[each.start :] for _, each in Document(LANGUAGE).statements() if each.tree]
    sources = [each for each in sources if '"' not in each]
    for _ in range(400):
        text = with_gaps(" ".join(rng.sample(sources, 3)), rng)
        result = formatted(text)
        assert clingos_tree(result) == clingos_tree(text), text
        assert formatted(result) == result, text
        assert [line.split() == [] for line in result.split("\n")] == [line.split() == [] for line in text.split("\n")]


def test_broken_text_loses_nothing():
    rng = random.Random(1)
    for _ in range(300):
        start = rng.randrange(len(LANGUAGE))
        letters = list(LANGUAGE[start : start + 150])
        for _ in range(3):
            letters.insert(rng.randrange(len(letters)), rng.choice([*GAPS, *'(){}|&".%\r\xa0']))
        text = "".join(letters)
        assert re.sub("[ \t]", "", formatted(text)) == re.sub("[ \t]", "", text)


def test_facts_come_out_as_they_would_in_a_rule():
    rng = random.Random(2)
    terms = [
        "1",
        "- 1",
        "a",
        '"a ;, b."',
        "f( 1 , 2 )",
        "( 1 , a )",
        "1 .. 3",
        "1 + 2 * 3",
        "1 ;2",
        "( a ; b )",
        "| 1 |",
    ]
    facts = [f"p( {' , '.join(rng.choices(terms, k=rng.randint(1, 3)))} ) " for _ in range(300)]
    assert any(isinstance(chunk, FactRun) for chunk in Document(".".join(facts)).chunks)
    for fact in facts:
        for text in (fact, fact.replace(", ", ",")):
            assert formatted(text + ".") == formatted(text + ":- a.").replace(" :- a", "")


@pytest.mark.parametrize("text", ["a.\nb :- not c.", "a.\n&a { x - -y }.", 'a.\np("x y").'])
def test_a_fault_that_would_change_a_token_is_caught(text, monkeypatch):
    monkeypatch.setattr(layout, "is_spaced", lambda *roles: False)
    monkeypatch.setattr(formatter, "spaced_fact", lambda fact, **style: fact.replace(" ", ""))
    with pytest.raises(RefusalError, match="would change a token at or before line 2"):
        formatted(text)


@pytest.mark.parametrize("path", sorted((ROOT / "examples").rglob("*.lp")), ids=lambda path: path.name)
def test_the_examples_are_formatted(path):
    text = path.read_text(encoding="utf-8")
    assert formatted(text) == text
