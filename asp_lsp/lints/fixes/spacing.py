"""Edits whose text does not run into its neighbours."""

from __future__ import annotations

import re

from asp_lsp.lints.model import Place
from asp_lsp.syntax.document import Edit

# Any two signs may be one token, since a theory defines its own operators.
_JOINS = re.compile(r"[\w'#]{2}|[-+*/\\^?&~@|;:.<>=!]{2}")


def kept_apart(place: Place, text: str) -> Edit:
    """Replaces the place, with a space wherever two tokens would become one, as `:` and `-1` do."""
    start, end = place.span
    before, after = place.document.text[max(start - 1, 0) : start], place.document.text[end : end + 1]
    if _JOINS.match(before + (text or after)[:1]):
        text = " " + text
    return Edit(start, end, text + " " if text and _JOINS.match(text[-1] + after) else text)
