"""Ranks the places that may have caused a conflict, and says of each what is wrong there."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from math import log2
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import is_fact
from asp_lsp.analysis.index.program import Program, declaration_of, include_of, signature_directive
from asp_lsp.analysis.index.program_parts import is_incremental
from asp_lsp.analysis.names.meant_predicates import meant_predicate
from asp_lsp.analysis.terms.unification import atom_pattern, unifies
from asp_lsp.analysis.values.inputs import has_instance, is_input
from asp_lsp.lints.model import Finding, Place, Related
from asp_lsp.navigation.atoms import definition_of, facts_of, place_of, read_value, read_values
from asp_lsp.phrases import listed, with_values
from asp_lsp.reasons.findings import Ending, Lead, Link
from asp_lsp.solver.atom_text import group_of
from asp_lsp.solver.instrument.checks import Kind
from asp_lsp.solver.instrument.rulebook import NumberedRules
from asp_lsp.solver.jobs.culprits import Culprit
from asp_lsp.solver.messages import WhyResult
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.lexer import IDENTIFIER
from asp_lsp.syntax.statement import Statement

_SLIPS = ("undefined-predicate", "unset-constant", "lone-variable", "unshared-variable", "never-holds")
LIKELIEST = 3
"""So many causes are always shown."""
_SHOWN_FACTS = 8
_FEW_LINES = 2
_NAME = re.compile(IDENTIFIER)


class Weight(IntEnum):
    """How likely a kind of place is to be the mistake. The order comes from `benchmarks/causes.py`."""

    DEAD_END = 100
    """A needed atom fails on something that a sound program would not have, such as an unset constant."""
    SLIP = 90
    """The same in a rule that the conflict depends on."""
    BARREN_RULE = 78
    BLAMED_FACTS = 75
    MISSING_FACT = 72
    FAILING_LITERAL = 70
    ASKING_FACT = 69
    DECISIVE_CHECK = 68
    CONSTANT = 65
    RULE_BELOW = 60
    RANGE = 57
    ON_THE_WAY = 56
    FURTHER_FACTS = 54
    IDLE_RULE = 50
    OTHER_CHECK = 40


_LOSS_FOR_EACH_ALIKE = 6
"""So that one kind of place does not crowd out the others."""
_GAIN_FOR_TWICE_THE_LENGTH = 4
"""A long rule has more room for a mistake."""
_USUAL_LENGTH = 40


class Cause(NamedTuple):
    place: Place
    message: str
    notes: Sequence[Related] = ()
    culprit: Culprit | None = None
    """Set for a statement of the conflict."""
    finding: str = ""
    """What its message says besides the culprit's own."""


def _quoted(atoms: Sequence[str], most: int = _SHOWN_FACTS) -> str:
    return listed(atoms, "`{}`".format, most=most)


def _sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def _by_line(facts: dict[str, Place]) -> list[tuple[Place, list[str]]]:
    found: dict[str, tuple[Place, list[str]]] = {}
    for atom, place in facts.items():
        found.setdefault(place.where, (place, []))[1].append(atom)
    return list(found.values())


