import random
import re

import pytest

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import include_of, signature_directive
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.workspace.outline import DEFINED, FACT, FOUNDED, GUESSED, USED, Scanner
from tests.support.client import ROOT
from tests.support.mutation import SEEDS, random_edit

PROGRAMS = [ROOT / "tests/support/language.lp", *sorted(ROOT.glob("tests/cases/*.lp")), *ROOT.glob("examples/**/*.lp")]


def outline_of(text, length=len):
    scanner = Scanner(text, length)
    list(scanner.steps())
    return scanner.outline


def by_scanner(text):
    outline = outline_of(text)
    return outline.predicates(DEFINED), outline.predicates(USED), outline.predicates(GUESSED), outline.includes


def by_parser(text):
    defined, used, guessed, includes = set(), set(), set(), []
    for _, statement in Document(text).statements():
        found = summary(statement)
        defined |= {head.signature for head in (*found.heads, *found.externals)}
        guessed |= {head.signature for head in found.heads if head.guessed}
        used |= {use.signature for use in found.all_uses()}
        if (directive := signature_directive(statement)) and directive.signature:
            used.add(directive.signature)
        if (include := include_of(statement)) and not include.builtin:
            includes.append(include.target)
    return *({str(each) for each in group if each.name[0] != "&"} for group in (defined, used, guessed)), includes


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_the_scanner_finds_what_the_parser_does(path):
    text = path.read_text(encoding="utf-8")
    assert by_scanner(text) == by_parser(text)


@pytest.mark.parametrize(
    "text",
    [
        'p(1,2). p(3,4). p("a,b"). p("a","b","c"). p((1,2),(3,4),f(5,6),7). p(). p(1;2,3,4,5,6). -p(1).',
        "a(1);b(2). a(1);c(2). a(1),d(2). e | f. g v h. not i :- j. not not -k; l.",
        "n { a(X) : b(X), not c } m :- d, n < e, |f| = g, h(1) = i(2), -j, - k < 1.",
        "#count { X,t : a(X) : b(X); u : c } = n :- #sum { w,t : d, e; v : f } > k, g : h, i; j.",
        ":~ a. [w@p,t] b. #minimize { w,t : c; v }. #show t : d. #show u. #show -e/1. #edge (s,t) : f. g.",
        "#external a(X) : b(X). [true] c. #heuristic d : e. [1,sign] #project f : g. #project h/0. #const k = v.",
        "&diff { a - b : c; d } <= e :- f. g :- &tel { h ;> i }, j. &dom { 1..n } = x. k.",
        '%* a. %* b. *% c. *% d. % e.\nf("%* g."). #script (python)\nh.i(j)\n#end. k.',
        '#include "l.lp". #include <incmode>. p(|1;2|,3).',
    ],
)
def test_a_term_is_not_taken_for_an_atom(text):
    assert by_scanner(text) == by_parser(text)


def test_roles():
    outline = outline_of(
        "f(1). d(X) :- f(X). e(X,Y) :- e(Y,X). { g }. #external x. "
        "s(1) :- not s(2), 0 { s(3) }. c(X) : f(X). #const n = 1."
    )
    assert outline.predicates(FACT) == {"f/1"}
    assert outline.predicates(DEFINED) - outline.predicates(FOUNDED) == {"e/2", "x/0"}
    assert outline.has("#const n", DEFINED)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_name_is_placed_at_its_first_definition(newline):
    text = f'\ufeffa :- edge(1).{newline}{newline}s("ü"). -edge(1). edge(1). edge(2).'
    outline = outline_of(text, lambda text: len(text.encode()))
    assert [outline.span(name) for name in ("a/0", "-edge/1", "edge/1")] == [
        ((0, 0), (0, 1)),
        ((2, 10), (2, 14)),
        ((2, 19), (2, 23)),
    ]


def test_a_broken_statement_spares_the_rest():
    assert by_scanner('a(1. b :- ) {. c("x. \n d. e.')[0] >= {"b/0", "e/0"}


@pytest.mark.parametrize(
    "text", ["p(" + "1,2;" * 5000 + "3,4).", "{" + "p(1,2);" * 5000 + "p(3,4)}.", "p(1,2)." * 9000]
)
def test_no_step_is_long(text):
    scanner = Scanner(text)
    assert len(list(scanner.steps())) > len(text) / 500
    assert scanner.outline.predicates(DEFINED) == {"p/2"}


def test_names_are_placed_right_in_any_text():
    rng = random.Random(0)
    for _ in range(300):
        text = rng.choice(SEEDS)
        for _ in range(5):
            text = apply_edits(text, [Edit(*random_edit(rng, text))])
        outline = outline_of(text)
        lines = text.removeprefix("\ufeff").split("\n" if "\n" in text else "\r")
        for name in outline.names:
            (line, start), (_, end) = outline.span(name)
            assert lines[line][start:end] == re.sub(r"^#\w+ |^-|/\d+$", "", name)
