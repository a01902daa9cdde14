"""The documents that clingo would read together, indexed by predicate and kept up to date through edits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from asp_lsp.analysis.index.heads_and_uses import Head, Site, is_fact, summary
from asp_lsp.analysis.index.memo import Memo, ResultKey, Results
from asp_lsp.analysis.index.similar_names import Spellings
from asp_lsp.analysis.index.strong_components import Graph
from asp_lsp.analysis.index.surroundings import Surroundings
from asp_lsp.analysis.index.tally import KeysOf, Tally
from asp_lsp.analysis.terms.evaluation import Environment, Value, read_fact, single_value
from asp_lsp.syntax import nodes as n
from asp_lsp.syntax.document import Document, Revision
from asp_lsp.syntax.facts import FactRun
from asp_lsp.syntax.statement import Chunk, Statement
from asp_lsp.syntax.traversal import walk

Result = TypeVar("Result")
StatedFact = tuple[Any, ...] | n.Atom
"""A fact's value, or its atom where the value must be worked out, as for `slot(1..n)`."""
_Entry = TypeVar("_Entry", bound=Chunk)
_Index = dict[n.Signature, dict[_Entry, None]]


@dataclass(frozen=True)
class Options:
    """What the configuration and the command line say of a program."""

    constants: Mapping[str, n.Term] = field(default_factory=dict)
    """As given by `-c`."""
    target: str = "clingo"
    ignore: frozenset[str] = frozenset()
    parts: tuple[n.Function, ...] = ()
    """The `#program` parts to ground after `base`, in order, with their arguments."""
    arguments: Mapping[str, str] = field(default_factory=dict)
    """The options for clingo's search."""


def include_of(statement: Statement) -> n.Include | None:
    return statement.tree if isinstance(statement.tree, n.Include) else None


def signature_directive(statement: Statement) -> n.SignatureDirective | None:
    return statement.tree if isinstance(statement.tree, n.SignatureDirective) else None


def sites_of(statement: Statement) -> list[Site]:
    return summary(statement).sites


def costs_of(statement: Statement) -> tuple[n.Cost, ...]:
    tree = statement.tree
    return (tree.cost,) if isinstance(tree, n.WeakConstraint) else tree.costs if isinstance(tree, n.Optimize) else ()


def declaration_of(statement: Statement) -> n.Const | n.ProgramPart | None:
    return statement.tree if isinstance(statement.tree, n.Const | n.ProgramPart) else None


