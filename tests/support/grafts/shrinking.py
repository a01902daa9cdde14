"""Makes a generated program smaller for as long as it fails in the same way."""

import re
from contextlib import suppress

from tests.support.grafts.grounding import RejectedError, TooLargeError
from tests.support.grafts.programs import MAX_ANSWERS
from tests.support.grafts.trials import GraftTrial
from tests.support.solving import load

LINE = r"(?m)^.+\n"
# Without its `#show`, a second file would fail for a reason that the docs state.
LINE_BUT_SHOW = r"(?m)^(?!#show).+\n"
ELEMENT = r"; [^;{}\n]+(?=;| })|(?<={ )[^;{}\n]+; "
LITERAL = r", [^;{}\n]+?(?=, |;| }|\.\n)"


def _smaller(grafted):
    for pattern in (LINE_BUT_SHOW if grafted.neighbour else LINE, ELEMENT, LITERAL):
        for field in ("instance", "encoding", "neighbour"):
            text = getattr(grafted, field)
            for found in re.finditer(pattern, text):
                yield grafted._replace(**{field: text[: found.start()] + text[found.end() :]})
    for name in grafted.constants:
        yield grafted._replace(constants={x: y for x, y in grafted.constants.items() if x != name})
    if len(grafted.steps) > 1:
        yield grafted._replace(steps=grafted.steps[:-1])


def _has_unseen_predicate(grafted):
    """An edit that adds `#show` hides a predicate that only the instance mentions, as the docs say."""
    return not load(grafted.instance)[0].signatures() <= load(grafted.encoding + grafted.neighbour)[0].signatures()


def shrunk(grafted, form, outcome, before_each_try=lambda: None):
    """A smaller program that clingo accepts, with the same outcome."""

    def has_outcome(candidate):
        before_each_try()
        with suppress(RejectedError, TooLargeError):
            candidate.grounded().answers(MAX_ANSWERS)
            return not _has_unseen_predicate(candidate) and (form, outcome) in GraftTrial(candidate).outcomes(only=form)
        return False

    while smaller := next(filter(has_outcome, _smaller(grafted)), None):
        grafted = smaller
    return grafted
