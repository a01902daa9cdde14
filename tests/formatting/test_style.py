"""Each text in the style must come back from the same text with its white space spoilt."""

import random

import pytest

from asp_lsp.formatting.formatter import format_document
from asp_lsp.formatting.style import FileStyle
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.lexer import Lexer
from tests.support.linting import findings, fixed
from tests.support.solving import rewritten


def formatted(text):
    result = format_document(Document(text))
    assert format_document(Document(result)) == result
    return result


def respaced(text, rng):
    """With random white space between the tokens, and the same line breaks."""
    pieces = []
    for offset, statement in Document(text).statements():
        lexer = Lexer(text, offset)
        for token in lexer.statement() if statement.tree else ():
            gap = text[offset + (lexer.tokens[-2].end if lexer.tokens[1:] else 0) : offset + token.start]
            pieces += [" \n" * gap.count("\n"), rng.choice([" ", "  ", "\t"]), token.text]
    return "".join(pieces)


STYLE = [
    "p(X,Y) :- q(X), not r(Y).",
    ":- #sum { W,I : pick(I), w(I,W); 1,a : not not b } >= 3.",
    '-p(1,-2,"a  b, c",(1,),(),f(g)). q. r(1..n; a,b;).',
    "p(X+1,-X,X*-Y,X--1,~X,|X-1|,||X|-|Y||,|1; 2|,2**3,X\\2,X^Y?Z&1,@f(X)) :- X = 1..3, 1 < Y <= -2, not -q(X).",
    "a ; b | c, -d :- e; f.",
    "p(X) : q(X), r(|X|) | s : ; #true | t :- u(X) : v(X), w; x.",
    "1 { a; b : c, d } 2 :- not 1 <= { } -1, (1+1) #count { : a; 1 : } != 0.",
    "#sum { 1,a : a : b, c } = 1.",
    "a :- . :- . :~ a, b. [1@2,x,y]",
    "#minimize { W@1,X : p(X,W), q; -1 }.",
    "#show. #show -p/1. #show (X,Y) : p(X), q(Y). #defined p/2. #project p(X) : q(X).",
    '#const n = -1. [default] #include <incmode>. #include "a.lp". #program step(t,u).',
    "#external e(X) : p(X), q. [true] #heuristic a : b. [1@2,sign] #edge (a,b; c,d) : p.",
    "#theory t { term { - : 1, unary; .. : 0, binary, left }; &a/0 : term, { <=, = }, term, any }.",
    "&a(1,2) { x,f(y,z) : p(X), X < 1+2; [a,b] } <= 3 :- not &b { }, &c.",
    "a :- b,\n    c,\n\n    d.\n\n\ne.",
    ":- a,\n    b.",
    "a\n    :- b,\n       c.",
    "a ;\n    b :-\n    c\n    .",
    "a :- b,\n    #sum { 1 : c;\n           2 : d } > 1,\n    e.",
    "{ a : b,\n      c\n; d\n}.",
    "#minimize {\n    1,X\n        : p(X),\n          q(X);\n    2 :\n        r\n}.",
    "a :-\n    b : c,\n        d;\n    e.",
    "p(1,\n  f(2,\n    3)).\nq(\n    1\n).",
    "p" * 90 + "(1,\n    2).",
    "#external a : b,\n    c.\n:~ a.\n    [1]",
]


