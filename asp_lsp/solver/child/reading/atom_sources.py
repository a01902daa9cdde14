"""clingo's atoms in the form in which rules are followed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import cast

import clingo

from asp_lsp.analysis.terms.evaluation import Value, show_value
from asp_lsp.reasons.atoms import Atoms, Predicate
from asp_lsp.reasons.findings import Rulebook
from asp_lsp.reasons.rules import PART, Rules
from asp_lsp.reasons.terms import Atom
from asp_lsp.solver.child.loading import GroundParts, Loader
from asp_lsp.solver.child.reading.symbols import Values, value_of
from asp_lsp.solver.instrument.names import NEGATED


def rules_of(book: Rulebook, loader: Loader) -> Rules:
    """clingo knows the constants that the text alone does not settle."""
    asked = {name: loader.control.get_const(name) for name, known in book.constants.items() if known is None}
    found = {name: value_of(symbol) for name, symbol in asked.items() if symbol is not None}
    return Rules(book._replace(constants={**book.constants, **found}))


def as_symbol(atom: Value, renamed: Collection[str] = ()) -> clingo.Symbol:
    text = show_value(atom)
    return clingo.parse_term(NEGATED + text[1:] if isinstance(atom, tuple) and atom[0] in renamed else text)


def _atoms(
    loader: Loader, parts: GroundParts, read: Callable[[Predicate], dict[Atom, bool]], *, is_answer_set: bool
) -> Atoms:
    def read_any(predicate: Predicate) -> dict[Atom, bool]:
        if not predicate[0].startswith(PART):
            return read(predicate)
        grounded = ((PART + name, *map(value_of, arguments)) for name, arguments in parts)
        return {each: True for each in grounded if (each[0], len(each) - 1) == predicate}

    @cache
    def call(name: str, arguments: Sequence[Value]) -> list[Value]:
        return list(map(value_of, loader.function(name)(*map(as_symbol, arguments))))

    return Atoms(read_any, call, is_answer_set=is_answer_set)


def of_model(loader: Loader, parts: GroundParts, handles: list[int]) -> Atoms:
    values, by_name = Values(), defaultdict(list)
    for handle in handles:
        by_name[values.name(handle)].append(handle)

    @cache
    def named(name: str) -> list[Atom]:
        return cast("list[Atom]", list(map(values.of, by_name[name])))

    def read(predicate: Predicate) -> dict[Atom, bool]:
        name, arity = predicate
        return {atom: True for atom in named(name.lstrip("-")) if atom[0] == name and len(atom) == arity + 1}

    return _atoms(loader, parts, read, is_answer_set=True)


def of_grounding(loader: Loader, renamed: Collection[str] = ()) -> Atoms:
    """`renamed` are the names such as `-p` that the text has with `NEGATED` for their sign."""
    values = Values()

    def read(predicate: Predicate) -> dict[Atom, bool]:
        name, arity = predicate
        known = NEGATED + name[1:] if name in renamed else name
        domain = loader.control.symbolic_atoms.by_signature(known.lstrip("-"), arity, known[0] != "-")
        # The grounder lists an atom that it has met under `not` and that nothing derives, with the literal 0.
        found = ((cast("Atom", values.of(each.symbol._rep)), each.is_fact) for each in domain if each.literal)
        return {(name, *atom[1:]): is_fact for atom, is_fact in found}

    return _atoms(loader, loader.grounded, read, is_answer_set=False)
