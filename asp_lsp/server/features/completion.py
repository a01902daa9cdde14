"""Completion: what fits the place, best first."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.navigation.cursor import Cursor, Slot
from asp_lsp.navigation.documentation import parameter_names, written_form
from asp_lsp.navigation.keywords import KEYWORDS, OPTIONS, Role
from asp_lsp.navigation.known_values import known_values
from asp_lsp.navigation.occurrences import in_chunk, predicate
from asp_lsp.server.features.symbols import has_letters_of
from asp_lsp.server.rendering import Json
from asp_lsp.server.session import Session
from asp_lsp.syntax.document import Document
from asp_lsp.syntax.nodes import Signature
from asp_lsp.workspace.walking import ENDINGS

_Kind = lsp.CompletionItemKind

_OLDER_KINDS = {_Kind.Folder: _Kind.File, _Kind.Constant: _Kind.Value}
"""For a client that knows only the kinds of the protocol's first version."""

_MAX_OF_A_KIND = 100
_MAX_PLACEHOLDERS = 30
_MAX_FOLDER_ENTRIES = 20_000
_RELATIONS = ("RELATION", "EQUALS", "LESS", "GREATER")
_ARITY = re.compile(r"[ \t]*/(?:[ \t]*\d+)?")
_REST_OF_STRING = re.compile(r'(?>[^"\\\r\n]|\\.)*+"')


def completion(session: Session, params: lsp.CompletionParams) -> Json:
    offers = _Offers(session, *session.locate(params))
    # `"` and `/` ask for a list within a string. After a closing quote or a division, it would be in the way.
    unwanted = params.context and params.context.trigger_character in ('"', "/") and not offers.cursor.in_string
    items = [] if unwanted else list({item["label"]: item for item in offers.all()}.values())
    items.sort(key=lambda item: _distance(item.get("filterText") or item["label"], offers.cursor.word))
    if not session.supports("text_document.completion.completion_item_kind"):
        items = [item | {"kind": _OLDER_KINDS.get(item["kind"], item["kind"])} for item in items]
    return {
        "isIncomplete": offers.incomplete,
        "items": [item | {"sortText": f"{rank:04}"} for rank, item in enumerate(items)],
    }


def _distance(name: str, word: str) -> tuple[bool, bool]:
    """The word itself comes first, then what starts with it, then what only has its letters in order."""
    return name != word, not name.lower().lstrip("-").startswith(word.lower())


def _item(label: str, kind: lsp.CompletionItemKind, text: str = "", *, snippet: bool = False) -> Json:
    return {"label": label, "kind": kind.value, "insertText": text or label, "insertTextFormat": 1 + snippet}