@pytest.mark.parametrize("text", STYLE)
def test_the_style(text):
    assert formatted(text) == text
    assert format_document(Document(respaced(text, random.Random(0))), FileStyle()) == text


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("p(X,Y):-q(X),not r(Y),X!=Y.a.b.", "p(X,Y) :- q(X), not r(Y), X != Y. a. b."),
        (":-#sum{W,I:pick(I)}>=3.", ":- #sum { W,I : pick(I) } >= 3."),
        ('duty(1, 3;4 ;7, "a ; b", 1 .. 3) .  \n  - p( 1 + 2 ).\t\n ', 'duty(1,3; 4; 7,"a ; b",1..3).\n-p(1+2).\n'),
        # The operators of a theory keep their spacing.
        ("&diff{T1-T2}<= -D:-a.", "&diff { T1-T2 } <= -D :- a."),
        ("&a{ x  - -y; >? z,  -1 }.", "&a { x - -y; >? z,-1 }."),
        # Comments.
        ("a:-b.% c  \nd:-e.  %f:-g", "a :- b. % c  \nd :- e.  %f:-g"),
        ("a:-b.        % c\n", "a :- b.      % c\n"),
        ("a:-b.  % c\nd:-e,f.% g\n       % h\n  % i\nj.", "a :- b.    % c\nd :- e, f. % g\n           % h\n% i\nj."),
        ("a.\t% b\nc :- d.\t% e\n", "a.\t% b\nc :- d.\t% e\n"),
        ("a :-\n  % b\n%  c,\n  d.", "a :-\n    % b\n%  c,\n    d."),
        ("a:-  %* b *%  c%*d*%,e.\n  %* f\n  *%\n  g.", "a :- %* b *% c%*d*%, e.\n  %* f\n  *%\ng."),
        # What stays as it is.
        ("#script(python)\nx  =  1 \n#end .\na:-b.", "#script(python)\nx  =  1 \n#end .\na :- b."),
        ("a:-b.\n  c:-d( ,  \n    e.\nf:-g.", "a :- b.\n  c:-d( ,  \n    e.\nf :- g."),
        ("a:-b\nc:-d.\ne  v f.\n%* g  ", "a:-b\nc :- d.\ne  v f.\n%* g  "),
        ("<html>\n a:-b.", "<html>\n a:-b."),
        ("", ""),
        # The mark and the line ends.
        ("\ufeff  a:-b, \r\nc. % d\r\ne( 1).\n", "\ufeffa :- b,\r\n    c. % d\r\ne(1).\n"),
        ("a:-b, % c\rd.\re( 1).\r", "a :- b, % c\r    d.\re(1).\r"),
        ("a. \r \n b.", "a.\r \nb."),
    ],
)
def test_before_and_after(before, after):
    assert format_document(Document(before), FileStyle()) == after == formatted(after)


@pytest.mark.parametrize(
    ("start", "table", "end"),
    [
        ("", "p( 1,  a).  \n  p(10, bb).   % c\nq  :-  r.\n", "\n"),
        ("p(0;\n  ", "   1,  a;\n  10, bb\n", "\n  ).\n"),
    ],
)
def test_format_off_protects_a_table(start, table, end):
    text = f"{start}% asp-lsp: format off\n{table}% asp-lsp: format on{end}"
    assert formatted(f"a:-b.\n{text}c:-d.") == f"a :- b.\n{text.replace('  ).', ' ).')}c :- d."


def test_format_off_holds_to_the_end_and_only_as_a_comment():
    assert formatted("a:-b. %* asp-lsp: format off *%\nc:-d. ") == "a :- b. %* asp-lsp: format off *%\nc:-d. "
    assert formatted('p("% asp-lsp: format off").\nc:-d.') == 'p("% asp-lsp: format off").\nc :- d.'


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("p(1, 2). p(3, 4).\n:~ p(X,Y). [X,Y]", "p(1, 2). p(3, 4).\n:~ p(X, Y). [X, Y]"),
        ("p(1, 2).\nq(X,Y) :- p(X,Y).", "p(1,2).\nq(X,Y) :- p(X,Y)."),
        ('p("a, b, c",1). % q(a, b, c)', 'p("a, b, c",1). % q(a, b, c)'),
        (":- a,\n   b.\nlong :- a,\n        b,\n  c.", ":- a,\n   b.\nlong :- a,\n        b,\n        c."),
        (
            "a :-\n  b,\n  c.\nd :- e,\n    f.\n#minimize {\n1 : a\n}.",
            "a :-\n  b,\n  c.\nd :- e,\n  f.\n#minimize {\n  1 : a\n}.",
        ),
        ("a :-\n  b.\nlong :- c,\n        d.", "a :-\n  b.\nlong :- c,\n        d."),
        ("p(1,2).\n% asp-lsp: format off\nq :- r(1, 2, 3),\n     s.\n% asp-lsp: format on\nq :- p(X,Y),\n    s.", None),
    ],
)
def test_it_follows_what_prevails_in_the_file(before, after):
    assert formatted(before) == (after or before)


def test_fixes_write_in_the_files_style():
    text = "{ buy(I) } :- price(I, _).\n:- #sum { P : buy(I), price(I, P) } > 9.\n"
    assert "{ P, I :" in fixed(findings(text, "colliding-tuples")[0], "Count each")
    text = "on(X, T) :- node(X),\n            time(T),\n            #sum { W, Y : on(Y, T), link(Y, X, W) } != 1.\n"
    result = rewritten(text).text
    assert "on_holds(X, T)" in result and formatted(result) == result