class Program:
    """The documents that clingo would read together, and the answers to what they say of a predicate.

    Each answer is noted in `memo`, so a result that was computed from it is dropped when an edit changes it.
    """

    def __init__(
        self, documents: Sequence[Document], options: Options | None = None, surroundings: Surroundings | None = None
    ) -> None:
        self.options = options or Options()
        self.surroundings = surroundings or Surroundings()
        self.documents: list[Document] = []
        self.statements: dict[Statement, None] = {}
        self.externals: _Index[Statement] = {}
        self.usages: _Index[Statement] = {}
        self.undefined: set[n.Signature] = set()
        """Used, but neither defined nor external."""
        self.with_facts: _Index[Chunk] = {}
        self._rules: _Index[Statement] = {}
        self.environment = Environment()
        self.memo = Memo()
        self._graph: Graph[n.Signature] = Graph()
        self._seen: dict[Document, Revision] = {}
        self._tables: dict[Callable[[Statement], Any], dict[Statement, Any]] = {}
        self._results: dict[Hashable, Results[Any]] = {}
        self._tallies: dict[KeysOf, Tally] = {}
        self._spellings = Spellings()
        self._declared: object = None
        self.update(documents)

    def update(self, documents: Sequence[Document] | None = None, surroundings: Surroundings | None = None) -> None:
        """Catch up with the edits to the documents, and with a new list of them and its surroundings."""
        self.documents = list(self.documents if documents is None else documents)
        self.surroundings = surroundings or self.surroundings
        balance: Counter[Chunk] = Counter()
        for document, revision in self._seen.items():
            while revision.next:
                revision = revision.next
                balance.subtract(revision.removed)
                balance.update(revision.added)
            if document not in self.documents:
                balance.subtract(document.chunks)
        for document in self.documents:
            if document not in self._seen:
                balance.update(document.chunks)
        self._seen = {document: document.revision for document in self.documents}

        arcs: dict[tuple[n.Signature, n.Signature], int] = Counter()
        changed: list[Hashable] = []
        for chunk, change in sorted(balance.items(), key=lambda item: -item[1]):
            if change:
                changed += self._index(chunk, change > 0)
                for arc in summary(chunk).positive_arcs() if isinstance(chunk, Statement) else ():
                    arcs[arc] += change
        changed += [("component", signature) for signature in self._graph.update(arcs)]
        for key in self.memo.invalidate(changed):
            if isinstance(key, ResultKey) and key.statement in self.statements:
                key.results.pending[key.statement] = None
        self._update_environment()

    def is_up_to_date_with(self, document: Document) -> bool:
        return self._seen.get(document) is document.revision

    def holds(self, chunk: Chunk) -> bool:
        """Whether no edit has replaced the chunk."""
        if isinstance(chunk, FactRun):
            return chunk in self.with_facts.get(chunk.signatures[0], ())
        return chunk in self.statements

    def with_copy_of(self, document: Document) -> tuple[Program, Document]:
        """The same program around a copy of one document, which can be edited without touching this one."""
        copy = Document(document.text, document.name)
        documents = [copy if each is document else each for each in self.documents]
        return Program(documents, self.options, self.surroundings.with_copy(document, copy)), copy

    def rivals(self, document: Document) -> Iterator[Sequence[Document]]:
        """The documents of each program that has this document too, and one that this program lacks."""
        return (rival for rival in self.surroundings.rivals(document) if not set(rival) <= set(self.documents))

    def _index(self, chunk: Chunk, present: bool) -> list[Hashable]:
        """Enter or remove a chunk, and return what that changes for the memo."""
        changed: list[Hashable] = [chunk]
        for tally in self._tallies.values():
            changed += tally.track(chunk, present)

        def enter(index: _Index[_Entry], entry: _Entry, signatures: Iterable[n.Signature], topic: str) -> None:
            for signature in dict.fromkeys(signatures):
                known = signature in index
                if present:
                    index.setdefault(signature, {})[entry] = None
                else:
                    del index[signature][entry]
                    if not index[signature]:
                        del index[signature]
                changed.append((topic, signature))
                if len(index.get(signature, ())) == 1 + present:
                    changed.append((topic, "several", signature))
                if known != (signature in index):
                    changed.extend((topic, *self._appeared_or_vanished(signature)))

        if isinstance(chunk, FactRun):
            enter(self.with_facts, chunk, chunk.signatures, "facts")
            for sample in chunk.samples:
                changed += (sample, *self._track(sample, present))
        elif isinstance(chunk, Statement):
            found = summary(chunk)
            heads = [head.signature for head in found.heads]
            if is_fact(chunk):
                enter(self.with_facts, chunk, heads, "facts")
            else:
                enter(self._rules, chunk, heads, "rules")
            enter(self.externals, chunk, (each.signature for each in found.externals), "externals")
            enter(self.usages, chunk, (use.signature for use in found.all_uses()), "usages")
            changed += self._track(chunk, present)
        return changed

    def _track(self, statement: Statement, present: bool) -> list[Hashable]:
        """Show a statement to the tables and results, or take it from them. Returns the tables that changed."""
        changed: list[Hashable] = []
        if present:
            self.statements[statement] = None
        else:
            del self.statements[statement]
        for results in self._results.values():
            results.track(statement, present)
        for compute, table in self._tables.items():
            if present and (result := statement.derived(compute)):
                table[statement] = result
                changed.append(compute)
            elif not present and table.pop(statement, None):
                changed.append(compute)
        return changed

    def _appeared_or_vanished(self, signature: n.Signature) -> list[Hashable]:
        used, defined = signature in self.usages, self._is_defined(signature)
        if used and not defined and signature.name[0] != "&":
            self.undefined.add(signature)
        else:
            self.undefined.discard(signature)
        return [("exists", signature), *self._spellings.enter(signature, used or defined)]

    def _update_environment(self) -> None:
        declared = list(self.table(declaration_of).values())
        if (key := Counter(declared)) == self._declared:
            return
        terms: dict[str, n.Term] = {}
        for overriding in (False, True):
            for each in declared:
                if isinstance(each, n.Const) and (each.mode == "override") == overriding:
                    terms[each.name.name] = each.value
        terms.update(self.options.constants)
        parameters = (name.name for each in declared if isinstance(each, n.ProgramPart) for name in each.parameters)
        self.environment = Environment(_resolve(terms), frozenset(parameters))
        self._declared = key
        self.memo = Memo()
        self._results = {}

    def results(
        self, compute: Callable[[Program, Statement], Result | None], among: Callable[[Statement], object] | None = None
    ) -> dict[Statement, Result]:
        """Like `table`, for a function that reads the program too. It runs again only where what it read changed."""
        if compute not in self._results:
            self._results[compute] = Results(self.memo, partial(compute, self), among, self.statements)
        return self._results[compute].current()

    def table(self, compute: Callable[[Statement], Result | None]) -> dict[Statement, Result]:
        """The statements for which a function of the statement alone gives something, with what it gives."""
        self.memo.read(compute)
        if compute not in self._tables:
            results = ((statement, statement.derived(compute)) for statement in self.statements)
            self._tables[compute] = {statement: result for statement, result in results if result}
        return self._tables[compute]

    def count(self, keys_of: KeysOf, key: Hashable) -> int:
        """For how many chunks `keys_of` gives the key, up to `MANY`."""
        if keys_of not in self._tallies:
            runs = (chunk for chunks in self.with_facts.values() for chunk in chunks)
            self._tallies[keys_of] = Tally(keys_of, {*self.statements, *runs})
        return self._tallies[keys_of].count(key, self.memo)

    def sites(self, document: Document | None = None) -> list[Site]:
        table = self.table(sites_of)
        return [site for each, sites in table.items() if document in (None, each.document) for site in sites]

    def rules(self, signature: n.Signature) -> Collection[Statement]:
        """The statements that have the predicate in a head, without the facts."""
        self.memo.read(("rules", signature))
        return self._rules.get(signature, ())

    def heads(self, signature: n.Signature, *, externals: bool = False) -> Iterator[tuple[Statement, Head]]:
        """The predicate's atoms in the heads of rules, and if asked in `#external`, each with its statement."""
        for statement in (*self.rules(signature), *(self.declaring_external(signature) if externals else ())):
            yield from ((statement, head) for head in summary(statement).declared if head.signature == signature)

    def stating_facts(self, signature: n.Signature) -> Collection[Chunk]:
        """Where the predicate's facts stand in the text."""
        self.memo.read(("facts", signature))
        return self.with_facts.get(signature, ())

    def defining(self, signature: n.Signature) -> list[Chunk]:
        """Where the predicate's facts and rules stand in the text."""
        return [*self.stating_facts(signature), *self.rules(signature)]

    def facts(self, signature: n.Signature, environment: Environment | None = None) -> Iterator[StatedFact]:
        """They are read as they are asked for, with the program's constants unless others are given."""
        for chunk in self.stating_facts(signature):
            yield from _facts_in(chunk, signature, environment or self.environment)

    def digest_facts(
        self, signature: n.Signature, question: Hashable, answer: Callable[[Iterator[StatedFact]], Result]
    ) -> Iterator[Result]:
        """An answer for each batch of the facts. It is kept under `question`, so an edit reads only its own batch."""
        for chunk in self.stating_facts(signature):
            compute = partial(answer, _facts_in(chunk, signature, self.environment))
            yield self.memo.get((question, chunk), compute, chunk)

    def is_defined(self, signature: n.Signature) -> bool:
        self.memo.read(("exists", signature))
        return self._is_defined(signature)

    def _is_defined(self, signature: n.Signature) -> bool:
        return signature in self._rules or signature in self.with_facts or signature in self.externals

    def using(self, signature: n.Signature) -> Collection[Statement]:
        self.memo.read(("usages", signature))
        return self.usages.get(signature, ())

    def is_used_repeatedly(self, signature: n.Signature) -> bool:
        """Unlike a look at `using`, this stays valid while the statements that use the predicate are edited."""
        self.memo.read(("usages", "several", signature))
        return len(self.usages.get(signature, ())) > 1

    def spelled_like(self, signature: n.Signature) -> list[n.Signature]:
        """The other predicates of the program with the same name, or with one that is a slip of the finger away."""
        return self._spellings.near(signature, self.memo)

    def declaring_external(self, signature: n.Signature) -> list[Statement]:
        self.memo.read(("externals", signature))
        return list(self.externals.get(signature, ()))

    def component(self, signature: n.Signature) -> frozenset[n.Signature]:
        """The predicates on a positive cycle with this one, where an aggregate points to every positive atom in it."""
        self.memo.read(("component", signature))
        return self._graph.component(signature)

    def signatures(self) -> set[n.Signature]:
        """Every predicate that the program mentions, without theory atoms."""
        for topic in ("rules", "facts", "externals", "usages"):
            self.memo.read(topic)
        mentioned = (*self._rules, *self.with_facts, *self.externals, *self.usages)
        return {each for each in mentioned if each.name[0] != "&"}

    def position(self, chunk: Chunk) -> tuple[int, int]:
        """A sort key for the order of the text, which edits do not change."""
        return self.documents.index(chunk.document), chunk.offset


def _facts_in(chunk: Chunk, signature: n.Signature, environment: Environment) -> Iterator[StatedFact]:
    statements: Iterable[Statement] = [chunk] if isinstance(chunk, Statement) else []
    if isinstance(chunk, FactRun):
        yield from (read_fact(signature.name, each, environment) for each in chunk.plain_facts(signature))
        statements = chunk.computed_facts(signature)
    yield from (head.atom for each in statements for head in summary(each).heads if head.signature == signature)


def _resolve(terms: dict[str, n.Term]) -> dict[str, Value | None]:
    """Constants may use each other. Those on a cycle, or that grow too large, stay unknown."""
    values: dict[str, Value | None] = dict.fromkeys(terms)
    environment = Environment(values)
    # Each round can multiply the size of a compound value, so only numbers and names are resolved in late rounds.
    small = {
        name for name, term in terms.items() if not any(isinstance(x, n.Function) and x.arguments for x in walk(term))
    }
    for round_number in range(20):
        pending = [name for name, value in values.items() if value is None and (round_number < 2 or name in small)]
        found = {name: value for name in pending if (value := single_value(terms[name], environment)) is not None}
        if not found:
            break
        values.update(found)
    return values
