"""Seeded programs that we did not shape: a slice of a real one, with aggregates put in and cycles through them."""

import random
import re
from contextlib import suppress

from asp_lsp.syntax import nodes as n
from tests.support.grafts import baits, layouts
from tests.support.grafts.aggregates import OUR_NAMES, AggregateWriter
from tests.support.grafts.grounding import Grounded, RejectedError, TooLargeError
from tests.support.grafts.hosts import OWN_FOLDERS, host
from tests.support.grafts.programs import LARGE_DIGITS, MAX_ANSWERS, MAX_RULES, Grafted
from tests.support.grafts.readers import Readers
from tests.support.solving import load

READERS = {
    "growing terms": Readers.growth,
    "costs": Readers.costs,
    "projection": Readers.projection,
    "theory atoms": Readers.theory,
    "conditional externals": Readers.external,
    "other directives": Readers.directive,
    "conditional disjuncts": Readers.disjunct,
}
SHARES = {
    "plain": 48,
    **dict.fromkeys(READERS, 3),
    "growing terms": 8,
    "unknown weights": 4,
    "seeming recursion": 3,
    "two files": 7,
    "multi-shot": 12,
}
"""The kinds of program, in percent."""
# The promise lets an edit see these, so none may stand in a file that is out of its sight.
MUST_BE_IN_SIGHT = re.compile(r"#const|#external|#project|#m..imi[sz]e|:~|tick\(")


class _Grafter(AggregateWriter):
    """Puts the aggregates into rules, and closes the cycles."""

    def rule(self):
        """Adds a rule with an aggregate, and returns a literal that depends on it."""
        ok, kind = self.ok, self.rng.random()
        rules = [
            each for each in self.pieces if each.heads and isinstance(each.tree, n.Rule) and each.text in self.lines
        ]
        if kind < (0.15 if self.aimed else 0.25) and rules:
            piece = self.rng.choice(rules)
            test = self.test(self.rng.choice([None, *piece.globals]))
            self.lines[self.lines.index(piece.text)] = f"{piece.text[:-1]}{';' if piece.tree.body else ' :-'} {test}."
            name, arity = piece.heads[0].signature
            return name + (f"({','.join('_' * arity)})" if arity else "")
        if 0.25 < kind < 0.35:
            binder = self.pick("G = 1..3", "g(G), 0 < G < 4", "g(G), 0 < G <= sz*sz", "0 < G < sz+1")
            self.declared["sz"] = "2"
            self.fact("g(1..3).")
            self.lines.append(f"{ok}(G) :- {binder}, {self.aggregate('G', self.pick('G', None))}.")
            return f"{ok}({self.pick('_', '1', '2')})"
        if 0.35 < kind < (0.38 if self.aimed else 0.5):
            self.lines.append(f"{self.pick(ok + '(S)', ok + '(S)', ok + '(0)')} :- {self.aggregate(assigned=True)}.")
            return f"{ok}({self.pick('_', '0', '2')})"
        if 0.5 < kind < 0.6:
            self.lines.append(f"{self.atom([';'.join(map(','.join, self.rows))])} :- {self.test()}.")
            return self.atom()
        self.lines.append(f"{self.pick(*[ok] * 6, f'{{ {ok} }}', f'{ok} ; no')} :- {self.test()}.")
        return ok

    def derivable(self, rows):
        """Literals that list these rows."""
        if not self.narrow:
            return self.table("dm")
        return f"{self.table('dm')}, " + self.pick(
            self.table("good", rows=rows),
            f"({self.local}) != ({','.join(self.rows[-1])})",
            f"not {self.table('bad', rows=self.rows[-1:])}",
        )

    def close_cycle(self, back):
        general, rows = self.atom([self.local]), self.rows[:-1] if self.narrow else self.rows
        rows = self.rng.sample(rows, len(rows))
        atoms = [self.head(row) for row in rows]
        if self.chance(0.15):
            self.lines.append(f"mid :- {back}{self.pick('', ', ' + self.extra_literal())}.")
            back = "mid"
        kind = self.rng.random()
        if kind < 0.45 and not self.alias:
            head = self.pick(*[general] * 5, f"{{ {general} }}")
            self.lines.append(f"{head} :- {self.derivable(rows)}, {back}.")
        elif kind < 0.9:
            self.lines += [f"{atom} :- {back}." for atom in atoms]
        else:
            self.lines.append(
                self.pick(f"{' ; '.join(atoms)} :- {back}.", f"{{ {general} : {self.derivable(rows)}, {back} }}.")
            )
        if self.aimed or self.chance(0.7):
            following = rows[1:] + rows[: self.aimed or self.pick(0, 1)]
            self.lines += [f"{atom} :- {self.atom(row)}." for atom, row in zip(atoms, following, strict=False)]
        if self.chance(0.25):
            self.lines.append(f"{{ {self.atom()} }}.")

    def evaluated_rule(self):
        """An aggregate that gringo works out, and a statement that relies on that."""
        general = self.atom([self.local])
        self.fact(self.atom() + ".")
        monotone = f"#count {{ {self.local} : {general} }} >= 1"
        if self.chance(0.5):
            self.lines += [f"{general} :- {self.table('dm')}, {monotone}.", f"lim(2) :- {monotone}."]
        else:
            weights = f"#sum {{ W,{self.local} : {self.table('wt', self.number)}, T > 1; 9,t : T > 1 }}"
            self.lines.append(f"lim(T) :- T = 1..2, {weights} {self.pick('> 2', '!= 0')}.")
        self.lines.append(
            self.pick("tick(0). tick(T+1) :- tick(T), not lim(T).", "#external blocked : not lim(2). [true]")
        )

    def other_statement(self):
        """One without a head, for the fixes of other lints and for `--all`."""
        test = self.aggregate(assigned=self.chance(0.7))
        if test.startswith("S") and self.chance(0.3):
            test += f", #count {{ {self.local} : {self.atom([self.local])} }} > 0"
        text = self.pick(f"#show seen : {test}.", f"#show seen : {test}.", f":~ {test}. [1@1]", f"seen :- {test}.")
        self.lines.append(re.sub(r"(?<!not)(?<!#show) ", "", text) if self.chance(0.5) else text)

    def program(self, kind):
        back = baits.external_among_unknown_weights(self) if kind == "unknown weights" else self.rule()
        if self.aimed or self.chance(0.85):
            self.close_cycle(back)
        for add, probability in ((self.rule, 0.06), (self.evaluated_rule, 0.06), (self.other_statement, 0.12)):
            if self.chance(probability):
                add()
        if self.chance(0.12):
            baits.slip(self)
        for add in (baits.pairs, baits.minimized_value):
            if self.chance(0.08) and kind not in ("multi-shot", "two files"):
                add(self)
        if kind == "seeming recursion":
            baits.external_in_a_seeming_recursion(self)
        if kind in READERS:
            READERS[kind](Readers(self, back))
            if self.chance(0.15):
                # With these facts the grounder may work out the aggregate.
                self.instance += [f"{self.atom(row)}." for row in self.rows[: self.pick(2, 3, 3)]]
        if self.chance(0.1 if self.aimed else 0.3):
            self.instance.append(
                self.pick(self.atom(), self.atom(), back.replace("(_", "(1").replace(",_", ",1")) + "."
            )
        if self.chance(0.15):
            self.declared.update(dict.fromkeys(self.rng.sample(OUR_NAMES, 4), self.pick("0", "1")))
        if self.chance(0.15):
            self.lines.append(f"#show {self.signature}.")
        self.lines[:] = dict.fromkeys(self.lines)
        steps = layouts.into_steps(self, back) if kind == "multi-shot" else ()
        lines = [f"#const {name} = {value}." for name, value in self.declared.items()] + self.lines
        # An edit that adds `#show` can only name the predicates that it sees.
        seen = load("\n".join(lines))[0].signatures() if self.instance else set()
        lines[:0] = [fact for fact in self.instance if not load(fact)[0].signatures() <= seen]
        return Grafted("\n".join(lines) + "\n", "\n".join(self.instance) + "\n", self.constants, steps=steps)


