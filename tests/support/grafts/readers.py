"""Statements downstream of a rewrite that can tell which atoms the grounder takes for possible, or for facts."""

THEORY = (
    "#theory th { term { + : 1, binary, left }; &on/0 : term, body; &set/0 : term, head; &at/1 : term, any; "
    "&most/0 : term, {<=}, term, any; &note/0 : term, directive }."
)


class Readers:
    """Each method adds a statement of one kind. `back` is a literal that depends on the aggregate."""

    def __init__(self, writer, back):
        self.writer = writer
        self.back = back
        self.pick, self.chance, self.add = writer.pick, writer.chance, writer.lines.append

    def condition(self, *, plain=False):
        """A body that gives `K` values from 1 to 3. Only a `plain` one can stand after the colon of an element."""
        writer = self.writer
        general, numbers = writer.atom([writer.local]), iter("123")
        numbered = writer.table("nr", lambda: next(numbers)).replace(",W)", ",K)")
        count = f"#count {{ {writer.local} : {general} }}"
        text = self.pick(
            *[f"{general}, {numbered}"] * 8,
            f"{numbered}, not {general}",
            f"{numbered}, not not {general}",
            f"K = 1..3, {writer.atom(writer.rows[-1])}",
            f"K = 1..3, {self.back}",
            f"K = 1..3, not {self.back}",
            f"K = 1..3, not {self.back}",
            f"K = 1..3, {count} >= K",
            f"K = {count}",
        )
        if (plain and "#" in text) or self.chance(0.25):
            self.add(f"{self.pick(*['via(K)'] * 4, '{ via(K) }')} :- {text}.")
            return "via(K)"
        return text

    def growth(self):
        """A walk on a graph whose only cycle passes through 3. It ends if the grounder finds that 3 is closed."""
        self.writer.fact(self.pick("hop(1,2; 2,3; 3,1).", "hop(1,2; 2,3; 3,3).", "hop(1,3; 3,2; 2,3)."))
        self.writer.fact("walk(1,0).")
        move = f"{self.condition(plain=True)}, hop(K,L)"
        larger = self.pick("T+1", "T+1", "T+1", "T+K", "T-1", "1+|T|", "s(T)", "c(K,T)", "(T,L)")
        test = self.pick(
            *[""] * 6,
            *(", T >= 0", ", -5 < T", ", T > -K", ", T != -1", ", K < 4", ", T < #sup", ", T <= T", ", not T < 0"),
            *(", mark(M), T >= M", ", mark(M), T < M+3", ", T < 4", ", -3 < T < 3", ", not T > 3", ", T-T < 2"),
        )
        if "mark" in test:
            self.writer.fact("mark(0).")
        body = f"walk(K,T), {move}{test}"
        self.add(
            self.pick(
                *[f"walk(L,{larger}) :- {body}."] * 3,
                f"walk(L,U) :- {body}, U = {larger}.",
                f"walk(L,U) :- {body}, T < U < T+2, U = T+1.",
                f"walk(L,T) :- walk(K,T-1), {move}{test}.",
                f"walk(L,T..T+1) :- {body}.",
                f"{{ walk(L,{larger}) : {move}{test} }} = 1 :- walk(K,T), hop(K,_), {self.back}.",
                f"#external walk(L,{larger}) : {body}.",
                f"rest(K,T) :- walk(K,T).\nwalk(L,{larger}) :- rest(K,T), {move}{test}.",
                f"rest(L,{larger}) :- {body}.\nwalk(K,T) :- rest(K,T).",
                f"rest(r(K,T)) :- walk(K,T).\nturn(K,r(K,T)) :- rest(r(K,T)).\nwalk(L,T) :- turn(K,T), {move}{test}.",
                f"walk(L,U) :- hop(_,L), U = #max {{ T+1 : {body}; 0 }}.",
                f"walk(L,U) :- hop(_,L), #min {{ T-1 : {body}; 0 }} = U.",
                f"walk(L,U) :- {body}, U = #sum {{ T,old; 1,new }}.",
            )
        )

    def costs(self):
        weight, level = self.pick("1", "K", "-1", "K-1"), self.pick("K", "K", "K", "-K", "K/3", "K+1", "2")
        terms = f"{weight}@{level}{self.pick('', ',K')}"
        if self.chance(0.4):
            self.add(f":~ {self.condition()}. [{terms}]")
        else:
            others = self.pick("", "", "; 1@1,fixed")
            self.add(f"{self.pick('#minimize', '#maximize')} {{ {terms} : {self.condition(plain=True)}{others} }}.")

    def projection(self):
        self.add(self.pick("{ opt(1..3) } 1.", "{ opt(2..3) }.", "{ opt(1;3) }."))
        if self.chance(0.6):
            self.add(f"#project opt(K) : {self.condition()}.")
            return
        self.add(f"kept(K) :- {self.condition()}{self.pick('', ', opt(K)', ', K > 2')}.")
        self.add(self.pick("#project kept/1.", "#project kept(3).", f"#project {self.writer.signature}."))

    def theory(self):
        self.add(THEORY)
        body = self.condition(plain=True)
        self.add(
            self.pick(
                f"lit(K) :- {body}, &on {{ K }}.",
                f"lit(K) :- {body}, K > 1, not &at(K) {{ }}.",
                f":- {body}, &on {{ K+1 }}.",
                f"lit(0) :- &on {{ K : {body} }}.",
                f"lit(0) :- &on {{ K : {body} }}, not &on {{ K : {body}, K < 3 }}.",
                f"&set {{ K }} :- {body}.",
                f"&most {{ K : {body} }} <= 2.",
                f"&at(K) {{ }} :- {body}.\nlit(3) :- &at(3) {{ }}.",
                f"&note {{ K : {body} }}.",
            )
        )

    def external(self):
        name = self.pick("gate", "gate", "-gate", "x_seen", "was_seen", f"{self.writer.name}_seen", "x_dom", "x_true")
        value = self.pick(" [true]", " [true]", " [free]", " [false]", " [release]", "", " [V]")
        if "V" in value:
            self.writer.fact(f"state({self.pick('true', 'free', 'false')}).")
        self.add(f"#external {name}(K) : {self.condition(plain=True)}{', state(V)' * ('V' in value)}.{value}")
        if self.chance(0.4):
            self.add(self.pick(f"lit(K) :- {name}(K).", f"lit(0) :- not {name}(3).", f"#external {name}(3). [true]"))

    def directive(self):
        body = self.condition()
        self.add(
            self.pick(
                f"#heuristic {self.writer.atom()} : {body}. [K@1,{self.pick('sign', 'level', 'true', 'false')}]",
                f"#edge (K,K\\3+1) : {body}.",
                f"#edge (K,5-K) : {body}.",
                f"#edge (K,3) : {body}.",
                f"#show lit(K) : {body}.",
                f"#show K : {body}.\n#show.",
                f"#show {self.writer.atom()} : {body}.",
            )
        )

    def disjunct(self):
        """The head is the saturated predicate or a new one, and the body may have no ground rule at all."""
        writer = self.writer
        general, body = writer.atom([writer.local]), self.condition(plain=True)
        other = writer.atom([writer.local.replace("I", "J")])
        listed = f"{other} : {writer.table('dm').replace('I', 'J')}"
        if self.chance(0.3):
            # gringo has a fault with such a head on the cycle of a rewritten conditional literal.
            held = f"held({writer.local})"
            self.add(f"whole :- {general} : {held}.\n{held} :- {general}, whole.")
            self.add(f"{listed} :- {held}, rare({writer.local}).")
        self.add(
            self.pick(
                f"lit(K) : {body}.",
                f"lit(0) ; lit(K) : {body} :- {self.back}.",
                f"lit(K) : {body}; not lit(0) :- {writer.atom()}.",
                f"{listed} :- {body}.",
                f"{listed} :- {body}, rare(K).",
                f"{listed} :- {general}, rare({writer.local}).",
                f"lit(0) ; {listed} :- {self.back}, rare(_).",
            )
        )
        if self.chance(0.3):
            writer.fact("rare(3).")
        if self.chance(0.6):
            writer.instance.append(writer.atom() + ".")
