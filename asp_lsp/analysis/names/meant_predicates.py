"""The predicate for which an undefined one is a slip."""

from __future__ import annotations

import re
from itertools import takewhile

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.analysis.index.program import Program
from asp_lsp.syntax import nodes as n

_MIN_SLIP_LENGTH = 3
_ESTABLISHED = 3
_DECORATION = re.compile(r"[-'\d]|[A-Z]$|^_+|_+$")
_MARK = re.compile(r"^n|(?<=_)[a-z]|[A-Z]|[a-z](?=\d)|^[lrhvtfpxyz]|[xyz]$")
"""Where one letter tells the names of a family apart: `ncond`, `shift_ge`, `moveL`, `pusha1`, `xpos` or `posx`."""


def meant_predicate(program: Program, signature: n.Signature, complete: bool) -> n.Signature | None:
    """What an undefined predicate is a slip for. `complete` says that the instance is in sight.

    Without the instance, that can be another undefined one.
    """
    # An input predicate is used again and again, and a slip is made once.
    if not complete and program.is_used_repeatedly(signature):
        return None
    near = [each for each in program.spelled_like(signature) if program.is_defined(each) or not complete]
    arities = (x for x in near if x.name == signature.name and (complete or _is_likely_arity(program, signature, x)))
    if found := min(arities, key=lambda each: (abs(each.arity - signature.arity), -each.arity), default=None):
        return found
    names = [each for each in near if each.arity == signature.arity and _is_misspelt(signature.name, each.name)]
    # Several names that are one letter away are a family, of which this one may be a further member.
    names = [each for each in names if len(names) == 1 or _is_stumble(signature.name, each.name)]
    # A rule that derives the one from the other reads an input, as `edge(X,Y) :- edges(X,Y).` does.
    return next(
        (x for x in names if complete or _is_stumble(signature.name, x.name) or not feeds(program, signature, x)), None
    )


def _is_stumble(name: str, meant: str) -> bool:
    """Whether two letters are swapped or one is doubled, which no author does to make a second name."""
    doubled = (meant[:index] + letter + meant[index:] for index, letter in enumerate(meant) if letter.isalpha())
    return (len(name) > 2 and sorted(name) == sorted(meant)) or name in doubled


def _is_misspelt(name: str, meant: str) -> bool:
    """For names that are one letter apart. Some differ so on purpose."""
    if _DECORATION.sub("", name) == _DECORATION.sub("", meant) or name.startswith("-") != meant.startswith("-"):
        return False
    name, meant = name.lstrip("-"), meant.lstrip("-")
    if _is_stumble(name, meant):
        return True
    if min(len(name), len(meant)) < _MIN_SLIP_LENGTH:
        return False
    index = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(name, meant, strict=False)))
    longest = [each for each in (name, meant) if len(each) == max(len(name), len(meant))]
    return not all(_MARK.match(each, index) for each in longest)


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
