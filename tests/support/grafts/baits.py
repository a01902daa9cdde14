"""Rules that draw the fixes of the lints, and aggregates in which clingo may lose an external atom."""

import re

from tests.support.programs import pairwise

RELATIONS = ("!=", "!=", "!=", "=", ">=", ">=", "<=", ">", "<")


def _external(writer):
    """Declares `open/1`, and returns a ground atom of it."""
    value = writer.pick(*["true"] * 5, "free", "false")
    writer.lines.append(f"#external open({writer.pick('1', '1..2', '1..2')}). [{value}]")
    return "open(1)"


def _unseen_table(writer, name):
    """The weights are all in the instance, so that no edit knows their signs."""
    for row in writer.rows:
        writer.instance.append(f"{name}({','.join(row)},{writer.pick('2', '1', '-1', '-1', '-2')}).")
    return f"{name}({writer.local},W)"


def external_among_unknown_weights(writer):
    """Adds a rule with such an aggregate, and returns its head."""
    pick, external, general = writer.pick, _external(writer), writer.atom([writer.local])
    table = _unseen_table(writer, "worth")
    elements = [f"{pick('W', 'W', '-W', 'W-1')},{writer.local} : {general}, {table}"]
    kind = writer.rng.random()
    if kind < 0.45:
        elements.append(f"{pick('-1', '-1', '1', '2', '-2')},e : {external}")
    elif kind < 0.65:
        writer.instance += [f"toll({door},{pick('-1', '1', '-2')})." for door in (1, 2)]
        elements.append("V,D,e : open(D), toll(D,V)")
    elif kind < 0.8:
        elements.append(f"{pick('', '-')}{writer.constant(['1', '-1', '2'])},e : {external}")
    else:
        elements[0] += f", {external}"
    function = pick(*["#sum"] * 7, "#sum+", "#min", "#max")
    guard = f"{pick(*RELATIONS, '>=', '<=')} {pick('-1', '0', '1')}"
    writer.lines.append(f"{writer.ok} :- {function} {{ {'; '.join(elements)} }} {guard}.")
    return writer.ok


def external_in_a_seeming_recursion(writer):
    """No ground atom depends on itself, but gringo goes by predicates."""
    pick, external = writer.pick, _external(writer)
    earlier = pick("alarm(T-1)", "alarm(T-1)", "alarm(T+1)", "alarm(0)", "alarm(f(T))", "past(T)")
    if earlier == "past(T)":
        writer.lines.append("past(T+1) :- alarm(T).")
    function = pick("#count", "#count", "#sum", "#sum", "#sum+", "#min", "#max")
    first = pick("D : open(D)", "D : open(D)", f"1,e : {external}", f"-1,e : {external}", f"1 : {external}, {earlier}")
    aggregate = f"{function} {{ {first}; {pick('1', '2', '-1')},old : {earlier} }}"
    guard = f"{pick(*RELATIONS)} {pick('1', '1', '0', '2', 'T')}"
    test = pick(*[f"N = {aggregate}, N {guard}"] * 3, f"{aggregate} = N, -2 < N, N {guard}", f"{aggregate} {guard}")
    writer.fact("time(1..2).")
    writer.lines.append(f"alarm(T) :- time(T), {test}.")


def slip(writer):
    """A lone or an unshared variable, a misspelt predicate or a compared assignment."""
    pick, local = writer.pick, writer.local
    general, rest = writer.atom([local]), local.split(",")[1:]
    lone = writer.atom(["Lone", *writer.rng.choice(writer.rows)[1:]])
    first = writer.atom(["X", *writer.rows[0][1:]])
    second = f"twin({','.join(['X', *writer.rows[0][1:]])})"
    count = f"{pick('#count', '#sum', '#max', '#min')} {{ 1,{local} : {general} }}"
    body = pick(
        lone,
        lone.replace("Lone", pick("f(Lone)", "Lone+1", "-Lone", "(Lone,_)")),
        writer.atom([f"Lone{',_' * len(rest)}; {','.join(writer.rows[0])}"]),
        f"{pick('1', '2')} {{ {lone} }}",
        f"#count {{ 1 : {lone} }} = 1",
        f"{writer.atom()} : {lone}",
        f"Lone = {pick('1..2', count)}",
        *[f"{pick('2 ', '2 ', '2 = ', '1 != ', '1 >= ')}{{ {first}; {second}{pick('', '; ' + first)} }}"] * 4,
        *[f"N = {count}, {pick('N > 1', '1 != N', '0 < N < 3', 'N >= 1, N != 2', 'N = 1..2', 'N != (1;2)')}"] * 3,
        f"{general}, {pick('', 'not ')}twinn({local}), not twin({local})",
    )
    if "twin" in body:
        writer.lines.append(f"twin({local}) :- {writer.table('dm')}, {pick(general, 'not ' + general)}.")
    statements = (f"noted :- {body}.", f"{{ noted }} :- {body}.", f":~ {body}. [1@1]", f"#show noted : {body}.")
    writer.lines.append(pick(statements[0], *statements))


def pairs(writer):
    names = writer.local.split(",")
    own = writer.rng.sample(names, writer.rng.randint(1, len(names)))
    renamed = ",".join(f"P{name}" if name in own else name for name in names)
    half = [writer.atom([renamed]), *writer.pick([], [f"P{own[0]} != {writer.rows[0][0]}"], [writer.extra_literal()])]
    differing = [f"P{own[0]}", f"({','.join('P' + name for name in own)},)".replace(",)", ")" if own[1:] else ",)")]
    writer.lines.append(pairwise(writer.rng, half, differing, own="P"))


def minimized_value(writer):
    pick, local = writer.pick, writer.local
    general, group = writer.atom([local]), pick("", "", ",M")
    elements = [f"{pick('1', '2', '-1', *local.split(','))},{local} : {general}" + pick("", ", M != 1" * bool(group))]
    elements += pick([], [f"3 : {writer.atom()}"], [f"2,{local} : {writer.table('dm')}, not {general}"])
    value = f"B = {pick('#sum', '#sum', '#sum+', '#count')} {{ {'; '.join(elements)} }}" + ", M = 1..2" * bool(group)
    cost = pick("B", "B", "-B") + pick("", "@1", "@2") + pick(group, group, group + ",t", "")
    writer.lines += pick(
        [f":~ {value}. [{cost}]"],
        [f"bill(B{group}) :- {value}.", f"#m{pick('in', 'ax')}imize {{ {cost} : bill(B{group}) }}.", "#show."],
        [f"bill(B{group}) :- {value}.", f":~ bill(B{group}). [{cost}]", f"#show {writer.signature}."],
    )
    writer.lines += pick([], [f":~ {general}. [1@1,{local}]"], [f":~ {writer.atom()}. [2@1]"])


def spoilings(text):
    """The text with one mistake that a fix mends: a no-break space, a character from a PDF, or DLV's `v`."""
    for pattern, mistake in ((" (?=:-)", "\xa0"), (" != ", " \u2260 "), (" ; ", " v ")):
        # Only outside strings and comments, and the `v` only in a plain head.
        before = r'[^"%\n]*?' if mistake != " v " else r'[^"%:{&#\n]*?'
        yield re.sub(f"(?m)^({before}){pattern}", rf"\1{mistake}", text, count=1)
