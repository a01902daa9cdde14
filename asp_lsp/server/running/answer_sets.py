"""One answer set for an editor: a page of it, its text, and the way from an atom to its definition."""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby
from typing import Any

from asp_lsp.commands.outcomes import Json
from asp_lsp.navigation.atoms import origins
from asp_lsp.server.running.filters import filtered
from asp_lsp.server.running.grids import fits_grid, grid_of
from asp_lsp.server.running.jobs import Results, jobs_of
from asp_lsp.server.running.outcomes import location
from asp_lsp.server.session import Session
from asp_lsp.server.transport import DeclinedError
from asp_lsp.solver.atom_text import group_of, in_order

_PAGE = 200
_MAX_LOCATIONS = 100
_NO_PREDICATES = ("terms", "assignment")


@lru_cache(maxsize=2)
def _groups(results: Results, index: int) -> dict[str, list[str]]:
    found = results.answer_sets[index]
    return {**{name: list(atoms) for name, atoms in groupby(found.atoms, group_of)}, "assignment": found.assigned}


def _group(now: list[str], before: list[str], only_changes: bool, page: slice) -> Json:
    changed = set() if now == before else set(now).symmetric_difference(before)
    added, removed = ([atom for atom in atoms if atom in changed] for atoms in (now, before))
    kept = added if only_changes else now
    # Both lists are in order, so only their starts can reach the page.
    rows = (in_order(removed[: page.stop] + kept[: page.stop]) if removed else kept)[page]
    changes = dict.fromkeys(added, "added") | dict.fromkeys(removed, "removed")
    atoms = [{"text": atom, "change": changes[atom]} if atom in changes else {"text": atom} for atom in rows]
    return {"count": len(kept) + len(removed), "added": len(added), "removed": len(removed), "atoms": atoms}


def parameter(params: Any, name: str, default: Any) -> Any:
    value = getattr(params, name, None)
    if value is not None and (type(value) is not type(default) or (type(value) is int and value < 0)):
        raise DeclinedError(f"`{name}` cannot be {value!r}.")
    return default if value is None else value


def chosen(session: Session, params: Any) -> tuple[Results, int]:
    results, number = jobs_of(session).results, parameter(params, "number", 0)
    if results is None or not 1 <= number <= len(results.answer_sets):
        raise DeclinedError(f"There is no answer set {number}.")
    return results, number - 1


def _selected(results: Results, index: int, params: Any) -> dict[str, list[str]]:
    wanted, only = parameter(params, "filter", ""), parameter(params, "predicate", "")
    groups = _groups(results, index).items()
    return {name: filtered(atoms, name, wanted) for name, atoms in groups if only in ("", name)}


def answer_set(session: Session, params: Any) -> Json:
    results, index = chosen(session, params)
    found, run = results.answer_sets[index], results.run
    current = previous = _selected(results, index, params)
    if index and parameter(params, "compare", True):
        previous = _selected(results, index - 1, params)
    offset, limit = parameter(params, "offset", 0), parameter(params, "limit", _PAGE)
    groups = []
    for name in sorted(current.keys() | previous.keys()):
        now, before = current.get(name, []), previous.get(name, [])
        group = _group(now, before, parameter(params, "changed", False), slice(offset, offset + limit))
        if group["count"]:
            fits = name not in _NO_PREDICATES and fits_grid(now)
            grid = {"grid": grid_of(now)} if fits and name in parameter(params, "grids", []) else {}
            groups.append({"predicate": name, "fitsGrid": fits, **grid, **group})
    return {
        "number": index + 1,
        "cost": found.cost,
        "costText": run.objective.describe(found),
        "optimal": run.is_optimal(found),
        "atoms": len(found.atoms),
        "groups": groups,
    }


def answer_set_text(session: Session, params: Any) -> Json:
    results, index = chosen(session, params)
    groups = {name: atoms for name, atoms in _selected(results, index, params).items() if atoms}
    match parameter(params, "format", "atoms"):
        case "atoms":
            return {"text": " ".join(atom for atoms in groups.values() for atom in atoms)}
        case "facts":
            wanted = " ".join(parameter(params, "filter", "").split())
            lines = [f"% Answer set {index + 1} of {results.title}" + f", filtered by {wanted}" * bool(wanted)]
            lines += (f"% {x}" if name in _NO_PREDICATES else f"{x}." for name, atoms in groups.items() for x in atoms)
        case "grid":
            grids = (
                grid_of(atoms) for name, atoms in groups.items() if name not in _NO_PREDICATES and fits_grid(atoms)
            )
            lines = [line for grid in grids for line in ("", *grid)][1:] or ["No atom has two or three arguments."]
        case other:
            raise DeclinedError(f"`format` cannot be {other!r}.")
    return {"text": "\n".join([*lines, ""])}


def atom_definition(session: Session, params: Any) -> list[Json]:
    if (results := jobs_of(session).results) is None:
        return []
    program = results.run.program
    program.update()
    return [location(session, place) for place in origins(program, parameter(params, "atom", ""))[:_MAX_LOCATIONS]]
