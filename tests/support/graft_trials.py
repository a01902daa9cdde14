"""Every edit that claims to keep the answer sets, and `compile`, held against clingo on one program."""

import random
import re
from contextlib import suppress
from functools import cache, cached_property
from itertools import product

from asp_lsp.analysis.aggregates.lost_externals import lost_externals
from asp_lsp.analysis.aggregates.verdicts import is_flagged
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.index.conditional_sums import all_sites
from asp_lsp.analysis.index.program import Options, Program
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.lints.fixes.bulk import rewrite_file
from asp_lsp.lints.fixes.safety_net import checked_edits
from asp_lsp.lints.registry import diagnose
from asp_lsp.refusal import RefusalError
from asp_lsp.solver.probed_sites import sites_to_translate
from asp_lsp.solver.probes import Probes
from asp_lsp.solver.source import base_request
from asp_lsp.solver.tasks import Tasks
from asp_lsp.syntax.document import Document, apply_edits
from asp_lsp.syntax.nodes import External, Signature
from tests.support.graft_aggregates import TRUE_EXTERNAL
from tests.support.grafts import LARGE_DIGITS, MAX_ANSWERS, MAX_RULES
from tests.support.grounding import Grounded, RejectedError, TooLargeError
from tests.support.solving import load

FAILED = "FAILED"
CAUGHT_BY_THE_NET = "failed its check"
MARKS = ("may change the answer sets", "changes what clingo prints")
# None of these changes what a ground program means, so a difference between them is a fault of the solver.
SOLVER_OPTIONS = ((), ("--eq=0",), ("--trans-ext=all",), ("--eq=0", "--no-gamma"))


def _refusal(reason):
    general = re.sub(r"`[^`]*`", "_", re.sub(r"-?\d+", "N", reason.removeprefix("Not rewritten: ").rstrip(".")))
    return f"{'caught by the net' if CAUGHT_BY_THE_NET in reason else 'refused'}: {general[:110]}"


