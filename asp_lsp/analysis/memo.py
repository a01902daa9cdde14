"""Results that are kept until something that they read changes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar, cast

Result = TypeVar("Result")


class Memo:
    def __init__(self) -> None:
        self._entries: dict[Hashable, tuple[Any, set[Hashable]]] = {}
        self._readers: dict[Hashable, set[Hashable]] = {}
        self._reading: list[set[Hashable]] = []

    def __len__(self) -> int:
        return len(self._entries)

    def read(self, source: Hashable) -> None:
        """Note that the result being computed depends on `source`."""
        if self._reading:
            self._reading[-1].add(source)

    def get(self, key: Hashable, compute: Callable[[], Result], *sources: Hashable) -> Result:
        self.read(key)
        entry = self._entries.get(key)
        if entry is None:
            self._reading.append(set(sources))
            try:
                result = compute()
            finally:
                read = self._reading.pop()
            entry = self._entries[key] = (result, read)
            for source in read:
                self._readers.setdefault(source, set()).add(key)
        return cast("Result", entry[0])

    def invalidate(self, sources: Iterable[Hashable]) -> None:
        pending = list(sources)
        while pending:
            for key in self._readers.pop(pending.pop(), ()):
                pending.append(key)
                for source in self._entries.pop(key)[1]:
                    if readers := self._readers.get(source):
                        readers.discard(key)
                        if not readers:
                            del self._readers[source]
