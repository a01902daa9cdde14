"""Which files are likely to be run together, though nothing says so. A rename must not leave them behind.

Sharing a predicate is not enough: every exercise of a course has its `edge/2`. An encoding goes with the closest files
that supply its inputs, and an instance with the closest encodings that it fits.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Set
from functools import cache
from itertools import chain
from pathlib import Path

from asp_lsp.workspace.candidates import is_named_as_instance, share_a_name
from asp_lsp.workspace.index import IndexedFile, WorkspaceIndex
from asp_lsp.workspace.outline import DEFINED, FACT, FOUNDED, GUESSED, USED
from asp_lsp.workspace.walking import ROLE_WORDS, steps_between

_NEAR = 2
"""In steps between folders: as far as `../instances`."""

_Tiers = list[list[IndexedFile]]
"""Files by their distance in steps."""


def _closest(file: IndexedFile, tiers: _Tiers, accepts: Callable[[IndexedFile], bool]) -> set[IndexedFile]:
    for tier in tiers:
        if nearest := {other for other in tier if other is not file and accepts(other)}:
            return {other for other in nearest if share_a_name(file.location, other.location)} or nearest
    return set()


def _is_near(first: IndexedFile, second: IndexedFile) -> bool:
    return steps_between(first.location, second.location) <= _NEAR


class Relatives:
    """One search for the files that must follow a rename. It keeps its partial answers, so make a new one each time."""

    def __init__(self, index: WorkspaceIndex, mentions: Callable[[IndexedFile], bool]) -> None:
        """`mentions` says whether a file has the name that is at stake."""
        self._index = index
        self._mentions = cache(mentions)
        self._left_open = cache(index.left_open)
        self._with = cache(lambda file, role: frozenset(file.outline.predicates(role)))
        self._suppliers = cache(self._closest_suppliers)
        self._consumers = cache(self._closest_consumers)
        self._by_folder = cache(self._grouped)
        self._by_distance = cache(self._sorted)

    def of(self, files: Iterable[IndexedFile], constant: str | None = None) -> list[IndexedFile]:
        """The other files that go with these, and with each of those that mentions the name, and so on."""
        pending = list(files)
        found, given = dict.fromkeys(pending), len(pending)
        for file in pending:
            settings = self._by_constant(file, f"#const {constant}") if constant else ()
            for other in self._index.with_includes({*self._bound(file), *self._likely(file), *settings}):
                if other not in found:
                    found[other] = None
                    pending += [other] if self._mentions(other) else []
        return sorted(list(found)[given:], key=lambda each: each.location)

    def _bound(self, file: IndexedFile) -> Iterator[IndexedFile]:
        """The roots of the programs that have the file through an include or the configuration."""
        yield from self._index.hosts(file)
        for entry in self._index.workspace.entries_with(file.location, file.path):
            yield from self._index.known(entry.files)

    def _in_one_project(self, first: Path, second: Path) -> bool:
        """Two workspace folders are two projects, unless one has a name such as `instances`."""
        roots = set(map(self._index.workspace.sources.folder_of, (first, second)))
        return len(roots) == 1 or any(not root or ROLE_WORDS.fullmatch(root.name) for root in roots)

    def _grouped(self, names: frozenset[str], role: int) -> dict[Path, list[IndexedFile]]:
        folders: dict[Path, list[IndexedFile]] = {}
        for file in {file for name in names for file in self._index.with_role(name, role)}:
            folders.setdefault(file.location.parent, []).append(file)
        return folders

    def _sorted(self, folder: Path, names: frozenset[str], role: int) -> _Tiers:
        tiers: _Tiers = []
        start = folder / "file"
        for files in self._by_folder(names, role).values():
            if not self._in_one_project(start, files[0].location):
                continue
            steps = steps_between(start, files[0].location)
            tiers += [[] for _ in range(steps + 1 - len(tiers))]
            tiers[steps] += files
        return tiers

    def _around(self, file: IndexedFile, names: Iterable[str], role: int) -> _Tiers:
        """The files in which one of the names has the role."""
        return self._by_distance(file.location.parent, frozenset(names), role)

    def _likely(self, file: IndexedFile) -> Iterator[IndexedFile]:
        given = self._with(file, FOUNDED)
        yield from self._consumers(file)
        for name in self._left_open(file):
            yield from self._suppliers(file, name)
        for user in chain(*self._around(file, given, USED)):
            if any(file in self._suppliers(user, name) for name in given & self._left_open(user)):
                yield user
        for each in chain(*self._around(file, self._with(file, USED), FOUNDED)):
            if file in self._consumers(each):
                yield each

    def _is_instance(self, file: IndexedFile, encoding: IndexedFile, wanted: Set[str]) -> bool:
        given = self._with(file, FOUNDED)
        if given.isdisjoint(wanted) or file.outline.guessed - wanted:
            return False
        fits = 2 * len(given & wanted) > min(len(given), len(wanted))
        # A file that uses these predicates to derive others, which the encoding ignores, is a program of its own.
        derived = self._with(file, DEFINED) - self._with(file, FACT)
        is_own = derived and derived.isdisjoint(wanted) and not wanted.isdisjoint(self._with(file, USED))
        if fits and not is_own:
            return True
        return _is_near(file, encoding) and is_named_as_instance(file.location, encoding.location)

    def _closest_suppliers(self, encoding: IndexedFile, name: str) -> set[IndexedFile]:
        tiers, wanted = self._around(encoding, [name], FOUNDED), self._left_open(encoding)
        instances = _closest(encoding, tiers, lambda each: encoding in self._consumers(each))
        instances = instances or _closest(encoding, tiers, lambda each: self._is_instance(each, encoding, wanted))

        def has_rules(each: IndexedFile) -> bool:
            return each.outline.has(name, GUESSED) or not (instances or each.outline.has(name, FACT))

        # Constraints and #show are often kept apart from the rules that they are about.
        return instances | _closest(encoding, tiers[: _NEAR + 1], has_rules)

    def _closest_consumers(self, instance: IndexedFile) -> set[IndexedFile]:
        if instance.path in self._index.includers or not self._with(instance, FOUNDED):
            return set()
        tiers = self._around(instance, self._with(instance, FOUNDED), USED)
        found = _closest(instance, tiers, lambda user: self._is_instance(instance, user, self._left_open(user)))
        if found or self._with(instance, USED):
            return found

        def adds_to(user: IndexedFile) -> bool:
            return self._is_instance(instance, user, self._with(user, USED) - self._with(user, FACT))

        # No file takes these facts as input, but they may add to a predicate that a nearby rule derives.
        return _closest(instance, tiers[: _NEAR + 1], adds_to)

    def _by_constant(self, file: IndexedFile, name: str) -> Iterator[IndexedFile]:
        """A file of nothing but `#const` goes with the closest files that have the constant."""
        for each in self._index.with_role(name, DEFINED):
            is_close = _is_near(each, file) and self._in_one_project(each.location, file.location)
            if is_close and not self._with(each, USED | DEFINED):
                tiers = self._around(each, (x for x in self._index.mentioning if x[0] != "#"), USED | DEFINED)
                users = _closest(each, tiers[: _NEAR + 1], self._mentions)
                yield from users if each is file else [each] * (file in users)
