"""What the workspace knows of a program, beyond the text of its documents."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, TypeAlias

from asp_lsp.syntax.document import Document
from asp_lsp.syntax.nodes import Include, Signature

Rivals: TypeAlias = Callable[[Document], Iterable[Sequence[Document]]]
DefinedBeside: TypeAlias = Callable[[Path, Signature], bool]


class Inclusion(NamedTuple):
    document: Document
    include: Include


def no_rivals(document: Document) -> Iterable[Sequence[Document]]:
    return ()


def nothing_beside(location: Path, signature: Signature) -> bool:
    return False


@dataclass(frozen=True)
class Surroundings:
    """What the workspace knows of a program, and its text does not tell."""

    inclusions: Mapping[Document, Inclusion] = field(default_factory=dict)
    """What brings in each included document."""
    unreadable: Mapping[Inclusion, str] = field(default_factory=dict)
    """The includes whose file is missing from the program, with the reason."""
    has_companions: bool = False
    """Whether the user has named further files, so that the instance can be taken to be in sight."""
    rivals: Rivals = field(default=no_rivals)
    """The documents of each program that has a document. An edit to it must be right for them all."""
    locations: Mapping[Document, Path] = field(default_factory=dict)
    """The absolute path by which clingo reaches each document, with links kept."""
    defined_beside: DefinedBeside = field(default=nothing_beside)
    missing: Sequence[str] = ()
    """The files that a notebook's command names, and that cannot be read."""
    is_fragment: bool = False
    """Whether it is a Python string, to which other pieces may add any statement."""

    def is_defined_beside(self, document: Document, signature: Signature) -> bool:
        """Whether another file in or below the document's folder defines the predicate. No memo may keep the answer."""
        return document in self.locations and self.defined_beside(self.locations[document], signature)

    def with_copy(self, document: Document, copy: Document) -> Surroundings:
        def swapped(each: Document) -> Document:
            return copy if each is document else each

        def moved(inclusion: Inclusion) -> Inclusion:
            return inclusion._replace(document=swapped(inclusion.document))

        def rivals(each: Document) -> Iterable[Sequence[Document]]:
            return (list(map(swapped, rival)) for rival in self.rivals(document if each is copy else each))

        return replace(
            self,
            inclusions={swapped(each): moved(inclusion) for each, inclusion in self.inclusions.items()},
            unreadable={moved(inclusion): reason for inclusion, reason in self.unreadable.items()},
            rivals=rivals,
            locations={swapped(each): location for each, location in self.locations.items()},
        )