def _printed(program, change=lambda text: text):
    changed = program.with_texts(change)._replace(constants={x: change(y) for x, y in program.constants.items()})
    steps = changed.grounded().answers(MAX_ANSWERS)
    return [sorted(sorted(change(str(atom)) for atom in atoms) for atoms, _ in answers) for answers in steps]


def _overflows(program):
    """Whether clingo's sums wrap around on the program as it is, which shows when its large numbers shrink."""
    return LARGE_DIGITS in repr(program) and _printed(program) != _printed(
        program, lambda text: text.replace(LARGE_DIGITS, "")
    )


def _one_file(rng, folders, kind):
    while True:
        found = host(rng, folders)
        with suppress(RejectedError, TooLargeError):
            text = "\n".join([*(piece.text for piece in found.pieces), *found.facts])
            atoms = Grounded([text], found.constants, MAX_RULES // 4).atoms()
            narrow = rng.random() < (0.85 if kind in READERS else 0.1)
            program = _Grafter(rng, found, atoms, narrow=narrow).program(kind)
            if kind != "two files" or not (program.constants or MUST_BE_IN_SIGHT.search(program.encoding)):
                return program, found.path


def _candidate(rng, folders, kind):
    program, path = _one_file(rng, folders, kind)
    if kind == "two files" and rng.random() < 0.35:
        return layouts.split(rng, program), path
    if kind == "two files":
        second = layouts.near_copy(rng, program) if rng.random() < 0.5 else _one_file(rng, folders, kind)[0]
        return layouts.joined(rng, program, second), path
    return program, path


def kind_of(seed):
    return random.Random(f"kind {seed}").choices(list(SHARES), list(SHARES.values()))[0]


def grafted(seed, folders=OWN_FOLDERS):
    """A program of the seed's kind that clingo accepts and that is small, and the file that it grew from."""
    rng = random.Random(seed)
    while True:
        program, path = _candidate(rng, folders, kind_of(seed))
        with suppress(RejectedError, TooLargeError, MemoryError):
            answers = program.grounded().answers(MAX_ANSWERS)
            # A program without an answer set shows less, so few of them are kept.
            if (answers[-1] or rng.random() < 0.3) and not _overflows(program):
                return program, path
