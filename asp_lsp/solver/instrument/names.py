"""The names that are added to a program. They all start alike, and a job refuses a program that has such a name."""

OWN = "_asp_lsp_"
OWN_VARIABLE = "_AspLsp"

THEORY = OWN + "theory"
SHOWN = OWN + "shown"
"""Its arguments are a term that `#show` prints, and the parameters of its part."""

PROBE = OWN + "probe_"
"""Followed by `a` for an aggregate or `t` for a tuple, and the number of the probe."""
EVALUATE = PROBE + "evaluate"
FALSE = OWN + "false"
"""`#external` without a value stands for `[false]`, which a constant can replace. A call of this function it cannot."""

COUNTER = OWN + "counter"
"""Followed by its number."""

VIOLATED = OWN + "violated"
"""Followed by the number of a check. The arguments say which ground rule."""
APPLIES = OWN + "applies"
ANY_VIOLATED = OWN + "any_violated"
"""Its arguments are the number of a check, and the parameters of its part."""
AS_A_WHOLE = OWN + "as_a_whole"
IN_DETAIL = OWN + "in_detail"
"""Its argument is the number of a constraint."""
SELECTED = OWN + "selected"
"""Followed by the number of a constraint, with the arguments of a ground rule."""
NEGATED = OWN + "negated_"
"""Takes the place of classical negation, so that an atom can clash with its complement."""
CLASHES = OWN + "clashes"

STATED = OWN + "stated_"
"""Before the name of a fact that can be dropped."""
KEPT = OWN + "kept"
"""Its arguments are the name of such a fact, and a term with its arguments."""


def as_written(atom: str) -> str:
    return "-" + atom.removeprefix(NEGATED) if atom.startswith(NEGATED) else atom
