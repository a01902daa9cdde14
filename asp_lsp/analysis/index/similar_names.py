"""Names that are a slip of the finger apart, and finding such predicates without comparing every pair."""

from __future__ import annotations

from collections.abc import Hashable

from asp_lsp.analysis.index.memo import Memo
from asp_lsp.syntax.nodes import Signature

_MAX_LENGTH = 60
_SUFFIXES = "0123456789'_"


def _keys(name: str) -> set[str]:
    """Names that are one insertion, deletion, change or swap apart share one of these."""
    if len(name) > _MAX_LENGTH:
        return {name}
    # Numbered names differ on purpose, and a program can have thousands of them.
    return {name, *[name[:index] + name[index + 1 :] for index, letter in enumerate(name) if not letter.isdigit()]}


def _is_slip(first: str, second: str) -> bool:
    if len(first) != len(second):
        return True
    differing = [index for index, (a, b) in enumerate(zip(first, second, strict=True)) if a != b]
    return len(differing) <= 1 or (
        len(differing) == 2 and differing[1] == differing[0] + 1 and sorted(first) == sorted(second)
    )


def is_near(first: str, second: str) -> bool:
    """Whether two names differ by one slip, or only in case. `x1`, `x'` and `x_` differ from `x` on purpose."""
    if first.rstrip(_SUFFIXES) == second.rstrip(_SUFFIXES):
        return False
    if first.lower() == second.lower():
        return True
    if len(set(first) ^ set(second)) > 2:
        return False
    return abs(len(first) - len(second)) <= 1 and not _keys(first).isdisjoint(_keys(second)) and _is_slip(first, second)


class Spellings:
    """The program's predicates, by the keys that near spellings share."""

    def __init__(self) -> None:
        self._known: set[Signature] = set()
        self._by_key: dict[str, set[Signature]] = {}

    def enter(self, signature: Signature, present: bool) -> list[Hashable]:
        """Enter or remove a predicate, and return what that changes for the memo."""
        if present == (signature in self._known):
            return []
        keys = _keys(signature.name)
        self._known ^= {signature}
        for key in keys:
            sharing = self._by_key.setdefault(key, set())
            sharing ^= {signature}
            if not sharing:
                del self._by_key[key]
        return [("spelling", key) for key in keys]

    def near(self, signature: Signature, memo: Memo) -> list[Signature]:
        found = []
        for key in _keys(signature.name):
            memo.read(("spelling", key))
            found += [each for each in self._by_key.get(key, ()) if _is_slip(each.name, signature.name)]
        return sorted({*found} - {signature})
