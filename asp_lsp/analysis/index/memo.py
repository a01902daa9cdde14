"""Results that are kept until something that they read changes."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar, cast

from asp_lsp.syntax.statement import Statement

Result = TypeVar("Result")


class Memo:
    """A cache that records what each result read while it was computed, so that an edit drops only what it affects."""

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

    def invalidate(self, sources: Iterable[Hashable]) -> list[Hashable]:
        """Drops the results that read one of the sources, directly or not, and returns their keys."""
        pending, dropped = list(sources), []
        while pending:
            for key in self._readers.pop(pending.pop(), ()):
                pending.append(key)
                dropped.append(key)
                for source in self._entries.pop(key)[1]:
                    if readers := self._readers.get(source):
                        readers.discard(key)
                        if not readers:
                            del self._readers[source]
        return dropped


class ResultKey(NamedTuple):
    results: Results[Any]
    statement: Statement


class Results(Generic[Result]):
    """One memoised result for each statement that `among` picks, and the statements whose result is out of date."""

    def __init__(
        self,
        memo: Memo,
        compute: Callable[[Statement], Result | None],
        among: Callable[[Statement], object] | None,
        statements: Iterable[Statement],
    ) -> None:
        self._memo = memo
        self._compute = compute
        self._among = among
        self._found: dict[Statement, Result] = {}
        self.pending = dict.fromkeys(statements)

    def track(self, statement: Statement, present: bool) -> None:
        if present:
            self.pending[statement] = None
        else:
            self.pending.pop(statement, None)
            self._found.pop(statement, None)

    def current(self) -> dict[Statement, Result]:
        """The results that are not empty."""
        while self.pending:
            statement = self.pending.popitem()[0]
            self._found.pop(statement, None)
            if self._among is None or statement.derived(self._among):
                result = self._memo.get(ResultKey(self, statement), partial(self._compute, statement), statement)
                if result:
                    self._found[statement] = result
        return self._found
