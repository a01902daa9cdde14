import pytest

from asp_lsp.analysis.index.program import Options
from tests.support.linting import codes, findings, fixed, marked
from tests.support.solving import answer_sets

SHOP = "price(tea,3). price(cake,3). price(pie,5). { buy(I) } :- price(I,_).\n"

ONE_INPUT = "If they are meant to be one input, one of them has a slip."


@pytest.mark.parametrize(
    ("code", "text", "place", "title", "result"),
    [
        ("colliding-tuples", "s(S) :- S = #sum { 3 : tea; 3 : cake }.", "3", "apart", "{ 3,1 : tea; 3,2 : cake }"),
        ("colliding-tuples", ":- #sum { P : buy(I), price(I,P) } > 9.", "P", "Count each", "{ P,I : buy(I)"),
        ("empty-min-max", "{ p(1..3) }. n(M+1) :- M = #max { X : p(X) }.", "M+1", "Leave out", "}, M != #inf."),
        ("unshared-variable", ":- 2 { cat(X); dog(X) }.", "X", "own name", "{ cat(X); dog(X2) }"),
        (
            "recursive-condition",
            "a :- p(X) : d(X), q(X). p(1) :- a. q(1) :- a.",
            "q(X)",
            "not not",
            "d(X), not not q(X)",
        ),
        ("undefined-predicate", "edge(1,2). a :- egde(1,_).", "egde", "Change to", "a :- edge(1,_)."),
        ("undefined-predicate", "edge(1,2). a :- edge(1).", "edge", "#defined", "\n#defined edge/1."),
        ("lost-external", "#external e. { x }. p :- #sum { 2 : p; -1,a : e; -1,b : x } >= -1.", "e", "form (", "not e"),
    ],
)
def test_found_at_its_place_and_gone_after_the_fix(code, text, place, title, result):
    [finding] = findings(text, code)
    assert marked(finding) == place
    after = fixed(finding, title)
    assert result in after and code not in codes(after)


@pytest.mark.parametrize(
    "text",
    [
        ":- #sum { 3,tea : tea; 3,cake : cake } > 3.",
        "drink :- 1 #sum { 1 : tea; 1 : coffee }.",
        ":- #sum { P,I : buy(I), price(I,P) } > 9.",
        ":- item(I), #sum { P : buy(I), price(I,P) } > 9.",
        ":- #count { P : buy(I), price(I,P) } > 9.",
        ":- S = #sum { P,I : price(I,P) }, S > 9.",
        "{ buy(I) } :- item(I). total(S) :- S = #count { I : buy(I) }, S > 9.",
        "{ buy(I) } :- item(I). :- S = #count { I : buy(I) }, S > 9, limit(S).",
        "{ p(1..3) }. n(M+1) :- M = #max { X : p(X); 0 }.",
        "{ p(1..3) }. n(M+1) :- M = #max { X : p(X) }, M > 0.",
        "{ p(1..3) }. n(M+1) :- p(_), M = #max { X : p(X) }.",
        "p(1..3). n(M+1) :- M = #max { X : p(X) }.",
        ":- pet(X), 2 { cat(X); dog(X) }.",
        ":- 1 { cat(X); dog(X) }.",
        ":- 2 { cat(X) : pet(X); dog(X) : pet(X) }.",
        "a :- p(X) : d(X). p(1) :- a.",
        "#external e. p :- #sum { 2 : q; -1 : e } >= -1. { q }.",
    ],
)
def test_quiet_on_look_alikes(text):
    assert set(codes(text)) <= {"undefined-predicate"}


@pytest.mark.parametrize(
    ("rule", "folded"),
    [
        (":- S = {}, S > 6.", ":- {} > 6."),
        ("a :- 6 >= S, {} = S, buy(tea).", "a :- {} <= 6, buy(tea)."),
        ("a :- S = {}, 2 < S <= 6.", "a :- 2 < {} <= 6."),
        ("a(L) :- L = (3;8), S != L, S = {}, S > 0.", "a(L) :- L = (3;8), L != {} > 0."),
        ("#show ok:S={},-1<S,S<4.", "#show ok: -1 < {} < 4."),
        ("#show ok:S={},~0<S,S<4.", "#show ok: ~0 < {} < 4."),
        ("#show ok:S<4,-1<0,S={}.", "#show ok: -1<0,{} < 4."),
        ("a:-S>3,not buy(tea),S={}.", "a:-not buy(tea),{} > 3."),
    ],
)
def test_folding_an_assignment_keeps_the_answer_sets(rule, folded):
    aggregate = "#sum { P,I : buy(I), price(I,P) }"
    text = SHOP + rule.format(aggregate)
    [finding] = findings(text, "compared-assignment")
    assert "may change" not in next(iter(finding.fixes())).title
    assert fixed(finding, "Fold") == SHOP + folded.format(aggregate)
    assert answer_sets(fixed(finding, "Fold")) == answer_sets(text)


