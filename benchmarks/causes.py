"""How often `why` leads to a slip that has taken a real program's answer sets away.

A slip is found if its statement is among the first three places shown, or if one of them names what it lost.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from asp_lsp.analysis.index.heads_and_uses import is_fact
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Edit
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk
from benchmarks.slips import misspelt

MAX_CHARACTERS = 30_000
SECONDS = 2
TRIES = 40
FLIPPED = {"<": ">", "<=": "<", ">": "<", ">=": ">", "=": "!=", "==": "!=", "!=": "="}
SOLVE = """import clingo, sys
control = clingo.Control(["--opt-mode=ignore"])
control.add(sys.stdin.read())
control.ground([("base", [])])
print(control.solve())"""


class Slip(NamedTuple):
    where: str
    kind: str
    edit: Edit
    lost: str = ""


class Case(NamedTuple):
    name: str
    text: str
    where: str
    kind: str
    first: int
    last: int
    lost: str
    change: str


def solved(text):
    """`SAT`, `UNSAT` or nothing, and clingo's messages."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", SOLVE], input=text, capture_output=True, text=True, timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        return "", ""
    return done.stdout.strip(), done.stderr


def statements(text):
    for chunk in Document(text).chunks:
        inside = [each for _, each in chunk.statements()] if isinstance(chunk, FactRun) else [chunk]
        yield from (each for each in inside if isinstance(each, Statement) and each.tree)


def programs(folder):
    """Each encoding that has an answer set, alone or with the smallest file nearby that gives what it lacks."""
    texts = {
        x: x.read_text(errors="replace")
        for x in sorted(folder.rglob("*"))
        if x.suffix in (".lp", ".asp") and x.is_file()
    }
    texts = {
        x: text
        for x, text in texts.items()
        if len(text) < MAX_CHARACTERS and not re.search(r"#(script|include|program)|&\w+ *\{", text)
    }
    seen = set()
    for path, text in texts.items():
        if text.count(":-") >= 3 and re.search(r"(?m)^\s*:-", text) and text not in seen:
            seen.add(text)
            instances = (x for other, x in texts.items() if ":-" not in x and other.is_relative_to(path.parent))
            for whole in (f"{text}\n{each}" for each in ["", *sorted(instances, key=len)[:3]]):
                verdict, messages = solved(whole)
                if verdict == "SAT" and "does not occur" not in messages and "undefined" not in messages:
                    yield str(path), whole
                    break


def slips_in(statement, rng):
    tree, text = statement.tree, statement.text
    where = "constant" if isinstance(tree, n.Const) else "fact" if is_fact(statement) else "rule"
    if not isinstance(tree, n.Const | n.Rule):
        return
    if isinstance(tree, n.Const):
        yield Slip(
            where, "misspelt name", Edit(tree.name.start, tree.name.end, misspelt(tree.name.name, rng)), tree.name.name
        )
    names = [each.name for each in walk(tree) if isinstance(each, n.Variable) and each.name[0].isupper()]
    for node in walk(tree):
        if isinstance(node, n.Number):
            yield Slip(where, "other number", Edit(node.start, node.end, str(abs(node.value + rng.choice([-1, 1])))))
        elif isinstance(node, n.Variable) and node.name in names and len(set(names)) > 1:
            yield Slip(
                where, "other variable", Edit(node.start, node.end, rng.choice(sorted(set(names) - {node.name})))
            )
        elif isinstance(node, n.Atom) and isinstance(atom := node.term, n.Function):
            yield Slip(
                where,
                "misspelt name",
                Edit(atom.start, atom.start + len(atom.name), misspelt(atom.name, rng)),
                atom.name,
            )
            if len(atom.arguments) > 1:
                one, two = atom.arguments[:2]
                swapped = text[two.start : two.end] + text[one.end : two.start] + text[one.start : one.end]
                yield Slip(where, "swapped arguments", Edit(one.start, two.end, swapped))
                yield Slip(where, "dropped argument", Edit(one.start, two.start, ""), atom.name)
            for each in (x for x in atom.arguments if isinstance(x, n.Function) and x.name and not x.arguments):
                yield Slip(where, "misspelt argument", Edit(each.start, each.end, misspelt(each.name, rng)), each.name)
        elif isinstance(node, n.Comparison):
            start = node.left.end
            if found := re.match(r"[\s)]*([<>=!]+)", text[start:]):
                yield Slip(
                    where,
                    "other comparison",
                    Edit(start + found.start(1), start + found.end(1), FLIPPED.get(found[1], "=")),
                )
    body = n.body_of(tree)
    for before, item in zip((None, *body), body, strict=False):
        if isinstance(item, n.Literal) and isinstance(item.atom, n.Atom):
            yield Slip(where, "flipped negation", Edit(item.start, item.atom.start, "not " * (not item.negations)))
        if before:
            yield Slip(where, "dropped literal", Edit(before.end, item.end, ""))


