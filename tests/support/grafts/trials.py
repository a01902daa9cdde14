"""Every edit that claims to keep the answer sets, and `compile`, held against clingo on one program."""

import re
from functools import cached_property, partial
from itertools import product

from asp_lsp.analysis.aggregates.verdicts import is_flagged
from asp_lsp.analysis.graph.fixed_predicates import is_fixed
from asp_lsp.analysis.variables.safety import unsafe_variables
from asp_lsp.compiler.model import FormatError
from asp_lsp.syntax.nodes import External, Signature
from tests.support.compiling import compiled_program, ground_shapes
from tests.support.grafts import baits, edits
from tests.support.grafts.comparison import FAILED, Comparison
from tests.support.grafts.programs import LARGE_DIGITS, derived_predicates
from tests.support.solving import load
from tests.support.trials import CAUGHT_BY_THE_NET

DIFFERENCES = (f"{FAILED}: other", f"{FAILED}: another")


def _refusal(reason):
    general = re.sub(r"`[^`]*`", "_", re.sub(r"-?\d+", "N", reason.removeprefix("Not rewritten: ").rstrip(".")))
    return f"{f'{FAILED}: caught by the net' if CAUGHT_BY_THE_NET in reason else 'refused'}: {general[:110]}"


def _predicates(text):
    return load(text)[0].signatures()


