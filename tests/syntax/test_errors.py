import pytest

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.printer import show


def problems(text):
    return [
        (text[offset + problem.start : offset + problem.end], problem.message)
        for offset, statement in Document(text).statements()
        for problem in statement.problems
    ]


@pytest.mark.parametrize(
    ("broken", "place", "words"),
    [
        ("a :- b", "b", "Missing full stop"),
        ("p(1)", ")", "Missing full stop"),
        ("#show p/1", "1", "Missing full stop"),
        ("a :- #count { X : p(X) } > 1", "1", "Missing full stop"),
        ("a :- b\n    c.", "c", "Expected `,` or a full stop"),
        ("a :- p(1, q.", "(", "Unclosed bracket"),
        ("a :- p(1", "(", "Unclosed bracket"),
        ("a :- #sum { 1 : b > 2.", "{", "Unclosed bracket"),
        ("a :- #sum { 1 : p(X } > 2.", "(", "Unclosed bracket"),
        ("a :- b).", ")", "closes no bracket"),
        ('p("abc).', '"abc).', "Unclosed string"),
        ('p("a\\tb").', '"a\\tb"', "Unknown escape"),
        ("p(1.5).", "1.5", "integers only"),
        ("a :- b,, c.", ",", "Expected a literal"),
        ("a :- b, .", ".", "Expected a literal"),
        ("a :- b :- c.", ":-", "second `:-`"),
        ("Head :- b.", "Head", "is a variable"),
        ("a :- X + 1.", "X + 1", "atom or a comparison"),
        ("#shwo p/1.", "#shwo", "Did you mean `#show`"),
        ("#co", "#co", "unfinished: it may become `#const` or `#count`."),
        ("a :- #su", "#su", "unfinished"),
        ("a :- b,", ",", "stops short after `,`. Expected a literal"),
        ("a :-", ":-", "stops short"),
        (":- #count { X : p(X) } = #count { X : q(X) }.", "#count", "cannot compare two aggregates"),
        (":- { p(X) } < 2 * { q(X) }.", "{", "cannot compare two aggregates"),
        (":- #sum { 1 : a } + #sum { 1 : b } > 2.", "+", "cannot stand in arithmetic"),
        (":~ a.", ".", "weight in square brackets"),
        (":~ a. [1@2", "[", "Unclosed bracket"),
        ("#const a = X.", "X", "cannot hold a variable"),
        ("a :- #even { 1 : b } > 2.", "2", "takes no bound"),
        ("#avg { 1 : a } > 2.", "#avg { 1 : a } > 2", "only stand in a body"),
        ("a :- $b.", "$", "Unexpected `$`"),
    ],
)
def test_one_error_at_the_right_place_and_the_rest_is_read(broken, place, words):
    text = f"before :- x.\n{broken}\nafter :- y."
    [(found_place, message)] = problems(text)
    assert found_place == place
    assert words in message
    statements = [statement for _, statement in Document(text).statements()]
    assert [show(statements[0].tree), show(statements[-1].tree)] == ["before :- x.", "after :- y."]


@pytest.mark.parametrize("below", ["    c :- d.", "{ c } :- d.", "-c :- d.", "  #show c/0."])
def test_a_missing_full_stop_is_found_where_the_parser_reads_on(below):
    assert problems(f"a :- b\n{below}") == [("b", "Missing full stop at the end of this statement.")]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("a.\n%* open %* closed *%\nb.", "%*", "Unclosed comment"),
        ("#script (python)\nx = 1.\n", "#script", "Unclosed script"),
        ("a :- b,", ",", "stops short"),
        ("a :- b % no stop\n", "b", "Missing full stop"),
    ],
)
def test_errors_that_run_to_the_end_of_the_file(text, place, words):
    [(found_place, message)] = problems(text)
    assert found_place == place
    assert words in message
