import random
import re
from itertools import product

import pytest

from asp_lsp.analysis.aggregates.verdicts import verdict
from asp_lsp.analysis.index.program import Options
from asp_lsp.syntax.nodes import Number
from tests.support.linting import findings
from tests.support.mutation import CASES
from tests.support.solving import load

FLAGS = ("non-convex-recursion", "possible-non-convex-recursion")
BACK = " p(X) :- d(X), ok."


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.stem)
def test_each_case_gets_exactly_its_marked_verdicts(case):
    text = case.read_text(encoding="utf-8")
    expected = [
        (number, code) for number, line in enumerate(text.split("\n")) for code in re.findall(r"%! (\S+)", line)
    ]
    flagged = [each for each in findings(text) if each.code in FLAGS]
    assert [(each.place.document.lines.position(each.place.span[0])[0], each.code) for each in flagged] == expected


def shape(text):
    program, _ = load(text)
    found = verdict(program, program.sites()[0])
    return found.convexity.shape.value if found else "not recursive"


@pytest.mark.parametrize(
    ("aggregate", "rest", "expected"),
    [
        ("#count { X : p(X) } > 1", "", "monotone"),
        ("#count { X : p(X) } < 2", "", "not recursive"),
        ("#count { X : p(X) } = 2", "", "convex"),
        ("#count { X : p(X) } != 0", "", "monotone"),
        ("#count { X : p(X) } != 2", "", "non-convex"),
        ("1 < #count { X : p(X) } != 2", "", "monotone"),
        ("#count { X : p(X) } != 3", "d(1..4).", "non-convex"),
        ("#count { X : p(X) } != 3", "d(1..3).", "antimonotone"),
        ("#count { X : p(X) } != 3", "d(1..3). p(X) :- e(X).", "non-convex"),
        ("#count { X : p(X) } != 3", "d(1..3). p(X+1) :- p(X), X < 5.", "non-convex"),
        ("#count { X : p(X) } != 3", "d(1..3). #external p(4).", "non-convex"),
        ("#count { X : p(X), d(X) } != 3", "d(1..3).", "antimonotone"),
        ("#count { X : p(X) } != n", "#const n = 0.", "monotone"),
        ("#count { X : p(X) } != n", "", "non-convex"),
        ('#count { X : p(X) } != "none"', "", "monotone"),
        ("#count { 1 : p(X) } != 1", "", "antimonotone"),
        ("#count { X : p(X), X = 2 } != 1", "", "antimonotone"),
        ("#count { X : not p(X), d(X) } != 1", "", "not recursive"),
        ("#count { X : not not p(X), d(X) } != 1", "", "not recursive"),
        ("#sum { 2 : p(1); 4 : p(2) } != 3", "", "monotone"),
        ("#sum { 2,X : p(X) } != 1", "", "monotone"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "", "possibly non-convex"),
        ("#sum+ { W,X : p(X), w(X,W) } > 1", "", "monotone"),
        ("#sum { |W|,X : p(X), w(X,W) } > 1", "", "monotone"),
        ("#sum { W*W,X : p(X), w(X,W) } > 1", "", "monotone"),
        ("#sum { W,X : p(X), w(X,W), 0 <= V < W, v(V) } > 1", "", "monotone"),
        ("#sum { W,X : p(X), W = 1..X } > 1", "", "monotone"),
        ("#sum { -W,X : p(X), w(X,W), W > 0 } > -3", "", "not recursive"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "w(1,2). w(2,3).", "monotone"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "w(X,V+1) :- v(X,V). v(1..9,0;3).", "monotone"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "w(1,1). w(X+1,W+2) :- w(X,W), d(X).", "monotone"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "w(X,N) :- d(X), N = #count { Y : e(X,Y) }.", "monotone"),
        ("#sum { W,X : p(X), w(gain,X,W) } > 1", "w(gain,1,2). w(gain,2,1). w(loss,1,-2).", "monotone"),
        ("#sum { W,X : p(X), w(X,W) } > 1", "w(1,2). w(2,-1). w(3,2). p(3) :- p(2).", "non-convex"),
        ("#sum { 3,a,X : p(X); -2,b,X : p(X) } > 1", "", "monotone"),
        ("#sum { 1,X : p(X); -1,X : p(X+1), d(X) } > 1", "", "non-convex"),
        ("g(G), #sum { G,X : p(X) } > 1", "", "convex"),
        ("#min { X : p(X) } < 3", "", "monotone"),
        ("#min { X : p(X) } > 3", "", "not recursive"),
        ("#max { X : p(X) } = 3", "", "convex"),
        ("#max { X : p(X) } != 3", "", "non-convex"),
        ("#max { X : p(X) } != #inf", "", "monotone"),
        ("#min { X : p(X), X >= 3 } != 3", "", "antimonotone"),
        ("#avg { X : p(X), X > 5 } > 3", "", "monotone"),
        ("#avg { X : p(X) } > 3", "d(1..9).", "non-convex"),
        ("#odd { X : p(X) }", "", "non-convex"),
        ("1 != #count { X : p(X) } <= ub", "#const ub = #sup.", "non-convex"),
        ("1 != #count { X : p(X) } >= #inf", "", "non-convex"),
        ('1 != #count { X : p(X) } < "many"', "", "non-convex"),
        ("u(U), 1 != #count { X : p(X) } <= U", "u(1). u(none).", "non-convex"),
        ("u(U), 1 != #count { X : p(X) } <= U", "u(1).", "antimonotone"),
        ("1 != #count { X : p(X) } <= M, M = #min { 1 : q }", "", "non-convex"),
        ("#sum { W,X : p(X), w(X,W), u(U), W < U } > -3", "u(0). u(#sup).", "possibly non-convex"),
        ("#max { W : p(X), w(X,W) } != 3", "w(X,3) :- d(X). w(X,top) :- e(X).", "non-convex"),
    ],
)
def test_classes(aggregate, rest, expected):
    assert shape(f"ok :- {aggregate}.{BACK} {rest}") == expected


