"""Runs of facts without variables, recognised by one regular expression. They get no tree until one is asked for.

A fact is plain if it only lists values, as `edge(1,f(a))` and `duty(1,3; 2,4)` do. It is computed if its values must be
worked out, as for `slot(1..n)` and `edge(1,(2;3))`. A reader of values needs both `plain_facts` and `computed_facts`.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from asp_lsp.syntax import fact_text
from asp_lsp.syntax.nodes import Signature
from asp_lsp.syntax.statement import Chunk, Statement, parse_statement

FACTS_PER_RUN = 200
_MAX_SAMPLES_ALIKE = 4
_RUN = re.compile(rf"(?>{fact_text.FACT}){{1,{FACTS_PER_RUN}}}+")
_FACT = fact_text.NAME_AND_ARGUMENTS


class Fact(Statement):
    """A fact of a run, parsed. It has a place in the document, but is not one of its chunks."""

    __slots__ = ("run", "within")

    def __init__(self, run: FactRun, within: int) -> None:
        parsed = parse_statement(run.text, within)
        super().__init__(parsed.text, parsed.lookahead, parsed.tree, parsed.start, parsed.end)
        self.document, self.run, self.within = run.document, run, within

    @property
    def offset(self) -> int:
        return self.run.offset + self.within


class FactRun(Chunk):
    """Facts in a row, kept as text. An instance is mostly made of these."""

    __slots__ = ("_samples", "derived", "pooled_arities", "signatures")

    def __init__(self, text: str, names: Sequence[str], arguments: Sequence[str]) -> None:
        super().__init__(text, 1)
        # Facts with the same name and punctuation have the same arity, and an instance has few kinds of them.
        kinds = zip(names, fact_text.punctuations(arguments), strict=True)
        examples = dict(zip(kinds, arguments, strict=True))
        shapes = {(name, fact_text.arities(each)) for (name, _), each in examples.items()}
        groups = [{Signature(name, arity) for arity in arities} for name, arities in shapes]
        self.signatures = tuple(sorted(set().union(*groups)))
        self.pooled_arities = tuple(each for group in groups if len(group) > 1 for each in group)
        """The predicates that share one written name with another arity, as in `p(a;b,c)`."""
        self.derived: dict[object, Any] = {}
        """Room for results that depend on nothing but this text."""
        self._samples: list[Fact] | None = None

    def _matches(self, signature: Signature | None) -> Iterator[re.Match[str]]:
        found = _FACT.finditer(self.text)
        if signature is None or self.signatures == (signature,):
            return found
        name, arity = signature
        return (fact for fact in found if fact[1] == name and arity in fact_text.arities(fact[2]))

    def facts(self, signature: Signature | None = None) -> Iterator[tuple[int, str, str]]:
        """For each fact: where it starts in this chunk, its name, and its arguments as written, with their brackets."""
        return ((fact.start(1), fact[1], fact[2]) for fact in self._matches(signature))

    def span_at(self, start: int) -> tuple[int, int]:
        """Of the fact whose name stands there."""
        found = _FACT.match(self.text, start)
        assert found
        return start, found.end()

    def plain_facts(self, signature: Signature) -> Iterator[str]:
        """The arguments of each atom that the plain facts give the predicate, in brackets and without pools."""
        pooled = signature in self.pooled_arities
        for fact in self._matches(signature):
            if not fact_text.is_computed(fact[2]):
                for each in fact_text.alternatives(fact[2]):
                    if not pooled or fact_text.arities(each) == (signature.arity,):
                        yield each

    def computed_facts(self, signature: Signature) -> Iterator[Fact]:
        """The other facts of the predicate. Each is parsed anew, so this is slow on an instance."""
        return (Fact(self, fact.start()) for fact in self._matches(signature) if fact_text.is_computed(fact[2]))

    def statements(self) -> Iterator[tuple[int, Statement]]:
        """Each fact parsed, with its offset in this chunk."""
        return ((fact.start(), Fact(self, fact.start())) for fact in self._matches(None))

    @property
    def samples(self) -> list[Fact]:
        """The facts for lints to look at: those that compute with names, or that may overflow.

        Where many facts of one predicate compute with the same names, the longest stands for them all.
        """
        if self._samples is None:
            alike: dict[object, list[re.Match[str]]] = defaultdict(list)
            doubtful_operands = cache(fact_text.doubtful_operands)
            for fact in _FACT.finditer(fact_text.blurred(self.text)) if fact_text.has_operator(self.text) else ():
                if operands := doubtful_operands(fact[2]):
                    alike[fact[1], operands].append(fact)
            self._samples = [
                Fact(self, fact.start())
                for group in alike.values()
                for fact in (group if len(group) <= _MAX_SAMPLES_ALIKE else [max(group, key=lambda each: len(each[2]))])
            ]
        return self._samples


def match_facts(text: str, start: int, limit: int) -> FactRun | None:
    """The run of facts at `start` that ends by `limit`."""
    run = _RUN.match(text, start, limit)
    if run is not None and text.startswith(".", run.end()):
        # The limit hid that the last full stop is the start of `..`.
        run = _RUN.match(text, start, run.end() + 1)
    if run is None:
        return None
    names, arguments = zip(*_FACT.findall(text, start, run.end()), strict=True)
    if max(map(len, arguments)) < fact_text.TOO_SHORT_FOR_LIMITS or all(map(fact_text.is_within_limits, arguments)):
        return FactRun(run.group(), names, arguments)
    # The parser must see this one, to report the limit.
    large = next(fact for fact in _FACT.finditer(text, start) if not fact_text.is_within_limits(fact[2]))
    return match_facts(text, start, large.start())
