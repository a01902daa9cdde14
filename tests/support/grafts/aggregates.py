"""Random aggregates and conditional literals over a predicate of a real program, in the whole language."""

import clingo

OUR_NAMES = ("true", "false", "off", "base", "pos", "neg", "on", "free", "ok_holds", "p_false", "p_dom", "_aux")
STRINGS = (r'"a\""', '"a#"', r'"a\\"', '"a]"', r'"a\n"', '"a!"', '"é"')
LARGE = ("600000000", "-500000000", "-400000000")
FUNCTIONS = ["#count"] * 4 + ["#sum"] * 6 + ["", "", "", "#min", "#max", "#sum+"]


class AggregateWriter:
    """The atoms to put on a cycle are `rows` of one predicate, the host's own where it has one."""

    def __init__(self, rng, found, atoms, *, narrow=False):
        self.rng = rng
        self.narrow = narrow
        """Whether the elements list a row, the last, that the rules on the cycle do not derive."""
        self.pieces = found.pieces
        self.lines = [piece.text for piece in found.pieces]
        self.declared = dict(found.constants)
        self.instance = []
        self.constants = {}
        self.others = sorted(str(atom) for atom, is_fact in atoms.items() if not is_fact)
        self.aimed = self.chance(0.65)
        """Whether to aim at an aggregate that is non-convex on the ground, which chance alone seldom gives."""
        self.large = self.chance(0.06)
        self.keys = self.pick(["0", "1", "2"], ["0", "1", "2"], ["1", "2", "-1"], ["a", "f(1)", "(1,2)"], STRINGS)
        self.name, self.rows = self._rows(atoms)
        self.has_facts = any(is_fact and str(atom).startswith(self.name + "(") for atom, is_fact in atoms.items())
        self.arity = len(self.rows[0])
        self.signature = f"{self.name}/{self.arity}"
        self.local = ",".join(f"I{index or ''}" for index in range(self.arity))
        self.ok = self.pick("ok", "ok", "ok", "p_holds", "-ok")
        self.tables = {}
        self.alias = next((x for x in self.rows[0] if x in ("1", "2", "-1")), None) if self.chance(0.2) else None
        """A number that heads and weights write as the constant `al`."""
        if self.alias:
            self.constants["al"] = self.alias
            self.declared.update({"al": "7"} if self.chance(0.3) else {})
        for fact in found.facts:
            self.fact(fact)

    def pick(self, *choices):
        return self.rng.choice(choices)

    def chance(self, probability):
        return self.rng.random() < probability

    def fact(self, text):
        (self.instance if self.chance(0.3) else self.lines).append(text)

    def _rows(self, atoms):
        candidates = sorted((atom for atom in atoms if 0 < len(atom.arguments) <= 3), key=str)
        keys = self.rng.sample(self.keys, 3 if self.narrow else self.pick(2, 2, 3))
        if not candidates or self.chance(0.1):
            return self.pick("p", "p", "-p"), [(key, "0")[: 1 + (len(keys) == 2 and keys[0] == "0")] for key in keys]
        model = self.rng.choice(candidates)
        same = [x for x in candidates if x.match(model.name, len(model.arguments), model.positive) and not atoms[x]]
        rows = [tuple(map(str, atom.arguments)) for atom in self.rng.sample(same, min(len(same), self.pick(0, 1, 2)))]
        written, index = [str(each) for each in model.arguments], self.rng.randrange(len(model.arguments))
        rows += [(*written[:index], key, *written[index + 1 :]) for key in keys]
        facts = {tuple(map(str, x.arguments)) for x in candidates if self.aimed and x.name == model.name and atoms[x]}
        rows += [(*written[:index], key, *written[index + 1 :]) for key in ("4", "5", "6")]
        rows = [row for row in dict.fromkeys(rows) if row not in facts][: len(keys)]
        return ("-" * model.negative + model.name, rows) if len(rows) > 1 else self._rows({})

    def atom(self, row=None):
        return f"{self.name}({','.join(row or self.rng.choice(self.rows))})"

    def head(self, row):
        return self.atom(["al" if each == self.alias else each for each in row])

    def table(self, name, value=None, rows=None):
        """An atom over the rows and perhaps a value `W` for each, with its facts."""
        if name not in self.tables:
            self.tables[name] = f"{name}({self.local}{',W' if value else ''})"
            for row in rows or self.rows:
                self.fact(f"{name}({','.join([*row, value()] if value else row)}).")
        return self.tables[name]

    def constant(self, values):
        """A name that `#const` or `-c` or both give a value."""
        name = self.pick("k", "n", "ub", self.rng.choice(OUR_NAMES))
        if self.chance(0.6):
            self.declared.setdefault(name, self.rng.choice(values))
        if self.chance(0.5 if name in self.declared else 0.9):
            self.constants[name] = self.rng.choice(values)
        return name

    def number(self):
        return self.pick(*LARGE) if self.large else self.pick("1", "1", "2", "3", "-1", "-1", "-2", "0")

    def weight(self, function):
        if function in ("#min", "#max") and self.keys is STRINGS:
            return self.pick(*STRINGS)
        return self.pick("a", "#sup", "#inf", STRINGS[0]) if self.chance(0.04) else self.number()

    def bound(self, function):
        if self.chance(0.12):
            return self.constant(["0", "1", "1", "2", "#sup", "a"]) + self.pick("", "", "", "+1", "/2", "*2")
        if function in ("#min", "#max") or self.chance(0.04):
            return self.weight(function)
        if self.large and function == "#sum":
            return "100000000"
        return self.pick("0", "1", "1", "-1", "2") if function == "#sum" else self.pick(*["1"] * 6, "2", "0", "1..2")

    def extra_literal(self):
        if self.others and self.chance(0.6):
            return self.pick("", "", "not ", "not not ") + self.rng.choice(self.others)
        self.lines.append(self.pick("{ x }.", "{ x }.", "{ x }.", "#external x. [true]", "x :- not y. y :- not x."))
        return self.pick("x", "x", "not x")

    def anonymous(self):
        row = self.rng.choice(self.rows)
        index = self.rng.randrange(self.arity)
        return self.atom([*row[:index], "_", *row[index + 1 :]])

    def condition(self):
        """Its literals, and the terms that tell its ground elements apart."""
        general, kind = self.atom([self.local]), self.rng.random()
        if kind < 0.3:
            return [general], self.local
        if kind < 0.55:
            return [self.pick(*[""] * 7, "not ", "not not ") + general, self.table("dm")], self.local
        if kind < 0.8:
            return [self.atom()], ""
        if kind < 0.88:
            # `not -p(_)` is unsafe.
            return [self.pick("", "" if self.name[0] == "-" else "not ") + self.anonymous()], ""
        if kind < 0.94:
            return [self.atom([";".join(",".join(row) for row in self.rows)])], ""
        return [self.extra_literal()], ""

    def elements(self, function, bounded):
        if self.chance(0.3):
            conditions = [([self.atom(row)], "") for row in self.rows]
        else:
            conditions = [self.condition() for _ in range(self.pick(1, 1, 2, 2, 3))]
        if self.chance(0.1):
            conditions.append(conditions[0])
        if not function and self.chance(0.2):
            self.lines.append("{ e(0,1; 1,0) }.")
            conditions += [([f"not e({each})"], "") for each in self.rng.sample(["0,_", "_,0", "0,0", "_,_"], 2)]
        if bounded:
            self.lines.append("{ q(1) }.")
            conditions.append((["not q(Y)", f"0 < Y < {bounded}"], "Y"))
        shared = self.constant(["1", "-1", "2"]) if function.startswith("#sum") and self.chance(0.2) else None
        for index, (literals, terms) in enumerate(conditions):
            literals = literals + [self.extra_literal() for _ in range(self.chance(0.08))]
            if not function:
                yield " : ".join(filter(None, [literals[0], ", ".join(literals[1:])]))
                continue
            weight = ""
            if function != "#count":
                weight = shared if shared and self.chance(0.6) else self.weight(function)
                if terms == self.local and self.chance(0.7):
                    weight = self.pick("W", "W", "W", "-W", "W-1")
                    literals.append(self.table("wt", lambda: self.weight(function)))
            tag = self.pick(*[f"t{index}"] * 5, str(index), "" if terms or weight else "0", self.pick(*OUR_NAMES[2:6]))
            yield f"{','.join(filter(None, [weight, terms, tag]))} : {', '.join(literals)}"

    def with_a_gap(self, function, bounded):
        """An aggregate that is false for the first row alone, and true for none and for all, unless noise spoils it."""
        values = self.rng.sample(LARGE if self.large else ["1", "2", "3", "-1", "-2"], 3)
        if function in ("#min", "#max"):
            values = self.rng.sample(STRINGS if self.keys is STRINGS else [*values, "a"], 3)
            values.sort(key=clingo.parse_term, reverse=function == "#min")
        counts = function in ("", "#count")
        bound = "1" if counts else self.alias or values[0]
        if self.chance(0.5) and not self.alias:
            weights = "" if counts else f", {self.table(f'wt{len(self.tables)}', iter(values).__next__)}"
            domain = f", {self.table('dm')}" if self.has_facts or self.chance(0.8 if self.narrow else 0.3) else ""
            parts = [(f"{'' if counts else 'W,'}{self.local}", f"{self.atom([self.local])}{domain}{weights}")]
        else:
            if not counts and (self.alias or self.chance(0.25)):
                values[0] = "al" if self.alias else self.constant([values[0]])
            tags = [self.pick(f"t{index}", ",".join(row)) for index, row in enumerate(self.rows)]
            parts = [
                (x if counts else f"{y},{x}", self.atom(row))
                for x, y, row in zip(tags, values, self.rows, strict=False)
            ]
        elements = [
            f"{terms} : {literals}" if function else literals.replace(", ", " : ", 1) for terms, literals in parts
        ]
        if bounded or self.chance(0.3):
            elements += list(self.elements(function, bounded))[-self.pick(1, 1, 2) :]
        text = f"{function} {{ {'; '.join(elements)} }}".strip()
        bound = self.constant([bound]) if self.chance(0.15) else bound
        if self.chance(0.12):
            return f"{bound} != {text} <= {self.pick('#sup', self.constant(['#sup', '9', 'a']))}"
        return (
            f"{text} {self.pick('>= 0', '= 0', '<= 0')}"
            if function == "#sum" and self.chance(0.2)
            else f"{text} != {bound}"
        )

    def aggregate(self, variable=None, bounded=None, assigned=False):
        function = self.rng.choice(FUNCTIONS)
        if self.aimed and not assigned:
            return self.with_a_gap(function, bounded)
        text = f"{function} {{ {'; '.join(self.elements(function, bounded))} }}".strip()
        if assigned:
            # gringo tries every number between the bounds, so none is large.
            upper = self.pick(self.bound(function).replace("0" * 8, ""), self.constant(["2", "#sup", "#sup"]), "3")
            return f"S = {text}" + self.pick("", ", S != 1", ", -1 < S, S < 3", f", 0 <= S <= {upper}")
        relation = (
            self.pick("!=", "!=", "!=", "=", ">=", "<")
            if function == "#sum"
            else self.pick(*["!="] * 9, "=", ">=", ">")
        )
        bound = variable if variable and self.chance(0.5) else self.bound(function)
        if self.chance(0.12):
            return f"{bound} {relation} {text} {self.pick('<=', '>=', '!=')} {self.pick('#sup', self.bound(function))}"
        return self.pick(*[""] * 30, "not ", "not not ") + f"{text} {relation} {bound}"

    def conditional(self):
        general, (first, second) = self.atom([self.local]), self.rows[:2]
        if self.chance(0.4):
            return f"{self.atom(first)} : {self.atom(second)}"
        self.lines.append(
            f"then({self.local}) :- {self.table('dm')}, {self.pick(self.atom(), self.atom(first), general)}."
        )
        literal = self.pick(
            *[f"then({self.local})"] * 4, self.atom(), self.anonymous(), f"not then({self.local})", "#false"
        )
        return f"{literal} : {general}" + self.pick("", "", f", {self.table('dm')}", f", {self.extra_literal()}")

    def test(self, variable=None):
        return self.conditional() if self.chance(0.12) else self.aggregate(variable)