@pytest.mark.parametrize(
    ("text", "recursive"),
    [
        ("p(a,X) :- d(X), #count { Y : p(b,Y) } != 1.", False),
        ("p(a,X) :- d(X), #count { Y : p(b,Y) } != 1. #const b = a.", True),
        ("p(1..3,X) :- d(X), #count { Y : p(4,Y) } != 1.", False),
        ("p(X,T+1) :- d(X,T), #count { Y : q(Y,T) } != 1. q(X,T) :- p(X,T).", False),
        ("p(X,T+1) :- d(X,T), #count { Y : q(Y,T) } != 1. q(X,T-1) :- p(X,T).", True),
        ("p(X,T+2) :- d(X,T), #count { Y : q(Y,T) } != 1. q(X,T-1) :- p(X,T).", False),
        ("p(X,T) :- d(X,T), #count { Y : p(Y,T+1) } != 1.", False),
        ("p(X,T) :- d(X,T), #count { Y : p(Y,T-1); Y : p(Y,T+1) } != 1.", True),
        ("p(X,T) :- d(X,T), U = T-1, #count { Y : p(Y,U) } != 1.", False),
        ("p(X,T) :- d(X,T), #count { Y : p(Y,U), U < T } != 1.", False),
        ("p(X,T) :- d(X,T), #count { Y : p(Y,U), U <= T } != 1.", True),
        ("p(X,T+D) :- d(X,T), takes(D), #count { Y : p(Y,T) } != 1. takes(1;2).", False),
        ("p(X,T+D) :- d(X,T), takes(D), #count { Y : p(Y,T) } != 1. takes(0;2).", True),
        ("h(at(X,T)) :- d(X,T), #count { Y : h(at(Y,T-1)) } != 1.", False),
        ("p(X,s(T)) :- d(X,T), #count { Y : p(Y,T) } != 1.", False),
        ("p(X,Y) :- d(X,Y), #count { Z : p(Y-1,Z) } != 1.", True),
        ("#program step(t). p(X,t) :- d(X), #count { Y : p(Y,t-1) } != 1.", False),
        ("{ p(X) : d(X) } :- #count { X : p(X-1), d(X) } != 1.", True),
        ("ok :- #count { X : p(X) } != 1. { p(X) : d(X), ok }.", True),
        ("ok :- #count { X : p(X) } != 1. p(X) :- d(X), ok : d(X).", True),
        ("ok :- #count { X : p(X) } != 1. p(X) :- d(X), not ok.", False),
        ("ok :- #count { X : p(X) } != 1. -p(X) :- d(X), ok.", False),
        ("ok :- #count { X : p(X) } != 1. #external p(1..3) : ok.", False),
    ],
)
def test_terms_and_growing_arguments_break_cycles(text, recursive):
    assert (shape(text) != "not recursive") == recursive


SIGNED = "ok :- #sum { W,I : p(I), w(I,W) } >= 0. w(a,2). w(b,-1). "


@pytest.mark.parametrize(
    ("text", "flagged"),
    [
        ("ok :- #min { 1 : a; 2 : b } != 2. a :- ok. b :- ok.", False),
        ("ok :- #min { 1 : a; 2 : b } != 2. a :- b. b :- ok.", True),
        ("ok :- #max { 3 : a; 2 : b } != 2. a :- ok. b :- ok.", False),
        ("ok :- #max { X : p(X), d(X) } != 2. p(X) :- d(X), ok. d(1..30).", False),
        ("ok :- #max { X : p(X) } != 2. p(1..3) :- ok.", False),
        ("ok :- #sum { X : p(X) } >= 0. p(-1;2) :- ok.", False),
        ("ok :- #sum { X : p(X) } >= 0. p(-1;2) :- ok. p(2) :- p(-1).", True),
        ("ok :- #sum { W,I : p(I), w(I,W) } >= 0. p(I) :- w(I,_), ok. w(I,I-2) :- d(I). d(1..3).", False),
        (SIGNED + "p(I) :- w(I,_), ok.", False),
        (SIGNED + "p(I) :- w(I,_), ok. w(1..20,1). w(21..40,-1).", False),
        (SIGNED + "p(I) :- q(I). q(I) :- w(I,_), ok.", False),
        (SIGNED + "p(I) :- w(I,_), ok. p(I) :- e(I,J), p(J). e(a,b).", True),
        (SIGNED + "p(I) :- w(I,_), ok. p(I) :- e(I,J), p(J).", True),
        (SIGNED + "p(I) :- w(I,_), ok. ok :- #sum { W,I : p(I), w(I,W) } < 0.", True),
        ("p(X) :- d(X), #count { Y : p(Y), e(X,Y) } != 1. d(1..3). e(1,2; 1,3; 2,1; 3,1).", True),
    ],
)
def test_with_everything_in_sight_an_atom_that_only_hinders_is_off_the_cycle(text, flagged):
    assert (shape(text) == "non-convex") == flagged


