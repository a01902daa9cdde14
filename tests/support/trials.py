"""One random program, rewritten and held against the judge."""

import re
from collections import Counter

import clingo

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.rewrite.roles import Style, Variant
from asp_lsp.rewrite.whole import is_flagged_aggregate
from tests.support import judge
from tests.support.compiling import compiled
from tests.support.linting import findings, fixed
from tests.support.programs import sample
from tests.support.solving import answer_sets, load, rewritten

CAUGHT_BY_THE_NET = "failed its check"
FAILURES = ("wrong", "not idempotent", "caught by the net")


def everything(program, site):
    return True


MODES = {
    "refined": (Style(), is_flagged_aggregate),
    "modular": (Style(Variant.MODULAR), is_flagged_aggregate),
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


def _compared(text, constants, expected):
    if answer_sets(text, constants) == expected:
        return "same"
    # Neither option changes what a ground program means, so a difference between them is a fault of the solver.
    options = (each for each in ("--eq=0", "--trans-ext=all") if answer_sets(text, constants, [each]) == expected)
    return next((f"same with {each}" for each in options), "wrong")


def _loses_an_external(text, *, possibly=False):
    program, document = load(text)
    return any(lost_externals(program, site, possibly=possibly) for site in program.sites(document))


def _is_clingos_own_fault(program, text):
    """Whether clingo loses an external in an aggregate that was left: by a warning, or as it did before."""
    if _loses_an_external(text):
        return True
    if not _loses_an_external(text, possibly=True) or re.search("#(avg|odd|even)", program.encoding):
        return False
    before, after = (answer_sets(each + program.facts, program.constants) for each in (program.encoding, text))
    return mentioned_only(before, program.encoding) == mentioned_only(after, program.encoding)


def trial(seed, damage=lambda text: text):
    """The outcome in each mode. Only those in `FAILURES` are faults."""
    program = sample(seed)
    try:
        expected = judged(program)
    except judge.TooLargeError:
        return dict.fromkeys(MODES, "too large for the judge")
    whole = program.encoding + program.facts
    outcomes = {
        f"compile {variant.value}": _compared(
            compiled(whole, program.constants, variant is Variant.MODULAR), {}, expected
        )
        for variant in Variant
    }
    for finding in findings(program.encoding, "pairwise-constraint"):
        # The other rules may have aggregates that clingo lacks or gets wrong, so the judge takes both sides.
        result = judged(program._replace(encoding=fixed(finding, "#count")))
        outcomes["pairwise"] = "same" if result == expected else "wrong"
    for mode, (style, wanted) in MODES.items():
        result = rewritten(program.encoding, style, wanted=wanted)
        if any(CAUGHT_BY_THE_NET in each.reason for each in result.refused):
            outcomes[mode] = "caught by the net"
            continue
        if result.refused or not result.rewritten:
            outcomes[mode] = (
                f"refused: {result.refused[0].reason.split(' on line')[0]}" if result.refused else "nothing to rewrite"
            )
            continue
        shown = mentioned_only(expected, program.encoding) if result.adds_shows else expected
        outcomes[mode] = _compared(damage(result.text) + program.facts, program.constants, shown)
        if outcomes[mode] == "wrong" and _is_clingos_own_fault(program, result.text):
            forced = damage(result.text).replace("#external e. [true]", "{ e }. :- not e.")
            if _compared(forced + program.facts, program.constants, shown) != "wrong":
                outcomes[mode] = "same but for the lost-external warning"
        if outcomes[mode] != "wrong" and rewritten(result.text, style, wanted=wanted).text != result.text:
            outcomes[mode] = "not idempotent"
    return outcomes
