"""Terms just below the limit on nesting are analysed, wherever they stand.

Python 3.12 caps recursion through C at a few hundred levels. So a function that recurses over terms must call itself
directly: from a loop or a list comprehension, not from a generator, `map` or a `key`.
"""

import pytest

from asp_lsp import limits
from asp_lsp.analysis.index.program import Program
from asp_lsp.lints.fixes.bulk import rewrite_file
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.statement import parse_statement

NESTINGS = [("f(", ")"), ("(", ",1)"), ("-", ""), ("1+", ""), ("|", "|"), ("(", ")"), ("1..", ""), ("@f(", ")")]
PROGRAMS = {
    "condition": "ok :- #count { X : p(VARIABLE), d(X) } != 1. p(Y) :- e(Y), ok.",
    "facts": "d(GROUND). d(OTHER). ok :- #count { X : p(X), d(X) } != 1. p(X) :- d(X), ok.",
    "cycle": "#const c = OTHER. q(c). q(f(VARIABLE)) :- q(VARIABLE), X < GROUND. #minimize { 1,VARIABLE : q(X) }.",
}


def nested(nesting, core):
    return nesting[0] * (limits.MAX_NESTING - 20) + core + nesting[1] * (limits.MAX_NESTING - 20)


@pytest.mark.parametrize("nesting", NESTINGS, ids="".join)
def test_deep_terms_hash_and_compare_by_structure(nesting):
    first, same, other = (parse_statement(f"p({nested(nesting, core)}).", 0).tree for core in "XXY")
    assert first == same != other and len({first, same, other}) == 2


def deepened(text, nesting=NESTINGS[0]):
    for word, core in {"VARIABLE": "X", "GROUND": "1", "OTHER": "2"}.items():
        text = text.replace(word, nested(nesting, core))
    return text


@pytest.mark.parametrize(
    ("program", "nesting"), [*((each, ("f(", ")")) for each in PROGRAMS), ("condition", ("(", ")"))], ids="".join
)
def test_deep_terms_are_linted_and_rewritten(program, nesting):
    document = Document(deepened(PROGRAMS[program], nesting))
    indexed = Program([document])
    assert not {"syntax-error", "limit-exceeded"} & {each.code for each in diagnose(indexed, document)}
    rewritten = rewrite_file(indexed, document, modular=False, everything=True).text
    assert ("ok_holds" in rewritten) == ("#count" in document.text)


def test_deep_terms_come_back_from_clingo(cli, write):
    write("a.lp", deepened("{ p(GROUND; OTHER) }. m :- #min { X : p(X) } != 3. p(0) :- m."))
    done = cli("compile", "a.lp")
    assert done.returncode == 0 and deepened("p(GROUND)") in done.out
