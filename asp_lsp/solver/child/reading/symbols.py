"""The atoms of a model as text, in order, and as values.

clingo's public classes take several calls and an object for each atom of each model. A symbol is one integer in its C
interface, so this reads a model in one call, and turns each symbol into text once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING, Any

import clingo
from clingo._internal import _ffi, _handle_error, _lib  # type: ignore[attr-defined]

from asp_lsp.solver.atom_text import group_of, in_order, sort_keys
from asp_lsp.solver.instrument.names import OWN

if TYPE_CHECKING:
    from asp_lsp.analysis.terms.evaluation import Value

SHOWN, ALL = _lib.clingo_show_type_shown, _lib.clingo_show_type_atoms
_USUAL_LENGTH = 4096


def symbol_of(handle: int) -> clingo.Symbol:
    return clingo.Symbol(handle)  # type: ignore[no-untyped-call]


class Values:
    """Symbols as Python values."""

    def __init__(self) -> None:
        self._known: dict[int, Value] = {}
        self._names: dict[Any, str] = {}
        self._number, self._name, self._flag = _ffi.new("int*"), _ffi.new("char const**"), _ffi.new("bool*")
        self._arguments, self._size = _ffi.new("clingo_symbol_t const**"), _ffi.new("size_t*")

    def name(self, handle: int) -> str:
        """Of a function, without its sign."""
        _lib.clingo_symbol_name(handle, self._name)
        if (name := self._names.get(pointer := self._name[0])) is None:
            name = self._names[pointer] = _ffi.string(pointer).decode()
        return name

    def of(self, handle: int, depth: float = inf) -> Value:
        """What lies deeper than `depth` is left out."""
        kind = _lib.clingo_symbol_type(handle)
        if kind == _lib.clingo_symbol_type_number:
            _lib.clingo_symbol_number(handle, self._number)
            return int(self._number[0])
        if kind != _lib.clingo_symbol_type_function:
            return str(symbol_of(handle))
        _lib.clingo_symbol_is_negative(handle, self._flag)
        _lib.clingo_symbol_arguments(handle, self._arguments, self._size)
        parts: list[Value] = ["-" * self._flag[0] + self.name(handle)]
        for each in _ffi.unpack(self._arguments[0], self._size[0]) if self._size[0] else ():
            if not depth:
                return "…"
            if depth < inf or (known := self._known.get(each)) is None:
                known = self._known[each] = self.of(each, depth - 1)
            parts.append(known)
        return tuple(parts)


def value_of(symbol: clingo.Symbol, depth: float = inf) -> Value:
    return Values().of(symbol._rep, depth)


def predicate_of(atom: clingo.Symbol) -> str:
    return f"{'-' * atom.negative}{atom.name}/{len(atom.arguments)}"


def _grouped(texts: list[str]) -> list[str]:
    groups = defaultdict(list)
    for text in texts:
        groups[group_of(text)].append(text)
    return [text for name in sorted(groups) if not name.startswith(OWN) for text in in_order(groups[name])]


class Symbols:
    def __init__(self) -> None:
        self._size, self._characters = _ffi.new("size_t*"), _ffi.new("char[]", _USUAL_LENGTH)
        self._keys: dict[int, str] = {}
        self._texts: dict[str, str] = {}
        """By key. The atoms that asp-lsp has added all have the empty key, and no text."""
        self._first: tuple[list[int], list[str]] | None = None
        """Most runs end with their first model, so its symbols and texts are not indexed until a second comes."""

    def of(self, model: clingo.Model, selection: Any) -> list[int]:
        _handle_error(_lib.clingo_model_symbols_size(model._rep, selection, self._size))
        symbols = _ffi.new("clingo_symbol_t[]", size := self._size[0])
        _handle_error(_lib.clingo_model_symbols(model._rep, selection, symbols, size))
        found: list[int] = _ffi.unpack(symbols, size)
        return found

    def texts(self, symbols: list[int]) -> list[str]:
        """A term can be shown twice, as an atom and by a `#show` statement. It stands once."""
        if self._first is None:
            distinct = list(dict.fromkeys(symbols))
            self._first = distinct, list(self._printed(distinct))
            return _grouped(self._first[1])
        try:
            keys = dict.fromkeys(map(self._keys.__getitem__, symbols))
        except KeyError:
            if not self._keys:
                self._learn(*self._first)
            new = [each for each in symbols if each not in self._keys]
            self._learn(new, list(self._printed(new)))
            keys = dict.fromkeys(map(self._keys.__getitem__, symbols))
        keys.pop("", None)
        return list(map(self._texts.__getitem__, sorted(keys)))

    def _learn(self, symbols: list[int], texts: list[str]) -> None:
        keys = [
            "" if text.startswith(OWN) else f"{group_of(text)} {key} {text}"
            for text, key in zip(texts, sort_keys(texts), strict=True)
        ]
        self._keys.update(zip(symbols, keys, strict=True))
        self._texts.update(zip(keys, texts, strict=True))

    def _printed(self, symbols: list[int]) -> Iterable[str]:
        write, read, characters = _lib.clingo_symbol_to_string, _ffi.string, self._characters
        for symbol in symbols:
            fits = write(symbol, characters, _USUAL_LENGTH) and len(text := read(characters)) < _USUAL_LENGTH - 1
            yield text.decode(errors="replace") if fits else str(symbol_of(symbol))
