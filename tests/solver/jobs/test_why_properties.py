"""On random programs, clingo confirms that each conflict has no answer set, and that it has no part to spare."""

import random
import re
from collections import Counter
from typing import NamedTuple

import clingo

from asp_lsp.solver.child import why
from asp_lsp.solver.instrument.checks import Kind
from asp_lsp.solver.jobs.why import Why
from tests.support.running import performed

PROGRAMS = 150


class Rule(NamedTuple):
    head: str
    body: str
    dropped: str | None = None
    """The head that is left when the check is dropped: empty for a constraint. None if the rule is no check."""
    is_loop: bool = False

    def text(self, binding=None):
        return f"{self.head} :- {self.body}{''.join(f'; {name}={value}' for name, value in (binding or {}).items())}."


def random_rule(rng):
    def literal(variable="X"):
        term = rng.choice([variable] * 3 + [f"{variable}+1", "1", "2"])
        return f"{rng.choice(['', 'not ', 'not '])}{rng.choice('aabbc')}({term})"

    body = "; ".join(["d(X)", *(literal() for _ in range(rng.randint(0, 2)))])
    low, high, guess = rng.randint(0, 2), rng.randint(1, 3), rng.choice("ab")
    choice, weighted = f"{{ {guess}(Y) : d(Y), Y != X }}", f"#sum {{ Y : {guess}(Y) : d(Y), Y >= X }}"
    return rng.choice(
        [
            Rule("", f"{body}; {literal()}", ""),
            Rule("", f"{body}; d(Y); X < Y; {literal('Y')}", ""),
            Rule("", f"{body}; #count {{ Y : {guess}(Y), Y != X }} {rng.choice('<>')} 1", ""),
            Rule(f"not {guess}(X)", body, ""),
            Rule("X < 3", f"{body}; {literal()}", ""),
            Rule(f"{guess}(Y) : d(Y), Y > X", f"d(X); X < {high + 1}", "disjunction"),
            Rule(f"{low} {choice} {high}", "d(X)", choice),
            Rule(f"{weighted} >= {low}", "d(X)", weighted),
            Rule("c(X)", f"d(X); {literal().replace('c(', 'a(')}"),
            Rule("-c(X)", f"d(X); {literal().replace('c(', 'b(')}"),
            Rule("o(X)", f"{body}; not o({rng.choice(['X', 'X+1', '4-X', 'X-1+2*(X/3)'])})", "{ o(X) }", is_loop=True),
        ][:: rng.choice([1, -1])][: rng.randint(6, 11)]
    )


def has_answer_set(text):
    control = clingo.Control(["--warn=none"])
    control.add(text)
    control.ground([("base", [])])
    return control.solve().satisfiable


def with_only(start, rules, parts, loops_are_checks):
    """The program with every check dropped, and then these instances put back."""
    lines = [start]
    for number, rule in enumerate(rules):
        if rule.dropped is None or (rule.is_loop and not loops_are_checks):
            lines.append(rule.text())
        elif rule.dropped == "disjunction":
            lines.append(rule._replace(head=f"off({number},X); {rule.head}").text())
        elif rule.dropped:
            lines.append(rule._replace(head=rule.dropped).text())
    return "\n".join(lines).replace("-c(", "neg(") + "".join(parts)


def parts_of(job, rules):
    parts = {f":- {'not ' * each.holds}{each.atom}." for each in job.expected}
    for culprit in job.conflict:
        number = culprit.place.line - 2
        if culprit.kind is Kind.CLASH:
            parts |= {f":- c({x}), neg({x})." for x in re.findall(r"clashes with `-?c\((\d)\)`", culprit.message)}
        elif culprit.kind is not Kind.DERIVATION:
            assert culprit.ground_rules
            is_disjunction = rules[number].dropped == "disjunction"
            parts |= {
                f":- off({number},{each['X']})." if is_disjunction else rules[number].text(each)
                for each in culprit.ground_rules
            }
    return parts


def test_conflicts_are_minimal(monkeypatch):
    seen = Counter()
    for seed in range(PROGRAMS):
        rng = random.Random(seed)
        # Every other program takes the path of a large one.
        monkeypatch.setattr(why, "_MANY_GROUND_RULES", 0 if seed % 2 else 2000)
        monkeypatch.setattr(why, "_FEW_GROUND_RULES", 0)
        monkeypatch.setattr(why, "_LONG_STREAK", 1 if seed % 3 else 50)
        start = f"d(1..3). {{ a(1..{rng.randint(2, 3)}); b(1..3) }}."
        rules = [random_rule(rng) for _ in range(rng.randint(2, 7))]
        expect = [rng.choice(["a(3)", "not a(1)", "c(1)", "not c(2)", "b(2)"]) for _ in range(rng.choice([0, 0, 1, 2]))]
        text = "\n".join([start, *(rule.text() for rule in rules)])
        job = performed(Why, text, expect=expect)
        whole = text + "".join(f":- not {each}." for each in expect)
        assert job.result == ("satisfiable" if has_answer_set(whole) else "unsatisfiable"), (text, job.message)
        if job.result == "satisfiable":
            continue
        assert job.minimal, text
        assert job.conflict or (job.expected == [("c(1)", True)] and "\nc(X)" not in text), text
        kinds, parts = {each.kind for each in job.conflict}, parts_of(job, rules)
        loops_are_checks = Kind.ODD_LOOP in kinds or kinds <= {Kind.DERIVATION}
        assert not has_answer_set(with_only(start, rules, parts, loops_are_checks)), (text, expect, parts)
        for part in parts:
            assert has_answer_set(with_only(start, rules, parts - {part}, loops_are_checks)), (text, expect, part)
        seen.update(kinds)
    assert seen.keys() == set(Kind), seen
