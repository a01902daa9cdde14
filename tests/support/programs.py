"""Seeded random programs that are small enough for the judge and full of the known traps."""

import random
import re
from typing import NamedTuple

FUNCTIONS = ["#sum"] * 5 + ["#count", "#count", "", "#sum+", "#min", "#max", "#avg", "#even", "#odd"]
RELATIONS = ["!=", "!=", "!=", "=", "<", "<=", ">", ">="]
PLAIN_ATOMS = ["a", "b", "a", "b", "p(1)", "p(2)", "q(1)", "c", "g(1)"]
LINKS = [
    *["a :- b.", "b :- a.", "p(X) :- a, d(X).", "p(1..2) :- b.", "q(X) :- p(X).", "p(X) :- q(X).", "a :- p(X)."],
    *["b :- q(X).", "p(2) :- p(1).", "p(1) :- p(2).", "a :- not b.", "q(1) ; b :- a.", "{ p(1) }.", "b :- c."],
    *[":- not a.", "p(X+1) :- q(X), X < 2.", "{ q(X) } :- g(X).", "p(X) :- q(Y), d(X), X < Y.", "a :- p(1), p(2)."],
    *["{ p(X) } :- w(X,_).", "q(X) :- w(X,W), W < 0, b.", "{ q(X) : d(X) } :- c."],
]


class Sample(NamedTuple):
    encoding: str
    facts: str
    """An instance that the rewrite does not get to see."""
    constants: dict[str, str]


def weight(rng):
    return rng.choice(["-3", "-2", "-1", "-1", "0", "1", "1", "2", "2", "3"] * 3 + ["k", '"s"', "1..2"])


def literal(rng, atom):
    return rng.choice([""] * 8 + ["not ", "not not "]) + atom


def element(rng, function, scope):
    counts = function in ("#count", "#even", "#odd")
    inner = rng.choice(["p", "p", "q"])
    if not function:
        shapes = [literal(rng, rng.choice(PLAIN_ATOMS)), f"{inner}(X)", f"{inner}(X) : d(X)", f"{inner}(1..2)"]
        return rng.choice([*shapes, shapes[0], "not q(X) : d(X)", "p(X) : q(X)"])
    if rng.random() < 0.4:
        atoms = PLAIN_ATOMS + [f"{inner}({name})" for name in scope] + ["p(_)", "p(1;2)", "q(1..2)", "e", "-m", "p(k)"]
        condition = ", ".join(literal(rng, rng.choice(atoms)) for _ in range(rng.choice([1, 1, 1, 2])))
        first = rng.choice([weight(rng)] * 4 + scope)
        return f"{first}{rng.choice(['', '', ',x', ',y', ',1', ',k'])} : {condition}"
    weighted = rng.random() < (0.2 if counts else 0.7)
    condition = [
        rng.choice([f"{inner}(X)"] * 8 + [f"{inner}(X+1), d(X)", f"{inner}(X-1), d(X)", "g(X)", "d(X), not p(X)"])
    ]
    condition += ["w(X,W)"] * weighted
    extras = ["d(X)", "q(X)", "g(X)", "not g(X)", "not q(X)", "a", "X != 2", "X > 1", "w(X,_)"]
    extras += ["W > 0", "W < 2"] * weighted + [f"X {relation} {name}" for name in scope for relation in ("<", "!=")]
    condition += rng.sample(extras, rng.choice([0, 0, 1, 1, 2]))
    first = rng.choice(["W", "W", "W", "-W", "W-1", "|W|", "W*X"] if weighted else ["X", "X", weight(rng), "X-2"])
    return f"{first}{rng.choice(['', ',X', ',X', ',X', ',X,x', ',f(X)', ',X+1'])} : {', '.join(condition)}"


def aggregate(rng, scope, assigned=None, limit=None):
    function = rng.choice([each for each in FUNCTIONS if not (assigned and each in ("#even", "#odd"))])
    text = f"{function} {{ {'; '.join(element(rng, function, scope) for _ in range(rng.randint(1, 3)))} }}".strip()

    def bound():
        usual = ["-1", "0", "1", "1", "2", "2", "3"] * 3 + ["k", "k+1", "(0;2)", "(1..2)", "#sup", '"s"']
        return rng.choice(usual + [f"{name}{offset}" for name in scope for offset in ("", "", "", "-1")] * 3)

    if assigned:
        return f"{assigned} = {text}"
    if function not in ("#even", "#odd"):
        text = f"{text} {rng.choice(RELATIONS)} {limit or bound()}"
        if rng.random() < 0.2:
            text = f"{bound()} {rng.choice(RELATIONS)} {text}"
    return rng.choice([""] * 14 + ["not ", "not not "]) + text


