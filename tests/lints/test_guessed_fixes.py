"""Fixes for text that clingo rejects, where the author's intent is a guess."""

import pytest

from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.fixes.bulk import fix_all
from asp_lsp.syntax.document import Document
from tests.support.linting import findings, fixed

RULES = "p(1). q(X,X) :- p(X). r :- q(1,1).\n"
CODES = ("syntax-error", "other-dialect")


def unreadable(text):
    return [each for each in findings(text) if each.code in CODES]


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("a :- b % why\nb.", "a :- b. % why\nb."),
        ("a :- 1 < 2\n  -c :- a.", "a :- 1 < 2.\n  -c :- a."),
        ("a.\n#show a/0", "a.\n#show a/0."),
        (RULES + "#hide.\n#show r/0.", RULES + "#show.\n#show r/0."),
        (RULES + "#hide p/1.", RULES + "#show q/2.\n#show r/0."),
        (RULES + "#hide q(X,_). % helper\n#hide r.", RULES + "#show p/1. % helper\n"),
        (RULES + "#show r/0. #hide p(X).", RULES + "#show r/0. #show q/2."),
    ],
)
def test_the_fix_is_marked_and_not_applied_in_bulk(text, mended):
    [finding] = unreadable(text)
    assert fixed(finding, "may change the answer sets") == mended
    assert unreadable(mended) == []
    document = Document(text)
    assert fix_all(Program([document]), document).text == text


@pytest.mark.parametrize("text", ["#hide p(1).", "#hide q(X,X).", "#hide p(X) : r.", "a :-", "a :- b,"])
def test_no_fix_where_there_is_no_good_guess(text):
    [finding] = unreadable(RULES + text)
    assert list(finding.fixes()) == []
