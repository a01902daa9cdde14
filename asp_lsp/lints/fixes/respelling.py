"""The fix for a misspelt name."""

from __future__ import annotations

from asp_lsp.lints.model import Fix, Place, may_change_meaning


def respelt(place: Place, name: str) -> list[Fix]:
    return [may_change_meaning(f"Change to `{name}`", [place.replaced_by(name)])]
