"""The texts and the edits that the speed benchmark uses."""

import random
import re

from asp_lsp.navigation.occurrences import NameKind, occurrences
from asp_lsp.syntax.document import Document, Edit, apply_edits
from asp_lsp.syntax.nodes import Rule

# Twenty rules of a planning encoding. `@` is the block's number, and `$` that of the block that it builds on.
_BLOCK = """\
% Block @: moves, their effects, and what they cost.
place@(P) :- place$(P), not closed@(P).
link@(P,Q) :- road@(P,Q,_), place@(P), place@(Q).
link@(Q,P) :- link@(P,Q).
{ move@(R,Q,T) : link@(P,Q) } 1 :- robot(R), at@(R,P,T-1), time(T).
moved@(R,T) :- move@(R,_,T).
at@(R,P,0) :- start@(R,P).
at@(R,Q,T) :- move@(R,Q,T).
at@(R,P,T) :- at@(R,P,T-1), not moved@(R,T), time(T).
:- place@(P), time(T), #count { R : at@(R,P,T) } > 1.
:- move@(R,Q,T), move@(S,P,T), at@(R,P,T-1), at@(S,Q,T-1), R < S.
seen@(P) :- at@(_,P,_).
near@(P,Q) :- link@(P,Q), seen@(P).
near@(P,R) :- near@(P,Q), link@(Q,R), P != R.
cost@(R,T,C) :- move@(R,Q,T), at@(R,P,T-1), road@(P,Q,C).
:- robot(R), budget(R,B), #sum { C,T : cost@(R,T,C) } > B.
done@(R) :- robot(R), at@(R,P,horizon) : goal@(R,P).
:- robot(R), not done@(R), done$(R).
busy@(T) ; idle@(T) :- time(T), not rest@(T).
:~ cost@(R,T,C). [C@1,R,T,block]
"""
_HARMLESS = "safe@(P) :- place@(P), not seen@(P).\n"
_RECURSIVE = "safe@(P) :- place@(P), #count { Q : safe@(Q), link@(P,Q) } RELATION.\n"


def encoding(rules):
    """One block in five has a recursive aggregate, and half of those are non-convex."""
    blocks = []
    for number in range(1, rules // 20 + 1):
        last = _HARMLESS if number % 5 else _RECURSIVE.replace("RELATION", "!= 1" if number % 10 else ">= 2")
        blocks.append(re.sub(r"@(?!1,)", f"_{number}", _BLOCK + last).replace("$", f"_{number // 2}"))
    return "#const horizon = 10.\n" + "\n".join(blocks)


def enlarged(text, times):
    """Copies of a program, each with predicates of its own."""
    ends = {
        offset + each.start + len(each.symbol.written)
        for offset, statement in Document(text).statements()
        for each in occurrences(statement)
        if each.symbol.kind is NameKind.PREDICATE
    }
    return text + "".join(
        apply_edits(text, [Edit(end, end, f"_copy{copy}") for end in ends]) for copy in range(1, times)
    )


FACT_KINDS = {
    "plain": ["edge({},{},{}).", "node({}).", 'label({},"n{}").', "init(object(robot,{}),value(at,({},{})))."],
    "pools": ["duty({}, {};{};{}).", "edge({},{}; {},{}).", "link(n{},(n{};n{};n{}))."],
    "intervals": ["slot({},{}..{}).", "cell({}..{},{}..{}).", "open(d{},{}..horizon)."],
    "arithmetic": ["cost({},{}*{}+{}).", "due({},horizon-{}).", "share({},({}+{})/{})."],
}


def facts(count, kind="plain"):
    rng, shapes = random.Random(0), FACT_KINDS[kind]
    return "#const horizon = 10.\n" + "".join(
        shapes[i % len(shapes)].format(*(rng.randrange(1, 10**4) for _ in range(4))) + "\n" for i in range(count)
    )


def _some_rules(text, count, rng):
    candidates = [
        (offset, each) for offset, each in Document(text).statements() if isinstance(each.tree, Rule) and each.tree.body
    ]
    return rng.sample(candidates, count)


def _typed_and_removed(offset, letters):
    yield from (Edit(offset + index, offset + index, letter) for index, letter in enumerate(letters))
    yield Edit(offset, offset + len(letters), "")


def new_rules(text, rules):
    """Keystrokes that write a rule on a new line above random rules, and take it away again."""
    for offset, statement in _some_rules(text, rules, random.Random(0)):
        start = offset + statement.start
        yield Edit(start, start, "\n")
        yield from _typed_and_removed(start, "extra(X) :- more(X,Y), not less(Y).")
        yield Edit(start, start + 1, "")


def typing(text, rules, seed=0):
    """Keystrokes that add a literal to random rules and take it away again. Most leave the rule broken for a moment."""
    rng = random.Random(seed)
    for offset, statement in _some_rules(text, rules, rng):
        yield from _typed_and_removed(offset + statement.end - 1, rng.choice(["; not extra(X)", "; extra(1)"]))
