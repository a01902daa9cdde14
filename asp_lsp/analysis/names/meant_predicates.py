"""The predicate for which an undefined one is a slip."""

from __future__ import annotations

import re

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax import nodes as n

_MIN_SLIP_LENGTH = 3
_LONG_NAME = 6
_ESTABLISHED = 3
_PREFIXES = frozenset("npxyzlrhvtf")
_DECORATION = re.compile(r"[-_'\d]|[A-Z]$")


def meant_predicate(program: Program, signature: n.Signature, complete: bool) -> n.Signature | None:
    """What an undefined predicate is a slip for. `complete` says that the instance is in sight."""
    # An input predicate is used again and again, and a slip is made once.
    if not complete and program.is_used_repeatedly(signature):
        return None
    fits = _may_be_meant if complete else _is_likely_meant
    near = (
        each for each in program.spelled_like(signature) if signature.name == each.name or signature.arity == each.arity
    )
    fitting = (each for each in near if fits(program, signature, each))
    return min(fitting, key=lambda each: (each.name != signature.name, abs(each.arity - signature.arity)), default=None)


def _may_be_meant(program: Program, signature: n.Signature, meant: n.Signature) -> bool:
    is_negation = "n" + signature.name == meant.name or "n" + meant.name == signature.name
    alike = (
        meant.name == signature.name
        or len(signature.name) >= _MIN_SLIP_LENGTH
        or _is_stumble(signature.name, meant.name)
    )
    return alike and program.is_defined(meant) and not (is_negation and not meant.arity)


def _is_stumble(name: str, meant: str) -> bool:
    """Whether two letters are swapped or one is doubled, which no author does to make a second name."""
    doubled = (meant[:index] + letter + meant[index:] for index, letter in enumerate(meant) if letter.isalpha())
    return (len(name) > 2 and sorted(name) == sorted(meant)) or name in doubled


def _is_likely_meant(program: Program, signature: n.Signature, meant: n.Signature) -> bool:
    """Without the instance, `edge/2` beside `edge/3`, or `at1` beside `at2`, is more often an input than a slip."""
    if meant.name == signature.name:
        return _is_likely_arity(program, signature, meant)
    first, second = _DECORATION.sub("", signature.name), _DECORATION.sub("", meant.name)
    if first == second:
        return False
    is_long = min(len(first), len(second)) >= _LONG_NAME
    if not (program.is_defined(meant) or program.is_used_repeatedly(meant)):
        # Of two names that are each used once, either may be the slip.
        return (first[:1] == second[:1] and (is_long or _is_stumble(first, second))) or first[:2] == second[1::-1]
    if first[:1] == second[:1]:
        return min(len(first), len(second)) >= _MIN_SLIP_LENGTH or _is_stumble(first, second)
    # A first letter often makes a second name on purpose, as in `pcond` and `ncond`, or in `xpos` and `ypos`.
    is_marked = (
        {first[:1], second[:1]} <= _PREFIXES or first[1:] == second or (second[1:] == first and second[0] in _PREFIXES)
    )
    return _is_stumble(first, second) or (
        len(second) > _MIN_SLIP_LENGTH and not is_marked and not feeds(program, signature, meant)
    )


def feeds(program: Program, signature: n.Signature, meant: n.Signature) -> bool:
    """Whether a rule derives the other predicate from this one, as it would from an input."""
    return any(user in program.rules(meant) and user not in program.using(meant) for user in program.using(signature))


def _is_likely_arity(program: Program, signature: n.Signature, meant: n.Signature) -> bool:
    if abs(meant.arity - signature.arity) > 1:
        return False
    users = program.using(signature)
    arities = [each for each in program.spelled_like(signature) if each.name == signature.name]
    if program.is_defined(meant):
        # `at(X,0) :- at(X).` converts an input.
        converts = any(len(summary(user).uses) == 1 for user in users)
        fed = (each for each in arities if feeds(program, signature, each))
        return not any(converts or len(program.defining(each)) == 1 for each in fed)
    # Some input formats have one name with several arities, and then a rule tends to read them together.
    others = program.using(meant)
    if len(arities) > 1 or any(user in others for user in users):
        return False
    return meant.arity > signature.arity or len(others) >= _ESTABLISHED
