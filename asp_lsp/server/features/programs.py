"""Choosing a document's program: an instance for an encoding, an encoding for an instance, or a configured one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from lsprotocol import types as lsp

from asp_lsp.analysis.index.program import Program
from asp_lsp.analysis.values.inputs import input_predicates, is_input
from asp_lsp.navigation.occurrences import NameKind, occurrence_at
from asp_lsp.phrases import listed
from asp_lsp.refusal import RefusalError
from asp_lsp.server.methods import QUICK_FIX, USE_FILES
from asp_lsp.server.rendering import Json
from asp_lsp.server.session import OpenFile, Session, path_of
from asp_lsp.server.transport import DeclinedError
from asp_lsp.syntax.document import Document
from asp_lsp.workspace.candidates import (
    commented_programs,
    encodings_for,
    guessed_by,
    guessed_predicates,
    instances_for,
)
from asp_lsp.workspace.configuration import SettingError, read_options
from asp_lsp.workspace.index import WorkspaceIndex
from asp_lsp.workspace.sources import real

_CONFIGURED = "configured"
_MAX_ACTIONS = 5
_MAX_BUTTONS = 10
_MAX_CHOICES = 500


class _Choice(NamedTuple):
    locations: list[Path]
    detail: str
    shared: Sequence[str] = ()
    options: Sequence[str] = ()


def roots_of(program: Program) -> dict[Document, Path]:
    surroundings = program.surroundings
    return {each: location for each, location in surroundings.locations.items() if each not in surroundings.inclusions}


def _candidates(index: WorkspaceIndex, program: Program, document: Document) -> Iterator[_Choice]:
    roots = roots_of(program)
    while document not in roots:
        document = program.surroundings.inclusions[document].document
    givers = {signature: {chunk.document for chunk in chunks} for signature, chunks in program.with_facts.items()}
    solving = {each.document for chunks in program.usages.values() for each in chunks}
    # A candidate takes the place of the companions that give the same predicates.
    guessed, companions = guessed_predicates(program), roots.keys() - {document}
    replaceable = {x: by for x, by in givers.items() if (program.using(x) or x in guessed) and by <= companions}
    instances = instances_for(index, program, {*input_predicates(program), *guessed, *replaceable})
    for locations, options in commented_programs(index, program):
        paths = set(map(real, locations))
        shared = sorted({name for each in instances if each.file.path in paths for name in each.shared})
        yield _Choice(locations, " ".join(["from a comment", *options]).replace("--const=", "-c "), shared, options)
    for file, shared in instances:
        replaced = {each for signature, by in replaceable.items() if str(signature) in shared for each in by}
        kept = [location for each, location in roots.items() if each not in replaced]
        yield _Choice([*kept, file.location], f"defines {listed(shared)}", shared)
    given = [signature for signature, by in givers.items() if document in by]
    data = [location for each, location in roots.items() if each is document or each not in solving]
    if not any(each.document is document for each in program.table(guessed_by)):
        for file, shared in encodings_for(index, program, given):
            yield _Choice([file.location, *data], f"uses {listed(shared)}", shared)


def _described(session: Session, opened: OpenFile, choice: _Choice) -> Json:
    others = [session.name_for(opened, each) for each in choice.locations if real(each) != opened.file.path]
    label = listed(others) if others else "no other file"
    arguments = [opened.uri, [each.as_uri() for each in choice.locations], *filter(None, [choice.options])]
    return {
        "label": label,
        "detail": choice.detail,
        "configured": choice.detail == _CONFIGURED,
        "command": {"title": f"Use with {label}", "command": USE_FILES, "arguments": arguments},
    }


def _distinct(choices: Iterable[_Choice], known: set[frozenset[Path]]) -> Iterator[_Choice]:
    """The first for each set of files that is not known."""
    for each in choices:
        if (files := frozenset(each.locations)) not in known:
            known.add(files)
            yield each


def _choices(session: Session, opened: OpenFile) -> list[Json]:
    if opened.document.cell:
        raise DeclinedError("A cell's program is what its command line says. Name further files there.")
    index, file = session.indexer.certain(), opened.file
    entries = session.workspace.entries_with(file.location, file.path)
    configured = [_Choice(list(entry.files.values()), _CONFIGURED) for entry in entries]
    known = {frozenset(each.locations) for each in configured}
    hosts = [_Choice([each], "includes it") for each in session.workspace.hosts_of(file).values()]
    found = chain(hosts, _candidates(index, session.program(opened), opened.document))
    new = _distinct(found, known)
    active = set(roots_of(session.program(opened)).values())
    return [
        _described(session, opened, each) | {"active": set(each.locations) == active}
        for each in (*configured, *islice(new, _MAX_CHOICES))
    ]


def programs(session: Session, params: Any) -> list[Json]:
    """`asp-lsp/programs`: what an editor's own picker lists."""
    return _choices(session, session.named_in(params))