def test_an_assigned_mean_is_not_folded():
    assert "compared-assignment" not in codes("{ p(1..2) }. a :- S = #avg { X : p(X) }, S > 1.")


def test_folding_a_recursive_assignment_is_marked():
    [finding] = findings("{ c }. a :- S = #count { 1 : a; 2 : c }, S != 1.", "compared-assignment")
    assert "may change the answer sets" in next(iter(finding.fixes())).title


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        ("node(1). a(X) :- node(X), start(X).", ["`start/1` is never defined."]),
        ("edge(1,2). a :- edge(1).", ["`edge/1` is never defined. Did you mean `edge/2`?"]),
        ("reach(1). #show raech/1.", ["`raech/1` is never defined. Did you mean `reach/1`?"]),
        ("node(1). a(X) :- node(X), start(X). #defined start/1.", []),
        ("node(1). a(X) :- node(X), start(X). #external start(1).", []),
        ("node(1). a(X) :- node(X), start(X). start(X) :- node(X", []),
        ("place(table). place(B) :- block(B). { on(B,P) : place(P) } = 1 :- block(B).", []),
        ("reach(X) :- start(X). reach(Y) :- reach(X), edge(X,Y).", []),
        ("dir(up). at(X,0) :- at(X). at(X,T) :- cell(X), time(T), at(X,T-1).", []),
        ("reach(X) :- start(X). :- node(X), not raech(X).", ["`raech/1` is never defined. Did you mean `reach/1`?"]),
        (
            "a(X) :- edge(X,_). b(X) :- edge(_,X). :- egde(X,X).",
            [f"`egde/2` is never defined. Nor is `edge/2`. {ONE_INPUT}"],
        ),
        ("#program dynamic. p(1). q(X) :- 'p(X), not ''q(X), not -'p(X), _p(X). -p(2). :- p'(1).", []),
        ("#program always. a. next' :- a. b :- next, 'next.", []),
        ("#program always. a. &tel { >? fail } :- a. b :- fail, not 'fail, not __final.", []),
        ("#program always. load. b :- 'laod.", ["`laod/0` is never defined. Did you mean `load/0`?"]),
        ("#program always. a. b :- a, 'c.", ["`c/0` is never defined."]),
        (
            "a :- e(X,Y), n(X). b :- e(X,Y), n(Y). :- e(X), n(X).",
            [f"`e/1` is never defined. Nor is `e/2`. {ONE_INPUT}"],
        ),
        ("a(B) :- tuple(B), h(L) : tuple(B,L). h(L) :- tuple(_,L). g(L) :- tuple(_,L).", []),
        ("x(1..9). y(1..9). s(X,Y,V) :- initial(X,Y,V).", []),
        ("a(C) :- pcond(C). b(C) :- pcond(C). c(C) :- ncond(C).", []),
        ("move(X) :- n(X). :- omve(X), n(X).", ["`omve/1` is never defined. Did you mean `move/1`?"]),
        ("p. q :- 'p.", ["`'p/0` is never defined."]),
        ("a. b :- not &k { c }, not c.", []),
        ("task(1). &diff { 0 - start(T) } <= 0 :- task(T). #show dl/2. #show start/1.", []),
        ("task(1). #show dl/2.", ["`dl/2` is never defined."]),
    ],
)
def test_undefined_predicates(text, messages):
    assert [each.message for each in findings(text, "undefined-predicate")] == messages


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("% asp-lsp: ignore[unsafe-variable]\np(X).\nq(Y).", ["Y"]),
        ("p(X). % asp-lsp: ignore[unsafe-variable]\nq(Y).", ["Y"]),
        ("a.\n% asp-lsp: ignore[clingo, unsafe-variable] and why\np(X) :-\n  a.\nq(Y).", ["Y"]),
        ("a. p(X) :- % asp-lsp: ignore[unsafe-variable]\n  a.\nq(Y).", ["Y"]),
        ("% asp-lsp: ignore[clingo]\np(X).", ["X"]),
        ('p(X, "% asp-lsp: ignore[unsafe-variable]").', ["X"]),
    ],
)
def test_a_comment_silences_one_statement(text, left):
    assert [marked(each) for each in findings(text)] == left


def test_the_target_asp_core_2():
    text, strict = "{ q }. p :- #count { 1 : p; 2 : q } > 0.\np?\n", Options(target="asp-core-2")
    assert [(each.code, each.severity.value) for each in findings(text)] == [
        ("recursive-aggregate", "hint"),
        ("other-dialect", "error"),
    ]
    assert [(each.code, each.severity.value) for each in findings(text, options=strict)] == [
        ("recursive-aggregate", "warning")
    ]
