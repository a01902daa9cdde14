"""Mutated programs through everything that reads them. A crash raises; the result counts what was exercised."""

import random

from asp_lsp.lints.fixes.bulk import fix_all, rewrite_file
from asp_lsp.lints.fixes.rewrites import rewrite_fixes
from asp_lsp.lints.registry import diagnose
from asp_lsp.syntax.document import Document, apply_edits
from tests.support.client import ResponseError
from tests.support.mutation import SEEDS, mutate, random_edit
from tests.support.programs import sample
from tests.support.solving import load

AT_A_POSITION = {
    "hover": {},
    "completion": {},
    "signatureHelp": {},
    "definition": {},
    "documentHighlight": {},
    "references": {"context": {"includeDeclaration": True}},
    "rename": {"newName": "renamed"},
}
ON_A_DOCUMENT = ("documentSymbol", "foldingRange", "semanticTokens/full")
EDITS_PER_SEED = 10


def mutated(rng):
    text = rng.choice([*SEEDS, *[SEEDS[0]] * 10]) if rng.random() < 0.7 else sample(rng.randrange(10**6)).encoding
    if len(text) > 1000:
        lines = text.split("\n")
        start = rng.randrange(len(lines))
        text = "\n".join(lines[start : start + 8])
    return mutate(rng, text, rng.choice([1, 1, 1, 2, 4]))


def is_broken(document):
    return any(statement.broken for _, statement in document.statements())


def fuzz_in_process(seeds):
    """Returns the number of fixes that were applied. None may break a program that parsed."""
    applied = 0
    for seed in seeds:
        text = mutated(random.Random(seed))
        program, document = load(text)
        fixes = [fix for finding in diagnose(program, document) for fix in finding.fixes()]
        fixes += [fix for site in program.sites() for fix in rewrite_fixes(program, site)]
        results = {apply_edits(text, fix.edits) for fix in fixes}
        if seed % 5 == 0:
            results |= {
                fix_all(program, document).text,
                rewrite_file(program, document, modular=False, everything=True).text,
            }
        if not is_broken(document):
            assert not any(is_broken(Document(result)) for result in results), (seed, text)
        applied += len(results - {text})
    return applied


def fuzz_server(client, seeds):
    """Returns the number of answers that were not empty."""
    answers = 0
    for seed in seeds:
        rng = random.Random(seed)
        uri = client.open(mutated(rng), f"{seed}.lp")
        for _ in range(EDITS_PER_SEED):
            start, end, text = random_edit(rng, client.texts[uri])
            if not any(client.texts[uri][max(each - 1, 0) : each + 1] == "\r\n" for each in (start, end)):
                client.send(client.change_message(uri, start, end, text))
            document, position = {"uri": uri}, client.position(uri, rng.randint(0, len(client.texts[uri])))
            actions = {"range": {"start": {"line": 0, "character": 0}, "end": position}, "context": {"diagnostics": []}}
            requests = [(name, {"position": position, **extra}) for name, extra in AT_A_POSITION.items()]
            for name, params in rng.sample(
                [*requests, ("codeAction", actions), *((each, {}) for each in ON_A_DOCUMENT)], 3
            ):
                try:
                    answers += bool(client.request(f"textDocument/{name}", {"textDocument": document, **params}))
                except ResponseError as error:
                    assert str(error).startswith("Not renamed"), (seed, name, client.texts[uri], client.log)
            client.diagnostics(uri)
        client.close(uri)
        assert not client.log, (seed, client.texts[uri], client.log)
    return answers