def use_with_actions(session: Session, opened: OpenFile, offset: int) -> list[Json]:
    """On an input predicate. In a file that is judged alone, also on a fact and on a guessed predicate."""
    located = occurrence_at(opened.document, offset)
    if not located or located.occurrence.symbol.kind is not NameKind.PREDICATE or not opened.is_file:
        return []
    program, signature = session.program(opened), located.occurrence.symbol.signature
    may_be_shared = program.stating_facts(signature) or signature in guessed_predicates(program)
    if not (is_input(program, signature) or (may_be_shared and not program.surroundings.has_companions)):
        return []
    candidates = _candidates(session.indexer.current(), program, opened.document)
    choices = _distinct((each for each in candidates if str(signature) in each.shared), set())
    commands = (_described(session, opened, each)["command"] for each in islice(choices, _MAX_ACTIONS))
    return [{"title": each["title"], "kind": QUICK_FIX, "command": each} for each in commands]


def pick_program(session: Session, arguments: Sequence[Any]) -> None:
    opened = session.opened(arguments[0] if arguments else None)
    choices = {each["label"] + " (active)" * each["active"]: each for each in _choices(session, opened)[:_MAX_BUTTONS]}
    if not choices:
        raise DeclinedError("No other file defines this program's inputs, or takes its facts as input.")

    def picked(answer: lsp.MessageActionItem | None) -> None:
        try:
            if answer and answer.title in choices:
                use_files(session, choices[answer.title]["command"]["arguments"])
        except DeclinedError as error:
            session.tell(lsp.MessageType.Error, error.message)

    buttons = [lsp.MessageActionItem(title) for title in choices]
    question = lsp.ShowMessageRequestParams(lsp.MessageType.Info, f"Use {opened.document.name} with:", buttons)
    session.server.ask(lsp.WINDOW_SHOW_MESSAGE_REQUEST, question, picked)


def use_files(session: Session, arguments: Sequence[Any]) -> None:
    from asp_lsp.workspace.recording import record_program

    match arguments:
        case [uri, [_, *_] as uris, *rest] if all(isinstance(each, str) and path_of(each) for each in uris):
            opened, locations = session.opened(uri), list(dict.fromkeys(filter(None, map(path_of, uris))))
        case _:
            raise DeclinedError("The arguments are a document's URI and a list of the URIs of files.")
    if not session.workspace.reach.leads_to([(real(each), each) for each in locations], opened.file.path):
        locations.insert(0, opened.file.location)

    def write() -> Path:
        constants, options = read_options("options", rest[0] if rest else [])
        return record_program(session.workspace, opened.file, locations, constants, options)

    record(session, opened, write, f"the program is {listed([session.name_for(opened, each) for each in locations])}")


def record(session: Session, opened: OpenFile, write: Callable[[], Path], outcome: str) -> None:
    try:
        path = write()
    except (RefusalError, SettingError) as reason:
        raise DeclinedError(f"Not recorded: {reason}.") from None
    finally:
        session.everything_changed()
    session.ask_for_check(opened)
    session.tell(lsp.MessageType.Info, f"{outcome}, as recorded in {session.name_for(opened, path)}.")
