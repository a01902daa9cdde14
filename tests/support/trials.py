"""One random program, rewritten and held against the judge."""

import re
from collections import Counter

import clingo

from asp_lsp.analysis.verdicts import is_flagged
from asp_lsp.rewrite.roles import Style, Variant
from tests.support import judge
from tests.support.programs import sample
from tests.support.solving import answer_sets, rewritten


def everything(program, site):
    return True


MODES = {
    "refined": (Style(), is_flagged),
    "modular": (Style(Variant.MODULAR), is_flagged),
    "all": (Style(thorough=True), everything),
    "all modular": (Style(Variant.MODULAR, thorough=True), everything),
}


def judged(program):
    constants = {name: clingo.parse_term(value) for name, value in program.constants.items()}
    return judge.stable_models(
        program.encoding + program.facts, constants, reach=16 if "S =" in program.encoding else 4
    )


def mentioned_only(answers, encoding):
    """A rewrite that adds `#show` names the encoding's predicates, so those of the instance alone are hidden."""
    names = set(re.findall(r"-?\b[a-z]\w*", encoding))
    kept = Counter()
    for answer, times in answers.items():
        kept[frozenset(atom for atom in answer if atom.split("(")[0] in names)] += times
    return kept


def trial(seed, damage=lambda text: text):
    """The outcome in each mode. Only `wrong` and `not idempotent` are failures."""
    program = sample(seed)
    try:
        expected = judged(program)
    except judge.TooLargeError:
        return dict.fromkeys(MODES, "too large for the judge")
    outcomes = {}
    for mode, (style, wanted) in MODES.items():
        result = rewritten(program.encoding, style, wanted=wanted)
        if result.refused or not result.rewritten:
            outcomes[mode] = f"refused: {result.refused[0].reason}" if result.refused else "nothing to rewrite"
            continue
        shown = mentioned_only(expected, program.encoding) if result.adds_shows else expected
        text = damage(result.text) + program.facts
        if answer_sets(text, program.constants) == shown:
            outcomes[mode] = "same"
        else:
            outcomes[mode] = (
                "same with --eq=0" if answer_sets(text, program.constants, ["--eq=0"]) == shown else "wrong"
            )
        if outcomes[mode] != "wrong" and rewritten(result.text, style, wanted=wanted).text != result.text:
            outcomes[mode] = "not idempotent"
    return outcomes
