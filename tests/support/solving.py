"""Answer sets from clingo, and the programs of asp-lsp from text."""

from collections import Counter

import clingo

from asp_lsp.analysis.graph.observers import GROWS, observers
from asp_lsp.analysis.index.program import Program
from asp_lsp.rewrite.roles import Style
from asp_lsp.rewrite.whole import rewrite_document
from asp_lsp.syntax.document import Document


def answer_sets(text, constants=None, options=()):
    """The printed answer sets, with how often each comes."""
    arguments = [
        "0",
        "--warn=none",
        *options,
        *(f"--const={name}={value}" for name, value in (constants or {}).items()),
    ]
    control = clingo.Control(arguments)
    control.add(text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return Counter(frozenset(map(str, model.symbols(shown=True))) for model in models)


def sets(*answers):
    return Counter(frozenset(answer.split()) for answer in answers)


def load(text):
    document = Document(text)
    return Program([document]), document


def rewritten(text, style=None, **options):
    return rewrite_document(*load(text), style or Style(), **options)


def grows(text):
    program, _ = load(text)
    return any(each.how == GROWS for each in observers(program, [], program.signatures()))
