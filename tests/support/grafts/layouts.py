"""Spreads a generated program over the steps of a multi-shot run, or over two files."""

import re

from tests.support.grafts.grounding import Step
from tests.support.grafts.programs import derived_predicates
from tests.support.solving import load

TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|%.*|[#&]?[\w\']+\(?|\s+|.')
SHOWN_PREDICATE = re.compile(r"#show [^:]*/\s*\d+\s*\.")


def stamped(text, names, stamp):
    """The text with one more argument in each atom of these names. `stamp` is told whether it stands in a body."""
    written, is_open, in_body = [], [], False
    for token in TOKEN.findall(text):
        in_body = in_body or token in (":", "#show")
        if token in (";", ")") and is_open and is_open[-1]:
            written.append(f",{stamp(in_body)}")
        if token == ")":
            del is_open[-1:]
        is_named = token.removesuffix("(") in names and not is_open
        if token.endswith("("):
            is_open.append(is_named)
        written.append(f"{token}({stamp(in_body)})" if is_named and not token.endswith("(") else token)
    return "".join(written)


def _derived_names(lines):
    return {each.name.lstrip("-") for each in derived_predicates("\n".join(lines))}


def _switching(rng, atom):
    return ((atom, rng.choice(["true", "true", "true", "false", "free", "release"])),)


def _in_time(writer, back):
    """Each derived atom gets a time, and its rules are grounded once for each."""
    pick, chance, rng = writer.pick, writer.chance, writer.rng
    lines = [each for each in writer.lines if not SHOWN_PREDICATE.match(each)]
    names = _derived_names(lines) | ({"dm"} if chance(0.15) else set())
    step, check = pick(("step", "check"), ("step", "check"), ("grow", "test"))
    now, looks_back = pick(*["t"] * 8, "t+1", "f(t)"), pick(0, 0.1, 0.25)
    parts = {"base": [], f"{step}(t)": [], f"{check}(t)": []}

    def at(text, time=now):
        return stamped(text, names, lambda in_body: time)

    before = now.replace("t", "t-1")
    for line in lines:
        timed = stamped(line, names, lambda in_body: before if in_body and chance(looks_back) else now)
        parts["base" if timed == line else f"{check if chance(0.05) else step}(t)"].append(timed)
    general = writer.atom([writer.local])
    if chance(0.5):
        parts[f"{step}(t)"].append(f"{at(general)} :- {at(general, before)}{pick('', ', ' + at(back))}.")
    if chance(0.4):
        parts["base"].append(pick("{}.", "{{ {} }}.").format(at(writer.atom(), now.replace("t", "0"))))
    if has_switch := chance(0.5):
        parts[f"{step}(t)"] += ["#external switch(t).", f"{at(writer.atom())} :- {pick('', 'not ')}switch(t)."]
    goal = at(pick(back, writer.atom()))
    parts[f"{check}(t)"] += ["#external query(t).", pick(f":- query(t), not {goal}.", f"goal(t) :- query(t), {goal}.")]
    writer.lines[:] = [line for name, own in parts.items() for line in (f"#program {name}.", *own)]
    writer.instance[:] = [at(fact, now.replace("t", pick("0", "1", "2"))) for fact in writer.instance]

    steps = [Step(pick(("base",), ("base", f"{check}(0)")))]
    first = pick(*[1] * 9, 0)
    for time in range(first, first + pick(2, 2, 3)):
        externals = ((f"query({time - 1})", "release"), (f"query({time})", "true"))
        for atom in ["x"] * ("#external x" in " ".join(lines)) + ["switch"] * has_switch:
            when = str(pick(time, time, time - 1))
            externals += _switching(rng, f"switch({when})" if atom == "switch" else at(atom, now.replace("t", when)))
        steps.append(Step((f"{step}({time})", *[f"{check}({time})"] * (time > 0)), externals))
    return tuple(steps)


def _in_stages(writer, back):
    """The rules are grounded once, and other parts come before or after them."""
    pick, chance = writer.pick, writer.chance
    general, own = writer.atom([writer.local]), pick("base", "base", "main", "main(u)")
    fresh = writer.atom([*writer.rows[0][:-1], "t+10"])
    later = [
        f"goal(t,{writer.local}) :- {general}, query(t).",
        f":- query(t), not {back}.",
        f"{fresh}.",
        f"{{ {fresh} }} :- {back}.",
        f"{writer.table('dm').replace(writer.local, ','.join([*writer.rows[0][:-1], 't+10']))}.",
        f"goal(t) :- query(t), {writer.aggregate()}.",
    ]
    early = [each for each in writer.lines if own != "base" and not derived_predicates(each) and ":" not in each]
    if chance(0.4):
        early.append(pick("{}.", "{{ {} }}.", "#external {}.").format(writer.atom(writer.rows[-1])))
    rules = [each for each in writer.lines if each not in early]
    rules.append(f"{writer.atom(writer.rows[0])} :- switch.")
    sections = [
        [f"#program {own}.", *rules],
        ["#program more(t).", "#external query(t).", *writer.rng.sample(later, 2)],
    ]
    writer.rng.shuffle(sections)
    writer.lines[:] = ["#external switch.", *early, *sections[0], *sections[1]]
    steps = [Step()] + [Step((own.replace("(u)", "(1)"),), _switching(writer.rng, "switch"))] * (own != "base")
    for time in (1, 2):
        externals = ((f"query({time - 1})", "release"), (f"query({time})", "true"), *_switching(writer.rng, "switch"))
        steps.append(Step((f"more({time})",), externals))
    return tuple(steps)


def into_steps(writer, back):
    """Puts the writer's lines into `#program` parts, and returns the steps that run them."""
    return (_in_time if writer.chance(0.65) else _in_stages)(writer, back)


def _with_shows(lines):
    """Otherwise the `#show` that an edit adds to one file would hide the atoms of the other, as the docs say."""
    text = "\n".join(each for each in lines if not SHOWN_PREDICATE.match(each))
    return f"{text}\n{' '.join(f'#show {each}.' for each in sorted(load(text)[0].signatures())) or '#show.'}\n"


def _statements(text):
    return [chunk.text.strip() for chunk in load(text)[1].chunks]


def split(rng, program):
    """The statements of one program, dealt to two files. Its cycles may run through both."""
    lines = _statements(program.encoding)
    rng.shuffle(lines)
    cut = rng.randint(1, len(lines) // 2 or 1)
    return program._replace(encoding=_with_shows(lines[cut:]), neighbour=_with_shows(lines[:cut]))


def near_copy(rng, program):
    """One statement short. An edit would choose the same new names for both, and they would mean something else."""
    lines = _statements(program.encoding)
    del lines[rng.randrange(len(lines))]
    return program._replace(encoding="\n".join(lines) + "\n")


def joined(rng, first, second):
    """Two programs as two files. Most have the same names for different predicates, and so share only inputs."""
    if rng.random() < 0.7:
        names = _derived_names([second.encoding]) | _derived_names([first.encoding])
        second = second.with_texts(lambda text: stamped(SHOWN_PREDICATE.sub("", text), names, lambda in_body: "b"))
    return first._replace(
        encoding=_with_shows(first.encoding.splitlines()),
        neighbour=_with_shows(second.encoding.splitlines()),
        instance=first.instance + second.instance,
    )