ALL_BUT = "ok :- #count {{ {} }} != N, N = #count {{ {} }}. p(X) :- d(X), ok. "


@pytest.mark.parametrize(
    ("text", "flagged"),
    [
        (ALL_BUT.format("X : p(X)", "X : d(X)") + "d(1..3).", False),
        (ALL_BUT.format("X : p(X)", "X : d(X)") + "d(1..3). p(4) :- ok.", True),
        (ALL_BUT.format("X : p(X)", "X : d(X), X > 1") + "d(1..3).", True),
        (ALL_BUT.format("X : p(X), d(X)", "Y : d(Y)"), False),
        (ALL_BUT.format("X : p(X), d(X)", "Y : d(Y), big(Y)"), True),
        (ALL_BUT.format("X,Y : p(X), d(X), d(Y)", "X : d(X)"), True),
        ("d(1..3). p(X) :- d(X), ok. ok :- #sum { X : p(X) } != S, S = #sum { X : d(X) }.", False),
        ("d(1..3). p(X) :- d(X), ok. ok :- #sum { X : p(X) } != S, S = #max { X : d(X) }.", True),
    ],
)
def test_unequal_to_the_greatest_value_leaves_no_gap(text, flagged):
    assert bool(findings(text, "non-convex-recursion")) == flagged


SUPPORT = "on(Y) :- node(Y), #sum { W,X : on(X), pull(X,Y,W) } >= 0. pull(X,X,1) :- node(X). "


@pytest.mark.parametrize(
    ("rules", "unknown"),
    [
        ("pull(X,Y,W) :- tie(X,Y,W). tie(X,Y,W) :- tie(Y,X,W).", True),
        ("pull(X,Y,W) :- tie(X,Y,W). tie(X,Y,W) :- back(Y,X,W). back(X,Y,W) :- tie(X,Y,W).", True),
        ("pull(X,Y,W) :- tie(X,Y,W). tie(a,b,1). #defined tie/3.", True),
        ("pull(X,Y,W) :- tie(X,Y,W). tie(X,Y,W) :- tie(Y,X,W). tie(a,b,1). node(a;b).", False),
    ],
)
def test_an_input_stays_unknown_behind_a_symmetry_rule_or_a_default(rules, unknown):
    assert bool(findings(SUPPORT + rules, "possible-non-convex-recursion")) == unknown


def test_a_long_chain_of_rules_is_not_followed_to_its_end():
    chain = "".join(f"d{level}(X) :- d{level + 1}(X). " for level in range(400))
    assert shape(f"ok :- #count {{ X : p(X) }} != 3. p(X) :- d0(X), ok. {chain} d400(1..3).") == "non-convex"


def test_a_constant_from_the_command_line_wins():
    text = "#const n = 0. ok :- #count { X : p(X) } != n." + BACK
    assert not findings(text, FLAGS[0]) and findings(text, FLAGS[0], Options({"n": Number(1)}))


def test_ground_sums_get_the_verdict_of_the_definition():
    rng, flagged = random.Random(7), 0
    for _ in range(300):
        weights = {atom: rng.choice([-3, -2, -1, 1, 2, 3]) for atom in "abcx"}
        relation, bound = rng.choice(["!=", "==", ">", "<="]), rng.randint(-3, 4)
        elements = "; ".join(f"{weight},{atom} : {atom}" for atom, weight in weights.items())
        text = f"{{ x }}. ok :- #sum {{ {elements} }} {relation} {bound}. a :- ok, b. b :- c. c :- a."

        def holds(atoms, weights=weights, relation=relation, bound=bound):
            return eval(f"{sum(weights[atom] for atom in atoms)} {relation} {bound}")

        chains = (
            [{atom for atom, joins in zip("abc", levels, strict=True) if joins <= level} | outer for level in range(3)]
            for levels in product(range(4), repeat=3)
            for outer in (set(), {"x"})
        )
        non_convex = any([holds(atoms) for atoms in chain] == [True, False, True] for chain in chains)
        assert (shape(text) == "non-convex") == non_convex, text
        flagged += non_convex
    assert 50 < flagged < 250
