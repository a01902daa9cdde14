"""How many slips in real encodings the lints notice, and what they report on the encodings as they are.

Each file is checked as `asp-lsp check FILE` does, without its instance.
A slip is noticed if it brings a diagnostic that was not there before.
"""

import argparse
import random
import re
import string
from collections import Counter
from contextlib import chdir
from pathlib import Path

from asp_lsp.analysis.index.heads_and_uses import summary
from asp_lsp.commands.inputs import Inputs
from asp_lsp.lints.model import Severity
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Edit
from asp_lsp.syntax.statement import Statement
from asp_lsp.syntax.traversal import walk

MIN_RULES = 5
SUGGESTION = re.compile(r"Did you mean (?:the variable )?`([^`]*)`")
UNREADABLE = {"syntax-error", "other-dialect", "invalid-character", "not-asp", "limit-exceeded"}


def misspelt(name, rng):
    """One letter left out, doubled, replaced, or swapped with the next. The case of the first one stays."""
    while True:
        index = rng.randrange(len(name))
        before, letter, after = name[:index], name[index], name[index + 1 :]
        other = rng.choice(string.ascii_uppercase if letter.isupper() else string.ascii_lowercase)
        result = before + rng.choice([after, letter * 2 + after, other + after, after[:1] + letter + after[1:]])
        first = result.lstrip("_'")[:1]
        if result not in (name, "not") and first.isalpha() and first.isupper() == name.lstrip("_'")[0].isupper():
            return result


def places(statement):
    """For each kind of slip, the nodes of the rule's body where it can be made."""
    body = list(walk(*statement.tree.body))
    atoms = [node.term for node in body if isinstance(node, n.Atom) and isinstance(node.term, n.Function)]
    variables = [node for node in body if isinstance(node, n.Variable) and node.name[0].isupper()]
    return {
        "misspelt predicate": atoms,
        "misspelt variable": variables,
        "dropped argument": [atom for atom in atoms if len(atom.arguments) > 1],
        "lower-case variable": variables,
    }


def slip(kind, node, rng):
    if kind == "dropped argument":
        arguments, index = node.arguments, rng.randrange(len(node.arguments))
        if index:
            return Edit(arguments[index - 1].end, arguments[index].end, "")
        return Edit(arguments[0].start, arguments[1].start, "")
    text = node.name.lower() if kind == "lower-case variable" else misspelt(node.name, rng)
    return Edit(node.start, node.start + len(node.name), text)


def rules_of(document):
    statements = (each for each in document.chunks if isinstance(each, Statement))
    return [each for each in statements if isinstance(each.tree, n.Rule) and summary(each).uses]


def encodings(folders):
    """The distinct files in clingo's language that have a few rules with a body."""
    seen = set()
    for path in sorted(path for folder in folders for path in folder.rglob("*") if path.suffix in (".lp", ".asp")):
        data = path.read_bytes() if path.is_file() else b""
        if data.count(b":-") >= MIN_RULES and data not in seen:
            seen.add(data)
            with chdir(path.parent):
                inputs = Inputs(includers={})
                file = inputs.read(path.name)
                program = inputs.program_for(file)
            found = diagnose(program, file.document)
            if len(rules_of(file.document)) >= MIN_RULES and UNREADABLE.isdisjoint(each.code for each in found):
                yield path, program, file.document, found


def _is_right(suggestion, node, slipped):
    """Where two names each stand once, making either like the other undoes the slip."""
    if "/" in suggestion:
        # telingo's marks are no part of the name.
        name = node.name.lstrip("_'")
        return suggestion.lstrip("-_'") == f"{name}/{len(getattr(node, 'arguments', ()))}"
    return suggestion in (node.name, slipped)


def outcomes(program, document, before, count, rng):
    """For each slip: its kind, the rule with it, the new findings, and whether each of their suggestions is right."""
    known = Counter((each.code, each.severity, each.message) for each in before)
    candidates = {}
    for statement in rules_of(document):
        for kind, nodes in places(statement).items():
            candidates.setdefault(kind, []).extend((statement.offset, statement, node) for node in nodes)
    for kind, choices in candidates.items():
        for offset, statement, node in rng.sample(choices, min(count, len(choices))):
            start, end, text = slip(kind, node, rng)
            document.edit(offset + start, offset + end, text)
            program.update()
            new = Counter((each.code, each.severity, each.message) for each in diagnose(program, document)) - known
            rule = (
                f"{statement.text[statement.start : start]}«{statement.text[start:end]}→{text}»{statement.text[end:]}"
            )
            suggested = {name for *_, message in new for name in SUGGESTION.findall(message)}
            yield kind, " ".join(rule.split()), list(new), [_is_right(each, node, text) for each in suggested]
            document.edit(offset + start, offset + start + len(text), statement.text[start:end])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--slips", type=int, default=3, help="of each kind in each encoding")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--list", action="store_true", help="print each report and each slip that was missed")
    options = parser.parse_args()
    files, reports, made, noticed, hinted = 0, Counter(), Counter(), Counter(), Counter()
    suggestions = Counter()
    for path, program, document, found in encodings(options.folders):
        files += 1
        reports.update(f"{each.severity.value} {each.code}" for each in found)
        for each in found if options.list else ():
            line = document.lines.position(each.place.span[0])[0]
            print(f"{each.severity.value} {each.code} {path}:{line + 1}: {each.message} | {document.lines.text(line)}")
        rng = random.Random(f"{options.seed} {path.name}")
        for kind, rule, new, verdicts in outcomes(program, document, found, options.slips, rng):
            is_noticed = any(severity is not Severity.HINT for _, severity, _ in new)
            for counts, holds in ((made, True), (noticed, is_noticed), (hinted, bool(new))):
                counts.update((kind, "all") if holds else ())
            suggestions.update((each, verdict) for each in (kind, "all") for verdict in verdicts)
            if options.list and not all(verdicts):
                print(f"wrong {kind} {path.name}: {rule} | {[message for *_, message in new]}")
            if options.list and not is_noticed:
                print(f"missed {kind} {path.name}: {rule}")
    print(f"\n{'Slip':22}{'Made':>7}{'Above a hint':>14}{'At any level':>14}{'Suggestions':>13}{'Right':>8}")
    for kind in sorted(made, key=lambda kind: kind == "all"):
        shares = f"{noticed[kind] / made[kind]:14.1%}{hinted[kind] / made[kind]:14.1%}"
        total = suggestions[kind, True] + suggestions[kind, False]
        print(f"{kind:22}{made[kind]:7,}{shares}{total:13,}{suggestions[kind, True] / max(total, 1):8.1%}")
    print(f"\nReports on the {files} encodings as they are")
    for key, count in sorted(reports.items()):
        print(f"{count:7,}  {key}")


if __name__ == "__main__":
    main()