def conditional(rng, scope):
    condition = [rng.choice(["p(X)", "q(X)", "q(X)", "p(X+1), d(X)", "a, d(X)", "p(X), q(X)", "p(X), not q(X)"])]
    extras = ["d(X)", "g(X)", "not g(X)", "b", "X != 2", "w(X,_)", "p(1;2)", "q(_)", *(f"X < {name}" for name in scope)]
    condition += rng.sample(extras, rng.choice([0, 0, 1]))
    atoms = ["p(X)", "q(X)"] * 4 + ["a", "b", "q(X-1)", "p(_)", "q(X..2)", "X > 1", "#false"]
    return f"{literal(rng, rng.choice(atoms + [f'p({name})' for name in scope]))} : {', '.join(condition)}"


def rule(rng):
    binder = rng.choice([[], [], [], ["d(G)"], ["d(G)"], ["p(G)"], ["g(G)"], ["d(G)", "g(G)"], ["G = 1..2"]])
    scope = ["G"] if binder else []
    heads = ["a", "b", "p(1)", "{ a }", "a ; b", ""] + ["p(G)", "q(G)", "p(G)", "{ p(G) }", "q(G) ; b"] * len(scope)
    if rng.random() < 0.12:
        body = [*binder, aggregate(rng, scope, "S"), rng.choice(["S = 1", "S > 0", "S < 2", "S != 0", "-2 < S"])]
        return f"{rng.choice(heads)} :- {', '.join(body)}.\n" + rng.choice(
            ["", f"p(S) :- {body[-2]}, 0 < S < 3, {binder[0] if binder else 'not c'}."]
        )
    if binder and rng.random() < 0.2:
        definition = rng.choice(
            ["N = #count { Y : w(G,Y) }", "N = #count { Y : d(Y) }", "N = G-1", "N = #max { Y : w(_,Y) }"]
        )
        body = [*binder, definition, aggregate(rng, scope, limit="N"), *rng.choice([[], [], ["N != 1"]])]
        return f"{rng.choice(heads)} :- {'; '.join(rng.sample(body, len(body)))}."
    body = binder + [rng.choice([aggregate] * 5 + [conditional])(rng, scope) for _ in range(rng.choice([1] * 7 + [2]))]
    body += rng.choice([[]] * 5 + [["not c"], ["b"]])
    rng.shuffle(body)
    return f"{rng.choice(heads)} :- {'; '.join(body)}."


def pairwise(rng, half, differing, own="XW"):
    """A constraint on the literals and their mirror image. Some get a literal that breaks the mirror."""

    def image(text):
        return re.sub(rf"\b[{own}]\w*", r"\g<0>b", text)

    first = rng.choice(differing)
    test = rng.choice(["{} != {}", "{} < {}", "{} > {}", "not {} = {}", "{} <= {}"]).format(first, image(first))
    key = rng.choice(
        [None] * 3 + [f"{name}{end}" for name in re.findall(rf"\b[{own}]\w*", half[0]) for end in ("", "*0")]
    )
    body = [*half, *map(image, half), test, *[f"{key} = {key and image(key)}"] * bool(key)]
    if rng.random() < 0.2:
        body.remove(half[-1] if len(half) > 1 and "W" not in half[-1] else test)
    return f":- {', '.join(rng.sample(body, len(body)))}."


def _pairwise(rng):
    half = [rng.choice(["p(X)", "q(X)", "g(X)", "p(X+1)"])]
    half += rng.sample(["d(X)", "not q(X)", "w(X,W)", "w(X,G)", "w(X,_)", "X > 1", "a"], rng.randint(0, 2))
    return pairwise(rng, half, ("X", "W", "(X,W)") if "w(X,W)" in half else ("X",))


def sample(seed):
    rng = random.Random(seed)
    statements = [rule(rng) for _ in range(rng.choice([1, 1, 2]))] + rng.sample(LINKS, rng.randint(3, 6))
    statements += rng.sample(LINKS[:8], 2) + [_pairwise(rng)] * (rng.random() < 0.2)
    text = "\n".join(statements)
    declarations = {
        "c": "{ c }.",
        "g(": "{ g(1..2) }.",
        " e": "#external e. [true]",
        "-m": "-m :- a.",
        "k": "#const k = 1.",
    }
    statements += [
        declaration for mention, declaration in declarations.items() if mention in text.replace("#count", "")
    ]
    facts = (
        ["d(1). d(2)."]
        + ["d(none)."] * (rng.random() < 0.15)
        + [rng.choice(["p(1).", "q(2).", "b.", "p(3).", "q(0).", "q(3)."])] * (rng.random() < 0.5)
    )
    facts += [
        f"w({rng.randint(1, 2)},{rng.choice([-2, -1, -1, 0, 1, 1, 2, 2, 'none'])})." for _ in range(rng.randint(2, 3))
    ]
    if rng.random() < 0.2:
        statements.append("w(1,1). d(1).")
    constants = {"k": rng.choice(["2", "0", "-1", "none", "x"])} if "k" in text and rng.random() < 0.6 else {}
    return Sample("\n".join(statements) + "\n", " ".join(facts), constants)