class _Ranking:
    def __init__(self, program: Program, rules: NumberedRules, found: WhyResult) -> None:
        self._program, self._rules, self._found = program, rules, found
        self._ranked: list[tuple[int, Cause]] = []
        self._checks: list[tuple[int, Cause]] = []
        self._involved: dict[Place, int] = {}
        """The statements that have turned up, with the weight of their constants."""
        atoms = read_values([*(found.blamed or ()), *(atom for lead in found.leads for atom in lead.facts)])
        self._facts = facts_of(program, atoms)
        self._noted: set[str] = set()

    def _add(self, weight: int, place: Place, message: str, notes: Sequence[Related] = ()) -> None:
        self._ranked.append((weight, Cause(place, message, notes)))

    def causes(self, conflict: Sequence[Culprit]) -> list[Cause]:
        for lead in self._found.leads:
            self._of_lead(lead)
        self._of_blamed_facts()
        for culprit in conflict:
            weight = Weight.OTHER_CHECK if culprit.is_decisive is False else Weight.DECISIVE_CHECK
            self._checks.append((weight, Cause(culprit.place, culprit.message, self._footing(culprit), culprit)))
            domains = dict.fromkeys(x for atom, x in culprit.facts.items() if atom in culprit.domain)
            for place in (each for each in domains if ".." in each.one_line):
                self._add(Weight.RANGE, place, "The conflict depends on this range.")
            self._involved.update(dict.fromkeys([culprit.place, *culprit.facts.values()], Weight.CONSTANT))
        self._of_rules_below()
        self._of_last_step()
        self._of_slips([each.place for each in conflict])
        self._of_constants()
        alike: Counter[int] = Counter()
        scores = []
        for kind, cause in sorted(self._merged(), key=lambda each: (-each[0], -_gain(each[1].place))):
            is_sure = kind >= Weight.SLIP - 1
            scores.append((kind + (0 if is_sure else _gain(cause.place)) - alike[kind] * _LOSS_FOR_EACH_ALIKE, cause))
            alike[kind] += not (is_sure or kind == Weight.BLAMED_FACTS)
        return _without_repeats([cause for _, cause in sorted(scores, key=lambda each: -each[0])])

    def _merged(self) -> list[tuple[int, Cause]]:
        """Each statement of the conflict once, with the best that is said of its line, and each other line once."""
        best: dict[str, tuple[int, Cause]] = {}
        for weight, cause in sorted(self._ranked, key=lambda each: -each[0]):
            holder = next((x for _, x in self._checks if _inside(cause.place, x.place)), cause)
            best.setdefault(f"{holder.place.where} {holder.culprit and holder.place.span}", (weight, cause))
        merged = []
        for weight, check in self._checks:
            more, inner = best.pop(f"{check.place.where} {check.place.span}", (0, check))
            if more > Weight.DECISIVE_CHECK and check.culprit and check.culprit.kind is not Kind.DERIVATION:
                said, notes = f"{check.message} {inner.message}", [*inner.notes, *check.notes]
                check = Cause(check.place, said, notes, check.culprit, inner.message)
            merged.append((max(weight, more), check))
        return merged + list(best.values())

    # Facts

    def _of_blamed_facts(self) -> None:
        blamed = {atom: self._facts[atom] for atom in self._found.blamed or () if atom in self._facts}
        lines = _by_line(blamed)
        self._noted.update(blamed)
        if len(lines) <= _FEW_LINES:
            for place, atoms in lines:
                is_like_first = group_of(atoms[0]) == group_of(lines[0][1][0])
                others = [each for each in blamed if each not in atoms]
                message = f"The conflict rests on {_quoted(atoms)}" + (f", with {_quoted(others)}" if others else "")
                self._add(Weight.BLAMED_FACTS if is_like_first else Weight.FURTHER_FACTS, place, f"{message}.")
        else:
            notes = [Related(place, _quoted(atoms)) for place, atoms in lines[1:]]
            message = f"The conflict rests on {len(blamed):,} facts, and needs each. Here: {_quoted(lines[0][1])}."
            self._add(Weight.BLAMED_FACTS, lines[0][0], message, notes)

    def _footing(self, culprit: Culprit) -> list[Related]:
        """The facts that no note before has named."""
        facts = {atom: place for atom, place in culprit.facts.items() if atom not in self._noted}
        known = set(map(group_of, self._noted))
        self._noted.update(facts)
        domain = {
            atom: place for atom, place in facts.items() if atom in culprit.domain and group_of(atom) not in known
        }
        others = {atom: place for atom, place in facts.items() if atom not in culprit.domain}
        verb = "rests on" if self._found.blamed is None else "also uses"
        notes = [Related(place, f"{verb} {_quoted(atoms)}") for place, atoms in _by_line(others)]
        notes += (Related(place, f"ranges over {_quoted(atoms, 4)}") for place, atoms in _by_line(domain))
        if notes and culprit.has_more_facts:
            notes[-1] = notes[-1]._replace(message=f"{notes[-1].message}; further facts are left out")
        return notes

    # Leads

    def _note(self, link: Link) -> Related:
        rule, span, values, reason, _ = link.failure
        start = f"`{link.atom}` would come from this rule, but " if link.atom else ""
        return Related(self._rules.place(rule, span), start + with_values(values, reason))

    def _of_lead(self, lead: Lead) -> None:
        notes = list(map(self._note, lead.trail))
        for link in lead.trail:
            self._involved.setdefault(self._rules.place(link.failure.rule), Weight.CONSTANT - (not lead.is_needed) * 20)
        signature = n.Signature(*lead.predicate) if lead.predicate else None
        if not notes:
            return
        *above, (place, said) = notes
        said = _sentence(said)
        sure = Weight.DEAD_END if lead.is_needed else Weight.SLIP
        usual = Weight.FAILING_LITERAL if lead.is_needed else Weight.IDLE_RULE
        if lead.ending is Ending.UNDEFINED_PREDICATE and signature:
            self._add(sure, place, self._undefined(signature), above)
        elif lead.ending is Ending.EXTERNAL:
            self._add(sure, place, f"`{lead.subject}` is external, and so false unless something sets it.", above)
        elif lead.ending is Ending.NO_VALUE:
            known = next((x.message for x in self._slips if x.code == "unset-constant" and _inside(x.place, place)), "")
            self._add(sure if known else usual, place, f"{known} {said}".strip(), above)
        elif lead.ending is Ending.BLOCKING_FACT:
            for fact, atoms in _by_line({x: self._facts[x] for x in lead.facts if x in self._facts})[:1]:
                blocked = f"`{lead.trail[-1].atom}`" if lead.trail[-1].atom else "an element"
                self._add(
                    usual + 10, fact, f"{_quoted(atoms)} keep{'s' * (len(atoms) == 1)} {blocked} from holding.", notes
                )
            self._add(usual, place, said, above)
        elif lead.ending in (Ending.MISSING_FACT, Ending.NO_RULE) and signature:
            self._missing(lead, signature, notes, usual)
        elif lead.ending is Ending.ASKING_FACT:
            for atom in self._facts.keys() & lead.facts:
                self._add(
                    Weight.ASKING_FACT, self._facts[atom], f"`{atom}` asks for `{lead.subject}`, which cannot hold."
                )
        elif lead.ending is Ending.BARREN_RULE:
            weight = Weight.BARREN_RULE if lead.is_needed else Weight.FAILING_LITERAL
            is_one = signature and not signature.arity
            self._add(weight, place, said if is_one else f"`{signature}` has no atom at all. {said}", above)
        elif lead.ending is Ending.CYCLE:
            self._add(usual - 1, place, f"{said} That leads in a circle, with no way in.", above)
        else:
            self._add(usual, place, said, above)
        for note in reversed(above) if lead.is_needed else ():
            self._add(Weight.ON_THE_WAY, note.place, _sentence(note.message))

    def _undefined(self, signature: n.Signature) -> str:
        program = self._program
        if meant := meant_predicate(program, signature, complete=True):
            return f"No fact or rule gives `{signature}`. Did you mean `{meant}`?"
        if is_input(program, signature) and not has_instance(program):
            return f"No fact or rule gives `{signature}`. If it is an input, the program lacks its instance."
        return f"No fact or rule gives `{signature}`."

    def _missing(self, lead: Lead, signature: n.Signature, notes: list[Related], weight: int) -> None:
        nothing = "No fact or rule gives" if self._program.rules(signature) else "There is no fact"
        self._add(weight, notes[-1].place, _sentence(notes[-1].message), notes[:-1])
        similar = {atom: self._facts[atom] for atom in lead.facts if atom in self._facts}
        if lead.is_needed and (place := next(iter(similar.values()), None) or definition_of(self._program, signature)):
            near = f" The nearest: {_quoted(list(similar))}." if similar else ""
            self._add(
                Weight.MISSING_FACT if lead.ending is Ending.MISSING_FACT else Weight.ON_THE_WAY,
                place,
                f"{nothing} `{lead.subject}`.{near}",
                notes,
            )
            self._involved.setdefault(place, Weight.CONSTANT)
        if lead.is_needed and len(notes) == 1:
            for place in self._taken_for_effects(signature, lead.subject, lead.trail[0].failure.rule):
                message = (
                    f"Nothing derives `{lead.subject}`. This constraint mentions it, but a constraint derives nothing."
                )
                self._add(weight + 1, place, message, notes)

    def _taken_for_effects(self, signature: n.Signature, atom: str, check: int) -> Iterator[Place]:
        """Beginners write what should follow from a body at its end, in a constraint."""
        program, wanted = self._program, read_value(atom)
        for statement in sorted(program.using(signature), key=program.position) if wanted else ():
            tree = statement.tree
            if isinstance(tree, n.Rule) and not tree.head and statement is not self._rules.statements[check]:
                last = n.positive_atom(tree.body[-1])
                if not last or program.rules(signature) or not unifies(atom_pattern(last, program.environment), wanted):
                    continue
                if any(isinstance(each, n.Function | n.Binary) for each in last.functions[0].arguments):
                    yield Place.of(statement, last)

    # What the text tells

    def _of_last_step(self) -> None:
        program = self._program
        if is_incremental(program) and "imax" in program.environment.constants:
            declared = program.table(declaration_of).items()
            lines = [each for each, x in declared if isinstance(x, n.Const) and x.name.name == "imax"]
            lines += (each for each, include in program.table(include_of).items() if include.builtin)
            message = "`imax` ends the search at this conflict's step. A later one may have an answer set."
            # A `#const` that `-c` overrides is not the cause, so the `#include` stands for the option.
            line = lines[-1] if "imax" in program.options.constants else lines[0]
            self._add(Weight.BLAMED_FACTS + 1, place_of(line), message)

    def _of_rules_below(self) -> None:
        through = dict.fromkeys(rule for each in self._found.evidence.values() for rule in each.through)
        for number in through:
            place, tree = self._rules.place(number), self._rules.statements[number].tree
            if isinstance(tree, n.Rule):
                weight = Weight.FURTHER_FACTS if isinstance(tree.head, n.Aggregate) else Weight.RULE_BELOW
                self._add(weight, place, "The conflict goes through this rule.")
            elif isinstance(tree, n.External) and tree.value:
                self._add(Weight.FAILING_LITERAL, place, "The conflict depends on the value of this external atom.")
            self._involved.setdefault(place, Weight.CONSTANT)

    @cached_property
    def _slips(self) -> list[Finding]:
        # The JSON of every job loads this module, and the lints take longer to load than a small run does.
        from asp_lsp.lints.registry import diagnose

        return [x for each in self._program.documents for x in diagnose(self._program, each) if x.code in _SLIPS]

    def _of_slips(self, conflict: Collection[Place]) -> None:
        program = self._program
        below = [n.Signature(*each) for each in self._found.below]
        near = {*conflict, *self._involved, *(place_of(x) for each in below for x in program.rules(each))}
        by_anchor = defaultdict(list)
        for place in near:
            by_anchor[place.anchor].append(place)
        codes: set[str] = set()
        for slip in self._slips:
            holders = [each for each in by_anchor[slip.place.anchor] if _inside(slip.place, each)]
            # A variable that stands alone is often meant, and of a check's own atoms the leads say more.
            is_weak = slip.code == "lone-variable" and "Did you mean" not in slip.message
            if holders and not ((is_weak or slip.code == "never-holds") and holders[0] in conflict):
                self._add(
                    Weight.IDLE_RULE if is_weak or slip.code in codes else Weight.SLIP - 1, slip.place, slip.message
                )
                codes.update([slip.code] * (not is_weak))
        shown = {each.signature for each in program.table(signature_directive).values()}
        for signature in below:
            for other in program.spelled_like(signature):
                is_alike = (
                    len(other.name + signature.name) > 2
                    or other.name == signature.name
                    or not program.is_defined(signature)
                )
                is_alike &= other.name.lstrip("-") != signature.name.lstrip("-") or other.name == signature.name
                if (
                    is_alike
                    and not program.using(other)
                    and other not in shown
                    and (at := definition_of(program, other))
                ):
                    self._add(Weight.SLIP, at, f"No rule uses `{other}`. Did you mean `{signature}`?")

    def _of_constants(self) -> None:
        program = self._program
        declared = {x.name.name: each for each, x in program.table(declaration_of).items() if isinstance(x, n.Const)}
        for place, weight in self._involved.items() if declared else ():
            for name in sorted(declared.keys() & _NAME.findall(place.one_line)):
                if name not in program.options.constants:
                    self._add(weight, place_of(declared[name]), f"The conflict depends on the value of `{name}`.")