class _Offers:
    """The completion items for one position."""

    def __init__(self, session: Session, program: Program, document: Document, offset: int) -> None:
        self._session, self._program, self._document, self._offset = session, program, document, offset
        self._snippets = bool(session.supports("text_document.completion.completion_item.snippet_support"))
        self.cursor = Cursor(document, offset)
        self.incomplete = False

    def all(self) -> Iterable[Json]:
        cursor, slot = self.cursor, self.cursor.slot
        kinds = [token.type for token in cursor.tokens]
        if kinds == ["INCLUDE", "LESS"]:
            return [_item("incmode", _Kind.Module)]
        if kinds == ["INCLUDE"] and (cursor.in_string or not (cursor.word or cursor.in_prose)):
            return self._paths()
        if slot is Slot.NOTHING:
            return []
        if cursor.square_argument is not None and (options := OPTIONS.get((kinds[0], cursor.square_argument))):
            return [_item(each, _Kind.Keyword) for each in self._matching(options)]
        if cursor.in_string:
            return self._values()
        if cursor.word.lstrip("_'")[:1].isupper():
            return [] if slot is Slot.AFTER_TERM else self._variables()
        aggregates = [Role.AGGREGATE] * cursor.takes_aggregate
        match slot:
            case Slot.STATEMENT:
                return chain(self._predicates(), self._keywords(Role.STATEMENT, Role.AGGREGATE))
            case Slot.SIGNATURE | Slot.HEAD:
                return self._predicates()
            case Slot.LITERAL:
                keywords = self._keywords(Role.LITERAL, *aggregates)
                return chain(self._predicates(), keywords, self._variables(), self._constants())
            case Slot.TERM:
                keywords = self._keywords(Role.TERM, *aggregates * (kinds[-1] in _RELATIONS))
                return chain(self._variables(), self._values(), self._constants(), keywords)
        # A bound can stand right before an aggregate, as in `2 #count { .. }`.
        return self._keywords(*aggregates) if cursor.word.startswith("#") else []

    def _matching(self, names: Iterable[str], word: str | None = None) -> list[str]:
        word = (self.cursor.word if word is None else word).lower()
        found = list(filter(has_letters_of(word), names))
        self.incomplete |= len(found) > _MAX_OF_A_KIND
        return sorted(found, key=lambda name: _distance(name, word))[:_MAX_OF_A_KIND]

    def _replacing(self, item: Json, before: int, after: int = 0) -> Json:
        """Editors do not take `#`, a quote or a full stop for part of a word, so the item says what it replaces."""
        replaced = self._session.positions.range(self._document, self._offset - before, self._offset + after)
        text = item.pop("insertText")
        return item | {"textEdit": {"range": replaced, "newText": text}}

    def _keywords(self, *roles: Role) -> Iterator[Json]:
        word = self.cursor.word
        for name in self._matching(name for name, keyword in KEYWORDS.items() if keyword.role in roles):
            keyword = KEYWORDS[name]
            if self._snippets or keyword.snippet.startswith(name):
                item = _item(name, _Kind.Keyword, keyword.snippet if self._snippets else name, snippet=self._snippets)
                item |= {"filterText": name if word.startswith("#") else name.lstrip("#")}
                yield self._replacing(item | {"documentation": keyword.meaning}, len(word))

    def _variables(self) -> list[Json]:
        names = self.cursor.variables()
        if len(path := self.cursor.path()) == 1:
            name, argument = path[0]
            signatures = (each for each in self._program.signatures() if each.name == name and each.arity > argument)
            usual = {parameter_names(self._program, each)[argument] for each in signatures}
            names.sort(key=lambda each: each not in usual)
        return [_item(name, _Kind.Variable) for name in self._matching(names)]

    def _constants(self) -> list[Json]:
        environment = self._program.environment
        names = sorted({*environment.constants, *environment.parameters})
        return [_item(name, _Kind.Constant) for name in self._matching(names)]

    def _values(self) -> Iterator[Json]:
        cursor, path = self.cursor, self.cursor.path()
        if not path or cursor.tokens[-1].type not in ("LPAREN", "COMMA", "SEMICOLON"):
            return
        rest = found.group() if cursor.in_string and (found := _REST_OF_STRING.match(cursor.after)) else ""
        typed = cursor.word + rest if cursor.in_string else cursor.whole_word
        values = known_values(self._program, path, typed, self._document.chunk_at(self._offset - 1))
        for value in self._matching(values):
            item = _item(value, _Kind.Value)
            # A quote right after the cursor closes this string, and is replaced. A later one may open the next string.
            yield self._replacing(item, len(cursor.word), rest == '"') if cursor.in_string else item

    def _predicates(self) -> Iterator[Json]:
        program = self._program

        def rank(signature: Signature) -> tuple[bool, int, Signature]:
            mentions = len(program.defining(signature)) + len(program.using(signature))
            return not program.is_defined(signature), -mentions, signature

        signed = [token.type for token in self.cursor.tokens[-1:]] == ["MINUS"]
        by_name: dict[str, list[Signature]] = {}
        for signature in sorted(program.signatures(), key=rank):
            by_name.setdefault(signature.name, []).append(signature)
        for name in self._matching(by_name):
            if not (signed and f"-{name}" in by_name):
                offered = (each for each in by_name[name] if not self._is_only_typed(each))
                yield from (self._predicate(each, name.lstrip("-") if signed else name) for each in offered)

    def _is_only_typed(self, signature: Signature) -> bool:
        """The word being typed is a predicate of the program too, if the statement happens to parse."""
        if signature.name.lstrip("-") != self.cursor.whole_word:
            return False
        program = self._program
        chunks = chain(program.defining(signature), program.declaring_external(signature), program.using(signature))
        mentions = (each for chunk in islice(chunks, 3) for each in in_chunk(chunk, predicate(signature)))
        return all(
            each.chunk.document is self._document and each.span[0] <= self._offset <= each.span[1] for each in mentions
        )

    def _predicate(self, signature: Signature, name: str) -> Json:
        names, cursor = parameter_names(self._program, signature), self.cursor
        rest = len(cursor.whole_word) - len(cursor.word)
        # The label is what fits the place, since an editor that expands no snippet may write the label in its stead.
        label = name + written_form(self._program, signature).removeprefix(signature.name)
        item = _item(label, _Kind.Function, name) | {"filterText": name, "detail": str(signature)}
        has_arguments = cursor.after.startswith(("/", "("), rest)
        if cursor.slot is Slot.SIGNATURE and not cursor.after.startswith("(", rest):
            item |= _item(f"{name}/{signature.arity}", _Kind.Function) | {"detail": label}
            if arity := _ARITY.match(cursor.after, rest):
                return self._replacing(item, len(cursor.word), arity.end())
        elif self._snippets and 0 < signature.arity <= _MAX_PLACEHOLDERS and not has_arguments:
            escaped = (re.sub(r"[$}\\]", r"\\\g<0>", each) for each in names)
            placeholders = ",".join(f"${{{number}:{each}}}" for number, each in enumerate(escaped, 1))
            item |= _item(label, _Kind.Function, f"{name}({placeholders})", snippet=True)
        return item

    def _paths(self) -> Iterator[Json]:
        """The programs and folders at the path so far, from this file's folder and from clingo's working directory."""
        sources = self._session.workspace.sources
        own = sources.file_of(self._document)
        folder, slash, start = self.cursor.word[1:].rpartition("/")
        bases = dict.fromkeys([own.location.parent, sources.base_of(own.location)])
        names = [name for base in bases for name in _entries(base / (folder + slash), own.path)]
        for name in self._matching(names, start):
            item = _item(name, _Kind.Folder if name.endswith("/") else _Kind.File)
            if self.cursor.in_string:
                yield self._replacing(item, len(start))
            else:
                yield item | {"insertText": f'"{name}' + '".' * (not name.endswith("/"))}


def _entries(folder: Path, own: Path) -> list[str]:
    names = []
    with suppress(OSError, ValueError), os.scandir(folder) as entries:
        for entry in islice(entries, _MAX_FOLDER_ENTRIES):
            if entry.name.startswith(".") or re.search(r'["\\\n]', entry.name):
                continue
            if entry.is_dir():
                names.append(entry.name + "/")
            elif entry.name.endswith(ENDINGS) and not (entry.name == own.name and folder.resolve() == own.parent):
                names.append(entry.name)
    return sorted(names, key=lambda name: (name.endswith("/"), name))
