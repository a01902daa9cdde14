"""The options of clingo, clingo-dl and clingcon. A test holds these lists to the solvers' own help."""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from typing import TypeAlias

Arguments: TypeAlias = Mapping[str, str]
"""Options by their full names. One without a value has an empty one, and `--no-x` has the value `no`."""


class Takes(Enum):
    NOTHING = ""
    VALUE = "="
    OPTIONAL_VALUE = "?"
    """It must be attached, as in `--quiet=1` and `-q1`."""


def _table(names: str) -> dict[str, Takes]:
    return {name.rstrip("=?"): Takes(name[-1] if name[-1] in "=?" else "") for name in names.split()}


FOR_CLINGO = _table("""
    acyc-prop? backprop berk-huang block-restarts= configuration= contraction= counter-restarts= del-cfl= del-estimate?
    del-glue= del-grow= del-init= del-max= del-on-restart= deletion= distribute= dom-mod= enum-mode= eq= eq-dfs
    forget-on-step= global-restarts= heuristic= init-moms init-watches= integrate= learn-explicit local-restarts
    lookahead? loops= models= nant no-gamma no-lookback no-ufs-check opt-heuristic= opt-mode= opt-stop= opt-strategy=
    opt-usc-shrink= otfs? parallel-mode= parse-ext parse-maxsat partial-check? preserve-facts= project? rand-freq=
    rand-prob= reset-restarts= restart-on-model restarts= reverse-arcs? rewrite-minimize sat-prepro? save-progress?
    score-other= score-res= seed= share= show-preds= shuffle= sign-def= sign-def-disj= sign-fix solve-limit= stats?
    strengthen= supp-models tester= trans-ext= update-act update-lbd= update-mode= vsids-acids vsids-progress= warn=
""")
"""These are handed on as they are."""
FOR_THEORY = {
    "clingo-dl": _table("""
        add-mutexes= compute-components dl-heuristic= minimize-factor= minimize-variable= propagate= propagate-budget=
        propagate-root= rdl shift-constraints sort-edges=
    """),
    "clingcon": _table("""
        add-order-clauses check-solution check-state literals-only max-int= min-int= order-heuristic= propagate-chain=
        refine-introduce= refine-reasons= shift-constraints sign-value= sort-constraints split-all= translate-clauses=
        translate-distinct= translate-opt= translate-pb=
    """),
}
FOR_US = _table("const= fast-exit out-atomf= out-hide-aux out-ifs= outf= quiet? single-shot time-limit= verbose?")
"""In clingo, the program around the solver sees to these."""

_GROUND_PROGRAM = "`asp-lsp compile` prints the ground program"
_INSTEAD = {
    "text output= output-debug= pre? mode= reify-sccs reify-steps": _GROUND_PROGRAM,
    "lemma-in= lemma-out= lemma-out-lbd= lemma-out-max= lemma-out-dom= lemma-out-txt hcc-out= print-portfolio": (
        "it is for looking inside the solver, which takes clingo itself"
    ),
    "compute=": "`--expect LITERAL` requires a literal",
    "enable-python": "`--run-scripts` lets scripts run",
    "version": "`asp-lsp --version` prints the version",
    "opt-all?": "it is clingo 3's, and `--opt-mode=optN` gives all optimal answer sets",
    "imin= imax= istop=": "it is iclingo's, and `<incmode>` takes a constant of that name, as in `-c imax=5`",
}
REFUSED = {name: advice for names, advice in _INSTEAD.items() for name in _table(names)}
TAKES = FOR_CLINGO | FOR_THEORY["clingo-dl"] | FOR_THEORY["clingcon"] | FOR_US | _table(" ".join(_INSTEAD))
SHORT = {
    "c": "const",
    "d": "deletion",
    "e": "enum-mode",
    "n": "models",
    "o": "output",
    "q": "quiet",
    "r": "restarts",
    "s": "stats",
    "t": "parallel-mode",
    "v": "version",
    "V": "verbose",
    "W": "warn",
}
CONSEQUENCES = {"brave": "some", "cautious": "every", "query": "every"}
"""The values of `--enum-mode` that give the atoms in some or in every answer set."""
_PRESETS = ("auto", "frumpy", "jumpy", "tweety", "handy", "crafty", "trendy", "many")


def harm_of(name: str, value: str) -> str | None:
    """Why only the user may give the option, and no text from a folder."""
    if name == "tester" or (name == "configuration" and value.lower() not in _PRESETS):
        return "it can read a file"
    return "it sets a cap" if name == "time-limit" else None


def as_words(arguments: Arguments) -> list[str]:
    """As clingo takes them. `warn` is the one option that can be repeated, and holds its values with commas."""
    words = []
    for name, value in arguments.items():
        if value == "no" and TAKES[name] is Takes.NOTHING:
            words.append(f"--no-{name}")
        else:
            words += (f"--{name}{'=' * bool(each)}{each}" for each in (value.split(",") if name == "warn" else [value]))
    return words