class GraftTrial:
    def __init__(self, grafted):
        self.grafted = grafted
        self.text = grafted.encoding + grafted.instance
        self.program, self.document = load(grafted.encoding)
        self.results = {}
        """What each form wrote."""
        self._compare = cache(self._outcome_and_lost_facts)
        self._expected = cache(self._original_answers)

    def _original_answers(self, options):
        grounded = Grounded(self.text, self.grafted.constants, MAX_RULES, options)
        self._facts = [atom for atom, is_fact in grounded.atoms().items() if is_fact]
        return grounded.answers(MAX_ANSWERS * 4)

    @cached_property
    def whole(self):
        """The program with its instance and its `-c` values, as `compile` gets it."""
        constants = load("".join(f"#const {name} = {value}." for name, value in self.grafted.constants.items()))[0]
        options = Options({each.tree.name.name: each.tree.value for each in constants.statements})
        return Program([Document(self.text)], options)

    def _compared(self, form, text, constants):
        outcome, lost = self._compare(text, tuple(constants.items()))
        return self._with_lost_facts(lost, form) if lost else outcome

    def _outcome_and_lost_facts(self, text, constants):
        self._expected(())
        try:
            for options in SOLVER_OPTIONS:
                grounded = Grounded(text, dict(constants), 40 * MAX_RULES, options)
                lost = list(filter(grounded.is_guessed, self._facts))
                with suppress(TooLargeError):
                    if grounded.answers(MAX_ANSWERS * 4) in map(self._expected, dict.fromkeys([(), options])):
                        return (f"clingo is wrong: same with {' '.join(options)}", []) if options else ("same", lost)
        except RejectedError as error:
            return f"{FAILED}: clingo rejects it: {re.sub(r'^<.*?: (error: )?', '', str(error)).splitlines()[0]}", []
        except TooLargeError:
            return f"{FAILED}: grounding does not end", []
        return self._lost_external(text, dict(constants)) or f"{FAILED}: other answer sets", []

    def _lost_external(self, text, constants):
        """The outcome, if forcing the external with a constraint, which clingo cannot lose, removes the difference."""

        def answers(program, force):
            forced = program.replace(TRUE_EXTERNAL, "{ x }. :- not x.") if force else program
            return Grounded(forced, constants if program is text else self.grafted.constants, 40 * MAX_RULES).answers(
                MAX_ANSWERS * 4
            )

        if TRUE_EXTERNAL not in self.text or answers(text, force=True) != answers(self.text, force=True):
            return None
        sites = (site for statement in self.whole.statements for site in all_sites(statement))
        if any(lost_externals(self.whole, site) for site in sites):
            return "clingo is wrong: it loses an external, and we warn of that"
        if answers(text, force=False) == answers(self.text, force=True):
            return "clingo is wrong: it loses an external in the original, and we do not warn"
        return f"{FAILED}: clingo loses an external in the result"

    def _with_lost_facts(self, lost, form):
        """An edit does not see the instance, so it keeps the facts that gringo derives with every instance."""
        signatures = (Signature("-" * atom.negative + atom.name, len(atom.arguments)) for atom in lost)
        if form.startswith("compile"):
            return f"{FAILED}: a fact is no fact any more"
        if not any(is_fixed(self.program, each) for each in signatures):
            return "same, but an atom that only this instance made a fact is left to the solver"
        if "modular" in form:
            return "same, but what follows from a saturated predicate is left to the solver"
        return f"{FAILED}: a fact is no fact any more"

    def _edited(self, form, text):
        self.results[form] = text
        # The program does not mention these names, so no value for them may matter.
        mentioned = re.findall(r"\w+", " ".join(["not", self.text, *self.grafted.constants.values()]))
        written = set(re.findall(r"\b_*[a-z]\w*", text)).difference(mentioned)
        constants = self.grafted.constants | dict.fromkeys(sorted(written), "1")
        if text.count("[true]") > self.text.count("[true]"):
            # clingo has no other way to write the value of an external.
            if "true" in self.grafted.constants:
                return "documented limit: an unseen `-c true=..` reaches `[true]`"
            constants.pop("true", None)
        outcome = self._compared(form, f"{text}\n{self.grafted.instance}", constants)
        if "Integer overflow" in outcome and LARGE_DIGITS in repr([self.grafted.instance, self.grafted.constants]):
            return "documented limit: clingo stops with an overflow on large weights out of sight"
        return outcome

    def _rewrite(self, form, modular, everything):
        result = rewrite_file(self.program, self.document, modular=modular, everything=everything)
        yield from {_refusal(each.reason) for each in result.refused}
        if result.rewritten:
            yield self._edited(form, result.text)
        if result.rewritten and not result.refused and form == "rewrite":
            program, _ = load(result.text)
            if any(is_flagged(program, site) for site in program.sites()):
                yield f"{FAILED}: the result is flagged again"

    def _task(self, sites, **request):
        request.update(base_request(self.whole, run_scripts=False), probes=Probes(self.whole, sites=sites).request)
        return Tasks(request, lambda stage: None)

    def _compile(self, form, modular):
        sites = sites_to_translate(self.whole, modular=modular)
        self.results[form] = self._task(sites, modular=modular, format="text").compile()["output"]
        yield self._compared(form, self.results[form], {})

    def _fixes(self, form):
        """One fix for each code, through the check that the editor's fixes pass."""
        findings, rng = diagnose(self.program, self.document), random.Random(self.text)
        rng.shuffle(findings)
        for code, finding in {each.code: each for each in findings}.items():
            fixes = [fix for fix in finding.fixes() if not any(mark in fix.title for mark in MARKS)]
            for fix in rng.sample(fixes, min(len(fixes), 1)):
                try:
                    if fix.refusal:
                        raise RefusalError(fix.refusal)
                    text = apply_edits(self.document.text, checked_edits(self.program, self.document, fix, [finding]))
                    yield f"{self._edited(f'{form}: {fix.title}', text)} ({code})"
                except RefusalError as refusal:
                    yield f"{_refusal(str(refusal))} ({code})"

    def _verdicts(self, form):
        if any(map(unsafe_variables, self.whole.statements)):
            yield f"{FAILED}: a safe variable is called unsafe"
        sites = [site for site in self.whole.sites() if not isinstance(site.statement.tree, External)]
        shapes = {sites[number]: shape for number, shape, _ in self._task(sites, text=None).check()["verdicts"]}
        non_convex = [site for site, shape in shapes.items() if shape == "non-convex"]
        if non_convex:
            yield "non-convex on the ground"
        # On the ground, `not not p` is an atom of its own, so a witness may rest on `p` and `not p` at once.
        exact = (site for site in non_convex if "not not" not in site.statement.text)
        if not all(is_flagged(self.whole, site) for site in exact if site in self.whole.sites()):
            yield f"{FAILED}: non-convex on the ground, but not flagged"

    def outcomes(self, only=None):
        """Pairs of a form and what came of it."""
        forms = {"verdict": (self._verdicts,), "fix": (self._fixes,)}
        for modular, everything in product((False, True), repeat=2):
            forms["rewrite" + " --modular" * modular + " --all" * everything] = (self._rewrite, modular, everything)
            forms["compile" + " --modular" * modular] = (self._compile, modular)
        for form, (run, *arguments) in forms.items():
            try:
                yield from ((form, outcome) for outcome in (run(form, *arguments) if only in (None, form) else ()))
            except Exception as error:
                yield form, f"{FAILED}: {type(error).__name__}: {str(error).splitlines()[0][:80] if str(error) else ''}"


def _shorter(text):
    """The text without one line, or without one element or literal."""
    for pattern in (r"(?m)^.+\n", r"; [^;{}\n]+(?=;| })|(?<={ )[^;{}\n]+; ", r", [^;{}\n]+?(?=, |;| }|\.\n)"):
        yield from (text[: found.start()] + text[found.end() :] for found in re.finditer(pattern, text))


def shrunk(grafted, form, outcome, before_each_try=lambda: None):
    """A smaller program that clingo accepts, with the same outcome."""

    def has_outcome(candidate):
        before_each_try()
        with suppress(RejectedError, TooLargeError):
            Grounded(candidate.encoding + candidate.instance, candidate.constants, MAX_RULES).answers(MAX_ANSWERS)
            return (form, outcome) in GraftTrial(candidate).outcomes(only=form)
        return False

    while True:
        candidates = [
            *(grafted._replace(instance=text) for text in _shorter(grafted.instance)),
            *(grafted._replace(encoding=text) for text in _shorter(grafted.encoding)),
            *(
                grafted._replace(constants={x: y for x, y in grafted.constants.items() if x != name})
                for name in grafted.constants
            ),
        ]
        if not (smaller := next(filter(has_outcome, candidates), None)):
            return grafted
        grafted = smaller