class GraftTrial:
    """One generated program. Each form of edit gives outcomes, of which those that start with `FAILED` are faults."""

    def __init__(self, grafted):
        self.grafted = grafted
        self.program, self.document = edits.opened(grafted.encoding, "encoding.lp")
        self.results = {}
        """What each form wrote."""

    @cached_property
    def comparison(self):
        return Comparison(self.grafted)

    @cached_property
    def whole(self):
        return edits.with_instance(self.grafted)

    def _compared(self, form, changed):
        outcome, lost = self.comparison.outcome(changed)
        return self._with_lost_facts(lost, form) if lost else outcome

    def _with_lost_facts(self, lost, form):
        """An edit does not see the instance, so it keeps the facts that gringo derives with every instance."""
        signatures = (Signature("-" * atom.negative + atom.name, len(atom.arguments)) for atom in lost)
        if form.startswith("compile"):
            return f"{FAILED}: a fact is no fact any more"
        both = load(self.grafted.encoding + self.grafted.neighbour)[0]
        if not any(is_fixed(both, each) for each in signatures):
            return "same, but an atom that only this instance made a fact is left to the solver"
        if "modular" in form:
            return "same, but what follows from a saturated predicate is left to the solver"
        return f"{FAILED}: a fact is no fact any more"

    def _judged(self, form, edited, neighbour=None):
        """The outcomes of an edit of the encoding, and perhaps of one of the other file."""
        neighbour = neighbour or edits.Edited(self.grafted.neighbour, [])
        yield from dict.fromkeys(map(_refusal, edited.refusals + neighbour.refusals))
        changed = self.grafted._replace(encoding=edited.text, neighbour=neighbour.text)
        if changed != self.grafted:
            self.results[form] = edited.text + (neighbour.text and f"% The other file:\n{neighbour.text}")
            yield self._edited(form, changed, edited.keeps_external or neighbour.keeps_external)

    def _edited(self, form, changed, is_marked):
        original = self.grafted
        # The program does not mention these names, so no value for them may matter.
        mentioned = re.findall(r"\w+", " ".join(["not", original.text, *original.constants.values()]))
        if re.search(r"(?m)#external[^[\n]*$", original.text):
            # An external without a value has the term `false`, which a constant of that name would replace.
            mentioned.append("false")
        written = set(re.findall(r"\b_*[a-z]\w*", changed.text)).difference(mentioned)
        constants = original.constants | dict.fromkeys(sorted(written), "1")
        if changed.text.count("[true]") > original.text.count("[true]"):
            # clingo has no other way to write the value of an external.
            if "true" in original.constants:
                return "documented limit: an unseen `-c true=..` reaches `[true]`"
            constants.pop("true", None)
        changed = changed._replace(constants=constants)
        outcome = self._compared(form, changed)
        if "Integer overflow" in outcome and LARGE_DIGITS in repr([original.instance, original.constants]):
            return "documented limit: clingo stops with an overflow on large weights out of sight"
        # An external that a driver assigns cannot be replaced by a choice, so there the mark alone counts.
        is_excused = is_marked and outcome.startswith(DIFFERENCES)
        if is_excused and (original.steps or self.comparison.agrees_but_for_externals(changed)):
            return "marked: it keeps an external that clingo lost"
        if outcome.startswith(FAILED) and "modular" in form and self._takes_a_name_out_of_sight(changed):
            return "out of sight: the other file had a predicate with the name of a new one"
        return outcome

    def _takes_a_name_out_of_sight(self, changed):
        first, second = _predicates(self.grafted.encoding), _predicates(self.grafted.neighbour)
        return (_predicates(changed.encoding) - first) & second or (_predicates(changed.neighbour) - second) & first

    def _neighbour(self):
        return edits.opened(self.grafted.neighbour, "neighbour.lp")

    def _rewrite(self, form, **flags):
        edited = edits.rewritten(self.program, self.document, **flags)
        neighbour = self.grafted.neighbour and edits.rewritten(*self._neighbour(), **flags)
        yield from self._judged(form, edited, neighbour)
        if form == "rewrite" and edited.text != self.document.text and not edited.refusals:
            program, _ = load(edited.text)
            if any(is_flagged(program, site) for site in program.sites()):
                yield f"{FAILED}: the result is flagged again"

    def _fix_all(self, form):
        other = self.grafted.neighbour
        edited = edits.fixed_in_bulk(self.program, self.document, [other] if other else [])
        yield from self._judged(form, edited, other and edits.fixed_in_bulk(*self._neighbour(), [edited.text]))

    def _fixes(self, form):
        for code, title, edited in edits.quick_fixes(self.program, self.document):
            for outcome in self._judged(f"{form}: {title}", edited):
                if (
                    code == "minimized-assignment"
                    and outcome.endswith("other costs")
                    and self._lacks_only_a_zero(edited)
                ):
                    outcome = "documented limit: a sum without elements has no cost of 0"
                yield f"{outcome} ({code})"

    def _lacks_only_a_zero(self, edited):
        filled = self.grafted._replace(instance=self.grafted.instance + "#minimize { 0@0,z; 0@1,z; 0@2,z }.")
        return Comparison(filled).outcome(filled._replace(encoding=edited.text))[0] == "same"

    def _silencing(self, form):
        for edited in edits.silenced(self.program, self.document):
            yield from self._judged(form, edited)

    def _mendings(self, form):
        """clingo rejects the spoilt text, so its mended form is held against the text from before."""
        for spoilt in set(baits.spoilings(self.grafted.encoding)) - {self.grafted.encoding}:
            opened = edits.opened(spoilt, "encoding.lp")
            for code, title, edited in edits.quick_fixes(*opened, codes=("invalid-character", "other-dialect")):
                edited = edited._replace(text=self.grafted.encoding) if edited.refusals else edited
                outcomes = list(self._judged(f"{form}: {title}", edited)) or ["same text"]
                yield from (f"{outcome} ({code})" for outcome in outcomes)

    def _compile(self, form, modular):
        try:
            self.results[form] = compiled_program(self.whole, modular=modular)
        except FormatError as error:
            if LARGE_DIGITS not in repr(self.grafted):
                raise
            yield _refusal(str(error))
            return
        changed = self.grafted._replace(encoding=self.results[form], instance="", constants={})
        outcome = self._compared(form, changed)
        # `compile` changes no file, and promises the answer sets of the definition.
        is_lost = outcome.startswith(DIFFERENCES) and self.comparison.original_loses_an_external()
        if is_lost and self.comparison.agrees_but_for_externals(changed):
            outcome = "clingo is wrong: it loses an external in the original"
        yield outcome

    def _verdicts(self, form):
        if any(map(unsafe_variables, self.whole.statements)):
            yield f"{FAILED}: a safe variable is called unsafe"
        sites = [site for site in self.whole.sites() if not isinstance(site.statement.tree, External)]
        shapes = ground_shapes(self.whole, sites)
        non_convex = [site for site, shape in shapes.items() if shape == "non-convex"]
        if non_convex:
            yield "non-convex on the ground"
        # On the ground, `not not p` is an atom of its own, so a witness may rest on `p` and `not p` at once.
        exact = (site for site in non_convex if "not not" not in site.statement.text)
        if not all(is_flagged(self.whole, site) for site in exact if site in self.whole.sites()):
            yield f"{FAILED}: non-convex on the ground, but not flagged"

    def _files_share_only_facts(self):
        """Then each is no more than an instance to the other, which is what the refined rewrite allows."""
        texts = (self.grafted.encoding, self.grafted.neighbour)
        return not any(derived_predicates(one) & set(load(other)[0].usages) for one, other in (texts, texts[::-1]))

    def _forms(self):
        """Those whose promise covers the program."""
        grafted, forms = self.grafted, {}
        for modular, everything in product((True,) if grafted.neighbour else (False, True), (False, True)):
            name = "rewrite" + " --modular" * modular + " --all" * everything
            forms[name] = partial(self._rewrite, modular=modular, everything=everything)
        if not grafted.neighbour or self._files_share_only_facts():
            forms["check --fix"] = self._fix_all
        if not grafted.neighbour:
            forms |= {"fix": self._fixes, "silence": self._silencing, "mend": self._mendings}
        if not (grafted.neighbour or grafted.steps):
            forms["verdict"] = self._verdicts
            # The text that `compile` writes has no place for theory atoms.
            for modular in () if "#theory" in grafted.encoding else (False, True):
                forms["compile" + " --modular" * modular] = partial(self._compile, modular=modular)
        return forms

    def outcomes(self, only=None):
        """Pairs of a form and what came of it."""
        for form, run in self._forms().items():
            try:
                yield from ((form, outcome) for outcome in (run(form) if only in (None, form) else ()))
            except Exception as error:
                yield form, f"{FAILED}: {type(error).__name__}: {str(error).splitlines()[0][:80] if str(error) else ''}"