def cases(name, text, count, seed):
    """Up to `count` of them. Each try draws a rule twice as often as a fact or a constant, and then a kind of slip."""
    rng, pool = random.Random(f"{seed} {Path(name).name}"), {}
    for statement in statements(text):
        for slip in slips_in(statement, rng):
            pool.setdefault(slip.where, {}).setdefault(slip.kind, []).append((statement, slip))
    found = {}
    for _ in range(TRIES):
        kinds = pool[rng.choice([each for each in ("rule", "rule", "fact", "constant") if each in pool])]
        statement, (where, kind, (start, end, new), lost) = rng.choice(kinds[rng.choice(sorted(kinds))])
        start, end = statement.offset + start, statement.offset + end
        changed = text[:start] + new + text[end:]
        if changed not in found and solved(changed)[0] == "UNSAT":
            first, last = (text.count("\n", 0, statement.offset + x) + 1 for x in (statement.start, statement.end))
            found[changed] = Case(name, changed, where, kind, first, last, lost, f"{text[start:end]} -> {new}")
            if len(found) == count:
                break
    return list(found.values())


def places_shown(report):
    """In the order of the text output. A release without `causes` shows each statement, and then its facts."""
    entries = report.get("causes") or [x for each in report["conflict"] for x in (each, *each["facts"][:20])]
    places = {}
    for entry in entries:
        places.setdefault(entry["line"], []).append(entry.get("message") or entry["atom"])
    return list(places.items())[:3]


def is_found(case, command):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "program.lp")).write_text(case.text)
        output = subprocess.run([command, "why", file, "--format=json", "--time-limit=20"], capture_output=True).stdout
    shown = places_shown(json.loads(output))
    # Any atom of the predicate has its name, so only a message that quotes the name or the predicate counts.
    named = re.compile(rf"`{re.escape(case.lost)}(/\d+)?`")
    hits = [case.first <= line <= case.last or bool(case.lost and named.search(" ".join(said))) for line, said in shown]
    return any(hits), hits[:1] == [True], shown


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--slips", type=int, default=4, help="in each program")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cases", type=Path, help="a file that keeps the cases for a later run without folders")
    parser.add_argument("--command", default=str(Path(sys.executable).with_name("asp-lsp")), help="the asp-lsp to try")
    parser.add_argument("--list", action="store_true", help="print each slip that was missed")
    options = parser.parse_args()
    with ThreadPoolExecutor(2) as threads:
        if options.folders:
            found = [each for inside in threads.map(lambda x: list(programs(x)), options.folders) for each in inside]
            made = [x for each in threads.map(lambda x: cases(*x, options.slips, options.seed), found) for x in each]
            if options.cases:
                options.cases.write_text(json.dumps(made))
        else:
            made = [Case(*each) for each in json.loads(options.cases.read_text())]
        total, among_three, first = Counter(), Counter(), Counter()
        for number, (case, outcome) in enumerate(
            zip(made, threads.map(lambda x: is_found(x, options.command), made), strict=True)
        ):
            for counts, holds in zip((total, among_three, first), (True, *outcome[:2]), strict=True):
                counts.update([f"{case.where}: {case.kind}", f"{case.where}", "~ all"] * holds)
            if options.list and not outcome[0]:
                line = case.text.split("\n")[case.first - 1].strip()
                print(f"{number} {Path(case.name).name}:{case.first} {case.kind} «{case.change}» {line}")
                print(*(f"      {line}: {said[0][:150]}" for line, said in outcome[2]), sep="\n")
    print(f"\n{len({each.name for each in made})} programs\n{'Slip':32}{'Cases':>6}{'First three':>13}{'First':>8}")
    for key, count in sorted(total.items()):
        print(f"{key.lstrip('~ '):32}{count:6}{among_three[key] / count:13.1%}{first[key] / count:8.1%}")


if __name__ == "__main__":
    main()