def _gain(place: Place) -> float:
    if not isinstance(rule := place.anchor, Statement) or is_fact(rule) or not isinstance(rule.tree, n.Rule):
        return 0
    return _GAIN_FOR_TWICE_THE_LENGTH * log2(len(place_of(rule).one_line) / _USUAL_LENGTH)


def _inside(inner: Place, outer: Place) -> bool:
    return inner.document is outer.document and outer.span[0] <= inner.span[0] < outer.span[1]


def _without_repeats(causes: list[Cause]) -> list[Cause]:
    """A note goes if an earlier cause has it, or if it leads to a statement that is shown anyway."""
    said = {(each.place, each.message.rstrip(".").lower()) for each in causes[:LIKELIEST]}
    checks = [each.place for each in causes if each.culprit]
    found = []
    for cause in causes:
        notes = [x for x in cause.notes if (x.place, x.message.lower()) not in said]
        notes = [x for x in notes if cause.culprit or not any(_inside(x.place, check) for check in checks)]
        said.update((each.place, each.message.lower()) for each in notes)
        found.append(cause._replace(notes=notes))
    return found


def causes_of(program: Program, rules: NumberedRules, found: WhyResult, conflict: Sequence[Culprit]) -> list[Cause]:
    return _Ranking(program, rules, found).causes(conflict)
