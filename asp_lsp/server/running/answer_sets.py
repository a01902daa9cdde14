"""One page of an answer set, compared with the one before it, and the way from an atom to its definition."""

from __future__ import annotations

from heapq import merge
from itertools import islice
from typing import Any

from asp_lsp.commands.outcomes import Json
from asp_lsp.navigation.atoms import origins
from asp_lsp.server.running.jobs import jobs_of
from asp_lsp.server.running.outcomes import location
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.solver.messages import AnswerSet
from asp_lsp.solver.ordering import natural

_PAGE = 200
_MAX_LOCATIONS = 100


def _groups(found: AnswerSet) -> dict[str, list[str]]:
    return {**found.groups, "assignment": [f"{name}={value}" for name, value in found.assignment.items()]}


def _group(now: list[str], before: list[str], only_changes: bool, page: slice) -> Json:
    changed = set() if now == before else set(now).symmetric_difference(before)
    added, removed = ([atom for atom in atoms if atom in changed] for atoms in (now, before))
    kept = added if only_changes else now
    # Both lists are in order, so sort keys are made only up to the end of the page.
    rows = islice(merge(removed, kept, key=natural), page.start, page.stop)
    changes = dict.fromkeys(added, "added") | dict.fromkeys(removed, "removed")
    atoms = [{"text": atom, "change": changes[atom]} if atom in changes else {"text": atom} for atom in rows]
    return {"count": len(kept) + len(removed), "added": len(added), "removed": len(removed), "atoms": atoms}


def _parameter(params: Any, name: str, default: Any) -> Any:
    value = getattr(params, name, None)
    if value is not None and (type(value) is not type(default) or (type(value) is int and value < 0)):
        raise DeclinedError(f"`{name}` cannot be {value!r}.")
    return default if value is None else value


def answer_set(session: Session, params: Any) -> Json:
    results, number = jobs_of(session).results, _parameter(params, "number", 0)
    if results is None or not 1 <= number <= len(results.answer_sets):
        raise DeclinedError(f"There is no answer set {number}.")
    found = results.answer_sets[number - 1]
    current, previous = _groups(found), _groups(results.answer_sets[max(number - 2, 0)])
    wanted, only = _parameter(params, "filter", "").lower(), _parameter(params, "predicate", "")
    offset, limit = _parameter(params, "offset", 0), _parameter(params, "limit", _PAGE)
    groups = []
    for name in [only] if only else sorted(current.keys() | previous.keys()):
        now, before = current.get(name, []), previous.get(name, [])
        if wanted and not ("/" in wanted and wanted in name.lower()):
            now, before = ([atom for atom in atoms if wanted in atom.lower()] for atoms in (now, before))
        group = _group(now, before, _parameter(params, "changed", False), slice(offset, offset + limit))
        if group["count"]:
            groups.append({"predicate": name, **group})
    return {"number": number, "cost": found.cost, "atoms": found.size, "groups": groups}


def atom_definition(session: Session, params: Any) -> list[Json]:
    if (results := jobs_of(session).results) is None:
        return []
    program = results.run.program
    program.update()
    return [location(session, place) for place in origins(program, _parameter(params, "atom", ""))[:_MAX_LOCATIONS]]
